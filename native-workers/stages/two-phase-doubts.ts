import type { TwoPhaseSettings } from '../../app/model/case-two-phase.ts';
import type { Check } from '../../app/model/check.ts';
import type { DisplacementSummary, TwoPhaseSummary } from '../../app/model/summary-two-phase.ts';
import type { TwoPhaseSolution } from '../../app/model/two-phase.ts';
import { inUnit } from '../../app/model/units.ts';
import { sum } from '../indices/statistics.ts';
import { matchSides, NO_NEIGHBOUR } from '../meshing/tetrahedra.ts';
import { cellVolumes } from './summarize-two-phase.ts';

/** The most of the volume reached that may lie in the cells along its edge. */
const MOST_AT_EDGE = 0.1;
/** Backward Euler smears a front over up to about so many steps, which may be at most this share of the time to breakthrough. */
const [SMEARED_STEPS, MOST_EARLY] = [2, 0.05];
const HIGHEST_ARTERIAL_MMHG = 200;
/** From tight rock to coarse gravel (m²). */
const PERMEABILITIES = [1e-21, 1e-6];

const warning = (name: string, message: string): Check => ({ name, level: 'warning', message });

/** The front lies somewhere in the reached cells that touch one that is not, so their volume measures the doubt. */
function frontCheck({ mesh, arrival }: TwoPhaseSolution, run: DisplacementSummary): Check {
  const name = 'front-resolution';
  if (run.reachedVolume_mL === 0)
    return warning(name, 'No cell was reached. Check the flows and the duration, or use smaller cells.');
  const { across } = matchSides(mesh.points, mesh.tets);
  const isAtEdge = (cell: number): boolean =>
    arrival[cell] >= 0 &&
    across.subarray(4 * cell, 4 * cell + 4).some((side) => side !== NO_NEIGHBOUR && !(arrival[side >> 2] >= 0));
  const share = sum(cellVolumes(mesh).filter((_, cell) => isAtEdge(cell))) / run.reachedVolume_mL;
  const found = `The cells along the edge of the volume reached hold ${(100 * share).toFixed(0)} % of it`;
  if (share <= MOST_AT_EDGE) return { name, level: 'ok', message: `${found}.` };
  const wayOut = `Raise ${run.injection ? 'mesh.quality' : 'twoPhase.refinements'}, and compare.`;
  return warning(name, `${found}, so it is uncertain by about as much, and the arrival times are rough. ${wayOut}`);
}

function stepChecks({ breakthrough_s, history: { time_s } }: DisplacementSummary): Check[] {
  const name = 'time-step';
  if (breakthrough_s === undefined) return [];
  if (breakthrough_s === 0) {
    const message =
      'The injected fluid leaves from the first step, so breakthrough is given as 0. Either it starts above its residual saturation at a way out, or twoPhase.step is too long.';
    return [warning(name, message)];
  }
  const ends = time_s.slice(0, time_s.findIndex((time) => time >= breakthrough_s) + 1);
  const meanStep = sum(ends.map((end, step) => (end - (ends[step - 1] ?? 0)) ** 2)) / ends.at(-1)!;
  const early = (SMEARED_STEPS * meanStep) / breakthrough_s;
  const found = `The time steps smear the front, which may make breakthrough early by up to about ${(100 * early).toFixed(0)} %.`;
  return [
    early <= MOST_EARLY
      ? { name, level: 'ok', message: found }
      : warning(name, `${found} Shorten twoPhase.step, and compare.`),
  ];
}

export function displacementChecks(
  solution: TwoPhaseSolution,
  summary: TwoPhaseSummary,
  { injection }: TwoPhaseSettings,
): Check[] {
  const run = summary.displacement!;
  const checks = [frontCheck(solution, run), ...stepChecks(run)];
  const already = sum(cellVolumes(solution.mesh).filter((_, cell) => solution.arrival[cell] === 0));
  if (already > 0) {
    const message = `${((100 * already) / summary.volume_mL).toFixed(1)} % of the volume starts above twoPhase.reachedSaturation, and so counts as reached. Raise that to leave it out.`;
    checks.push(warning('initially-reached', message));
  }
  const [least, greatest] = summary.permeability_m2;
  if (least < PERMEABILITIES[0] || greatest > PERMEABILITIES[1]) {
    const odd = (least < PERMEABILITIES[0] ? least : greatest).toPrecision(2);
    checks.push(warning('permeability', `A permeability of ${odd} m² is unlike any tissue or rock. Check its unit.`));
  }
  const peak = inUnit(run.peakPressure_Pa, 'mmHg');
  if (injection && peak > HIGHEST_ARTERIAL_MMHG) {
    const message = `These flows need ${peak.toFixed(0)} mmHg, which an artery does not give: a real injection would slow down or flow back. Lower twoPhase.injection.flow, or check the permeability.`;
    checks.push(warning('injection-pressure', message));
  }
  if (injection && !injection.renalFlow) {
    const message =
      'The case gives no renal flow, so a usual 350 mL/min per 100 g is assumed, and the times follow from it. Give twoPhase.injection.renalFlow.';
    checks.push(warning('inflow', message));
  }
  return checks;
}

export function displacementAssumptions(
  { fluids, injection, duration }: TwoPhaseSettings,
  { stopTime_s }: DisplacementSummary,
): string[] {
  return [
    'The two fluids do not mix, and they and the solid are incompressible. Each flows by Darcy’s law with a constant viscosity.',
    `A fluid’s relative permeability is its mobile saturation to the power ${fluids.exponent}. This is a usual form, and not a measurement.`,
    fluids.capillaryPressure > 0 && 'The pressure is the global one, which drives the two fluids’ flow together.',
    fluids.gravity.some(Boolean) && 'Pressures, both given and found, leave out the resident fluid’s weight.',
    stopTime_s && 'When the injection stops, the resident fluid enters in its place, at the same flow or pressure.',
    !duration && 'The case gives no duration, so the run lasts half as long again as the injection.',
    ...(injection
      ? [
          'The vessels are not solved. Each arterial tip feeds a fixed flow, split at each junction as the cube of the radius, and each venous tip drains at one pressure. So pressures are the tissue’s, and not the artery’s.',
          'The agent reaches the branch’s tips at once, and no blood enters there while it does.',
          'The branch’s territory is taken as the tissue nearer to one of its tips than to any other. The tissue has no walls between territories, as a real kidney’s end arteries make, so spread outside it is likely too great.',
        ]
      : ['Every face that is not one of the boundaries is sealed.']),
  ].filter((text) => typeof text === 'string');
}
