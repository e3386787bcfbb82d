import type { Centerlines } from '../../../app/model/anatomy.ts';
import type { KidneyMesh } from '../../../app/model/kidney.ts';
import type { Pool } from '../../parallel/pool.ts';
import { Corrector } from '../flow/corrector.ts';
import { throughExtensions } from '../flow/extended-centerlines.ts';
import type { SolverSettings } from '../flow/settings.ts';
import { FlowSystem } from '../flow/system.ts';
import { DarcyEquations } from './darcy.ts';
import type { PerfusionProblem } from './problem.ts';
import { TissueRows } from './tissue-rows.ts';
import { notableNarrowing } from './trunk.ts';

/** A tissue node's share of a row costs about this much of a vessel node's row. */
const TISSUE_NODE_COST = 0.4;

/** Vessels and tissue as one system of equations, and its solver. */
export interface PerfusionSystem {
  system: FlowSystem;
  darcy: DarcyEquations;
  corrector: Corrector;
}

function bothTrees({ centerlines, vessels }: KidneyMesh): Centerlines | undefined {
  if (!centerlines) return undefined;
  const { artery, vein } = centerlines;
  const offset = artery.nodes.length;
  const venous = vein.branches.map((branch) => ({ ...branch, from: branch.from + offset, to: branch.to + offset }));
  return throughExtensions(
    { nodes: [...artery.nodes, ...vein.nodes], branches: [...artery.branches, ...venous] },
    vessels,
  );
}

/** Vessels and tissue have subdomains of their own, by their cost, and each thread has as many of either as the others. */
function splitSubdomains({ vessels, tissue }: KidneyMesh, total: number, threads: number): [number, number] {
  const share = vessels.points.length / (vessels.points.length + TISSUE_NODE_COST * tissue.points.length);
  const unit = total >= 2 * threads ? threads : 1;
  const inVessels = Math.max(unit, Math.min(unit * Math.round((total * share) / unit), total - unit));
  return [
    Math.min(inVessels, vessels.points.length / 3),
    Math.min(Math.max(1, total - inVessels), tissue.points.length / 3),
  ];
}

/** Blood that leaves through all of the wall is far from a tube's flow, which the centerlines' functions assume. */
const coarseSpaceOf = (
  { porousWall }: PerfusionProblem,
  { coarseSpace }: SolverSettings,
): SolverSettings['coarseSpace'] => (coarseSpace === 'auto' && porousWall ? '3d' : coarseSpace);

export function buildPerfusionSystem(
  pool: Pool,
  problem: PerfusionProblem,
  timeStep: number,
  settings: SolverSettings,
): PerfusionSystem {
  const { mesh, blood, inlets, outlets, stokes, porousWall } = problem;
  const [inVessels, inTissue] = pool.ranks
    ? [pool.shares, pool.shares]
    : splitSubdomains(mesh, settings.subdomains ?? 2 * pool.threads, pool.threads);
  // Half the mean speed in the narrowest part.
  const speedUp = Math.max(1, 0.5 / (1 - notableNarrowing(mesh)) ** 2);
  const flow = {
    blood,
    inlets,
    outlets,
    stokes,
    porousWall,
    speedUp,
    projection: settings.stabilisation === 'projection',
    mesh: mesh.vessels,
    centerlines: bothTrees(mesh),
  };
  const system = new FlowSystem(
    pool,
    flow,
    timeStep,
    inVessels,
    (vessels, firstRow) => new TissueRows(mesh, vessels, firstRow, [inVessels, inTissue]),
  );
  const darcy = new DarcyEquations(system, system.attached as TissueRows, problem);
  system.terms.push(darcy);
  const corrector = new Corrector(system, inVessels, { ...settings, coarseSpace: coarseSpaceOf(problem, settings) });
  return { system, darcy, corrector };
}
