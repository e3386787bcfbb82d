import { Aspin } from '../../../algebra/aspin.ts';
import { allNodes } from '../../../algebra/breadth-first.ts';
import { solveNewton } from '../../../algebra/newton.ts';
import type { Operator } from '../../../algebra/operator.ts';
import { partitionGraph } from '../../../algebra/partition.ts';
import { overlappingSubdomains } from '../../../algebra/schwarz.ts';
import type { Corrector } from '../corrector.ts';
import { decompose } from '../decomposition.ts';
import { hasRoomFor } from '../memory.ts';
import { PRESSURE } from '../outlet.ts';
import type { FlowSystem } from '../system.ts';
import { hasStalled, type Setback, type SteadySearch } from './search.ts';

/** A subdomain's direct solver costs about the square of its size. */
const NODES_PER_SUBDOMAIN = 300;
/** What the factors of such subdomains hold, overlap included. */
const BLOCKS_PER_NODE = 250;
const RESTART = 150;
/** s_max, as a root-mean-square velocity over the typical speed. Pressure is left out, since an outlet can shift all of it. */
const LONGEST_STEP = 0.15;
const LOCAL = { relativeTolerance: 1e-3, maxIterations: 12 };
const LINEAR_TOLERANCE = 1e-3;
const MOST_ITERATIONS = 60;
/** So many iterations must bring the preconditioned residual to this share: after other methods have failed, and as the only one. */
const [HASTY, PATIENT] = [
  { patience: 2, share: 0.85 },
  { patience: 12, share: 0.5 },
];

/** The heap frees nothing, so a later search on the same system takes up the same solver. */
const solvers = new WeakMap<FlowSystem, Aspin>();

export function aspinFits(system: FlowSystem): boolean {
  const { pool, matrix, free } = system;
  if (pool.ranks) return false;
  const real = free.BYTES_PER_ELEMENT;
  const bytesPerNode = BLOCKS_PER_NODE * (16 * real + 4) + 3 * RESTART * 4 * real;
  return solvers.has(system) || hasRoomFor(pool.heap, matrix.rows * bytesPerNode);
}

function buildAspin(system: FlowSystem, { settings, velocityWeights }: Corrector): Aspin {
  const { pool, space, matrix, state, residual, free, mesh, typicalSpeed, problem } = system;
  const subdomains = Math.ceil(mesh.nodeCount / NODES_PER_SUBDOMAIN);
  const partOf = partitionGraph(mesh.graph, allNodes(mesh.nodeCount), subdomains);
  const domains = overlappingSubdomains(matrix, decompose(system, subdomains, { ...settings, overlap: 1 }, partOf));
  const equations = { pool, space, matrix, state, residual, free, firstConstraint: mesh.nodeCount };
  const aspin = new Aspin({ ...equations, assemble: (linearisation) => system.assemble(linearisation) }, domains, {
    local: LOCAL,
    longestStep: LONGEST_STEP,
    stepWeights: velocityWeights,
    restart: RESTART,
    maxLinearIterations: 2 * RESTART,
  });
  const { density, viscosity } = problem.blood;
  const width = Math.sqrt(Math.min(...system.inlets.map(({ boundary }) => boundary.area)));
  // Dynamic pressure, and Poiseuille's drop along ten widths.
  const pressure = typicalSpeed * (density * typicalSpeed + (80 * Math.PI * viscosity) / width);
  const scaleOf = (slot: number): number => (slot % 4 === PRESSURE ? pressure : typicalSpeed);
  aspin.space.weights.set(free.map((_, slot) => 1 / (scaleOf(slot) * Math.sqrt(mesh.nodeCount))));
  return aspin;
}

/** With two levels, the coarse problem is the Galerkin one of Picard's Jacobian at the starting state. */
export function iterateByAspin(search: SteadySearch, levels: 1 | 2, isOnlyMethod: boolean): Setback | undefined {
  const { system, corrector } = search;
  const { coarse, linear } = corrector;
  const aspin = solvers.get(system) ?? buildAspin(system, corrector);
  solvers.set(system, aspin);
  search.steadyNorm();
  coarse?.refresh();
  const correction: Operator | undefined = coarse && { apply: (right, x) => coarse.correct(right, x) };
  aspin.coarse = levels === 2 ? correction : undefined;
  const { patience, share } = isOnlyMethod ? PATIENT : HASTY;
  const before = aspin.linearIterations;
  const { iterations } = solveNewton(aspin, {
    relativeTolerance: 0,
    forcing: LINEAR_TOLERANCE,
    maxIterations: MOST_ITERATIONS,
    judge(norms) {
      const norm = search.steadyNorm();
      if (norm <= search.target) return 'converged';
      if (hasStalled(norms, patience, share)) return 'stalled';
      search.count(norm);
      return undefined;
    },
  });
  linear.solves += iterations;
  linear.iterations += aspin.linearIterations - before;
  linear.invalidate();
  return search.steadyNorm() <= search.target ? undefined : 'stalled';
}
