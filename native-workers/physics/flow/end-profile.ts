import { dot, pointAt, type Vec3 } from '../../../app/model/vec3.ts';
import type { Boundary } from '../../fem/boundary.ts';
import { complex, over, times, turn, type Complex } from '../complex.ts';
import { angularFrequency, meanOf } from '../harmonics.ts';
import { DuctProfiles, type ComplexField } from './duct-profile.ts';
import { viscosityAt, type Blood, type Inlet } from './problem.ts';

/** Beyond this harmonic the profile is so blunt that the last one's shape serves. */
const HIGHEST_SHAPE = 24;

/** A velocity into the mesh through one of its ends: normal to it, zero on its rim unless that slips, and carrying exactly the given flow. */
export class EndProfile {
  readonly boundary: Boundary;
  readonly inlet: Inlet;
  private readonly normal: Vec3;
  /** One a harmonic, or fewer, each with the factor that makes its flux 1. */
  private readonly shapes: { field: ComplexField; toUnitFlux: Complex }[];
  private latest?: { time: number; speeds: Float64Array };

  /** `friction` is C_τ at each node of the mesh: 0 off the wall, and ∞ where that does not slip. */
  constructor(inlet: Inlet, boundary: Boundary, friction: Float64Array, blood: Blood) {
    this.inlet = inlet;
    this.boundary = boundary;
    this.normal = boundary.normal;
    const own = Float64Array.from(boundary.nodes, (node) => friction[node]);
    const fluxOf = (values: Float64Array): number =>
      values.reduce((sum, value, i) => sum + value * dot(pointAt(boundary.areaVectors, i), this.normal), 0);
    this.shapes = this.findShapes(own, blood).map((field) => ({
      field,
      toUnitFlux: over(complex(1), complex(fluxOf(field.re), fluxOf(field.im))),
    }));
  }

  /** At each node of the boundary. */
  speedsAt(time: number): Float64Array {
    if (time === this.latest?.time) return this.latest.speeds;
    const { nodes } = this.boundary;
    const { period, amplitudes } = this.inlet.flow;
    const speeds = new Float64Array(nodes.length);
    amplitudes.forEach((amplitude, k) => {
      const { field, toUnitFlux } = this.shapes[Math.min(k, this.shapes.length - 1)];
      const { re, im } = times(times(amplitude, toUnitFlux), turn(angularFrequency(period, k) * time));
      for (let i = 0; i < nodes.length; i++) speeds[i] += re * field.re[i] - im * field.im[i];
    });
    this.latest = { time, speeds };
    return speeds;
  }

  impose(state: Float64Array, time: number): void {
    const speeds = this.speedsAt(time);
    this.boundary.nodes.forEach((node, i) => {
      for (let axis = 0; axis < 3; axis++) state[4 * node + axis] = -speeds[i] * this.normal[axis];
    });
  }

  private findShapes(friction: Float64Array, blood: Blood): ComplexField[] {
    const free = Uint8Array.from(friction, (value) => Number(value < Infinity));
    const { boundary } = this;
    const { profile, flow } = this.inlet;
    if (profile === 'womersley' || profile === 'parabolic') {
      // Poiseuille's wall shear rate, 4Q/(πR³), sets the viscosity of blood that thins.
      const shearRate = (4 * Math.sqrt(Math.PI) * Math.abs(meanOf(flow))) / boundary.area ** 1.5;
      const kinematic = viscosityAt(blood, shearRate) / blood.density;
      const count = profile === 'parabolic' ? 1 : Math.min(flow.amplitudes.length, HIGHEST_SHAPE + 1);
      const duct = new DuctProfiles(
        boundary,
        friction.map((value) => value / (kinematic * blood.density)),
      );
      return Array.from({ length: count }, (_, k) => duct.solve(angularFrequency(flow.period, k) / kinematic));
    }
    const re = Float64Array.from(
      free,
      (isFree, i) => isFree && (profile === 'plug' ? 1 : profile(pointAt(boundary.points, i))),
    );
    return [{ re, im: new Float64Array(free.length) }];
  }
}
