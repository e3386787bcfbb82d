import type { Lumen } from '../../app/model/anatomy.ts';
import { flowSettings, type Case } from '../../app/model/case.ts';
import type { Check } from '../../app/model/check.ts';
import { ComputationError, InputError } from '../../app/model/errors.ts';
import type { AssignedOpening, Assignment } from '../../app/model/openings.ts';
import type { RepairFigures } from '../../app/model/report-figures.ts';
import type { Sac } from '../../app/model/sac.ts';
import type { FlowSolution } from '../../app/model/solution.ts';
import type { RepairSummary } from '../../app/model/summary-stenosis.ts';
import type { RepairSite } from '../geometry/repair/site.ts';
import { drawRepair, type ComparedWall } from '../indices/stenosis-pictures.ts';
import { dilated } from '../physics/circulation/hyperaemia.ts';
import { centerlinesStage } from './centerlines.ts';
import { ffrResults } from './ffr-results.ts';
import { indicesOf } from './indices.ts';
import { meshStage } from './mesh.ts';
import { flowOfState, withGauges, type SolvedState } from './repair-state.ts';
import { encodeWall } from './result-files.ts';
import { solutionStage } from './solution.ts';
import { keyedByContent, partOf, type Artifact } from './stage-runner.ts';
import type { Run } from './study.ts';
import { summarizeOpenings } from './summarize.ts';
import { wallConditionResults } from './wall-condition-results.ts';

/** Warnings on the case, and not on a lumen, which the unrepaired solve gives already. */
const OF_THE_CASE = ['ffr-at-rest', 'ffr-inflow'];

export interface RepairFindings {
  summary: RepairSummary;
  checks: Check[];
  assumptions: string[];
}

export interface MadeRepairs extends RepairFindings {
  lumen: Artifact<Lumen>;
  /** Those that are left. */
  sacs: Sac[];
  sites: RepairSite[];
  assignment: Assignment;
}

/** The repaired lumen is given the tuned outlets as they were solved, and no pressure to tune them to. */
const untunedSolution: typeof solutionStage = {
  ...solutionStage,
  settings: (theCase) => ({ ...flowSettings(theCase), bloodPressure: undefined }),
};

/** A case gives its outlets as at rest, so hyperaemia's dilation is undone here, to be applied again. */
function sameOpenings(
  { bloodPressure, hyperaemia }: Case,
  { openings }: Assignment,
  solved: FlowSolution,
): AssignedOpening[] {
  return openings.map((opening, index) =>
    bloodPressure && opening.role === 'outlet' && !opening.outlet
      ? { ...opening, outlet: dilated(solved.openings[index].condition!, 1 / (hyperaemia?.flowFactor ?? 1)) }
      : opening,
  );
}

function sameConditions({ bloodPressure }: Case, { openings }: FlowSolution): string[] {
  const sentences = [
    'The repaired lumen has the same inflow and outlet conditions, so a repair cannot raise the total flow.',
  ];
  if (bloodPressure)
    sentences.push('Its outlets are not tuned again, so the pressure at its inlet falls by the drop that is relieved.');
  if (openings.some(({ condition }) => condition?.kind === 'flowFraction')) {
    sentences.push(
      'Outlets that take a prescribed share of the flow keep it, so the repair cannot shift flow to or from them. ' +
        'To let it, give "bloodPressure", "totalResistance" or resistances.',
    );
  }
  return sentences;
}

async function solveRepaired(
  { theCase, repairer }: Run,
  { lumen, sacs: left, assignment }: MadeRepairs,
  before: FlowSolution,
): Promise<SolvedState & { checks: Check[] }> {
  const centerlines = await repairer.run(centerlinesStage, { lumen });
  const sacs = keyedByContent(left);
  const meshed = await repairer.run(meshStage(theCase), { lumen, centerlines, sacs });
  const mesh = partOf(meshed, 'mesh');
  const openings = keyedByContent(sameOpenings(theCase, assignment, before));
  const solved = await repairer.run(untunedSolution, { lumen, centerlines, sacs, mesh, openings });
  const indices = await indicesOf(repairer, solved.value);
  const { value: solution } = solved;
  const pressures = ffrResults({ theCase, mesh: mesh.value, solution, tree: centerlines.value, assignment });
  return { solution, indices, pressures, checks: [...meshed.value.checks, ...solution.checks, ...pressures.checks] };
}

function blameRepaired(error: unknown): never {
  if (error instanceof InputError || error instanceof ComputationError)
    error.message = `In the repaired lumen: ${error.message}`;
  throw error;
}

const comparedWall = ({ solution, indices, pressures }: SolvedState): ComparedWall => ({
  wall: solution.wallShear.wall,
  tawss: indices.TAWSS,
  ffr: pressures.wallData.FFR.values,
});

/** Solves the repaired lumen under the conditions that `before` was solved with, and writes its wall. */
export async function compareRepairs(
  run: Run,
  repairs: MadeRepairs,
  before: SolvedState,
): Promise<RepairFindings & { figures: RepairFigures }> {
  const { assignment, summary, lumen } = repairs;
  const after = await solveRepaired(run, repairs, before.solution).catch(blameRepaired);
  const pointData = { ...after.pressures.wallData, ...wallConditionResults(after.solution).pointData };
  run.results.write('repaired-wall.vtp', encodeWall(after.solution.wallShear, after.indices, pointData));
  const sites = repairs.sites.map((site) => withGauges(site, before.pressures));
  const openings = summarizeOpenings(lumen.value, assignment);
  return {
    summary: {
      repairs: summary.repairs,
      before: { ...summary.before, ...flowOfState(before, assignment, sites) },
      after: { ...summary.after, ...flowOfState(after, assignment, sites) },
    },
    checks: after.checks
      .filter(({ name, level }) => level !== 'ok' && !OF_THE_CASE.includes(name))
      .map(({ name, level, message }) => ({
        name: `repaired-${name}`,
        level,
        message: `After the repair: ${message}`,
      })),
    assumptions: sameConditions(run.theCase, before.solution),
    figures: drawRepair(comparedWall(before), comparedWall(after), openings, summary.repairs),
  };
}
