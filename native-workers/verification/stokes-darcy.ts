import { isotropic } from '../../app/model/case-tissue.ts';
import type { KidneyMesh } from '../../app/model/kidney.ts';
import { METRES_PER_MM } from '../../app/model/scale.ts';
import { dot, pointAt, scale, type Vec3 } from '../../app/model/vec3.ts';
import type { Figure } from '../../app/model/verification.ts';
import { solveNewton } from '../algebra/newton.ts';
import { Boundary } from '../fem/boundary.ts';
import { Pool } from '../parallel/pool.ts';
import { facesOf, forEachMass } from '../physics/flow/face-terms.ts';
import { fixedPressure } from '../physics/flow/problem.ts';
import { defaultSolverSettings } from '../physics/flow/settings.ts';
import { constant } from '../physics/harmonics.ts';
import { capsuleOf } from '../physics/perfusion/permeability.ts';
import { simulatePerfusion } from '../physics/perfusion/simulate.ts';
import { buildPerfusionSystem } from '../physics/perfusion/system.ts';
import { squaredErrors, type ExactField } from './field-error.ts';
import { convergenceOrder } from './order.ts';
import { BLOOD } from './pipe.ts';
import { atLeast, partOf, reported, within, type VerificationContext } from './problem.ts';
import { OUTLET, WALL } from './swept-mesh.ts';
import { porousPlug, tubesAndBox } from './tubes-and-box.ts';

const TIME_STEP = 0.02;
const WAVE: Vec3 = [-2, 1, 1];

/** factor · e^(−2x + y + z) */
const exponential = (factor: number): ExactField => ({
  value: (point) => factor * Math.exp(dot(WAVE, point)),
  gradient: (point) => scale(WAVE, factor * Math.exp(dot(WAVE, point))),
});

/** L2 and H1 errors. */
type Errors = Record<'velocity' | 'tissue pressure' | 'vessel pressure', [number, number]>;

/** The velocity is given on the vein's end too. */
const withoutOutlet = ({ vessels, ...mesh }: KidneyMesh): KidneyMesh => ({
  ...mesh,
  centerlines: undefined,
  vessels: { ...vessels, patches: vessels.patches.map((patch) => (patch === OUTLET ? WALL : patch)) },
});

/**
 * Example 1 of Qi et al., with every constant 1 and E = e^(−2x + y + z): u = (t + 1)(E, E, E), p = −3.5 (t + 1) E in the
 * vessels and ½ (t + 1) E in the tissue. It is linear in time, so one backward Euler step has only the error in space.
 */
function exactSolutionErrors(cells: number, threads: number): Promise<Errors> {
  const mesh = withoutOutlet(tubesAndBox({ radius: 150, cells, tube: 4, box: [4, 8, 4], outerCells: 0 }));
  const inlets = [{ opening: 0, flow: constant(0.1), profile: 'plug' as const }];
  const unit = {
    blood: { density: 1, viscosity: 1 },
    permeability: { tensors: [isotropic(1)] },
    storativity: 1,
    slipCoefficient: 1,
  };
  const now = 1 + TIME_STEP;
  return Pool.with(threads, 'double', (pool) => {
    const problem = { mesh, inlets, outlets: [], stokes: true, ...unit };
    const { system, darcy, corrector } = buildPerfusionSystem(pool, problem, TIME_STEP, defaultSolverSettings);
    const { state, history, residual, free } = system;
    const at = (points: Float64Array, node: number): number =>
      exponential(1).value(scale(pointAt(points, node), METRES_PER_MM));
    // The sources enter as ẋ − f = x/Δt + history, with f = ∂u/∂t − Δu + ∇p in the vessels and ∂p/∂t − Δp in the tissue.
    system.rateFactor = 1 / TIME_STEP;
    for (let node = 0; node < system.mesh.nodeCount; node++) {
      const value = at(system.mesh.points, node);
      WAVE.forEach((slope, axis) => {
        history[4 * node + axis] = -value * (1 / TIME_STEP + 1 - 6 * now - 3.5 * now * slope);
        state[4 * node + axis] = free[4 * node] ? 0 : now * value;
      });
    }
    const { slotOf } = darcy.rows;
    slotOf.forEach(
      (slot, point) => (history[slot] = -0.5 * at(mesh.tissue.points, point) * (1 / TIME_STEP + 1 - 6 * now)),
    );
    const { points, triangles } = capsuleOf(mesh.tissue);
    const capsule = new Boundary(
      { ...mesh.tissue, faces: triangles, facePatches: new Int32Array(triangles.length / 3), patches: [WALL] },
      () => true,
    );
    const inflow = new Float64Array(slotOf.length);
    for (const face of facesOf(capsule))
      forEachMass(
        face,
        (row, column, mass) => (inflow[row] += mass * 0.5 * now * at(points, column) * dot(WAVE, face.normal)),
      );
    system.terms.push({ addTerms: () => inflow.forEach((flow, point) => (residual[slotOf[point]] -= flow)) });

    corrector.begin('picard');
    solveNewton(corrector, { relativeTolerance: 1e-9, maxIterations: 5, forcing: 1e-10 });
    const norms = (squares: { value: number; gradient: number }[]): [number, number] => {
      const total = (key: 'value' | 'gradient'): number => squares.reduce((sum, square) => sum + square[key], 0);
      return [Math.sqrt(total('value')), Math.sqrt(total('value') + total('gradient'))];
    };
    const inVessels = (slot: number, factor: number): ReturnType<typeof squaredErrors> =>
      squaredErrors(system.mesh, (node) => state[4 * node + slot], exponential(factor * now));
    return {
      velocity: norms([0, 1, 2].map((axis) => inVessels(axis, 1))),
      'tissue pressure': norms([squaredErrors(mesh.tissue, (point) => state[slotOf[point]], exponential(0.5 * now))]),
      'vessel pressure': norms([inVessels(3, -3.5)]),
    };
  });
}

const PLUG = { radius: 2.5, length: 10, tube: 15, flow: 2e-6, permeability: 1e-7 };

/** Δp = Q L / (k A) from end to end. The tubes add 0.14 % to it. */
async function plugFigures(context: VerificationContext, cells: number): Promise<Figure[]> {
  const { radius, length, tube, flow, permeability } = PLUG;
  const { vessels } = await simulatePerfusion({
    problem: {
      mesh: porousPlug(radius, length, tube, cells),
      blood: BLOOD,
      stokes: true,
      inlets: [{ opening: 0, flow: constant(flow), profile: 'parabolic' }],
      outlets: [{ opening: 1, condition: fixedPressure(0) }],
      permeability: { tensors: [isotropic(permeability)] },
      storativity: 0,
    },
    ...context,
  });
  const [inlet, outlet] = vessels.openings;
  const exact = (flow * length * METRES_PER_MM) / (permeability * Math.PI * (radius * METRES_PER_MM) ** 2);
  return [
    within('porous plug: pressure drop (Pa)', inlet.pressure[0] - outlet.pressure[0], exact, 0.03),
    within('porous plug: outflow (mL/s)', 1e6 * outlet.flow[0], 1e6 * flow, 0.001),
  ];
}

export async function stokesDarcy(context: VerificationContext, refinements = [3, 6, 12]): Promise<Figure[]> {
  const errors: Errors[] = [];
  for (const cells of refinements) {
    context.progress(errors.length / 4);
    errors.push(await exactSolutionErrors(cells, context.threads));
  }
  const order = (field: keyof Errors, norm: number): number =>
    convergenceOrder(
      refinements.map((cells) => 1 / cells),
      errors.map((error) => error[field][norm]),
    );
  return [
    ...(['velocity', 'tissue pressure'] as const).flatMap((field) => [
      atLeast(`${field}: L2 order`, order(field, 0), 1.8),
      atLeast(`${field}: H1 order`, order(field, 1), 0.9),
    ]),
    reported('vessel pressure: L2 order (paper as reference)', order('vessel pressure', 0), 2.18),
    ...(await plugFigures(partOf(context, 3, 4), 6)),
  ];
}
