import type { Material } from '../../app/model/case-materials.ts';
import { addScaled, perpendicularPair, pointAt, scale, type Vec3 } from '../../app/model/vec3.ts';
import type { WallEnd } from '../../app/model/wall-mesh.ts';
import { endSupports } from '../physics/wall/supports.ts';
import type { WallProblem } from '../physics/wall/system.ts';
import { PIPE_AXIS, pointAlongPipe } from './pipe.ts';
import { solidBlock } from './solid-block.ts';

export interface Tube {
  /** Radii and length (mm). */
  inner: number;
  outer: number;
  length: number;
  /** Through the wall, around it and along it. */
  cells: Vec3;
}

/** A straight oblique tube whose ends are held axially, with the outward direction at each node. */
export function solidTube(
  { inner, outer, length, cells }: Tube,
  material: Material,
): WallProblem & { radialAt(node: number): Vec3 } {
  const [first, second] = perpendicularPair(PIPE_AXIS);
  const outward = (around: number): Vec3 => {
    const angle = (2 * Math.PI * around) / cells[1];
    return addScaled(scale(first, Math.cos(angle)), second, Math.sin(angle));
  };
  const { places, ...mesh } = solidBlock({
    cells,
    isRing: true,
    positionOf: ([i, j, k]) =>
      addScaled(pointAlongPipe((length * k) / cells[2]), outward(j), inner + ((outer - inner) * i) / cells[0]),
    directionsAt: ([, j]) => [outward(j + cells[1] / 4), PIPE_AXIS],
  });
  const radialAt = (node: number): Vec3 => outward(pointAt(places, node)[1]);
  const ends = [0, cells[2]].map((level): WallEnd => {
    const nodes = new Int32Array(places.length / 3)
      .map((_, node) => node)
      .filter((node) => places[3 * node + 2] === level);
    return { nodes, normal: scale(PIPE_AXIS, level ? 1 : -1), radial: Float64Array.from([...nodes].flatMap(radialAt)) };
  });
  const supports = endSupports(ends, 'axial');
  const load = material.law === 'linear' ? 'fixed' : 'follower';
  return { mesh: { ...mesh, ends }, materials: { media: material }, density: 1120, supports, load, radialAt };
}
