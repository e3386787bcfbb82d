import type { SymmetricTensor } from '../../../app/model/case-tissue.ts';
import type { KidneyMesh } from '../../../app/model/kidney.ts';
import type { Circulation } from '../flow/problem.ts';

/** K in u = −K∇p (m³ s/kg), constant in each cell. */
export interface Permeability {
  /** The first is that of the tissue outside any region. */
  tensors: SymmetricTensor[];
  /** Each cell's index into them; all 0 if absent. */
  ofCell?: Uint16Array;
}

/** The Stokes-Darcy problem of Qi et al., with Navier-Stokes in the vessels unless `stokes` is set (SI). */
export interface PerfusionProblem extends Circulation {
  mesh: KidneyMesh;
  stokes: boolean;
  /** Whether the interface is the vessels' wall, and not only their tips. */
  porousWall?: boolean;
  permeability: Permeability;
  storativity: number;
  /** α in the Beavers-Joseph-Saffman condition; μ over the root of the intrinsic permeability μk if absent. */
  slipCoefficient?: number;
}

export const meanDiagonal = ([xx, yy, zz]: SymmetricTensor): number => (xx + yy + zz) / 3;
