import { add, addScaled, distance, norm, scale, subtract, type Vec3 } from '../../../app/model/vec3.ts';
import { clamp } from '../../imaging/statistics.ts';
import { resamplePath } from '../ball-path.ts';
import { ownSection } from '../branch-measures.ts';
import type { Ball } from '../medial-graph.ts';
import type { Slicer } from '../section.ts';

/** Distance between the balls of a healthy tube, in its radii. */
const SPACING = 0.3;
const SWEEPS = 1500;
const OVER_RELAXATION = 1.8;

/** Rises from 0 at 0 to 1 at 1, with no slope at either. */
export function ease(share: number): number {
  const t = clamp(share, 0, 1);
  return t * t * (3 - 2 * t);
}

/** The signed distance to the cones between the balls of some paths; negative inside. */
export function tubeDistance(paths: Ball[][]): (point: Vec3) => number {
  const cones = Float64Array.from(
    paths.flatMap((path) =>
      path.slice(1).flatMap(({ center, radius }, i) => {
        const start = path[i];
        return [...start.center, start.radius, ...subtract(center, start.center), radius - start.radius];
      }),
    ),
  );
  return ([x, y, z]) => {
    let least = Infinity;
    for (let at = 0; at < cones.length; at += 8) {
      // prettier-ignore
      const wx = x - cones[at], wy = y - cones[at + 1], wz = z - cones[at + 2],
        ux = cones[at + 4], uy = cones[at + 5], uz = cones[at + 6];
      const t = clamp((wx * ux + wy * uy + wz * uz) / (ux * ux + uy * uy + uz * uz || 1), 0, 1);
      const fromAxis = Math.sqrt((wx - t * ux) ** 2 + (wy - t * uy) ** 2 + (wz - t * uz) ** 2);
      least = Math.min(least, fromAxis - cones[at + 3] - t * cones[at + 7]);
    }
    return least;
  };
}

/**
 * The healthy vessel along a path of inscribed balls, with the given radii. Disease moves a centerline by no more than it
 * changes the radius, so the healthy axis is the curve of least bending that keeps within that distance of the path.
 * `room` gives that distance from the two radii. Both ends keep their place and direction.
 */
export function healthyTube(path: Ball[], radii: number[], room: (now: number, healthy: number) => number): Ball[] {
  const spacing = SPACING * Math.min(radii[0], radii[radii.length - 1]);
  const present = resamplePath(path, () => spacing);
  const tube = resamplePath(
    path.map(({ center }, i) => ({ center, radius: radii[i] })),
    () => spacing,
  );
  const rooms = tube.map(({ radius }, i) => Math.max(0, room(present[i].radius, radius)));
  const axis = tube.map(({ center }) => center);
  for (let sweep = 0; sweep < SWEEPS; sweep++) {
    for (let i = 2; i < axis.length - 2; i++) {
      if (rooms[i] === 0) continue;
      // Where the fourth difference vanishes.
      const straightest = addScaled(scale(add(axis[i - 1], axis[i + 1]), 4 / 6), add(axis[i - 2], axis[i + 2]), -1 / 6);
      const shift = subtract(addScaled(axis[i], subtract(straightest, axis[i]), OVER_RELAXATION), present[i].center);
      axis[i] = addScaled(present[i].center, shift, Math.min(1, rooms[i] / (norm(shift) || 1)));
    }
  }
  return tube.map(({ radius }, i) => ({ center: axis[i], radius }));
}

/** Of a circle with the area of the least section along a path; the ball's own where a junction leaves no section. */
export function leastDiameter(slicer: Slicer, path: Ball[]): number {
  const radii = path.slice(1, -1).flatMap((ball, i) => {
    const [before, after] = [path[i].center, path[i + 2].center];
    return ownSection(slicer, ball, scale(subtract(after, before), 1 / distance(after, before)))?.radius ?? [];
  });
  return 2 * Math.min(...(radii.length > 0 ? radii : path.map(({ radius }) => radius)));
}
