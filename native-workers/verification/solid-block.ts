import { pointAt, type Vec3 } from '../../app/model/vec3.ts';
import { WALL_TISSUES, type SolidMesh, type WallTissue } from '../../app/model/wall-mesh.ts';
import { withMidEdgeNodes } from '../fem/quadratic.ts';
import { cellVolume, sideVertices } from '../meshing/tetrahedra.ts';

/** Kuhn's six tetrahedra of a cube: each walks from one corner to the opposite one, along the axes in one order. */
const WALKS = [
  [0, 1, 2],
  [0, 2, 1],
  [1, 0, 2],
  [1, 2, 0],
  [2, 0, 1],
  [2, 1, 0],
];

/** A structured solid. Its first axis runs from the inner surface to the outer. Places are in cells along each axis. */
export interface Block {
  cells: Vec3;
  /** A right-handed map (mm). */
  positionOf(place: Vec3): Vec3;
  /** The second axis closes on itself. */
  isRing?: boolean;
  tissueAt?(center: Vec3): WallTissue;
  /** Around the vessel, and along it. */
  directionsAt?(center: Vec3): [Vec3, Vec3];
}

/** Curved quadratic tetrahedra with no ends, and each node's place, packed. */
export function solidBlock({
  cells: counts,
  positionOf,
  isRing,
  tissueAt,
  directionsAt,
}: Block): SolidMesh & { places: Float64Array } {
  const sizes = [counts[0] + 1, counts[1] + Number(!isRing), counts[2] + 1];
  const placeOf = (index: number, [x, y]: number[]): Vec3 => [
    index % x,
    Math.floor(index / x) % y,
    Math.floor(index / (x * y)),
  ];
  const vertices = Float64Array.from(
    Array.from({ length: sizes[0] * sizes[1] * sizes[2] }, (_, i) => placeOf(i, sizes)).flat(),
  );
  const corners: number[] = [];
  const centers: Vec3[] = [];
  for (let cube = 0; cube < counts[0] * counts[1] * counts[2]; cube++) {
    for (const walk of WALKS) {
      const steps = [0, 1, 2, 3].map((step) =>
        placeOf(cube, counts).map((at, axis) => at + Number(walk.indexOf(axis) < step)),
      );
      if (cellVolume(Float64Array.from(steps.flat()), [0, 1, 2, 3], 0) < 0) steps.push(steps.splice(2, 1)[0]);
      corners.push(...steps.map(([i, j, k]) => i + sizes[0] * ((j % sizes[1]) + sizes[1] * k)));
      centers.push([0, 1, 2].map((axis) => steps.reduce((sum, step) => sum + step[axis] / 4, 0)) as Vec3);
    }
  }
  const tets = Int32Array.from(corners);
  const acrossSeam = (a: number, b: number): number[] | undefined =>
    Math.abs(vertices[3 * a + 1] - vertices[3 * b + 1]) > 1
      ? pointAt(vertices, a).map((at, axis) => (axis === 1 ? counts[1] - 0.5 : (at + vertices[3 * b + axis]) / 2))
      : undefined;
  const { points: places, cells, between } = withMidEdgeNodes(vertices, tets, 4, acrossSeam);
  const facesAt = (level: number): Int32Array =>
    Int32Array.from(
      corners.flatMap((_, side) => {
        const outward = sideVertices(tets, side);
        if (outward.some((node) => vertices[3 * node] !== level)) return [];
        const [a, b, c] = level ? outward : outward.toReversed();
        return [a, b, c, between(a, b), between(b, c), between(c, a)];
      }),
    );
  return {
    size: 10,
    cells,
    places,
    points: Float64Array.from(
      Array.from({ length: places.length / 3 }, (_, node) => positionOf(pointAt(places, node))).flat(),
    ),
    tissues: Uint8Array.from(centers, (center) => WALL_TISSUES.indexOf(tissueAt?.(center) ?? 'media')),
    directions: Float32Array.from(centers.flatMap((center) => directionsAt?.(center).flat() ?? [0, 1, 0, 0, 0, 1])),
    inner: facesAt(0),
    outer: facesAt(counts[0]),
    ends: [],
  };
}
