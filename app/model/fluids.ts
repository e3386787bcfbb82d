import type { Vec3 } from './vec3.ts';

/** `residual` is the saturation below which the fluid cannot move. */
export interface Phase {
  viscosity: number;
  density: number;
  residual: number;
}

/** SI. Relative permeability is s_e^exponent, and capillary pressure −capillaryPressure · ln s_e of the wetting fluid (Luo et al., 2020). */
export interface Fluids {
  injected: Phase;
  resident: Phase;
  wetting: 'injected' | 'resident';
  exponent: number;
  capillaryPressure: number;
  gravity: Vec3;
}

/** A flow (m³/s, inward) or a pressure, and the injected fluid's share of whatever enters. */
export type PortCondition = ({ flow: number } | { pressure: number }) & { injectedShare: number };
