import type { Lumen } from '../../../app/model/anatomy.ts';
import type { Check } from '../../../app/model/check.ts';
import type { Assignment } from '../../../app/model/openings.ts';
import { moveWall, type MovedLumen } from '../../geometry/move-wall.ts';
import { statedInlet } from '../../physics/circulation/inflows.ts';
import { partOf, type Artifact } from '../stage-runner.ts';
import type { Stage } from '../stage.ts';
import type { Run } from '../study.ts';

export const HELD_BACK = 'error-bars-wall';
/** A few creases always hold the wall back. More than this share of it narrows a range. */
const NOTABLE_SHARE = 0.05;

const movedWallStage = (offset: number): Stage<number, { lumen: Lumen }, MovedLumen> => ({
  name: 'surface',
  version: 1,
  settings: () => offset,
  compute: (distance, { lumen }) => moveWall(lumen, distance),
});

interface Opened {
  lumen: Artifact<Lumen>;
  assignment: Assignment;
}

/** The lumen and the inflow of a variant. Roles, and any inflow that is guessed, are those of the unmoved lumen. */
export async function varyLumen({ runner, variation }: Run, opened: Opened, checks: Check[]): Promise<Opened> {
  if (!variation) return opened;
  const { wallOffset, inflowFactor = 1 } = variation;
  const { lumen } = opened;
  const openings = opened.assignment.openings.map((end, opening) => {
    if (end.role !== 'inlet' || end.inlet.pressure !== undefined) return end;
    const { radius } = lumen.value.openings[opening];
    return { ...end, inlet: statedInlet({ ...end, opening, radius }, inflowFactor) };
  });
  const assignment = { ...opened.assignment, openings };
  if (!wallOffset) return { lumen, assignment };

  const moved = await runner.run(movedWallStage(wallOffset), { lumen });
  const { heldBack } = moved.value;
  if (heldBack > NOTABLE_SHARE) {
    const where = wallOffset < 0 ? 'in, as vessels would have closed' : 'out, as vessels would have met';
    const message = `${(100 * heldBack).toFixed(0)} % of the wall could not be moved the whole way ${where}, so the wall’s ranges are too narrow. The scan may be too coarse for these vessels.`;
    checks.push({ name: HELD_BACK, level: 'warning', message });
  }
  return { lumen: partOf(moved, 'lumen'), assignment };
}
