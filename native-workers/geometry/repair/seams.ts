import { InputError } from '../../../app/model/errors.ts';
import { describePoint } from '../../../app/model/vec3.ts';
import { stepBetween, type TubeBall } from '../aneurysm/tube.ts';
import { ownSection } from '../branch-measures.ts';
import { shareTriangles, type Section, type Slicer } from '../section.ts';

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
  const ends = new Set<number>();
  for (const from of members) {
    for (const here of tube[from].neighbours.filter((next) => !members.has(next) && !ends.has(next))) {
      const { neighbours } = tube[here];
      const section = neighbours.length === 2 ? seamAt(from, here) : undefined;
      const isLast = neighbours.some((next) => next !== from && isOpening(next));
      if (section && (isLast || isClear(section))) {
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
