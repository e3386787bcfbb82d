import { ComputationError } from '../../app/model/errors.ts';
import { METRES_PER_MM } from '../../app/model/scale.ts';
import type { Fluids } from '../../app/model/two-phase.ts';
import { addScaled, distance, pointAt, type Vec3 } from '../../app/model/vec3.ts';
import type { Figure } from '../../app/model/verification.ts';
import { barycentric } from '../fem/barycentric.ts';
import { BOX_SIDES, boxMesh } from '../fem/box-mesh.ts';
import { FACE_RULE, FINE_CELL_RULE, shapeSlopes, shapeValues } from '../fem/quadratic.ts';
import { Pool } from '../parallel/pool.ts';
import { TwoPhaseCorrector } from '../physics/two-phase/corrector.ts';
import { withDefaults } from '../physics/two-phase/settings.ts';
import { TwoPhaseSystem } from '../physics/two-phase/system.ts';
import { convergenceOrder } from './order.ts';
import { atLeast, type VerificationContext } from './problem.ts';
import { sidePort } from './two-phase-media.ts';

const [POROSITY, START, BUOYANCY] = [0.2, 0.5, 0.6];
/** By axis. */
const PERMEABILITY: Vec3 = [1, 0.7, 1.4];
const FLUIDS: Fluids = {
  injected: { viscosity: 1, density: 2, residual: 0 },
  resident: { viscosity: 2, density: 1, residual: 0 },
  wetting: 'injected',
  exponent: 2,
  capillaryPressure: 1,
  gravity: [BUOYANCY, 0, 0],
};
const AXES: Vec3[] = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];

type Field = (x: Vec3) => number;
const { sin, cos, PI } = Math;
/** Global pressure, and saturation at 1 s, in a cube of 1 m. The saturation grows linearly from `START`, so one step has no error. */
const EXACT: Field[] = [
  ([x, y, z]) => 1 - x + 0.1 * sin(PI * x) * cos(PI * y) * cos(PI * z),
  ([x, y, z]) => START + 0.1 * sin(PI * x) ** 2 * (cos(PI * y) + 0.5 * cos(PI * z)),
];

const slopeOf = (field: Field, x: Vec3, axis: number): number =>
  (field(addScaled(x, AXES[axis], 1e-4)) - field(addScaled(x, AXES[axis], -1e-4))) / 2e-4;

const mobilitiesAt = (s: number): [number, number] => [
  s ** 2 / FLUIDS.injected.viscosity,
  (1 - s) ** 2 / FLUIDS.resident.viscosity,
];
const fractionAt = (s: number): number => 1 / (1 + mobilitiesAt(s)[1] / mobilitiesAt(s)[0]);

/** Darcy's law for each fluid's own pressure: ∇pᵢ = ∇p − (1 − f) ∇p_c and ∇pᵣ = ∇p + f ∇p_c. Gives the total flux and the injected. */
function fluxesAt(x: Vec3, axis: number): [number, number] {
  const s = EXACT[1](x);
  const [mobilities, fraction] = [mobilitiesAt(s), fractionAt(s)];
  const [push, suction] = [slopeOf(EXACT[0], x, axis), slopeOf((at) => -Math.log(EXACT[1](at)), x, axis)];
  const injected = -PERMEABILITY[axis] * mobilities[0] * (push - (1 - fraction) * suction - FLUIDS.gravity[axis]);
  return [injected - PERMEABILITY[axis] * mobilities[1] * (push + fraction * suction), injected];
}

const shapesAt = ({ functions }: TwoPhaseSystem, at: number[]): number[] => (functions === 4 ? at : shapeValues(at));

const placeAt = ({ problem: { mesh } }: TwoPhaseSystem, cell: number, at: number[]): Vec3 =>
  at.reduce<Vec3>(
    (x, share, i) => addScaled(x, pointAt(mesh.points, mesh.tets[4 * cell + i]), METRES_PER_MM * share),
    [0, 0, 0],
  );

/** What makes `EXACT` the solution. A port passes only the flux f u, so the rest of the exact one is a source on it. */
function sourcesOf(system: TwoPhaseSystem): Float64Array {
  const sources = new Float64Array(system.state.length);
  const add = (cell: number, field: 0 | 1, at: number[], amount: number): void =>
    shapesAt(system, at).forEach((value, i) => (sources[system.slotOf(cell, field) + i] += amount * value));
  system.volumes.forEach((volume, cell) => {
    for (const { at, weight } of FINE_CELL_RULE) {
      const x = placeAt(system, cell, at);
      add(cell, 1, at, weight * volume * POROSITY * (EXACT[1](x) - START));
      for (const field of [0, 1] as const)
        for (const axis of AXES.keys())
          add(cell, field, at, weight * volume * slopeOf((y) => fluxesAt(y, axis)[field], x, axis));
    }
  });
  system.links.patchOf.forEach((patch, side) => {
    if (!BOX_SIDES[patch]?.startsWith('x')) return;
    const { gradients, volume } = barycentric(system.problem.mesh, side >> 2);
    const inwardArea = 3 * volume * gradients[side & 3][0];
    for (const point of FACE_RULE) {
      const at = point.at.toSpliced(side & 3, 0, 0);
      const [total, injected] = fluxesAt(placeAt(system, side >> 2, at), 0);
      add(side >> 2, 1, at, point.weight * inwardArea * (injected - fractionAt(START) * total));
    }
  });
  return sources;
}

/** In L2, and in the broken H1 seminorm. */
function errorsOf(system: TwoPhaseSystem, field: 0 | 1): number[] {
  let [inValue, inSlope] = [0, 0];
  system.volumes.forEach((volume, cell) => {
    const values = system.state.subarray(system.slotOf(cell, field));
    const expand = (shapes: number[]): number => shapes.reduce((sum, shape, i) => sum + shape * values[i], 0);
    const { gradients } = barycentric(system.problem.mesh, cell);
    for (const { at, weight } of FINE_CELL_RULE) {
      const x = placeAt(system, cell, at);
      const alongEdges =
        system.functions === 4 ? [1, 2, 3].map((i) => values[i] - values[0]) : shapeSlopes(at).map(expand);
      const slope = alongEdges.reduce<Vec3>((sum, rise, i) => addScaled(sum, gradients[i + 1], rise), [0, 0, 0]);
      inValue += weight * volume * (expand(shapesAt(system, at)) - EXACT[field](x)) ** 2;
      inSlope += weight * volume * distance(slope, slope.map((_, axis) => slopeOf(EXACT[field], x, axis)) as Vec3) ** 2;
    }
  });
  return [inValue, inSlope].map(Math.sqrt);
}

function solve(pool: Pool, degree: 1 | 2, bricks: number): number[] {
  const count = 6 * bricks ** 3;
  const system = new TwoPhaseSystem(pool, {
    mesh: boxMesh([1000, 1000, 1000], [bricks, bricks, bricks]),
    degree,
    fluids: FLUIDS,
    porosity: new Float64Array(count).fill(POROSITY),
    permeability: new Float64Array(6 * count).map((_, i) => PERMEABILITY[i % 6] ?? 0),
    ports: ['x-min', 'x-max'].map((side, x) => sidePort(side, { pressure: 1 - x, injectedShare: fractionAt(START) })),
  });
  system.sources = sourcesOf(system);
  system.fill(0, (cell) => 1 - placeAt(system, cell, [0.25, 0.25, 0.25, 0.25])[0]);
  system.fill(1, () => START);
  system.beginStep(1);
  const corrector = new TwoPhaseCorrector(system, withDefaults({ nonlinearTolerance: 1e-6 }));
  // The first solve finds the flow that sets the damping of the second.
  corrector.solve();
  system.damp(system.stirring);
  const { reason } = corrector.solve();
  if (reason !== 'converged')
    throw new ComputationError(`The manufactured solution was not found on ${count} cells (${reason}).`);
  return [...errorsOf(system, 0), ...errorsOf(system, 1)];
}

/** NIPG of degree m has the order m in H1. In L2 it gains one only if m is odd, so both degrees have 2. */
export async function manufacturedOrders(
  { threads, progress }: VerificationContext,
  degree: 1 | 2,
  grids: number[],
): Promise<Figure[]> {
  const errors: number[][] = [];
  for (const bricks of grids) {
    progress(errors.length / grids.length);
    errors.push(await Pool.with(threads, 'double', (pool) => solve(pool, degree, bricks)));
  }
  const sizes = grids.map((bricks) => 1 / bricks);
  return ['pressure in L2', 'pressure in H1', 'saturation in L2', 'saturation in H1'].map((label, i) => ({
    ...atLeast(
      `degree ${degree}: order of ${label}`,
      convergenceOrder(
        sizes,
        errors.map((row) => row[i]),
      ),
      i % 2 ? degree : 2,
    ),
    tolerance: 0.2,
  }));
}
