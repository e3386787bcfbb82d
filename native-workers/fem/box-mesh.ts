import type { TetMesh } from '../../app/model/mesh.ts';
import type { Vec3 } from '../../app/model/vec3.ts';
import { matchSides, NO_NEIGHBOUR, sideVertices } from '../meshing/tetrahedra.ts';

export const BOX_SIDES = ['x-min', 'x-max', 'y-min', 'y-max', 'z-min', 'z-max'];

/** A brick's six tetrahedra about its diagonal (Kuhn). A corner's bits are its x, y and z. */
const BRICK = [0, 1, 3, 7, 0, 3, 2, 7, 0, 2, 6, 7, 0, 6, 4, 7, 0, 4, 5, 7, 0, 5, 1, 7];

/** A box from the origin to `size` (mm), of bricks numbered along x, y and z. Exchanging two like axes leaves it the same. */
export function boxMesh(size: Vec3, bricks: Vec3): TetMesh {
  const strides = [1, bricks[0] + 1, (bricks[0] + 1) * (bricks[1] + 1)];
  const levelOf = (node: number, axis: number): number => Math.floor(node / strides[axis]) % (bricks[axis] + 1);
  const nodes = Array.from({ length: strides[2] * (bricks[2] + 1) }, (_, node) => node);
  const points = Float64Array.from(
    nodes.flatMap((node) => size.map((length, axis) => (length * levelOf(node, axis)) / bricks[axis])),
  );
  const offsets = BRICK.map((corner) =>
    strides.reduce((sum, stride, axis) => sum + stride * ((corner >> axis) & 1), 0),
  );
  const tets = Int32Array.from(
    nodes
      .filter((node) => bricks.every((count, axis) => levelOf(node, axis) < count))
      .flatMap((node) => offsets.map((offset) => node + offset)),
  );
  const faces = Array.from(matchSides(points, tets).across).flatMap((other, side) =>
    other === NO_NEIGHBOUR ? [sideVertices(tets, side)] : [],
  );
  const facePatches = Int32Array.from(faces, (corners) =>
    BOX_SIDES.findIndex((_, side) =>
      corners.every((node) => levelOf(node, side >> 1) === (side & 1) * bricks[side >> 1]),
    ),
  );
  const patches = BOX_SIDES.map((name) => ({ name, kind: 'wall' as const }));
  return { points, tets, faces: Int32Array.from(faces.flat()), facePatches, patches };
}
