import type { VesselTree } from '../../app/model/anatomy.ts';
import type { WallRegion } from '../../app/model/case-walls.ts';
import { InputError } from '../../app/model/errors.ts';
import { describePoint, distance, type Vec3 } from '../../app/model/vec3.ts';
import { PointTree } from './point-tree.ts';
import { Stations, wayTo } from './stations.ts';

/** From the centerline, in the vessel's radii. It leaves room for a point on a flat vessel's wall, or on a sac. */
const FARTHEST_PICK = 4;

function pickedStation(stations: Stations, point: Vec3): number {
  const station = stations.nearest(point);
  const away = distance(point, stations.position(station));
  if (away <= FARTHEST_PICK * stations.radii[station]) return station;
  throw new InputError(
    `walls: the point ${describePoint(point)} is ${away.toFixed(1)} mm from the nearest centerline. ` +
      'Give a point in the vessel, and check source.frame and source.units.',
  );
}

/** 1 for each of the packed points (mm) that lies in the region. */
export function inWallRegion(
  points: Float64Array,
  region: Exclude<WallRegion, { name: string }>,
  tree: VesselTree,
): Uint8Array {
  if ('paint' in region) {
    const inside = new Uint8Array(points.length / 3);
    const search = new PointTree(points);
    for (const { at, radius } of region.paint) for (const point of search.within(at, radius)) inside[point] = 1;
    return inside;
  }
  const stations = new Stations(tree);
  const [from, to] = [region.from, region.to].map((point) => pickedStation(stations, point));
  const way = new Set(wayTo(stations.waysFrom([from]), to));
  for (const joined of stations.atNode)
    if (joined.some((station) => way.has(station))) for (const station of joined) way.add(station);
  return Uint8Array.from(stations.nearestToEach(points), (station) => Number(way.has(station)));
}

/** The vessel's radius (mm) at each of the packed points, from its section's area. */
export function localRadii(points: Float64Array, tree: VesselTree): Float64Array {
  const stations = new Stations(tree);
  return Float64Array.from(stations.nearestToEach(points), (station) => stations.radii[station]);
}
