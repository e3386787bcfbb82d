import type { Check } from '../../../../app/model/check.ts';
import type { TetMesh } from '../../../../app/model/mesh.ts';
import { Boundary } from '../../../fem/boundary.ts';
import { reynoldsCheck } from '../../flow/checks/reynolds.ts';
import { balanceLevel, cycleCheck, steppingCheck } from '../../flow/checks/solve.ts';
import { percent } from '../../flow/checks/wording.ts';
import type { Recorder, TimeSettings } from '../../flow/recorder.ts';
import type { FlowSystem } from '../../flow/system.ts';
import type { CoupledSystem } from '../monolithic/system.ts';
import type { CoupledOpening, FlowRecord } from './flow-record.ts';

const LEAST_CELLS_ACROSS = 10;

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
}

/**
 * The worst imbalance of the last cycle. The change in volume is that of the cells themselves, so this tests the mesh's
 * motion too. A soft wall can move far more blood than the inlet brings, so the scale is all that crosses the openings.
 */
function balanceCheck({ record, ends, volumesBefore, timeStep }: Finished): Check {
  const { openings, lastCycleStart } = record.solution;
  const volumes = [...volumesBefore, ...record.volumes];
  let [worst, crossing] = [0, 0];
  for (let step = lastCycleStart; step < record.times.length; step++) {
    const swelling = timeStep && (3 * volumes[step + 2] - 4 * volumes[step + 1] + volumes[step]) / (2 * timeStep);
    const inflows = openings.map(({ flow }, opening) => (ends[opening].role === 'inlet' ? flow[step] : -flow[step]));
    worst = Math.max(worst, Math.abs(inflows.reduce((rest, flow) => rest - flow, swelling)));
    crossing += inflows.reduce((sum, flow) => sum + Math.abs(flow), Math.abs(swelling)) / 2;
  }
  const miss = worst && (worst * (record.times.length - lastCycleStart)) / crossing;
  const level = balanceLevel(miss);
  const advice = level === 'ok' ? '' : ' Raise time.stepsPerCycle, or tighten fsi.tolerance.';
  const message = `Net inflow and the change in volume differ by ${percent(miss)} of the mean flow at most.${advice}`;
  return { name: 'mass-balance', level, message };
}

/** At the coarsest opening. A plane of symmetry on its rim doubles it. */
function resolutionCheck({ system, mesh }: Finished, boundaries: Boundary[]): Check {
  const { dimensions, fluid, patches } = system.mesh;
  const onWall = Boundary.ofWalls(mesh).flags(mesh.points.length / 3);
  const mirrored = new Set(
    fluid.faces.filter((_, at) => patches[fluid.facePatches[Math.floor(at / dimensions)]]?.kind === 'symmetry'),
  );
  const counts = boundaries.map(({ nodes, faceCount }) => {
    if (dimensions === 3) return nodes.filter((node) => onWall[node]).length / Math.PI;
    return nodes.some((node) => mirrored.has(node)) ? faceCount : faceCount / 2;
  });
  const least = Math.min(...counts);
  const found = `The blood's mesh has about ${Math.round(least)} cells across its coarsest opening`;
  if (Math.round(least) >= LEAST_CELLS_ACROSS) return { name: 'resolution', level: 'ok', message: `${found}.` };
  const message = `${found}: enough for a first look, not for wall shear values. Raise fsi.refinements.`;
  return { name: 'resolution', level: 'warning', message };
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
    ...(system.mesh.dimensions === 3 ? [reynoldsCheck(flow as FlowSystem, openings)] : []),
    resolutionCheck(run, boundaries),
  ];
}
