import { addScaled, distance, dot, subtract, type Vec3 } from '../../../app/model/vec3.ts';
import { arcLengths, resamplePath } from '../ball-path.ts';
import { indexOfLeast, type Ball } from '../medial-graph.ts';
import { centroid, sortedAlongLength } from './point-sets.ts';
import { depthFor, headingOf, lastOf, straightStretch, TIP_ROOM, tubeThrough, type Stretch } from './stretch.ts';
import type { TissueShape } from './tissue-shape.ts';

/** No branch is made thinner than this radius (mm). */
export const THINNEST = 0.5;
/** In radii: a scanned end is carried straight on for this long. */
export const LEAD_IN = 2;
/** In radii: the least length of a branch between forks, of one that ends in a tip, and of the bend before a first fork. */
const SHORTEST = { inner: 3.5, tip: 5, stem: 1.5 };

/** Murray's law: r³ is in proportion to the flow, of which each tip takes the same. */
export const murrayRadius = (radius: number, share: number): number =>
  Math.max(Math.min(radius, THINNEST), radius * Math.cbrt(share));

const scatter = (points: Vec3[]): number => {
  const center = centroid(points);
  return points.reduce((sum, point) => sum + distance(point, center) ** 2, 0);
};

/** The two tightest groups, neither with under a third of the points. */
function twoGroups(points: Vec3[]): Vec3[][] {
  const sorted = sortedAlongLength(points);
  const splits = [...sorted.keys()]
    .filter((cut) => 3 * Math.min(cut, points.length - cut) >= points.length)
    .map((cut) => [sorted.slice(0, cut), sorted.slice(cut)]);
  return splits[indexOfLeast(splits, ([a, b]) => scatter(a) + scatter(b))];
}

/** A first layout of the tree from a point to some tips. It forks half way to their middle. */
function branchTo(tissue: TissueShape, from: Ball, heading: Vec3, tips: Vec3[], shortest: number): Stretch {
  const { center, radius } = from;
  const wayTo = (end: Vec3): Ball[] => tubeThrough(tissue.route(center, end, radius), radius);
  if (tips.length === 1)
    return { course: 'inside', path: wayTo(tips[0]), next: [], target: tips[0], shortest: SHORTEST.tip * radius };
  const middle = tissue.samples[tissue.sampleNear(centroid(tips), depthFor(radius))].center;
  const way = resamplePath(wayTo(middle), () => 0.5 * radius);
  const path =
    arcLengths(way).at(-1)! > 2 * shortest * radius
      ? way.slice(0, (way.length >> 1) + 1)
      : tubeThrough([center, addScaled(center, heading, radius)], radius);
  const next = twoGroups(tips).map((group) => {
    const fork = { center: lastOf(path).center, radius: murrayRadius(radius, group.length / tips.length) };
    return branchTo(tissue, fork, headingOf(path), group, SHORTEST.inner);
  });
  return { course: 'inside', path, next, shortest: shortest * radius };
}

/** Gives each end one tip, and the rest in proportion to r³; then swaps tips until none would be nearer its end. */
function shareTips(ends: Ball[], tips: Vec3[]): Vec3[][] {
  const owners = [...ends.keys()];
  const counts = ends.map(() => 1);
  while (owners.length < tips.length) {
    const neediest = indexOfLeast(ends, ({ radius }, end) => (counts[end] + 0.5) / radius ** 3);
    counts[neediest]++;
    owners.push(neediest);
  }
  const cost = (tip: number, owner: number): number => distance(tips[tip], ends[owner].center) ** 2;
  for (let swapped = true; swapped;) {
    swapped = false;
    for (let a = 0; a < tips.length; a++) {
      for (let b = 0; b < a; b++) {
        if (cost(a, owners[b]) + cost(b, owners[a]) >= cost(a, owners[a]) + cost(b, owners[b]) - 1e-9) continue;
        [owners[a], owners[b], swapped] = [owners[b], owners[a], true];
      }
    }
  }
  return ends.map((_, end) => tips.filter((_, tip) => owners[tip] === end));
}

/** Whether an opening lies deep enough to be a tip as it is. */
export const isBuried = (tissue: TissueShape, { center, radius }: Ball): boolean =>
  tissue.depth(center) >= TIP_ROOM * radius + 0.5;

/** Whether an end can be grown on. A buried one stays a tip unless the tissue goes on for `room` radii ahead of it. */
export const canSprout = (tissue: TissueShape, { mouth }: Stretch, room: number): boolean =>
  !mouth ||
  !isBuried(tissue, mouth) ||
  [LEAD_IN, room].every(
    (radii) => tissue.depth(addScaled(mouth.center, mouth.normal, radii * mouth.radius)) > TIP_ROOM * mouth.radius,
  );

function carryOn(tissue: TissueShape, end: Stretch, tips: Vec3[]): void {
  // Branches that fork close after a scanned end could turn back on its wall.
  const stem = end.mouth ? SHORTEST.inner : SHORTEST.stem;
  if (end.mouth) {
    const { center, normal, radius } = end.mouth;
    const isThere = tips.length === 1 && dot(subtract(tips[0], center), normal) < (LEAD_IN + SHORTEST.tip) * radius;
    if (isThere && isBuried(tissue, end.mouth)) return;
    end.next = [straightStretch(center, normal, LEAD_IN * radius, radius)];
    [end] = end.next;
    const from = lastOf(end.path).center;
    if (tissue.depth(from) < depthFor(radius)) {
      const ahead = addScaled(from, normal, 3 * radius + Math.max(0, -tissue.depth(from)));
      const { center: within } = tissue.samples[tissue.sampleNear(ahead, depthFor(radius))];
      end.next = [{ course: 'entering', path: tubeThrough([from, within], radius), next: [], shortest: radius }];
      [end] = end.next;
    }
  }
  end.next = [
    branchTo(tissue, lastOf(end.path), headingOf(end.path), tips, end.course === 'entering' ? SHORTEST.stem : stem),
  ];
}

/** Adds branches to a tree's ends that lead to the tips, of which there are no fewer than ends. They may yet collide. */
export function sprout(tissue: TissueShape, ends: Stretch[], tips: Vec3[]): void {
  const places = ends.map(({ mouth, path }): Ball =>
    mouth ? { center: addScaled(mouth.center, mouth.normal, 4 * mouth.radius), radius: mouth.radius } : lastOf(path),
  );
  shareTips(places, tips).forEach((own, end) => carryOn(tissue, ends[end], own));
}
