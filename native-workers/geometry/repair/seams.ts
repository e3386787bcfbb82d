import { InputError } from '../../../app/model/errors.ts';
import { addScaled, describePoint, distance } from '../../../app/model/vec3.ts';
import { stepBetween, type TubeBall } from '../aneurysm/tube.ts';
import { ownSection } from '../branch-measures.ts';
import { shareTriangles, type Section, type Slicer } from '../section.ts';

/** Nearer to a fork than this many times the two radii, a section may take in both its branches. */
const PAST_FORK = 1.2;
/** The new wall ends up to this many radii behind a seam, where the vessel must be plain too, and hardly wider. */
const BEHIND = 0.6;
const WIDENING = 1.3;

/** The sections that part a stretch of the lumen from the rest, facing out of it, and the balls between them. */
export interface Seams {
  sections: Section[];
  members: number[];
}

/**
 * Follows every vessel away from some balls to its first section that `isClear` of the repair, or failing that to the
 * last before its opening.
 */
export function seamsAround(
  slicer: Slicer,
  tube: TubeBall[],
  core: number[],
  isClear: (section: Section) => boolean,
): Seams {
  const isOpening = (ball: number): boolean => tube[ball].neighbours.length === 1;
  const members = new Set(core.filter((ball) => !isOpening(ball)));
  const sections: Section[] = [];
  const seamAt = (from: number, here: number): Section | undefined => {
    const section = ownSection(slicer, tube[here], stepBetween(tube, from, here));
    return section && !sections.some((other) => shareTriangles(other, section)) ? section : undefined;
  };
  const forks = tube.filter(({ neighbours }) => neighbours.length > 2);
  const isPlain = (ball: number): boolean =>
    forks.every(({ center, radius }) => distance(center, tube[ball].center) > PAST_FORK * (radius + tube[ball].radius));
  const isClearBehind = ({ center, normal, radius }: Section): boolean => {
    const behind = slicer.section(addScaled(center, normal, -BEHIND * radius), normal, 3 * radius);
    return behind !== undefined && behind.radius < WIDENING * radius && isClear(behind);
  };
  const ends = new Set<number>();
  for (const from of members) {
    for (const here of tube[from].neighbours.filter((next) => !members.has(next) && !ends.has(next))) {
      const { neighbours } = tube[here];
      const section = neighbours.length === 2 ? seamAt(from, here) : undefined;
      const isLast = neighbours.some((next) => next !== from && isOpening(next));
      if (section && (isLast || (isPlain(here) && isClear(section) && isClearBehind(section)))) {
        sections.push(section);
        ends.add(here);
      } else if (isOpening(here)) {
        throw new InputError(
          `the repair would reach the opening at ${describePoint(tube[here].center)}, which must stay as it is. Take in more of that vessel.`,
        );
      } else members.add(here);
    }
  }
  return { sections, members: [...members] };
}
