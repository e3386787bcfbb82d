import { InputError } from '../../../app/model/errors.ts';
import type { TetMesh } from '../../../app/model/mesh.ts';
import { pointAt } from '../../../app/model/vec3.ts';
import { BlockMatrix } from '../../algebra/block-matrix.ts';
import { allNodes, profileOrder } from '../../algebra/breadth-first.ts';
import { buildGraph, invertOrder, rowCount, type Graph } from '../../algebra/graph.ts';
import { HybridSchwarz } from '../../algebra/hybrid-schwarz.ts';
import type { Preconditioner } from '../../algebra/operator.ts';
import { partitionGraph } from '../../algebra/partition.ts';
import { RestrictedSchwarz } from '../../algebra/schwarz.ts';
import { barycentric } from '../../fem/barycentric.ts';
import { cornersAround } from '../../fem/refinement.ts';
import { nodeGraph } from '../../fem/solver-order.ts';
import { CellLinks } from './links.ts';
import type { TwoPhaseSolverSettings } from './settings.ts';
import type { TwoPhaseSystem } from './system.ts';

/** Functions that are linear in each fine cell, in `width` blocks of four. */
interface LinearBasis {
  width: number;
  /** Visits those that are not 0 at a cell's corner, with their slots and their values there. */
  atCorner(cell: number, corner: number, field: number, visit: (slot: number, value: number) => void): void;
}

/** A pressure at each vertex. Four near vertices share a block. */
function continuousBasis({ points, tets }: TetMesh): LinearBasis {
  const vertices = points.length / 3;
  const width = Math.ceil(vertices / 4);
  const filled = new Uint8Array(width);
  const slots = partitionGraph(nodeGraph(tets, vertices), allNodes(vertices), width).map(
    (block) => 4 * block + filled[block]++,
  );
  return { width, atCorner: (cell, corner, field, visit) => field === 0 && visit(slots[tets[4 * cell + corner]], 1) };
}

/** Both fields, discontinuous, on the parent cells. A fine corner is a parent's corner or halves its edge. */
function nestedBasis({ points, tets }: TetMesh, parent?: TetMesh): LinearBasis {
  if (!parent)
    throw new InputError(
      'solver.coarseSpace: "nested" needs a refined mesh. Refine it at least once, or choose "continuous".',
    );
  const halves = Array.from(tets, (vertex, at) =>
    barycentric(parent, at >> 5)
      .of(pointAt(points, vertex))
      .map((share) => Math.round(2 * share)),
  );
  return {
    width: parent.tets.length / 2,
    atCorner: (cell, corner, field, visit) =>
      halves[4 * cell + corner].forEach((count, i) => count && visit(8 * (cell >> 3) + 4 * field + i, count / 2)),
  };
}

function prolongationOf({ pool, matrix, quads, functions }: TwoPhaseSystem, basis: LinearBasis): BlockMatrix {
  const around = cornersAround(10).slice(0, functions);
  const forEachEntry = (row: number, visit: (own: number, slot: number, value: number) => void): void => {
    const [part, first] = [Math.floor(row / quads), 4 * (row % quads)];
    for (let node = first; node < Math.min(first + 4, functions); node++)
      for (const corner of around[node])
        basis.atCorner(part >> 1, corner, part & 1, (slot, value) => visit(node & 3, slot, value / 2));
  };
  const pattern = buildGraph(matrix.rows, basis.width, (row, add) => forEachEntry(row, (_, slot) => add(slot >> 2)));
  const prolongation = new BlockMatrix(pool, pattern);
  for (let row = 0; row < matrix.rows; row++)
    forEachEntry(
      row,
      (own, slot, value) => (prolongation.values[prolongation.blockAt(row, slot >> 2) + 4 * (slot & 3) + own] += value),
    );
  return prolongation;
}

/** Restricted Schwarz with block ILU in reverse Cuthill-McKee order, on one level or two. `parent` is the mesh before its last refinement. */
export function twoPhasePreconditioner(
  system: TwoPhaseSystem,
  settings: TwoPhaseSolverSettings,
  parent?: TetMesh,
): Preconditioner {
  const { pool, problem, links } = system;
  const { overlap, fill, coarseSpace, coarseTolerance } = settings;
  /** Each node of `graph` stands for the same number of consecutive rows. */
  const schwarzOf = (matrix: BlockMatrix, graph: Graph): Preconditioner => {
    const nodes = rowCount(graph);
    const [each, subdomains] = [matrix.rows / nodes, Math.min(settings.subdomains ?? pool.threads, nodes)];
    const [parts, places] = [partitionGraph(graph, allNodes(nodes), subdomains), invertOrder(profileOrder(graph))];
    const partOf = allNodes(matrix.rows).map((row) => parts[Math.floor(row / each)]);
    const rank = allNodes(matrix.rows).map((row) => each * places[Math.floor(row / each)] + (row % each));
    return new RestrictedSchwarz(pool, matrix, { subdomains, partOf, rank, overlap, fill });
  };
  const oneLevel = schwarzOf(system.matrix, links.graph);
  if (coarseSpace === 'none') return oneLevel;
  const basis = coarseSpace === 'nested' ? nestedBasis(problem.mesh, parent) : continuousBasis(problem.mesh);
  return new HybridSchwarz(pool, system.matrix, oneLevel, {
    prolongation: prolongationOf(system, basis),
    width: basis.width,
    tolerance: coarseTolerance,
    preconditionerOf: (coarse) => schwarzOf(coarse, coarseSpace === 'nested' ? new CellLinks(parent!).graph : coarse),
  });
}
