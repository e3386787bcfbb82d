import type { TimeScheme, Viscoelasticity } from '../../app/model/case-wall.ts';
import { METRES_PER_MM } from '../../app/model/scale.ts';
import { scale } from '../../app/model/vec3.ts';
import { pointStride } from '../fem/quadratic-geometry.ts';
import { Pool } from '../parallel/pool.ts';
import { WallCorrector } from '../physics/wall/corrector.ts';
import { WallStepper } from '../physics/wall/stepper.ts';
import { WallSystem } from '../physics/wall/system.ts';
import { solidBlock } from './solid-block.ts';

const POISSON_RATIO = 0.3;

/** The displacement (X · strain, 0, 0), under the stress that the elastic law has at the strain `felt`. */
export type Stretching = (time: number) => Record<'strain' | 'acceleration' | 'felt', number>;

export interface CubeRun {
  scheme: TimeScheme;
  viscoelastic?: Viscoelasticity;
  duration: number;
  steps: number;
  /** Over the density, which is 1. */
  youngModulus: number;
  /** Along each edge. */
  cells?: number;
}

/** Stirling's series, moved up to where it is exact to rounding. */
function gamma(x: number): number {
  if (x < 40) return gamma(x + 1) / x;
  return (
    Math.sqrt((2 * Math.PI) / x) *
    Math.exp(x * (Math.log(x) - 1) + (1 / 12 - (1 / 360 - 1 / 1260 / x ** 2) / x ** 2) / x)
  );
}

/** Equations (3.2) to (3.4) of Yu et al. (2016), which hold for τ_ε = 0. */
export function paperStretching({ order, stressTime }: Viscoelasticity): Stretching {
  const lag = stressTime ** order * gamma(4 + order);
  return (t) => ({
    strain: t ** (3 + order) + (lag * t ** 3) / 6,
    acceleration: (3 + order) * (2 + order) * t ** (1 + order) + lag * t,
    felt: t ** (3 + order),
  });
}

const cubic =
  (felt: (time: number) => number): Stretching =>
  (t) => ({ strain: t ** 3, acceleration: 6 * t, felt: felt(t) });

export const elasticStretching = cubic((t) => t ** 3);

/** σ + τ_σ σ′ = ε + τ_ε ε′, solved for ε = t³. */
export const standardStretching = ({ strainTime, stressTime: tau }: Viscoelasticity): Stretching =>
  cubic((t) => t ** 3 + (strainTime - tau) * (3 * t * t - 6 * tau * t - 6 * tau * tau * Math.expm1(-t / tau)));

/** The same at any order, by the series of Mittag-Leffler's function E_α,4, which serves up to some ten times τ_σ. */
export const fractionalStretching = ({ order, strainTime, stressTime }: Viscoelasticity): Stretching =>
  cubic((t) => {
    let series = 0;
    for (let k = 0; order * k < 100; k++) series += (-((t / stressTime) ** order)) ** k / gamma(order * k + 4);
    return t ** 3 * (1 + 6 * ((strainTime / stressTime) ** order - 1) * series);
  });

/** The nodal forces of the tractions of a unit strain along x: ∮ N S n = ∫ S ∇N. */
function tractions({ cells, state }: WallSystem, youngModulus: number): Float64Array {
  const modulus = youngModulus / ((1 + POISSON_RATIO) * (1 - 2 * POISSON_RATIO));
  const stress = scale([1 - POISSON_RATIO, POISSON_RATIO, POISSON_RATIO], modulus);
  const forces = new Float64Array(state.length);
  for (let point = 0, at = 0; point < 4 * cells.count; point++, at += pointStride(10))
    for (let a = 0; a < 10; a++)
      for (let i = 0; i < 3; i++)
        forces[4 * cells.nodes[cells.width * (point >> 2) + a] + i] +=
          cells.points[at] * stress[i] * cells.points[at + 1 + 3 * a + i];
  return forces;
}

/** The relative error in the last displacement of a cube of 1 m, clamped at X = 0 and loaded so as to stretch as given. */
export function cubeError(exact: Stretching, { duration, youngModulus, cells = 2, ...run }: CubeRun): Promise<number> {
  const mesh = solidBlock({ cells: [cells, cells, cells], positionOf: (place) => scale(place, 1000 / cells) });
  const supports = [...new Set(mesh.inner)].map((node) => ({ node, directions: [] }));
  const media = { law: 'linear', youngModulus, poissonRatio: POISSON_RATIO } as const;
  return Pool.with(1, 'double', (pool) => {
    const system = new WallSystem(pool, { mesh, supports, materials: { media }, density: 1, load: 'fixed' });
    const timeStep = duration / run.steps;
    const unit = tractions(system, youngModulus);
    const typicalLoad = Math.hypot(...unit) * exact(duration).felt;
    const stepper = new WallStepper(new WallCorrector(system), { ...run, timeStep, typicalLoad, tolerance: 1e-7 });
    const shape = system.state.map((_, slot) => (slot & 3 ? 0 : METRES_PER_MM * mesh.points[(3 * slot) / 4]));
    while (stepper.step < run.steps) {
      const { acceleration, felt } = exact(stepper.time + timeStep);
      stepper.begin();
      system.forces = unit.map((force) => force * felt);
      shape.forEach((x, slot) => (system.inertia!.history[slot] -= x * acceleration));
      stepper.solve();
      stepper.finish();
    }
    const { strain } = exact(duration);
    return Math.hypot(...shape.map((x, slot) => system.state[slot] / strain - x)) / Math.hypot(...shape);
  });
}
