import { ComputationError } from '../../app/model/errors.ts';
import { METRES_PER_MM } from '../../app/model/scale.ts';
import { addScaled, distance, dot, normalize, pointAt, scale, subtract, type Vec3 } from '../../app/model/vec3.ts';
import type { Figure } from '../../app/model/verification.ts';
import { solveNewton } from '../algebra/newton.ts';
import { LinearTerms } from '../fem/linear-terms.ts';
import { PointTree } from '../geometry/point-tree.ts';
import { Pool } from '../parallel/pool.ts';
import { Corrector } from '../physics/flow/corrector.ts';
import { facesOf, forEachMass } from '../physics/flow/face-terms.ts';
import { fixedPressure } from '../physics/flow/problem.ts';
import { defaultSolverSettings, type SolverSettings } from '../physics/flow/settings.ts';
import { FlowSystem } from '../physics/flow/system.ts';
import { uniformWallLaw } from '../physics/flow/wall-law.ts';
import { constant } from '../physics/harmonics.ts';
import { bendMesh, type Bend } from './bend-mesh.ts';
import { atLeast, atMost, below, reported, type VerificationContext } from './problem.ts';

// Section 4.3 of Zhang et al. (2025), whose units are read as SI: a diameter, density and peak speed of 1.
const BLOOD = { density: 1, viscosity: 0.05 };
const FLOW = Math.PI / 8;
const SUBDOMAINS = 16;
const PAPER: SolverSettings = {
  ...defaultSolverSettings,
  coarseSpace: 'none',
  overlap: 1,
  fill: 3,
  restart: 120,
  maxLinearIterations: 600,
};
const LINEAR_TOLERANCE = 1e-3;

interface Outcome {
  /** The furthest that the effective C_τ is from the set one, round the wall, as a share of it. */
  miss: number;
  imbalance: number;
  leak: number;
  /** Of Newton's second solve, as the paper counts them. */
  iterations: number;
}

/** −μ (∂u/∂n)·u_τ / ‖u_τ‖², with the derivative from the velocities at three depths, and so not from the condition itself. */
function effectiveSlip({ state }: FlowSystem, nodes: PointTree, probe: Vec3[]): number {
  const [wall, first, second] = probe.map((point) => pointAt(state.subarray(4 * nodes.nearest(point)), 0));
  const [near, far] = [1, 2].map((depth) => METRES_PER_MM * distance(probe[0], probe[depth]));
  const inward = addScaled(
    scale(subtract(first, wall), far / (near * (far - near))),
    subtract(second, wall),
    -near / (far * (far - near)),
  );
  const normal = normalize(subtract(probe[0], probe[1]));
  const along = addScaled(wall, normal, -dot(wall, normal));
  return (BLOOD.viscosity * dot(inward, along)) / dot(along, along);
}

/** ∫ (C_τ u + (C_n − C_τ)(u·n) n)·v with each face's own normal, for comparison. */
function useFaceNormals(system: FlowSystem, slip: number, penetration: number): void {
  const terms = new LinearTerms(system.matrix, (add) => {
    for (const face of facesOf(system.walls)) {
      const { normal } = face;
      forEachMass(face, (row, column, mass) => {
        for (let i = 0; i < 3; i++)
          for (let j = 0; j < 3; j++)
            add(
              4 * row + i,
              4 * column + j,
              mass * (Number(i === j) * slip + (penetration - slip) * normal[i] * normal[j]),
            );
      });
    }
  });
  system.terms.push({
    addTerms(withJacobian): void {
      terms.addToResidual(system.state, system.residual);
      if (withJacobian) terms.addToMatrix(system.free);
    },
  });
}

function solveBend(
  { mesh, probes }: Bend,
  threads: number,
  slip: number,
  penetration: number,
  normals: 'vertex' | 'face',
): Promise<Outcome> {
  const count = mesh.points.length / 3;
  const problem = {
    mesh,
    blood: BLOOD,
    inlets: [
      {
        opening: 0,
        flow: constant(FLOW),
        profile: ([x, y]: Vec3): number => 1 - 4 * METRES_PER_MM ** 2 * (x * x + y * y),
      },
    ],
    outlets: [{ opening: 1, condition: fixedPressure(0) }],
    wallLaw: normals === 'vertex' ? uniformWallLaw(count, slip, penetration) : uniformWallLaw(count, 0, 0),
  };
  return Pool.with(threads, normals === 'vertex' ? 'single' : 'double', (pool) => {
    const system = new FlowSystem(pool, problem, Infinity, SUBDOMAINS);
    if (normals === 'face') useFaceNormals(system, slip, penetration);
    const corrector = new Corrector(system, SUBDOMAINS, PAPER);
    const counts: number[] = [];
    const newton = {
      residualNorm: (): number => corrector.residualNorm(),
      move: (length: number): void => corrector.move(length),
      findDirection(): ReturnType<Corrector['findDirection']> {
        corrector.linear.invalidate();
        const result = corrector.findDirection(LINEAR_TOLERANCE);
        counts.push(result.iterations);
        return result;
      },
    };
    system.imposeInflow(0);
    corrector.begin('newton');
    const { reason } = solveNewton(newton, { relativeTolerance: 1e-6, maxIterations: 12 });
    if (reason !== 'converged')
      throw new ComputationError(`The bend with C_n = ${penetration} was not solved: ${reason}.`);
    const nodes = new PointTree(system.mesh.points);
    const leak = system.walls.flux(system.state) / FLOW;
    return {
      miss: Math.max(...probes.map((probe) => Math.abs(effectiveSlip(system, nodes, probe) / slip - 1))),
      imbalance: Math.abs(1 - leak - system.outlets[0].boundary.flux(system.state) / FLOW),
      leak,
      iterations: counts[1],
    };
  });
}

/** Slip and penetration on a curved wall: whether the wall has the C_τ that it was given, and what a large C_n costs. */
export async function slipBend({ threads, progress }: VerificationContext, rings = 8): Promise<Figure[]> {
  const bend = bendMesh(rings);
  const [slips, penetrations] = [
    [0.1, 1, 10],
    [10, 1e4, 1e8],
  ];
  const figures: Figure[] = [];
  const all: Outcome[] = [];
  for (const slip of slips) {
    const outcomes: Outcome[] = [];
    for (const penetration of penetrations) {
      progress((all.length + outcomes.length) / 10);
      outcomes.push(await solveBend(bend, threads, slip, penetration, 'vertex'));
    }
    const [loose, , tight] = outcomes.map(({ iterations }) => iterations);
    figures.push(
      below(
        `C_τ = ${slip}: worst miss of the effective C_τ, C_n from 10 to 1e8`,
        Math.max(...outcomes.map(({ miss }) => miss)),
        0.1,
      ),
      atMost(`C_τ = ${slip}: iterations at C_n = 1e8 over those at 10`, tight / loose, 2),
      reported(`C_τ = ${slip}: iterations at C_n = 1e8 (at 10 as reference)`, tight, loose),
    );
    all.push(...outcomes);
  }
  const withFaces = await solveBend(bend, threads, slips[0], penetrations[1], 'face');
  return [
    ...figures,
    atLeast('with face normals, C_τ = 0.1 and C_n = 1e4: miss of the effective C_τ', withFaces.miss, 0.1),
    below('inflow less outflow and leak, over inflow', Math.max(...all.map(({ imbalance }) => imbalance)), 0.005),
    reported('greatest leak, over inflow', Math.max(...all.map(({ leak }) => leak)), 0),
  ];
}
