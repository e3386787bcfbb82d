import type { CenterlineNode, Lumen, NamedBranch, Opening, VesselTree } from '../../../app/model/anatomy.ts';
import { resamplePath, smoothPath } from '../ball-path.ts';
import { sectionAreas } from '../branch-measures.ts';
import type { Ball } from '../medial-graph.ts';
import { Slicer } from '../section.ts';
import { centroid } from './point-sets.ts';
import { lastOf, leavesOf, untilFork, withAllAfter, type Stretch } from './stretch.ts';

/** A finished branch, from one fork to the next. */
export interface Limb {
  name: string;
  path: Ball[];
  /** The part of the path that was grown: all of it, its end or nothing. */
  grown: Ball[];
  /** Where the scanned wall ends, if it does so on this branch. */
  mouth?: Opening;
  next: Limb[];
}

/** Distance between the points of a centerline, in its least radius. */
const SAMPLING = 0.25;

const joined = (paths: Ball[][]): Ball[] => paths.flatMap((path, i) => path.slice(i > 0 ? 1 : 0));

const heightOf = (stretch: Stretch): number => centroid(leavesOf(stretch).map(({ path }) => lastOf(path).center))[2];

/** The branches of "artery" are "artery 1", "artery 2" and theirs "artery 1.1", "artery 1.2", from head to foot. */
export function limbOf(first: Stretch, name: string, separator = ' '): Limb {
  const chain = untilFork(first);
  const scanned = chain.filter(({ course }) => course === 'scanned');
  const rough = joined(chain.slice(scanned.length).map(({ path }) => path));
  const grown =
    rough.length > 0
      ? smoothPath(
          resamplePath(rough, (radius) => 0.4 * radius),
          [0.5, 0.5, 0.5, 0.5],
        )
      : [];
  const next = chain[chain.length - 1].next
    .toSorted((a, b) => heightOf(b) - heightOf(a))
    .map((stretch, i) => limbOf(stretch, `${name}${separator}${i + 1}`, '.'));
  return { name, path: joined([...scanned.map(({ path }) => path), grown]), grown, mouth: scanned.at(-1)?.mouth, next };
}

/** Node i is the centre of opening i: the root, and then the tips in the order of `leavesOf`. */
export function centerlinesOf(trunk: Limb, { wall, openings }: Lumen): VesselTree {
  const limbs = withAllAfter(trunk);
  const forking = limbs.filter(({ next }) => next.length > 0);
  const ending = [...leavesOf(trunk), ...forking];
  const nodes: CenterlineNode[] = [
    ...openings.map(({ center }, opening) => ({ position: center, opening })),
    ...forking.map(({ path }) => ({ position: lastOf(path).center })),
  ];
  const slicer = new Slicer(wall);
  const branches = limbs.map((limb): NamedBranch => {
    const from = 1 + ending.findIndex(({ next }) => next.includes(limb));
    const to = 1 + ending.indexOf(limb);
    const least = Math.min(...limb.path.map(({ radius }) => radius));
    const path = resamplePath(limb.path, () => SAMPLING * least);
    const points = Float64Array.from(path.flatMap(({ center }) => center));
    points.set(nodes[from].position);
    points.set(nodes[to].position, points.length - 3);
    const branch = { from, to, points, radii: Float64Array.from(path, ({ radius }) => radius) };
    return { ...branch, name: limb.name, areas: sectionAreas(branch, slicer) };
  });
  return { nodes, branches, blindTips: [] };
}
