import type { Check } from '../../../../app/model/check.ts';
import type { TetMesh } from '../../../../app/model/mesh.ts';
import { describePoint, norm, pointAt } from '../../../../app/model/vec3.ts';
import { Boundary } from '../../../fem/boundary.ts';
import { reynoldsCheck } from '../../flow/checks/reynolds.ts';
import { balanceLevel, cycleCheck, steppingCheck } from '../../flow/checks/solve.ts';
import { percent } from '../../flow/checks/wording.ts';
import type { Recorder, TimeSettings } from '../../flow/recorder.ts';
import type { FlowSystem } from '../../flow/system.ts';
import type { CoupledSystem } from '../monolithic/system.ts';
import type { CoupledOpening, FlowRecord } from './flow-record.ts';

const LEAST_CELLS_ACROSS = 10;
const MOST_THICK = 0.1;
/** BDF2 misses the rate of a harmonic by (ωΔt)²/3. With fewer steps, it misses even the first's by more than this. */
const [MOST_RATE_ERROR, LEAST_STEPS] = [0.05, 16];
/** A flow that swings by less than this share of itself is even. */
const EVEN = 0.01;
/** Below this Reynolds number, viscosity settles the profile of blood that enters. */
const BACKFLOW_REYNOLDS = 500;

/** A run that has ended. */
export interface Finished {
  system: CoupledSystem;
  mesh: TetMesh;
  record: FlowRecord;
  ends: CoupledOpening[];
  time: TimeSettings;
  /** 0 for a steady flow. */
  timeStep: number;
  /** The blood's volume at the two steps before the first. */
  volumesBefore: number[];
  shortenedSteps: number;
  /** Those that were taken in parts, counted from 0. */
  partedSteps: number[];
}

/**
 * The worst imbalance of the last cycle. The change in volume is that of the cells themselves, so this tests the mesh's
 * motion too. A soft wall can move far more blood than the inlet brings, so the scale is all that crosses the openings.
 * A step in parts, and the next, have another formula for the rate, and are passed over.
 */
export function balanceCheck({ record, ends, volumesBefore, timeStep, partedSteps }: Finished): Check {
  const { openings, lastCycleStart } = record.solution;
  const volumes = [...volumesBefore, ...record.volumes];
  let [worst, crossing, passedOver] = [0, 0, 0];
  for (let step = lastCycleStart; step < record.times.length; step++) {
    const swelling = timeStep && (3 * volumes[step + 2] - 4 * volumes[step + 1] + volumes[step]) / (2 * timeStep);
    const inflows = openings.map(({ flow }, opening) => (ends[opening].role === 'inlet' ? flow[step] : -flow[step]));
    if (partedSteps.includes(step) || partedSteps.includes(step - 1)) passedOver++;
    else worst = Math.max(worst, Math.abs(inflows.reduce((rest, flow) => rest - flow, swelling)));
    crossing += inflows.reduce((sum, flow) => sum + Math.abs(flow), Math.abs(swelling)) / 2;
  }
  const miss = worst && (worst * (record.times.length - lastCycleStart)) / crossing;
  const level = balanceLevel(miss);
  const scope = passedOver ? `, leaving out ${passedOver} steps at or after one that was cut` : '';
  const advice = level === 'ok' ? '' : ' Raise time.stepsPerCycle, or tighten fsi.tolerance.';
  const message = `Net inflow and the change in volume differ by ${percent(miss)} of the mean flow at most${scope}.${advice}`;
  return { name: 'mass-balance', level, message };
}

const differences = (values: number[]): number[] => values.slice(1).map((value, step) => value - values[step]);

/** From the solved flows, since a pressure or a leaflet may drive them: (ωΔt)² is their third difference over their first. */
function areStepsTooLong({ record, time }: Finished): boolean {
  if (time.stepsPerCycle < LEAST_STEPS) return true;
  const flows = record.openings.map(({ flow }) => [...flow.subarray(-time.stepsPerCycle)]);
  const sizeOf = (series: number[][]): number => Math.hypot(...series.map((values) => Math.hypot(...values)));
  const first = flows.map(differences);
  if (sizeOf(first) * time.stepsPerCycle < 2 * Math.PI * EVEN * sizeOf(flows)) return false;
  return sizeOf(first.map(differences).map(differences)) > 3 * MOST_RATE_ERROR * sizeOf(first);
}

/** A pressure does not fix the profile of blood that enters, and a fast inflow keeps whatever unevenness it gains. */
export function backflowChecks({ system, record, ends, time }: Finished, boundaries: Boundary[]): Check[] {
  const { density, viscosity } = system.problem.blood;
  return ends.flatMap(({ role }, opening): Check[] => {
    const { area, center } = boundaries[opening];
    const entering = record.openings[opening].flow.subarray(-time.stepsPerCycle).reduce((a, b) => Math.max(a, -b), 0);
    const reynolds = (2 * density * entering) / (viscosity * Math.sqrt(Math.PI * area));
    if (role === 'inlet' || reynolds < BACKFLOW_REYNOLDS) return [];
    const message =
      `Blood enters by the outlet at ${describePoint(center)}, at a Reynolds number of up to ${reynolds.toFixed(0)}. ` +
      'A pressure does not fix its profile there, so the velocities and wall shear that follow are rough; the wall’s motion is not. Lengthen the vessel there.';
    return [{ name: 'backflow', level: 'warning', message }];
  });
}

/** At the coarsest opening. A plane of symmetry on its rim doubles it. */
function cellsAcross({ system, mesh }: Finished, boundaries: Boundary[]): number {
  const { dimensions, fluid, patches } = system.mesh;
  const onWall = Boundary.ofWalls(mesh).flags(mesh.points.length / 3);
  const mirrored = new Set(
    fluid.faces.filter((_, at) => patches[fluid.facePatches[Math.floor(at / dimensions)]]?.kind === 'symmetry'),
  );
  const counts = boundaries.map(({ nodes, faceCount }) => {
    if (dimensions === 3) return nodes.filter((node) => onWall[node]).length / Math.PI;
    return nodes.some((node) => mirrored.has(node)) ? faceCount : faceCount / 2;
  });
  return Math.round(Math.min(...counts));
}

/** The share of the wall on which h τ > μ U at peak inflow, where a cell's height h is twice its nodes' volume over their area. */
function thickShare({ system, record }: Finished): number {
  const { wall, depth, frames } = record;
  const { nodeVolumes } = system.flow.cells;
  // A plane's node stands at both faces of its slab.
  const ownOf = (i: number): number => wall.nodes[i] % system.mesh.fluid.nodeCount;
  const areas = new Float64Array(system.mesh.fluid.nodeCount);
  wall.areas.forEach((area, i) => (areas[ownOf(i)] += area / depth));
  const fastest = frames.map(({ velocity, pressure }) =>
    pressure.reduce((most, _, node) => Math.max(most, norm(pointAt(velocity, node))), 0),
  );
  const limit = (system.problem.blood.viscosity * Math.max(...fastest)) / 2;
  const { atPeakInflow } = record.solution.wallShear;
  const isThick = (i: number): boolean =>
    2 * nodeVolumes[ownOf(i)] * norm(pointAt(atPeakInflow, i)) > limit * areas[ownOf(i)];
  return wall.areas.reduce((sum, area, i) => (isThick(i) ? sum + area : sum), 0) / wall.area;
}

function resolutionCheck(run: Finished, boundaries: Boundary[]): Check {
  const [across, thick] = [cellsAcross(run, boundaries), thickShare(run)];
  const found = `The blood's mesh has about ${across} cells across its coarsest opening`;
  const doubts = [
    across < LEAST_CELLS_ACROSS &&
      `${found}: enough for a first look, not for wall shear values. Raise fsi.refinements.`,
    across >= LEAST_CELLS_ACROSS &&
      thick > MOST_THICK &&
      `On ${percent(thick)} of the wall, the first cell is too thick for the shear at peak flow. Raise fsi.refinements.`,
    run.timeStep &&
      areStepsTooLong(run) &&
      `${run.time.stepsPerCycle} steps a cycle are too few to follow the flow. Raise time.stepsPerCycle.`,
  ].filter(Boolean);
  return { name: 'resolution', level: doubts.length ? 'warning' : 'ok', message: doubts.join(' ') || `${found}.` };
}

/** The flow's own checks, each given only what it reads of a flow's system. */
export function monolithicChecks(run: Finished): Check[] {
  const { system, mesh, record, ends, time, timeStep } = run;
  const { openings, times } = record;
  const boundaries = ends.map((_, opening) => Boundary.ofOpening(mesh, opening));
  const [inlets, outlets] = ['inlet', 'outlet'].map((wanted) =>
    ends.flatMap(({ role }, opening) => (role === wanted ? { opening } : [])),
  );
  const flow = {
    problem: { blood: system.problem.blood },
    inlets: inlets.map((inlet) => ({ inlet, boundary: boundaries[inlet.opening] })),
    outlets: outlets.map((outlet) => ({ outlet, boundary: boundaries[outlet.opening] })),
  };
  const cycles = { shear: record.shear, openings, recovery: { wall: record.wall } };
  return [
    balanceCheck(run),
    ...(timeStep ? [steppingCheck(run.shortenedSteps, times.length), cycleCheck(cycles as Recorder, time)] : []),
    ...(system.mesh.dimensions === 3
      ? [reynoldsCheck(flow as FlowSystem, openings), ...backflowChecks(run, boundaries)]
      : []),
    resolutionCheck(run, boundaries),
  ];
}
