import type { Opening } from '../../../app/model/anatomy.ts';
import type { FlowSolution, Frame, OpeningHistory, WallFlow } from '../../../app/model/solution.ts';
import { openingGauges, type Gauge } from './gauges.ts';
import { periodOf, toCaseCondition } from './problem.ts';
import type { FlowSystem } from './system.ts';
import { recordWallFlow, startWallFlow } from './wall-flow.ts';
import { CycleShear, WallShearRecovery } from './wall-shear.ts';

export interface TimeSettings {
  cycles: number;
  stepsPerCycle: number;
  /** Kept from the last cycle. */
  frames: number;
}

export type RecorderState = Pick<Recorder, 'times' | 'openings' | 'frames' | 'meanPressure' | 'shear' | 'wallFlow'> & {
  step: number;
};

/** Keeps what results need from each step: openings' histories, wall shear means and frames. */
export class Recorder {
  readonly times: Float64Array;
  readonly openings: OpeningHistory[];
  readonly frames: Frame[] = [];
  /** Over the last cycle, in the numbering of the mesh as it was given. */
  readonly meanPressure: Float64Array;
  /** Of the last cycle, and before it of the one before, if there is one. */
  readonly shear: CycleShear[] = [];
  wallFlow?: WallFlow;
  readonly recovery: WallShearRecovery;
  private readonly system: FlowSystem;
  private readonly time: TimeSettings;
  private readonly gauges: Gauge[];
  private step = 0;

  /** `anatomy` places the openings that have flow extensions. */
  constructor(system: FlowSystem, time: TimeSettings, anatomy: Opening[] = []) {
    this.system = system;
    this.time = time;
    this.recovery = new WallShearRecovery(system);
    this.gauges = openingGauges(system, anatomy);
    const series = (): Float64Array => new Float64Array(time.cycles * time.stepsPerCycle);
    this.times = series();
    this.meanPressure = new Float64Array(system.mesh.nodeCount);
    this.wallFlow = system.problem.wallLaw && startWallFlow(system, this.recovery.wall, this.times.length);
    this.openings = this.gauges.map(() => ({ flow: series(), pressure: series(), boundaryPressure: series() }));
  }

  record(time: number): void {
    const { state, inflow, mesh } = this.system;
    const { cycles, stepsPerCycle, frames } = this.time;
    const step = this.step++;
    this.times[step] = time;
    this.gauges.forEach(({ boundary, sign, pressureIn }, opening) => {
      const { flow, pressure, boundaryPressure } = this.openings[opening];
      flow[step] = sign * boundary.flux(state);
      boundaryPressure[step] = boundary.meanPressure(state);
      pressure[step] = pressureIn(state);
    });
    const cyclesLeft = cycles - 1 - Math.floor(step / stepsPerCycle);
    if (this.wallFlow)
      recordWallFlow(this.system, this.recovery.wall, this.wallFlow, step, cyclesLeft ? 0 : 1 / stepsPerCycle);
    if (cyclesLeft > 1) return;
    const phase = step % stepsPerCycle;
    if (phase === 0) this.shear.push(new CycleShear(this.recovery.wall, stepsPerCycle));
    this.shear[this.shear.length - 1].add(this.recovery.recover(), inflow);
    if (cyclesLeft > 0) return;
    mesh.originalOf.forEach((original, node) => (this.meanPressure[original] += state[4 * node + 3] / stepsPerCycle));
    if (((phase + 1) * frames) / stepsPerCycle >= this.frames.length + 1) this.frames.push(this.frameAt(time));
  }

  /** Once the last cycle is recorded. */
  get solution(): Omit<FlowSolution, 'statistics' | 'checks' | 'assumptions'> {
    const { problem } = this.system;
    const { times, openings, frames, meanPressure, shear } = this;
    const { wall, meanVector, meanMagnitude, atPeakInflow } = shear[shear.length - 1];
    for (const { opening, condition } of problem.outlets) openings[opening].condition = toCaseCondition(condition);
    return {
      period: periodOf(problem),
      times,
      lastCycleStart: times.length - this.time.stepsPerCycle,
      openings,
      frames,
      meanPressure,
      wallShear: { wall, meanVector, meanMagnitude, atPeakInflow },
    };
  }

  save(): RecorderState {
    const { times, openings, frames, meanPressure, shear, wallFlow, step } = this;
    return { times, openings, frames, meanPressure, shear, wallFlow, step };
  }

  restore({ times, openings, frames, meanPressure, shear, wallFlow, step }: RecorderState): void {
    this.wallFlow = wallFlow;
    this.times.set(times);
    this.meanPressure.set(meanPressure);
    Object.assign(this.openings, openings);
    this.frames.push(...frames);
    this.shear.push(
      ...shear.map((sums) => Object.assign(new CycleShear(this.recovery.wall, this.time.stepsPerCycle), sums)),
    );
    this.step = step;
  }

  /** In the numbering of the mesh as it was given. */
  frameAt(time: number): Frame {
    const { state, mesh } = this.system;
    const frame = { time, velocity: new Float32Array(3 * mesh.nodeCount), pressure: new Float32Array(mesh.nodeCount) };
    mesh.originalOf.forEach((original, node) => {
      for (let axis = 0; axis < 3; axis++) frame.velocity[3 * original + axis] = state[4 * node + axis];
      frame.pressure[original] = state[4 * node + 3];
    });
    return frame;
  }
}
