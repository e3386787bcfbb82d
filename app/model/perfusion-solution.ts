import type { FlowSolution, Frame } from './solution.ts';
import type { Vec3 } from './vec3.ts';

/** An arterial patch of the interface, and the tissue that it feeds (SI). */
export interface Feeder {
  /** In the vessels' mesh. */
  patch: number;
  /** Into the tissue, at each step of the last cycle. */
  flow: Float64Array;
  /** The cycle mean on the patch. */
  pressure: number;
  volume: number;
  /** Of that tissue, in mm. */
  center: Vec3;
}

/** One kidney (SI). Fields are at the points of the tissue's mesh, and means cover the last cycle. */
export interface PerfusionSolution {
  vessels: FlowSolution;
  /** The tissue's pressure and Darcy velocity at the times of the vessels' frames, and their means. */
  frames: Frame[];
  mean: Omit<Frame, 'time'>;
  meanPressure: number;
  feeders: Feeder[];
  /** The feeder that gives a point most of its blood, or −1. */
  feederOf: Int32Array;
  /** Flow over volume (1/s). */
  perfusion: Float32Array;
  tissueVolume: number;
  /** The mean at the artery's inlet, and at the end of its trunk. */
  proximalPressure: number;
  distalPressure: number;
  /** What the fit made of the permeability that it was given. */
  permeabilityScale: number;
  fitted: 'permeability' | 'flow' | 'both' | 'nothing';
  slipCoefficient: number;
  stokes: boolean;
}
