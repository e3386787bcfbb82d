import type { Fluids, Port, PortCondition } from '../../app/model/two-phase.ts';
import type { Figure } from '../../app/model/verification.ts';
import { BOX_SIDES } from '../fem/box-mesh.ts';
import type { TwoPhaseProblem } from '../physics/two-phase/problem.ts';
import type { Audit } from '../physics/two-phase/recorder.ts';
import { below, reported } from './problem.ts';

export const [MILLIDARCY, BAR, DAY] = [9.869233e-16, 1e5, 86400];

/** The fluids of Luo et al. (2020), where water displaces an oil that is `ratio` times as viscous. */
export const waterIntoOil = (ratio: number, capillaryPressure = 0): Fluids => ({
  injected: { viscosity: 1e-3, density: 1014, residual: 0 },
  resident: { viscosity: 1e-3 * ratio, density: 859, residual: 0 },
  wetting: 'injected',
  exponent: 2,
  capillaryPressure,
  gravity: [0, 0, 0],
});

/** Of porosity 0.2. */
export const isotropicMedium = (
  mesh: TwoPhaseProblem['mesh'],
  permeabilityOf: (cell: number) => number,
): Pick<TwoPhaseProblem, 'mesh' | 'porosity' | 'permeability'> => ({
  mesh,
  porosity: new Float64Array(mesh.tets.length / 4).fill(0.2),
  permeability: new Float64Array(1.5 * mesh.tets.length).map((_, i) =>
    i % 6 < 3 ? permeabilityOf(Math.floor(i / 6)) : 0,
  ),
});

export const sidePort = (name: string, condition: PortCondition): Port => ({
  name,
  patch: BOX_SIDES.indexOf(name),
  condition,
});

/** Injects `flow` through a box's low side on an axis, and holds the pressure on its high side. */
export const flooded = (axis: 'x' | 'y', flow: number, pressure = 0): Port[] => [
  sidePort(`${axis}-min`, { flow, injectedShare: 1 }),
  sidePort(`${axis}-max`, { pressure, injectedShare: 0 }),
];

export const auditFigures = (title: string, audit: Audit, tolerance: number): Figure[] => [
  below(`${title}: injected fluid lost, over that displaced`, audit.injectedLoss, tolerance),
  below(`${title}: resident fluid lost, over that displaced`, audit.residentLoss, tolerance),
  below(`${title}: saturation beyond its bounds, at any node and step`, audit.overshoot, 0.01),
  reported(`${title}: a cell's mean beyond them, before the limiter`, audit.unlimited, 0),
  reported(`${title}: share that the limiter moved between cells`, audit.moved, 0),
];
