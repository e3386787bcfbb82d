import type { TwoPhaseSettings } from '../../app/model/case-two-phase.ts';
import type {
  DisplacementSummary,
  InjectionSummary,
  PhaseSummary,
  PortSummary,
  TwoPhaseSummary,
} from '../../app/model/summary-two-phase.ts';
import type { Phase, PortHistory, TwoPhaseSolution } from '../../app/model/two-phase.ts';
import { inUnit } from '../../app/model/units.ts';
import { addScaled, type Vec3 } from '../../app/model/vec3.ts';
import { sum } from '../indices/statistics.ts';
import type { PorousMesh } from '../meshing/porous-mesh.ts';
import { cellCenter, cellVolume } from '../meshing/tetrahedra.ts';
import type { Cells } from '../meshing/validate-mesh.ts';
import { isInTerritory, type PlannedInjection } from './two-phase-injection.ts';
import { meanPermeabilities, type Medium } from './two-phase-medium.ts';
import type { PlacedPort } from './two-phase-ports.ts';
import { injects, type Timing } from './two-phase-solution.ts';

/** The injected fluid has broken through once it is this share of what leaves. */
const BREAKTHROUGH = 0.01;
const NOISE = { ofImbalance: 3, ofVolume: 1e-10 };

export interface SolvedDisplacement {
  solution: TwoPhaseSolution;
  placed: PlacedPort[];
  timing: Timing;
  injection?: PlannedInjection;
}

/** In mL. */
export const cellVolumes = ({ points, tets }: Cells): Float64Array =>
  new Float64Array(tets.length / 4).map((_, cell) => cellVolume(points, tets, cell) / 1000);

const rangeOf = (values: Float64Array): [number, number] => {
  const sorted = values.toSorted();
  return [sorted[0], sorted.at(-1)!];
};

export function summarizeMedium({ mesh, volumes }: PorousMesh, medium: Medium): TwoPhaseSummary {
  const sizes = cellVolumes(mesh);
  return {
    volume_mL: sum(sizes),
    poreVolume_mL: sum(sizes.map((size, cell) => size * medium.porosity[cell])),
    porosity: rangeOf(medium.porosity),
    permeability_m2: rangeOf(meanPermeabilities(medium)),
    faces: mesh.patches.map(({ name }) => name),
    regions: volumes?.names ?? [],
  };
}

const millilitres = (volume: number): number => inUnit(volume, 'mL');

/** In mL. A step's flow is that at its end, as in backward Euler. */
const integral = (flows: number[], times: number[]): number =>
  millilitres(sum(flows.map((flow, step) => flow * (times[step] - (times[step - 1] ?? 0)))));

const outward = (flows: number[]): number[] => flows.map((flow) => Math.max(flow, 0));

/** By step, the flow that cannot be told from none: the ports' flows would add up to 0 if the equations were solved exactly. */
function noiseOf({ mesh, ports, times }: TwoPhaseSolution): number[] {
  const rounding = (NOISE.ofVolume * sum(cellVolumes(mesh))) / millilitres(1) / times.at(-1)!;
  return times.map((_, step) => rounding + NOISE.ofImbalance * Math.abs(sum(ports.map(({ flow }) => flow[step]))));
}

const sharesOf = ({ flow, injectedFlow }: Omit<PortHistory, 'name'>, noise: number[]): number[] =>
  flow.map((total, step) => (total > noise[step] ? Math.min(Math.max(injectedFlow[step] / total, 0), 1) : 0));

export function breakthroughTime(shares: number[], times: number[]): number | undefined {
  const step = shares.findIndex((share) => share >= BREAKTHROUGH);
  if (step < 0) return undefined;
  // The share at the start need not be 0, so there is nothing to interpolate from.
  if (step === 0) return 0;
  const [before, then] = [shares[step - 1], times[step - 1]];
  return then + ((times[step] - then) * (BREAKTHROUGH - before)) / (shares[step] - before);
}

function summarizePort(
  { port, kind, center_mm }: PlacedPort,
  history: PortHistory,
  times: number[],
  noise: number[],
): PortSummary {
  const shares = history.flow.some((flow, step) => flow > noise[step]) ? sharesOf(history, noise) : undefined;
  return {
    name: port.name,
    kind,
    center_mm,
    injects: injects(port.condition),
    volume_mL: integral(history.flow, times),
    injectedVolume_mL: integral(history.injectedFlow, times),
    breakthrough_s: shares && breakthroughTime(shares, times),
    injectedShare: shares,
  };
}

/** 1 in each cell of the injected branch's territory. */
export const territoryOf = ({ points, tets }: Cells, injection: PlannedInjection): Uint8Array =>
  new Uint8Array(tets.length / 4).map((_, cell) => Number(isInTerritory(cellCenter(points, tets, cell), injection)));

function summarizeInjection(injection: PlannedInjection, { mesh, arrival }: TwoPhaseSolution): InjectionSummary {
  const [sizes, territory] = [cellVolumes(mesh), territoryOf(mesh, injection)];
  const reached = (side: number): number =>
    sum(sizes.filter((_, cell) => arrival[cell] >= 0 && territory[cell] === side));
  return {
    branch: injection.branch,
    tips: injection.tips.filter(({ condition }) => injects(condition)).map(({ name }) => name),
    flow_mL_min: inUnit(injection.flow, 'mL/min'),
    usualFlow_mL_min: inUnit(injection.usualFlow, 'mL/min'),
    renalFlow_mL_min: inUnit(injection.renalFlow, 'mL/min'),
    territoryVolume_mL: sum(sizes.filter((_, cell) => territory[cell])),
    reachedInside_mL: reached(1),
    reachedOutside_mL: reached(0),
  };
}

/** The centroid of the cells that were reached, or of all if none was. */
function middleOfReach({ mesh, arrival }: TwoPhaseSolution): Vec3 {
  const isAny = arrival.some((time) => time >= 0);
  const weights = cellVolumes(mesh).map((size, cell) => (!isAny || arrival[cell] >= 0 ? size : 0));
  const total = sum(weights);
  return weights.reduce<Vec3>(
    (center, weight, cell) => addScaled(center, cellCenter(mesh.points, mesh.tets, cell), weight / total),
    [0, 0, 0],
  );
}

const summarizePhase = ({ viscosity, density, residual }: Phase): PhaseSummary => ({
  viscosity_Pa_s: viscosity,
  density_kg_m3: density,
  residualSaturation: residual,
});

/** `normal` is that of the report's cut. */
export function summarizeDisplacement(
  { fluids, degree, refinements, reachedSaturation }: TwoPhaseSettings,
  { solution, placed, timing, injection }: SolvedDisplacement,
  normal: Vec3,
): DisplacementSummary {
  const { mesh, times, frames, statistics, reachedVolumes, heldVolumes } = solution;
  const noise = noiseOf(solution);
  const ports = placed.map((port, number) => summarizePort(port, solution.ports[number], times, noise));
  const overPorts = (flowsOf: (port: PortHistory) => number[]): number[] => {
    const each = solution.ports.map(flowsOf);
    return times.map((_, step) => sum(each.map((flows) => flows[step])));
  };
  const leaving = {
    flow: overPorts(({ flow }) => outward(flow)),
    injectedFlow: overPorts(({ injectedFlow }) => outward(injectedFlow)),
  };
  const entering = overPorts(({ injectedFlow }) => outward(injectedFlow.map((flow) => -flow)));
  const breakthroughs = ports.flatMap(({ breakthrough_s }) => breakthrough_s ?? []);
  const reachedVolume_mL = millilitres(reachedVolumes.at(-1)!);
  return {
    injected: summarizePhase(fluids.injected),
    resident: summarizePhase(fluids.resident),
    wetting: fluids.wetting,
    degree,
    refinements,
    cells: mesh.tets.length / 4,
    unknowns: statistics.unknowns,
    shortenedSteps: statistics.shortenedSteps,
    duration_s: timing.duration,
    stopTime_s: timing.stopTime,
    injectedVolume_mL: integral(entering, times),
    escapedVolume_mL: integral(leaving.injectedFlow, times),
    heldVolume_mL: millilitres(heldVolumes.at(-1)!),
    reachedSaturation,
    reachedVolume_mL,
    reachedShare_percent: (100 * reachedVolume_mL) / sum(cellVolumes(mesh)),
    breakthrough_s: breakthroughs.length > 0 ? Math.min(...breakthroughs) : undefined,
    peakPressure_Pa: solution.peakPressure,
    ports,
    injection: injection && summarizeInjection(injection, solution),
    frameTimes_s: frames.map(({ time }) => time),
    history: {
      time_s: times,
      reachedVolume_mL: reachedVolumes.map(millilitres),
      heldVolume_mL: heldVolumes.map(millilitres),
      outflowShare: sharesOf(leaving, noise),
    },
    cut: { at: middleOfReach(solution), normal },
  };
}
