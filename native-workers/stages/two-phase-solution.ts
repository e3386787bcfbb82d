import { fieldError } from '../../app/model/case-reader.ts';
import { requireFewSteps, type TwoPhaseSettings } from '../../app/model/case-two-phase.ts';
import type { TetMesh } from '../../app/model/mesh.ts';
import type { Checkpoints } from '../../app/model/progress.ts';
import type { GivenPort, PortCondition, TwoPhaseSolution } from '../../app/model/two-phase.ts';
import { sum } from '../indices/statistics.ts';
import { HEAP_LIMIT_BYTES } from '../parallel/heap.ts';
import { machineMemory } from '../physics/flow/memory.ts';
import { simulateTwoPhase, type TwoPhaseCheckpoint } from '../physics/two-phase/simulate.ts';
import type { Stage } from './stage.ts';
import type { Medium } from './two-phase-medium.ts';

const USUAL_STEPS = 40;
/** A run that is given no duration lasts this many times its injection. */
const FOLLOW_UP = 1.5;
/** By degree: a cell's blocks of the matrix and of its factors, and its part of the vectors. */
const BYTES_PER_CELL = { 1: 12e3, 2: 70e3 };
/** As measured, ILU(k) adds this share times k^1.3. */
const FILL_SHARE = 0.14;
/** Bytes of the process beyond the heap, as measured on 4,000 and 32,000 cells. */
const OUTSIDE_HEAP = { atLeast: 2e8, perCell: 11e3 };

/** In seconds. `stopTime` is absent if the injection lasts to the end. */
export interface Timing {
  duration: number;
  step: number;
  stopTime?: number;
}

export const injects = (condition: PortCondition): boolean =>
  condition.injectedShare > 0 && !('flow' in condition && condition.flow <= 0);

/** Refuses a case that can show its anatomy but not be solved. */
export function requireSolvable({
  injection,
  boundaries,
  wells,
  duration,
  stopTime,
  injectedVolume,
}: TwoPhaseSettings): void {
  if (injection && injection.branch === undefined && !injection.at)
    throw fieldError(
      'twoPhase.injection',
      'no branch is chosen. Give "branch", or "at". A run with --until centerlines lists the branches in summary.json.',
    );
  if (!injection && ![...boundaries, ...wells].some(({ condition }) => 'pressure' in condition))
    throw fieldError(
      'twoPhase',
      'nothing sets the pressure. Give one of the "boundaries" or "wells" a "pressure". A run with --until mesh lists the faces in summary.json.',
    );
  if (!duration && !stopTime && !injectedVolume)
    throw fieldError('twoPhase.duration', 'this is required. Give a time, such as "10 s", or an "injectedVolume".');
}

function timeToInject(volume: number, ports: GivenPort[]): number {
  const entries = ports.map(({ condition }) => condition).filter(injects);
  const rate = sum(entries.map((entry) => ('flow' in entry ? entry.flow * entry.injectedShare : NaN)));
  if (rate > 0) return volume / rate;
  throw fieldError(
    'twoPhase.injectedVolume',
    'this needs a "flow" wherever the injected fluid enters. Give those flows, or "stopTime" instead.',
  );
}

export function timingOf(settings: TwoPhaseSettings, ports: GivenPort[]): Timing {
  const stop = settings.injectedVolume ? timeToInject(settings.injectedVolume, ports) : settings.stopTime;
  const { duration = FOLLOW_UP * stop!, step = duration / USUAL_STEPS } = settings;
  if (stop && stop > 1.001 * duration)
    throw fieldError(
      'twoPhase.injectedVolume',
      `this takes ${Number(stop.toPrecision(4))} s to inject, which is longer than the duration. Lower it, or run for longer.`,
    );
  requireFewSteps(duration, step);
  return { duration, step, stopTime: stop && stop < 0.999 * duration ? stop : undefined };
}

export function requireRoom({ tets }: TetMesh, { degree, refinements, frames, solver }: TwoPhaseSettings): void {
  const cells = (tets.length / 4) * 8 ** refinements;
  const inHeap = cells * BYTES_PER_CELL[degree] * (1 + FILL_SHARE * (solver.fill ?? 0) ** 1.3);
  const inAll = inHeap + OUTSIDE_HEAP.atLeast + cells * (OUTSIDE_HEAP.perCell + 8 * frames);
  const [needed, available] = inHeap < HEAP_LIMIT_BYTES ? [inAll, machineMemory()] : [inHeap, HEAP_LIMIT_BYTES];
  if (needed < available) return;
  const gigabytes = (bytes: number): string => `${(bytes / 1e9).toFixed(1)} GB`;
  throw fieldError(
    'twoPhase.refinements',
    `solving ${cells.toLocaleString('en')} tetrahedra needs about ${gigabytes(needed)}, and the solver can have ${gigabytes(available)}. Lower this, the degree or solver.fill, or use a coarser mesh.`,
  );
}

export interface Displacement {
  mesh: TetMesh;
  medium: Medium;
  ports: GivenPort[];
  timing: Timing;
}

export const displacementStage: Stage<
  Pick<TwoPhaseSettings, 'fluids' | 'degree' | 'refinements' | 'frames' | 'reachedSaturation' | 'solver'>,
  { given: Displacement },
  TwoPhaseSolution
> = {
  name: 'solution',
  version: 2,
  settings({ twoPhase }) {
    const { fluids, degree, refinements, frames, reachedSaturation, solver } = twoPhase!;
    return { fluids, degree, refinements, frames, reachedSaturation, solver };
  },
  compute({ fluids, degree, reachedSaturation, ...settings }, { given }, context) {
    const { mesh, ports, medium, timing } = given;
    const { initialSaturation, ...properties } = medium;
    const stopping = timing.stopTime ? ports.filter(({ condition }) => injects(condition)) : [];
    return simulateTwoPhase({
      ...settings,
      ...context,
      checkpoints: context.checkpoints as Checkpoints<TwoPhaseCheckpoint>,
      problem: { mesh, degree, fluids, ports, ...properties },
      initialSaturation,
      duration: timing.duration,
      timeStep: timing.step,
      reachedLevel: reachedSaturation,
      changes: stopping.map(({ name, condition }) => ({
        time: timing.stopTime!,
        port: name,
        condition: { ...condition, injectedShare: 0 },
      })),
    });
  },
};
