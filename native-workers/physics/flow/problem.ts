import type { Centerlines } from '../../../app/model/anatomy.ts';
import type { OutletCondition } from '../../../app/model/case-types.ts';
import type { TetMesh } from '../../../app/model/mesh.ts';
import type { Sac } from '../../../app/model/sac.ts';
import type { Vec3 } from '../../../app/model/vec3.ts';
import type { Harmonics } from '../harmonics.ts';

/** Carreau-Yasuda: μ = μ∞ + (μ₀ − μ∞)(1 + (λγ̇)ᵃ)^((n−1)/a). */
export interface ShearThinning {
  zeroShearViscosity: number;
  relaxationTime: number;
  powerIndex: number;
  transitionIndex: number;
}

export interface Blood {
  density: number;
  /** μ, or μ∞ if the blood thins with shear. */
  viscosity: number;
  thinning?: ShearThinning;
}

export interface Inlet {
  opening: number;
  flow: Harmonics;
  /** A function gives the shape at a point (mm); it is scaled to carry the flow. */
  profile: 'womersley' | 'parabolic' | 'plug' | ((point: Vec3) => number);
}

/** P = proximal · Q + P_c, with C Ṗ_c + (P_c − distalPressure)/distal = Q. Zeros give a resistance or a fixed pressure. */
export interface Windkessel {
  proximal: number;
  capacitance: number;
  distal: number;
  distalPressure: number;
}

/** The outlet takes this share of the total inflow at every instant. */
export interface FlowFraction {
  fraction: number;
}

export interface Outlet {
  opening: number;
  condition: Windkessel | FlowFraction;
}

/** What drives the flow, in three dimensions and in the reduced model alike (SI). Pulsatile inlets share one period. */
export interface Circulation {
  blood: Blood;
  inlets: Inlet[];
  outlets: Outlet[];
}

/** C_τ and C_n (Pa s/m) at each point of a mesh, and the pressure outside. ∞ is no slip, or no leak. Only the wall's are read. */
export interface WallLaw {
  slip: Float64Array;
  penetration: Float64Array;
  outerPressure: Float64Array;
}

export interface FlowProblem extends Circulation {
  mesh: TetMesh;
  /** Running to the mesh's own ends, through any flow extensions. */
  centerlines?: Centerlines;
  sacs?: Sac[];
  wallLaw?: WallLaw;
  /** How many times faster than at the inlet the flow typically is, where a narrowing makes a jet. */
  speedUp?: number;
  /** Stabilises the pressure by its projection on constants, in place of the residual. */
  projection?: boolean;
  /** Leaves out convection, which gives Stokes flow. */
  stokes?: boolean;
  /** The mesh's interface is part of the vessels' wall, and so has wall shear. */
  porousWall?: boolean;
}

export const fixedPressure = (pressure: number): Windkessel => ({
  proximal: 0,
  capacitance: 0,
  distal: 0,
  distalPressure: pressure,
});

export function toSolverCondition(condition: OutletCondition): Outlet['condition'] {
  if (condition.kind === 'flowFraction') return { fraction: condition.fraction };
  if (condition.kind === 'pressure') return fixedPressure(condition.pressure);
  if (condition.kind === 'resistance')
    return { ...fixedPressure(condition.distalPressure), proximal: condition.resistance };
  const { proximal, capacitance, distal, distalPressure } = condition;
  return { proximal, capacitance, distal, distalPressure };
}

export function toCaseCondition(condition: Outlet['condition']): OutletCondition {
  if ('fraction' in condition) return { kind: 'flowFraction', fraction: condition.fraction };
  const { proximal, distal, distalPressure } = condition;
  if (distal) return { kind: 'rcr', ...condition };
  return proximal
    ? { kind: 'resistance', resistance: proximal, distalPressure }
    : { kind: 'pressure', pressure: distalPressure };
}

/** 0 if every inlet is steady. */
export const periodOf = ({ inlets }: Circulation): number => Math.max(...inlets.map((inlet) => inlet.flow.period));

export function viscosityAt({ viscosity, thinning }: Blood, shearRate: number): number {
  if (!thinning) return viscosity;
  const { zeroShearViscosity, relaxationTime, powerIndex, transitionIndex } = thinning;
  const base = 1 + (relaxationTime * shearRate) ** transitionIndex;
  return viscosity + (zeroShearViscosity - viscosity) * base ** ((powerIndex - 1) / transitionIndex);
}
