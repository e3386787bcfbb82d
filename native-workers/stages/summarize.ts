import type { Lumen } from '../../app/model/anatomy.ts';
import type { Case } from '../../app/model/case.ts';
import { solvesFlow } from '../../app/model/case-wall-study.ts';
import type { Check } from '../../app/model/check.ts';
import type { Assignment } from '../../app/model/openings.ts';
import type { OpeningSummary, Summary } from '../../app/model/summary.ts';
import { lumenVolume, surfaceArea } from '../geometry/measure.ts';
import { defaultSolverSettings } from '../physics/flow/settings.ts';

/** Wide enough for anaemia and polycythaemia, and narrow enough to catch a wrong unit. SI. */
const BLOOD = { density: [900, 1200], viscosity: [1e-3, 2e-2] };

export function caseChecks(theCase: Case): Check[] {
  const { blood, unusedKeys, idleKeys = [] } = theCase;
  const checks: Check[] = [];
  const isUnlikeBlood = (key: keyof typeof BLOOD): boolean => blood[key] < BLOOD[key][0] || blood[key] > BLOOD[key][1];
  if (solvesFlow(theCase) && (isUnlikeBlood('density') || isUnlikeBlood('viscosity'))) {
    const [density, viscosity] = [blood.density, blood.viscosity].map((value) => Number(value.toPrecision(4)));
    const message =
      `A density of ${density} kg/m³ with a viscosity of ${viscosity} Pa s is unlike blood ` +
      '(about 1060 kg/m³ and 0.0035 Pa s). Check the units, unless another fluid is meant.';
    checks.push({ name: 'blood', level: 'warning', message });
  }
  if (unusedKeys.length > 0) {
    const message = `The source is a mesh, which is used as it is, so ${unusedKeys.join(', ')} had no effect.`;
    checks.push({ name: 'unused-keys', level: 'warning', message });
  }
  if (idleKeys.length > 0) {
    const message = theCase.fsi
      ? `Monolithic coupling has a solver of its own, so ${idleKeys.join(', ')} had no effect.`
      : `The wall’s pressure is given and no flow is solved, so ${idleKeys.join(', ')} had no effect. To load the wall with a flow, set wall.pressure to "flow".`;
    checks.push({ name: 'unused-keys', level: 'warning', message });
  }
  return checks;
}

export const summarizeLumen = (lumen: Lumen): Summary['lumen'] => ({
  volume_mL: lumenVolume(lumen) / 1000,
  area_mm2: surfaceArea(lumen.wall),
});

export const summarizeOpenings = (lumen: Pick<Lumen, 'openings'>, { openings, order }: Assignment): OpeningSummary[] =>
  order.map((index) => ({
    name: openings[index].name,
    role: openings[index].role,
    center_mm: lumen.openings[index].center,
    radius_mm: lumen.openings[index].radius,
  }));

/** The case's own defaults, and those that the segmentation and the solver fill in. */
export function defaultsOf({ defaults, segmentation, solver, wall, fsi, twoPhase }: Case): Summary['defaults'] {
  if (twoPhase) return defaults;
  const findsWindow = segmentation && !segmentation.window && !segmentation.labels;
  const ofSolver = Object.entries(defaultSolverSettings).filter(
    ([key]) => solvesFlow({ wall }) && fsi?.coupling !== 'monolithic' && !(key in solver),
  );
  return {
    ...(findsWindow && { 'segmentation.window': 'found from the seeds' }),
    ...defaults,
    ...Object.fromEntries(ofSolver.map(([key, value]) => [`solver.${key}`, value])),
  };
}
