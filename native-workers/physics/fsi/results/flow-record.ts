import type { TetMesh } from '../../../../app/model/mesh.ts';
import { METRES_PER_MM } from '../../../../app/model/scale.ts';
import type { FlowSolution, Frame, OpeningHistory } from '../../../../app/model/solution.ts';
import { Boundary } from '../../../fem/boundary.ts';
import type { TimeSettings } from '../../flow/recorder.ts';
import { CycleShear } from '../../flow/wall-shear.ts';
import { Readings } from '../monolithic/readings.ts';
import type { CoupledSystem } from '../monolithic/system.ts';
import { throughSlab } from './slab.ts';

/** An opening of a coupled mesh, by the name of its patch. */
export interface CoupledOpening {
  name: string;
  role: 'inlet' | 'outlet';
}

export type FlowRecordState = Pick<FlowRecord, 'times' | 'openings' | 'volumes' | 'frames' | 'meanPressure' | 'shear'>;

/** Keeps what results need of a coupled system's blood. It takes frames in every cycle, so that a run that stops has its latest. */
export class FlowRecord {
  times: Float64Array;
  openings: OpeningHistory[];
  /** Of the blood, at each step. */
  volumes: Float64Array;
  frames: Frame[] = [];
  meanPressure: Float64Array;
  /** Of the last cycle, and before it of the one before, if there is one. */
  shear: CycleShear[] = [];
  readonly wall: Boundary;
  private readonly readings: Readings;
  private readonly ends: CoupledOpening[];
  private readonly time: TimeSettings;
  /** What a reading is multiplied by: in a plane, the slab's depth. */
  readonly depth: number;

  constructor(system: CoupledSystem, mesh: TetMesh, ends: CoupledOpening[], time: TimeSettings) {
    const series = (): Float64Array => new Float64Array(time.cycles * time.stepsPerCycle);
    this.readings = new Readings(system);
    this.wall = new Boundary(mesh, ({ kind }) => kind === 'wall');
    this.ends = ends;
    this.time = time;
    this.depth = system.mesh.dimensions === 2 ? mesh.points.at(-1)! * METRES_PER_MM : 1;
    [this.times, this.volumes] = [series(), series()];
    this.openings = ends.map(() => ({ flow: series(), pressure: series(), boundaryPressure: series() }));
    this.meanPressure = new Float64Array(mesh.points.length / 3);
  }

  get volume(): number {
    return this.depth * this.readings.volume();
  }

  get solution(): Omit<FlowSolution, 'period' | 'statistics' | 'checks' | 'assumptions'> {
    const { times, openings, frames, meanPressure } = this;
    const { wall, meanVector, meanMagnitude, atPeakInflow } = this.shear.at(-1)!;
    const lastCycleStart = times.length - this.time.stepsPerCycle;
    return {
      times,
      lastCycleStart,
      openings,
      frames,
      meanPressure,
      wallShear: { wall, meanVector, meanMagnitude, atPeakInflow },
    };
  }

  /** `step` counts from 0. */
  record(step: number, time: number, isFrame: boolean): void {
    const { readings, meanPressure, wall } = this;
    const { cycles, stepsPerCycle, frames } = this.time;
    let inflow = 0;
    this.times[step] = time;
    this.volumes[step] = this.volume;
    this.ends.forEach(({ name, role }, opening) => {
      const { outflow, pressure } = readings.opening(name);
      const history = this.openings[opening];
      history.flow[step] = this.depth * (role === 'inlet' ? -outflow : outflow);
      history.pressure[step] = history.boundaryPressure[step] = pressure;
      if (role === 'inlet') inflow += history.flow[step];
    });
    const fields = readings.fields();
    const pressure = throughSlab(fields.pressure, meanPressure.length);
    if (isFrame) {
      const [velocity, displacement] = [fields.velocity, fields.displacement].map((values) =>
        throughSlab(values, 3 * pressure.length),
      );
      if (this.frames.push({ time, velocity, pressure, displacement }) > frames) this.frames.shift();
    }
    const cyclesLeft = cycles - 1 - Math.floor(step / stepsPerCycle);
    if (cyclesLeft > 1) return;
    if (step % stepsPerCycle === 0) this.shear.push(new CycleShear(wall, stepsPerCycle));
    const shear = readings.wallShear();
    const onWall = wall.points.map((_, i) => shear[(3 * wall.nodes[Math.floor(i / 3)] + (i % 3)) % shear.length]);
    this.shear.at(-1)!.add(onWall, inflow);
    if (cyclesLeft === 0) pressure.forEach((value, node) => (meanPressure[node] += value / stepsPerCycle));
  }

  save(): FlowRecordState {
    const { times, openings, volumes, frames, meanPressure, shear } = this;
    return { times, openings, volumes, frames, meanPressure, shear };
  }

  restore(state: FlowRecordState): void {
    const shear = state.shear.map((sums) => Object.assign(new CycleShear(this.wall, this.time.stepsPerCycle), sums));
    Object.assign(this, state, { shear });
  }
}
