import type { Feeder, PerfusionSolution } from '../../../app/model/perfusion-solution.ts';
import type { FlowSolution } from '../../../app/model/solution.ts';
import type { Vec3 } from '../../../app/model/vec3.ts';
import { sample } from '../../fem/section.ts';
import { mean, sum, weightedMean } from '../../indices/statistics.ts';
import { resolutionCheck } from '../flow/checks/resolution.ts';
import { reynoldsCheck } from '../flow/checks/reynolds.ts';
import type { TimeSettings } from '../flow/recorder.ts';
import type { FlowRun } from '../flow/run.ts';
import { cycleBalanceCheck, pressureCheck, shortCutChecks, territoriesCheck } from './checks.ts';
import type { Fit } from './fit.ts';
import type { Fitting } from './fitting.ts';
import { interfacePressure } from './interface.ts';
import type { PerfusionProblem } from './problem.ts';
import type { TissueRecorder } from './recorder.ts';
import type { PerfusionSystem } from './system.ts';
import { findTerritories } from './transport.ts';
import { arterialTrunk, distalSection, throatOf } from './trunk.ts';

interface Finished extends PerfusionSystem {
  problem: PerfusionProblem;
  fit?: Fit;
  time: TimeSettings;
  run: FlowRun;
  tissue: TissueRecorder;
  fitting: Fitting;
}

/** Through some of the openings together, at each step of the last cycle. */
export const flowThrough = ({ openings, lastCycleStart, times }: FlowSolution, indices: number[]): Float64Array =>
  times
    .slice(lastCycleStart)
    .map((_, step) => indices.reduce((total, index) => total + openings[index].flow[lastCycleStart + step], 0));

function supplyOf(
  { darcy, tissue, fitting, problem }: Finished,
  pressure: Float64Array,
): Pick<PerfusionSolution, 'feeders' | 'feederOf' | 'perfusion'> {
  const { meanState } = tissue;
  const { patches } = fitting;
  const { points } = problem.mesh.tissue;
  const { nodeVolumes } = darcy.operator;
  const [arterial, venous] = [false, true].map((inVein) => patches.filter((patch) => patch.inVein === inVein));
  const [sources, drains] = [arterial, venous].map((own) => own.map((patch) => patch.sources(meanState)));
  const potential = pressure.map((value) => darcy.scale * value);
  const { feederOf, volumes, perfusion, shares } = findTerritories(darcy.operator, potential, sources, drains);
  const feeders = arterial.map((patch, k): Feeder => {
    const moment = (axis: number): number =>
      nodeVolumes.reduce((total, volume, node) => total + volume * shares[k][node] * points[3 * node + axis], 0);
    return {
      patch: patch.patch,
      flow: tissue.flows[patches.indexOf(patch)],
      pressure: patch.pressure(meanState),
      volume: volumes[k],
      center: [0, 1, 2].map((axis) => moment(axis) / (volumes[k] || 1)) as Vec3,
    };
  });
  return { feeders, feederOf, perfusion: Float32Array.from(perfusion) };
}

/** The results of a finished run, with its checks. */
export function solutionOf(finished: Finished): PerfusionSolution {
  const { system, darcy, problem, run, tissue, fitting, time } = finished;
  const { meanState } = tissue;
  const pressure = darcy.pressures(meanState);
  const trunk = arterialTrunk(problem.mesh);
  const vessels = run.solution;
  const [inflow, outflow] = [problem.inlets, problem.outlets].map((ends) =>
    flowThrough(
      vessels,
      ends.map(({ opening }) => opening),
    ),
  );
  const supply = { ...supplyOf(finished, pressure), tissueVolume: sum(darcy.operator.nodeVolumes) };
  const proximalPressure = fitting.inletPressure(meanState);
  const checks = [
    cycleBalanceCheck(mean(inflow), mean(outflow), vessels.period > 0 && problem.storativity > 0),
    ...vessels.checks,
    pressureCheck(proximalPressure, finished.fit),
    territoriesCheck(supply),
    ...shortCutChecks(supply),
    reynoldsCheck(system, vessels.openings, trunk && [throatOf(trunk, inflow)]),
    resolutionCheck(system, run.recorder, time),
  ];
  return {
    vessels: { ...vessels, checks },
    frames: tissue.frames,
    mean: tissue.fieldsOf(pressure),
    meanPressure: weightedMean(pressure, darcy.operator.nodeVolumes),
    ...supply,
    proximalPressure,
    distalPressure: trunk
      ? sample(distalSection(system.mesh, trunk), meanState, 3)
      : interfacePressure(fitting.patches, false, meanState),
    permeabilityScale: darcy.scale,
    fitted: finished.fit?.of ?? 'nothing',
    slipCoefficient: darcy.slipCoefficient,
    stokes: problem.stokes,
  };
}
