import { ComputationError } from '../../app/model/errors.ts';
import type { ReportProgress } from '../../app/model/progress.ts';
import type { MeshFigures } from './mesh-report.ts';
import { Trouble, type Spot } from './trouble.ts';
import type { WallPlan } from './wall-sizes.ts';

const MOST_ATTEMPTS = 10;
/** A valid mesh with a poor cell is kept once this many valid meshes have been made. */
const MOST_FOR_QUALITY = 3;

/**
 * Repeats `attempt`, recording in the history where each went wrong or left poor cells, and returns the mesh whose worst
 * cell is best. The progress that is reported never goes back.
 */
export function bestAttempt<Meshed extends { quality: MeshFigures }>(
  { history, describe }: Pick<WallPlan, 'history' | 'describe'>,
  attempt: (progress: ReportProgress) => { meshed: Meshed; poorCells: Spot[] },
  progress: ReportProgress,
  advice: string,
): Meshed {
  const valid: Meshed[] = [];
  let reached = 0;
  const advance: ReportProgress = (fraction, detail) => progress((reached = Math.max(reached, fraction)), detail);
  let failure = '';
  while (history.attempts.length < MOST_ATTEMPTS && valid.length < MOST_FOR_QUALITY) {
    try {
      const { meshed, poorCells } = attempt(advance);
      valid.push(meshed);
      if (poorCells.length === 0) break;
      history.record(poorCells);
    } catch (error) {
      if (!(error instanceof Trouble)) throw error;
      failure = `near ${describe(error.spots[0].position)}, because ${error.message}`;
      history.record(error.spots);
    }
  }
  if (valid.length === 0) throw new ComputationError(`Meshing failed ${failure}. Look at surface.vtp there. ${advice}`);
  progress(1);
  return valid.reduce((best, next) => (next.quality.minDihedral > best.quality.minDihedral ? next : best));
}
