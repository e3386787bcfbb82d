import type { VesselTree } from '../../../app/model/anatomy.ts';
import {
  addScaled,
  cross,
  distance,
  dot,
  norm,
  normalize,
  perpendicularPair,
  scale,
  subtract,
  type Vec3,
} from '../../../app/model/vec3.ts';
import { Stations } from '../../geometry/stations.ts';
import { meanOf, neighboursOf, tangential } from '../editable-surface.ts';
import type { Layout } from './layers.ts';

const SWEEPS = 60;
/** Wall this many radii outside the nearest inscribed ball takes no direction from that centerline. */
const FARTHEST = 0.6;

/** Over a radius to each side, which evens out a centerline's wobble. */
function tangentAt(stations: Stations, station: number): Vec3 {
  const { firsts, branchOf, clearances } = stations;
  const isNear = (other: number): boolean =>
    distance(stations.position(other), stations.position(station)) < clearances[station];
  let [from, to] = [station, station];
  while (from > firsts[branchOf[station]] && isNear(from)) from--;
  while (to < firsts[branchOf[station] + 1] - 1 && isNear(to)) to++;
  return normalize(subtract(stations.position(to), stations.position(from)));
}

/** The mean, in the plane with this normal, of lines whose sense does not matter. `start` is added to it. */
function meanLine(start: Vec3, like: Vec3, lines: Vec3[], normal: Vec3): Vec3 {
  const sum = lines.reduce((total, line) => addScaled(total, line, dot(line, like) < 0 ? -1 : 1), start);
  const flat = tangential(sum, normal);
  return norm(flat) > 1e-9 ? normalize(flat) : perpendicularPair(normal)[0];
}

/**
 * For each triangle, the unit vectors around the vessel and along it. The second follows the centerline where the wall is
 * a tube about it, and is continued smoothly from there over forks and sacs.
 */
export function fibreDirections({ posts, healthy, triangles }: Layout, normals: Vec3[], tree: VesselTree): number[][] {
  const stations = new Stations(tree);
  const { vertices } = posts;
  const guides = vertices.map(({ position, index }) => {
    const station = stations.nearest(position);
    const tangent = tangentAt(stations, station);
    const gap = distance(position, stations.position(station)) / stations.clearances[station] - 1;
    const trust = healthy.sacOf[index]
      ? 0
      : Math.max(0, 1 - gap / FARTHEST) * norm(tangential(tangent, normals[index])) ** 8;
    return { tangent, weight: 3 * trust };
  });
  const axes = guides.map(({ tangent }, i) => meanLine(tangent, tangent, [], normals[i]));
  const rings = vertices.map(neighboursOf);
  for (let sweep = 0; sweep < SWEEPS; sweep++) {
    guides.forEach(({ tangent, weight }, i) => {
      if (weight > 2 && sweep >= 4) return;
      const guide = scale(tangent, dot(tangent, axes[i]) < 0 ? -weight : weight);
      axes[i] = meanLine(
        guide,
        axes[i],
        rings[i].map(({ index }) => axes[index]),
        normals[i],
      );
    });
  }
  return triangles.map(({ corners }) => {
    const normal = normalize(meanOf(corners.map(({ index }) => normals[index])));
    const lines = corners.map(({ index }) => axes[index]);
    const along = meanLine([0, 0, 0], lines[0], lines, normal);
    return [...cross(along, normal), ...along];
  });
}
