import type { Lumen } from '../../../app/model/anatomy.ts';
import { InputError } from '../../../app/model/errors.ts';
import { describePoint, distance, type Vec3 } from '../../../app/model/vec3.ts';
import type { TubeBall } from '../aneurysm/tube.ts';
import { arcLengths } from '../ball-path.ts';
import { cheapestRoutes, indexOfLeast, traceRoute, type Ball } from '../medial-graph.ts';
import { Slicer } from '../section.ts';
import type { Stenosis } from '../stenosis/stenoses.ts';
import { TriangleTree } from '../triangle-tree.ts';
import { graft, partAt } from './graft.ts';
import { ease, healthyTube, leastDiameter, tubeDistance } from './healthy-tube.ts';
import { seamsAround } from './seams.ts';
import { voxelFor, type Repaired } from './site.ts';

/** Past each end of a stenosis, the new tube sinks to `SUNK` of the vessel's radius over `BLEND` of its own radii. */
const BLEND = 2.5;
const SUNK = 0.85;
/** Radii kept free before an opening, for the seam. */
const SPARED = 0.6;
/** In radii: the restored vessel gives way to another by at most this much. */
const GIVE = 0.1;
/** A given diameter may be this many times the reference. */
const WIDEST = 1.5;

/** The balls after `last` for a length, on the widest way that does not lead back. */
function onward(tube: TubeBall[], stretch: number[], last: number, length: number): number[] {
  const way = [last];
  for (let gone = 0; gone < length;) {
    const here = way[way.length - 1];
    const next = tube[here].neighbours.filter((ball) => !way.includes(ball) && !stretch.includes(ball));
    if (next.length === 0) break;
    way.push(next[indexOfLeast(next, (ball) => -tube[ball].radius)]);
    gone += distance(tube[here].center, tube[way[way.length - 1]].center);
  }
  const { costs } = cheapestRoutes(
    tube,
    [...tube.keys()].filter((ball) => tube[ball].neighbours.length === 1).map((ball) => [ball, 0]),
    0,
  );
  return way.slice(1).filter((ball) => costs[ball] > SPARED * tube[ball].radius);
}

/** Over the given lengths at its ends, the tube sinks under the wall of the vessel's own balls there. */
function sunkAtEnds(healthy: Ball[], vessel: Ball[], [before, after]: number[]): Ball[] {
  const arcs = arcLengths(healthy);
  return healthy.map(({ center, radius }, i) => {
    const raised = Math.min(ease(arcs[i] / before), ease((arcs[arcs.length - 1] - arcs[i]) / after)) || 0;
    const own = vessel[indexOfLeast(vessel, (ball) => distance(ball.center, center))];
    const sunk = Math.min(radius, SUNK * own.radius);
    return { center, radius: sunk + raised * (radius - sunk) };
  });
}

function checkDiameter(diameter: number, { radii, referenceRadii, throat, at }: Stenosis): void {
  const [least, reference] = [2 * radii[throat], 2 * referenceRadii[throat]];
  if (diameter > least && diameter <= WIDEST * reference) return;
  throw new InputError(
    `a diameter of ${diameter.toPrecision(3)} mm does not suit the stenosis at ${describePoint(at)}, which is ${least.toFixed(2)} mm wide in a vessel of ${reference.toFixed(2)} mm. ` +
      `Give more than ${least.toFixed(2)} and at most ${(WIDEST * reference).toFixed(2)} mm, or leave it out.`,
  );
}

const collision = (place: Vec3): string =>
  `the restored vessel would run into another near ${describePoint(place)}. Give a smaller "diameter", or cut the other vessel away with "trim".`;

/** Unites the lumen with the healthy tube through a stenosis, so that nothing is narrowed and side branches stay open. */
export function restoreStenosis(lumen: Lumen, tube: TubeBall[], stenosis: Stenosis, diameter?: number): Repaired {
  const { points, referenceRadii, throat, at } = stenosis;
  if (diameter !== undefined) checkDiameter(diameter, stenosis);
  const radius = diameter === undefined ? referenceRadii[throat] : diameter / 2;
  const nearestOf = (places: Vec3[], point: Vec3): number => indexOfLeast(places, (place) => distance(place, point));
  const centers = tube.map(({ center }) => center);
  const [first, middle, last] = [points[0], at, points[points.length - 1]].map((point) => nearestOf(centers, point));
  const routes = cheapestRoutes(tube, [[middle, 0]], 0);
  const stretch = [...traceRoute(routes, first), ...traceRoute(routes, last).reverse().slice(1)];
  const radii = stretch.map(
    (ball) => (referenceRadii[nearestOf(points, centers[ball])] * radius) / referenceRadii[throat],
  );
  const [before, after] = [first, last].map((end) => onward(tube, stretch, end, BLEND * radius));
  const core = [...before.toReversed(), ...stretch, ...after];
  const vessel = core.map((ball) => tube[ball]);
  const wanted = [...before.map(() => radii[0]), ...radii, ...after.map(() => radii[radii.length - 1])];
  const arcs = arcLengths(vessel);
  const healthy = sunkAtEnds(
    healthyTube(vessel, wanted, (now, restored) => restored - now),
    vessel,
    [arcs[before.length], arcs[arcs.length - 1] - arcs[arcs.length - 1 - after.length]],
  );
  const toHealthy = tubeDistance([healthy]);

  const slicer = new Slicer(lumen.wall);
  const { sections, members } = seamsAround(slicer, tube, core, ({ corners }) =>
    corners.every((corner) => toHealthy(corner) > 2 * GIVE * radius),
  );
  const parted = partAt(lumen, slicer, sections);
  const others = new TriangleTree(parted.rest);
  const roomAround = ({ center, radius: own }: Ball): number => others.closestPoint(center).distance / own;
  const tightest = healthy[indexOfLeast(healthy, roomAround)];
  if (roomAround(tightest) < 1 - GIVE) throw new InputError(collision(others.closestPoint(tightest.center).point));
  const isCrowded = roomAround(tightest) < 1 + GIVE;

  const repaired = graft(parted, {
    voxel: voxelFor(
      radius,
      members.filter((ball) => !stretch.includes(ball)).map((ball) => tube[ball]),
    ),
    growth: Math.max(...radii),
    field(point, present) {
      const added = toHealthy(point);
      if (!isCrowded || added > present) return Math.min(present, added);
      return Math.min(present, Math.max(added, GIVE * radius - others.closestPoint(point).distance));
    },
    loopRefusal: collision(at),
  });
  const axis = healthy.map(({ center }) => center);
  const path = healthy.slice(nearestOf(axis, centers[first]), nearestOf(axis, centers[last]) + 1);
  const diameterAfter = leastDiameter(new Slicer(repaired.wall), path);
  const site = { at, path, length: stenosis.length, diameterBefore: 2 * stenosis.radii[throat], diameterAfter };
  return { lumen: repaired, site };
}
