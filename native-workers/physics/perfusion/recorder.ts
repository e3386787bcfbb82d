import type { Frame } from '../../../app/model/solution.ts';
import type { TimeSettings } from '../flow/recorder.ts';
import type { InterfacePatch } from './interface.ts';
import type { PerfusionSystem } from './system.ts';

export type TissueRecord = Pick<TissueRecorder, 'meanState' | 'flows' | 'frames' | 'step'>;

/** Keeps what the tissue's results need from each step of the latest cycle. */
export class TissueRecorder {
  /** Of the whole system. Flows and pressures are linear in it, so their means follow. */
  meanState: Float64Array;
  /** For each patch, by step. */
  flows: Float64Array[];
  frames: Frame[] = [];
  step = 0;
  private readonly built: PerfusionSystem;
  private readonly patches: InterfacePatch[];
  private readonly stepsPerCycle: number;

  constructor(
    built: PerfusionSystem,
    patches: InterfacePatch[],
    { stepsPerCycle }: TimeSettings,
    saved?: TissueRecord,
  ) {
    this.built = built;
    this.patches = patches;
    this.stepsPerCycle = stepsPerCycle;
    this.meanState = new Float64Array(built.system.state.length);
    this.flows = patches.map(() => new Float64Array(stepsPerCycle));
    Object.assign(this, saved);
  }

  /** A frame is kept whenever the vessels have one more. */
  record(time: number, vesselFrames: number): void {
    const { system, darcy } = this.built;
    const { meanState, stepsPerCycle } = this;
    const { state } = system;
    const phase = this.step++ % stepsPerCycle;
    if (phase === 0) meanState.fill(0);
    for (let slot = 0; slot < state.length; slot++) meanState[slot] += state[slot] / stepsPerCycle;
    this.patches.forEach((patch, k) => (this.flows[k][phase] = patch.flow(state)));
    if (vesselFrames > this.frames.length) this.frames.push({ time, ...this.fieldsOf(darcy.pressures(state)) });
  }

  fieldsOf(pressure: Float64Array): Omit<Frame, 'time'> {
    const { operator, scale } = this.built.darcy;
    return { pressure: Float32Array.from(pressure), velocity: operator.velocity(pressure, scale) };
  }

  save(): TissueRecord {
    const { meanState, flows, frames, step } = this;
    return { meanState, flows, frames, step };
  }
}
