import type { Check } from '../../../app/model/check.ts';
import { spreadOf, type Cause, type ErrorBarsSummary, type IndexRange } from '../../../app/model/summary-error-bars.ts';
import { OF_THE_WAY } from '../../geometry/move-wall.ts';
import type { Findings } from '../study.ts';
import { HELD_BACK } from './variation.ts';

/** Meshes that agree to this share of a value need not agree in an orderly way. */
const CLOSE = 0.02;
const MOST_NAMED = 4;

function listed(ranges: IndexRange[]): string {
  const titles = ranges.slice(0, MOST_NAMED).map(({ title }) => title);
  return titles.join('; ') + (ranges.length > MOST_NAMED ? `; and ${ranges.length - MOST_NAMED} more` : '');
}

function isUnsettled({ isLeading, effects: { mesh } }: IndexRange): boolean {
  if (!isLeading || (mesh?.convergence !== 'oscillating' && mesh?.convergence !== 'not converging')) return false;
  return spreadOf(mesh) > CLOSE;
}

/** What makes the ranges less than they seem, beyond a run that failed. */
export function rangeChecks({ causes, variants, indices }: ErrorBarsSummary, { stenoses = [] }: Findings): Check[] {
  const checks: Check[] = [];
  const warn = (name: string, message: string): number => checks.push({ name, level: 'warning', message });
  if (indices.length === 0)
    warn('error-bars', 'Neither the wall, the inflow nor the mesh was varied in this case, so it has no error bars.');

  const hasSolved = (cause: Cause): boolean =>
    variants.every((variant) => variant.cause !== cause || variant.state !== 'failed');
  const lacking = (cause: Cause): IndexRange[] =>
    indices.filter(({ effects }) => hasSolved(cause) && effects[cause]?.values.includes(null));
  const lost = [...new Set([...lacking('wall'), ...lacking('inflow')])];
  if (lost.length > 0) {
    const cause = 'Some indices were not found in every variant, as when a moved wall loses a neck or a stenosis';
    warn('error-bars', `${cause}, so their ranges may be wider than shown: ${listed(lost)}.`);
  }
  if (lacking('mesh').length > 0) {
    const cause =
      'The meshes are too alike for a convergence study, as the case’s is about the coarsest that can be made';
    warn('error-bars-mesh', `${cause}, so the ranges may be wider than shown. Set errorBars.mesh to "finer".`);
  }
  const unsettled = indices.filter(isUnsettled);
  if (unsettled.length > 0) {
    warn(
      'error-bars-mesh',
      `These do not converge steadily on the three meshes, so their mesh range is only a rough guide: ${listed(unsettled)}. ` +
        'Use a finer mesh.quality, or set errorBars.mesh to "finer".',
    );
  }
  const throats = stenoses.filter(({ minDiameter_mm }) => OF_THE_WAY * minDiameter_mm < (causes.wall.offset_mm ?? 0));
  for (const { name } of throats)
    warn(
      HELD_BACK,
      `The throat of ${name} is too narrow for the wall to be moved the whole way in, so it may be far tighter than its ranges say.`,
    );
  return checks;
}
