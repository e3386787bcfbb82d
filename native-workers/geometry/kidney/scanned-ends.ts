import type { Opening } from '../../../app/model/anatomy.ts';
import { addScaled, dot, normalize, subtract, type Vec3 } from '../../../app/model/vec3.ts';
import { arcLengths } from '../ball-path.ts';
import { ownSection } from '../branch-measures.ts';
import type { Ball } from '../medial-graph.ts';
import type { Section, Slicer } from '../section.ts';
import { isBuried, LEAD_IN } from './sprout.ts';
import { depthFor, leavesOf, type Stretch } from './stretch.ts';
import type { TissueShape } from './tissue-shape.ts';

/** An end farther than this from the kidney (mm) is not carried on to it. */
export const LONGEST_REACH = 40;
/** An end outside must head for the kidney: within about 70° of the nearest tissue, or straight at some of it. */
const HEADING = 0.35;
/** Near the capsule there is no room to turn, so it must be within about 55°. */
const CLOSE_HEADING = 0.55;

type End = Pick<Opening, 'center' | 'normal' | 'radius'>;

/** Whether a branch can be grown on from an end, or else be left as a tip. */
function isUsable(tissue: TissueShape, end: End, grows: boolean): boolean {
  if (isBuried(tissue, end)) return true;
  if (!grows) return false;
  const { center, normal, radius } = end;
  const onward = (radii: number): Vec3 => addScaled(center, normal, radii * radius);
  if (tissue.depth(center) < -LONGEST_REACH) return false;
  return [0, LEAD_IN / 2, LEAD_IN].every((radii) => {
    const inward: Vec3 = [0, 0, 0];
    const depth = tissue.depth(onward(radii), inward);
    const heading = dot(normalize(inward), normal);
    if (depth >= depthFor(radius)) return true;
    if (depth > -depthFor(radius)) return heading > CLOSE_HEADING;
    return heading > HEADING || tissue.capsule.castRay(center, normal, LONGEST_REACH) !== undefined;
  });
}

/** The stations along a path at which it may be cut, clear of the fork at its start. */
function stationsOn(path: Ball[]): (End & { index: number })[] {
  const arcs = arcLengths(path);
  return path.flatMap((ball, index) => {
    if (arcs[index] < path[0].radius + ball.radius || index + 2 >= path.length || index < 2) return [];
    return { ...ball, index, normal: normalize(subtract(path[index + 2].center, path[index - 2].center)) };
  });
}

export interface Pruning {
  /** Where the wall is to be cut. */
  cuts: Section[];
  /** The ends that lead elsewhere, and those that were cut back. */
  strays: Vec3[];
  shortened: Vec3[];
}

/**
 * Takes off a scanned tree, in place, the branches that do not lead into the kidney, and cuts back those that end badly
 * for the capsule. An end that was cut back has a mouth with no rim yet. Undefined if nothing is left.
 */
export function pruneEnds(tissue: TissueShape, root: Stretch, slicer: Slicer, grows: boolean): Pruning | undefined {
  const pruning: Pruning = { cuts: [], strays: [], shortened: [] };
  const firstSection = (stations: ReturnType<typeof stationsOn>): { section: Section; index: number } | undefined => {
    for (const station of stations) {
      const section = ownSection(slicer, station, station.normal);
      if (section && slicer.beyond(section)) return { section, index: station.index };
    }
    return undefined;
  };
  const cutBack = (stretch: Stretch): boolean => {
    // A branch that ends far off merely passes the kidney, unless it has been inside it.
    const ends = leavesOf(stretch).flatMap(({ mouth }) => mouth ?? []);
    const endsNear = ends.some(({ center, radius }) => tissue.depth(center) > -3 * depthFor(radius));
    const usable = stationsOn(stretch.path).filter(
      (station) => (endsNear || isBuried(tissue, station)) && isUsable(tissue, station, grows),
    );
    const cut = firstSection(usable.reverse());
    if (!cut) return false;
    const { center, normal, radius } = cut.section;
    pruning.cuts.push(cut.section);
    pruning.shortened.push(center);
    Object.assign(stretch, {
      path: stretch.path.slice(0, cut.index + 1),
      next: [],
      mouth: { center, normal, radius, rim: new Int32Array() },
    });
    return true;
  };
  const keeps = (stretch: Stretch): boolean => {
    if (stretch.mouth && isUsable(tissue, stretch.mouth, grows)) return true;
    const kept = stretch.next.filter(keeps);
    if (kept.length === 0) return cutBack(stretch);
    for (const stray of stretch.next.filter((next) => !kept.includes(next))) {
      const ends = leavesOf(stray).flatMap(({ mouth }) => (mouth ? [mouth.center] : []));
      const cut = ends.length > 0 ? firstSection(stationsOn(stray.path)) : undefined;
      if (cut) pruning.cuts.push(cut.section);
      pruning.strays.push(...ends);
    }
    stretch.next = kept;
    return true;
  };
  return keeps(root) ? pruning : undefined;
}
