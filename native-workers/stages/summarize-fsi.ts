import type { FsiSolution } from '../../app/model/fsi-solution.ts';
import { METRES_PER_MM } from '../../app/model/scale.ts';
import type { FlowSolution } from '../../app/model/solution.ts';
import type { FsiSummary } from '../../app/model/summary-fsi.ts';
import { vertexAreas } from '../geometry/measure.ts';
import { weightedMean, wallStatistics } from '../indices/statistics.ts';
import type { WallIndices } from '../indices/wall-indices.ts';
import { rangeOf } from '../indices/wall-stress.ts';
import { withSacFlow } from './aneurysm-results.ts';
import type { FlowInPlace } from './flow-results.ts';
import type { Findings, Run } from './study.ts';
import { withHistories } from './summarize-flow.ts';
import { plottedLoop } from './summarize-wall.ts';

const CUBIC_MM = METRES_PER_MM ** 3;

interface Compared extends FlowInPlace {
  solution: FsiSolution;
  rigid: FlowSolution;
  rigidIndices: WallIndices;
  /** Moving less rigid TAWSS, at the points of the moving flow's wall. */
  change: Float64Array;
  depth?: number;
}

function summarizeRigid({ theCase, runner }: Run, findings: Findings, compared: Compared): FsiSummary['rigid'] {
  const { mesh, assignment, anatomy, solution, rigid, rigidIndices: indices, change } = compared;
  const wall = wallStatistics(rigid.wallShear.wall, indices);
  const difference = weightedMean(change.map(Math.abs), vertexAreas(solution.flow.wallShear.wall));
  const sacs = anatomy
    ? withSacFlow(findings.aneurysms!, anatomy.regions, { mesh, solution: rigid, indices }, theCase.indices).aneurysms
    : [];
  return {
    wall,
    tawssChange_percent: difference && (100 * difference) / wall.tawss_Pa.mean,
    aneurysms: sacs.map(({ tawss_Pa, normalisedWss, osi }) => ({ tawss_Pa: tawss_Pa!, normalisedWss, osi })),
    openings: withHistories(findings.openings, rigid, assignment).map((opening) => ({
      maxFlow_mL_s: opening.maxFlow_mL_s!,
      maxPressure_Pa: opening.maxPressure_Pa!,
      minPressure_Pa: opening.minPressure_Pa!,
    })),
    time_s: runner.seconds.solution,
  };
}

export function summarizeFsi(run: Run, findings: Findings, compared: Compared): FsiSummary {
  const { wall, statistics } = compared.solution;
  const { coupling, iterationsPerStep, fictitiousMass, levels = 1 } = statistics;
  const { smoother = 'direct' } = run.theCase.fsi!;
  return {
    coupling,
    iterationsPerStep,
    fictitiousMass,
    multigrid: levels > 1 && smoother !== 'direct' ? { levels, smoother } : undefined,
    depth_mm: compared.depth,
    volumeChange_mL: rangeOf(wall.loop.map(({ volumeChange }) => volumeChange)) / CUBIC_MM / 1000,
    sacVolumes: (findings.wallMechanics!.aneurysms ?? []).map(({ volumeChange_mm3 }, entry) => ({
      change_mm3: plottedLoop(wall).map(({ sacVolumeChanges }) => sacVolumeChanges[entry] / CUBIC_MM),
      swing_percent: (100 * volumeChange_mm3) / findings.aneurysms![entry].volume_mm3,
    })),
    rigid: summarizeRigid(run, findings, compared),
  };
}
