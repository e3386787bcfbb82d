import type { TetMesh } from '../../app/model/mesh.ts';
import type { Vec3 } from '../../app/model/vec3.ts';
import { chained, graded, INLET, OUTLET, sweptMesh, WALL } from './swept-mesh.ts';

/** In mm: a diameter of 1 m stands for the paper's diameter of 1. */
const RADIUS = 500;
/** In diameters: the radius of the bend's axis, and the straight parts before and after it. */
const [BEND, STRAIGHT] = [1.5, 2];
const TURN = Math.PI / 2;

export interface Bend {
  mesh: TetMesh;
  /** For each point of the wall halfway round the bend: it and the next two points straight in from it. */
  probes: [Vec3, Vec3, Vec3][];
}

/** Joins two rings of a disc, each given as its first point's number and its count. */
function betweenRings([inner, innerCount]: number[], [outer, outerCount]: number[]): Vec3[] {
  const triangles: Vec3[] = [];
  for (let i = 0, o = 0; o < outerCount || (i < innerCount && innerCount > 1);) {
    const [a, b] = [inner + (i % innerCount), outer + (o % outerCount)];
    if (innerCount === 1 || (o + 1) / outerCount <= (i + 1) / innerCount)
      triangles.push([a, b, outer + (++o % outerCount)]);
    else triangles.push([a, b, inner + (++i % innerCount)]);
  }
  return triangles;
}

/** A quarter turn of round tube between two straight parts, with `rings` of cells across its core and thin ones on its wall. */
export function bendMesh(rings: number): Bend {
  const core = 1 - 1.2 / rings;
  const radii = chained(graded(0, core, rings), graded(core, 1, 3, 1 / 4));
  const counts = radii.map((_, ring) => Math.max(1, 6 * Math.min(ring, rings)));
  const firsts = counts.map((_, ring) => counts.slice(0, ring).reduce((sum, count) => sum + count, 0));
  const section = radii.flatMap((radius, ring) =>
    Array.from({ length: counts[ring] }, (_, i) =>
      [Math.cos, Math.sin].map((part) => RADIUS * radius * part((2 * Math.PI * i) / counts[ring])),
    ),
  );
  const triangles = radii
    .slice(1)
    .flatMap((_, ring) => betweenRings([firsts[ring], counts[ring]], [firsts[ring + 1], counts[ring + 1]]));
  const [bend, straight] = [BEND, STRAIGHT].map((diameters) => 2 * RADIUS * diameters);
  const arc = bend * TURN;
  const along = chained(
    graded(-straight, 0, 2 * rings),
    graded(0, arc, 4 * rings),
    graded(arc, arc + straight, 2 * rings),
  );
  const positionOf = (point: number, level: number): Vec3 => {
    const [u, v] = section[point];
    const angle = Math.min(Math.max(along[level] / bend, 0), TURN);
    const onward = along[level] - angle * bend;
    return [
      bend - (bend - u) * Math.cos(angle) + onward * Math.sin(angle),
      v,
      (bend - u) * Math.sin(angle) + onward * Math.cos(angle),
    ];
  };
  const mesh = sweptMesh([{ triangles, from: 0, to: along.length - 1 }], positionOf, ([x, , z]) =>
    z < 1e-6 - straight ? INLET : x > bend + straight - 1e-6 ? OUTLET : WALL,
  );
  const last = radii.length - 1;
  const probes = Array.from(
    { length: counts[last] },
    (_, i) => [0, 1, 2].map((depth) => positionOf(firsts[last - depth] + i, 4 * rings)) as [Vec3, Vec3, Vec3],
  );
  return { mesh, probes };
}
