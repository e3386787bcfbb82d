import type { LoopPoint, StressSamples, WallFrame, WallSolution } from '../../../app/model/wall-solution.ts';
import { measureStresses, Stresses } from './stresses.ts';
import type { WallSystem } from './system.ts';

export type WallRecord = Pick<WallSolution, 'frames' | 'samples' | 'loop'>;

/** Keeps what results need of a wall's states. */
export class WallRecorder implements WallRecord {
  frames: WallFrame[] = [];
  loop: LoopPoint[] = [];
  samples: StressSamples;
  private readonly system: WallSystem;
  private readonly stresses: Stresses;
  private readonly sacOf: ArrayLike<number>;
  private readonly sacs: number;
  private readonly areas: Float64Array;
  /** ∫ N n on the mesh's own shape, four values a node. */
  private readonly normals: Float64Array;

  /** `sacOf` is as in `WallMesh`. */
  constructor(system: WallSystem, sacOf: Uint8Array = new Uint8Array()) {
    this.system = system;
    this.stresses = new Stresses(system);
    this.sacOf = sacOf;
    this.sacs = sacOf.reduce((most, sac) => Math.max(most, sac), 0);
    this.areas = system.inner.areas();
    this.normals = new Float64Array(system.state.length);
    system.inner.addNormals(this.normals, 1);
    const { volumes } = this.stresses;
    this.samples = { volumes, vonMises: volumes.map(() => 0), principal: volumes.map(() => -Infinity) };
  }

  get peakFrame(): number {
    const sizes = this.frames.map(({ time }) => Math.abs(this.loop.find((point) => point.time === time)!.displacement));
    return sizes.lastIndexOf(Math.max(...sizes));
  }

  /** Notes the present state in the loop and, if it `isFrame`, keeps its fields. */
  record(time: number, isFrame: boolean): void {
    const point = this.measure(time);
    this.loop.push(point);
    if (!isFrame) return;
    const { stresses, samples } = this;
    const { state, problem } = this.system;
    stresses.evaluate();
    const atPoints = measureStresses(stresses.tensors);
    for (const name of ['vonMises', 'principal'] as const)
      atPoints[name].forEach((value, at) => (samples[name][at] = Math.max(samples[name][at], value)));
    const displacement = new Float32Array(problem.mesh.points.length).map((_, i) => state[i + Math.floor(i / 3)]);
    this.frames.push({ time, pressure: point.pressure, displacement, ...stresses.atNodes() });
  }

  /** The greatest stresses are then those of later frames. */
  forgetPeaks(): void {
    this.samples.vonMises.fill(0);
    this.samples.principal.fill(-Infinity);
  }

  save(): WallRecord {
    const { frames, samples, loop } = this;
    return { frames, samples, loop };
  }

  restore(record: WallRecord): void {
    Object.assign(this, record);
  }

  /** The swept volume is ∫₀¹ u·a(s) ds, where the area vector a is quadratic along the way, so Simpson's rule is exact. */
  measure(time: number): LoopPoint {
    const { inner, state, pressure } = this.system;
    const { areas, normals, sacOf } = this;
    const swept = normals.map((normal) => normal / 6);
    inner.addNormals(swept, 4 / 6, undefined, { state, share: 0.5 });
    inner.addNormals(swept, 1 / 6, undefined, { state, share: 1 });
    const volumes = new Array<number>(this.sacs + 1).fill(0);
    let [area, force, outward] = [0, 0, 0];
    for (const node of inner.nodes) {
      area += areas[node];
      force += areas[node] * pressure[node];
      for (let at = 4 * node; at < 4 * node + 3; at++) {
        outward += normals[at] * state[at];
        volumes[sacOf[node] ?? 0] += swept[at] * state[at];
      }
    }
    const volumeChange = volumes.reduce((sum, volume) => sum + volume);
    return {
      time,
      pressure: force / area,
      displacement: outward / area,
      volumeChange,
      sacVolumeChanges: volumes.slice(1),
    };
  }
}
