import type { FsiMesh } from '../../../../app/model/fsi-mesh.ts';
import type { Vec3 } from '../../../../app/model/vec3.ts';
import type { Blood, Inlet } from '../../flow/problem.ts';
import { valueAt, type Harmonics } from '../../harmonics.ts';
import type { SolidMatter } from '../../wall/cells.ts';

/** Into the mesh, and per unit depth (m²/s) in a plane. */
export type Inflow = Pick<Inlet, 'flow' | 'profile'>;

export type OpeningCondition = Inflow | { pressure: Harmonics };

/** Blood and solid as one system (SI). It starts at rest at time 0. */
export interface MonolithicProblem extends SolidMatter {
  mesh: FsiMesh;
  /** Each halves the mesh's edges, and is a level of the multigrid. */
  refinements: number;
  blood: Pick<Blood, 'density' | 'viscosity'>;
  /** By the name of the patch. */
  openings: Record<string, OpeningCondition>;
  /** As in `SolidMesh`, for each cell of `mesh`. Only a fibre-reinforced material needs them. */
  directions?: Float32Array;
  /** The blood's mesh is stiffest in its small cells (the default), near the wall, or near a point (mm). */
  stiffening?: 'size' | 'distance' | Vec3;
  /** The time over which the openings' values rise from rest, as (1 − cos(πt/ramp))/2. */
  ramp?: number;
  /** The pressure at rest, which the mesh's own shape bears. `true` is `startingPressure`. */
  prestress?: boolean | number;
  /** A solid that comes nearer than this (mm) to a plane of symmetry is pushed back, as by its mirror image. */
  contactGap?: number;
  /** Holds the wall still. */
  rigid?: boolean;
}

/** The mean of the openings' pressures at time 0. */
export function startingPressure({ openings }: MonolithicProblem): number {
  const pressures = Object.values(openings).flatMap((given) => ('pressure' in given ? valueAt(given.pressure, 0) : []));
  return pressures.reduce((sum, pressure) => sum + pressure / pressures.length, 0);
}

export interface MonolithicSettings {
  /** The multigrid's smoother, field-split by default, or a direct solve. With no refinement the solve is direct. */
  linear?: 'field-split' | 'schwarz' | 'direct';
  /** The reduction of the residual in each linear solve. */
  linearTolerance?: number;
  /** Rebuilds the preconditioner for every solve, as the paper does, and not only when that pays. */
  alwaysRefresh?: boolean;
  /** The error left in velocity and in displacement, each relative to its greatest value. */
  tolerance?: number;
  /** The Δt in the flow's τ; the step if absent. */
  stabilisationTime?: number;
}

export interface MonolithicStatistics {
  unknowns: number;
  levels: number;
  /** Those taken, and those that failed and were tried again shorter. */
  steps: number;
  retries: number;
  /** Each has one linear solve. */
  newtonIterations: number;
  linearIterations: number;
  /** In any one solve. */
  mostLinearIterations: number;
  /** Of the preconditioner. */
  refreshes: number;
}

/** Plain data from which a run goes on as if it had not stopped. */
export interface MonolithicState {
  /** The latest states and their rates of change, oldest first. */
  states: [number, Float64Array][];
  rates: [number, Float64Array][];
  timeScale: number;
  /** See `MeshEquations`. */
  meshFollows: boolean;
  prestretches?: Float64Array;
}
