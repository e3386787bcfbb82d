import type { Opening } from '../../../app/model/anatomy.ts';
import type { Frame } from '../../../app/model/solution.ts';
import { Recorder, type RecorderState, type TimeSettings } from '../flow/recorder.ts';
import type { FlowSystem } from '../flow/system.ts';
import { WallRecorder, type WallRecord } from '../wall/recorder.ts';
import type { WallSystem } from '../wall/system.ts';

export interface CoupledRecord {
  flow: RecorderState;
  wall: WallRecord;
  frames: Frame[];
  swelling: Float64Array;
}

/** Keeps what results need of blood and wall. It takes frames in every cycle, so that a run that is stopped has its latest. */
export class CoupledRecorder {
  readonly flow: Recorder;
  readonly wall: WallRecorder;
  /** The flow's, at the times of the wall's. */
  frames: Frame[] = [];
  /** The rate at which the lumen's volume grows, at each step. */
  readonly swelling: Float64Array;
  private readonly system: FlowSystem;
  private readonly time: TimeSettings;

  constructor(flow: FlowSystem, wall: WallSystem, time: TimeSettings, anatomy?: Opening[], sacOf?: Uint8Array) {
    this.system = flow;
    this.time = time;
    this.flow = new Recorder(flow, { ...time, frames: 0 }, anatomy);
    this.wall = new WallRecorder(wall, sacOf);
    this.swelling = new Float64Array(this.flow.times.length);
  }

  /** `step` counts from 0. `displacement` is the flow's mesh's, four values a node. */
  record(step: number, time: number, displacement: Float64Array): void {
    const { flow, wall, frames } = this;
    const { walls, state, mesh } = this.system;
    const { stepsPerCycle, cycles, frames: perCycle } = this.time;
    walls.deform(displacement);
    flow.recovery.findNormals();
    flow.record(time);
    this.swelling[step] = walls.flux(state);
    if (step === (cycles - 1) * stepsPerCycle) wall.forgetPeaks();
    const framesBy = (steps: number): number => Math.floor((steps * perCycle) / stepsPerCycle);
    const isFrame = framesBy(step + 1) > framesBy(step);
    wall.record(time, isFrame);
    if (wall.loop.length > stepsPerCycle) wall.loop.shift();
    if (!isFrame) return;
    const moved = new Float32Array(3 * mesh.nodeCount);
    mesh.originalOf.forEach((original, node) => moved.set(displacement.subarray(4 * node, 4 * node + 3), 3 * original));
    frames.push({ ...flow.frameAt(time), displacement: moved });
    if (frames.length > perCycle) for (const list of [frames, wall.frames]) list.shift();
  }

  save(): CoupledRecord {
    return { flow: this.flow.save(), wall: this.wall.save(), frames: this.frames, swelling: this.swelling };
  }

  restore({ flow, wall, frames, swelling }: CoupledRecord): void {
    this.flow.restore(flow);
    this.wall.restore(wall);
    this.frames = frames;
    this.swelling.set(swelling);
  }
}
