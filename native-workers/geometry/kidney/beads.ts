import { distance, type Vec3 } from '../../../app/model/vec3.ts';
import { resamplePath } from '../ball-path.ts';
import { PointTree } from '../point-tree.ts';
import { gapBeside, isHeld, TIP_ROOM, type Stretch } from './stretch.ts';

/** One of the points, a radius apart, by which a tree is moved about. */
export interface Bead {
  center: Vec3;
  radius: number;
  /** The radius that others keep clear of. */
  bulk: number;
  stretch: Stretch;
  /** Which of the trees it belongs to. */
  tree: number;
  isTip: boolean;
  before?: Bead;
  /** The distance along the tree from its root. */
  arc: number;
  force: Vec3;
}

/** Two beads that should lie at least `reach` apart, which leaves `gap` between their walls. */
export interface Spacer {
  a: Bead;
  b: Bead;
  reach: number;
  gap: number;
}

/** Beads of one tree need be no farther apart than this share of the way between them: forks open by 2 asin(0.58) = 71°. */
const SPREAD = 0.58;
/** An arterial and a venous tip lie at least this many times the sum of their radii apart. */
const TIP_DISTANCE = 4;

/** The beads of each stretch, starting with the last of the stretch before it. */
export function threadBeads(roots: Stretch[]): Map<Stretch, Bead[]> {
  const strings = new Map<Stretch, Bead[]>();
  const thread = (stretch: Stretch, tree: number, start?: Bead): void => {
    const beads = start ? [start] : [];
    const path = resamplePath(stretch.path, (radius) => radius);
    for (const { center, radius } of path.slice(beads.length)) {
      const before = beads.at(-1);
      const arc = before ? before.arc + distance(before.center, center) : 0;
      const isTip = beads.length === path.length - 1 && stretch.next.length === 0;
      const bulk = radius * (isTip ? TIP_ROOM : (stretch.girth ?? 1));
      beads.push({ center: [...center], radius, bulk, stretch, tree, isTip, before, arc, force: [0, 0, 0] });
    }
    strings.set(stretch, beads);
    for (const next of stretch.next) thread(next, tree, beads.at(-1));
  };
  roots.forEach((root, tree) => thread(root, tree));
  return strings;
}

/** The distance along a tree between two of its beads, or `most` if that is less. */
function wayBetween(a: Bead, b: Bead, most: number): number {
  let way = 0;
  while (a !== b && way < most) {
    if (a.arc < b.arc) [a, b] = [b, a];
    if (!a.before) return most;
    way += distance(a.center, a.before.center);
    a = a.before;
  }
  return Math.min(way, most);
}

/** The pairs of beads, one of them free to move, that are too close or within `slack` radii of being so. */
export function findSpacers(beads: Bead[], slack: number): Spacer[] {
  const tree = new PointTree(beads.flatMap(({ center }) => center));
  const spacers: Spacer[] = [];
  beads.forEach((a, index) => {
    const farthest = a.isTip ? 2 * TIP_DISTANCE * a.bulk : 2 * a.bulk + gapBeside(a.bulk);
    for (const other of tree.within(a.center, farthest + slack * a.radius)) {
      const b = beads[other];
      // The bulkier bead, whose search reaches farther, lists the pair.
      if ((a.bulk - b.bulk || index - other) <= 0 || (isHeld(a.stretch) && isHeld(b.stretch))) continue;
      const smaller = Math.min(a.radius, b.radius);
      let gap = gapBeside(smaller);
      if (a.isTip && b.isTip && a.tree !== b.tree)
        gap = Math.max(gap, (TIP_DISTANCE - TIP_ROOM) * (a.radius + b.radius));
      let reach = a.bulk + b.bulk + gap;
      const near = distance(a.center, b.center) - slack * smaller;
      if (near < reach && a.tree === b.tree) reach = SPREAD * wayBetween(a, b, reach / SPREAD);
      if (near < reach) spacers.push({ a, b, reach, gap });
    }
  });
  return spacers;
}
