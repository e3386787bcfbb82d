import type { BlockMatrix } from '../../../algebra/block-matrix.ts';
import { allNodes } from '../../../algebra/breadth-first.ts';
import { Multigrid } from '../../../algebra/multigrid.ts';
import type { Preconditioner } from '../../../algebra/operator.ts';
import { SparseLu } from '../../../algebra/sparse-lu.ts';
import { Vanka, type Field } from '../../../algebra/vanka.ts';
import { Coarsening, finestLevel, type Level } from './levels.ts';
import type { MonolithicSettings } from './problem.ts';
import type { CoupledSystem } from './system.ts';

type Method = Required<MonolithicSettings>['linear'];

/** A smoother's blocks, by the number of dimensions. Smaller ones smooth a thin incompressible wall poorly. */
const BLOCKS = { 2: { nodes: 256, overlap: 2 }, 3: { nodes: 256, overlap: 1 } };

const MULTIGRID_REFRESH_COST = 12;

/** Schwarz has all rows as one field. The split has [d, p] in the wall, then d in the blood, and then [u, p]. */
function fieldsOf({ rows: all, mesh }: CoupledSystem, { rows, active }: Level, method: Method): Field[] {
  const starts = method === 'schwarz' ? [0] : [0, all.firstMesh, all.firstFlow];
  const unknown = allNodes(rows.length).filter((i) => active.subarray(4 * i, 4 * i + 4).includes(1));
  const { nodes: blockNodes, overlap } = BLOCKS[mesh.dimensions];
  return starts.map((start, field) => {
    const own = unknown.filter((i) => rows[i] >= start && rows[i] < (starts[field + 1] ?? Infinity));
    const nodes = new Set(own.map((i) => all.nodeOf[rows[i]])).size;
    return { rows: own, blocks: Math.ceil(nodes / blockNodes), overlap };
  });
}

/** A V-cycle of geometric multigrid with a direct solve on the coarsest mesh, which may be the only one. */
export class CoupledPreconditioner implements Preconditioner {
  private readonly coarsenings: Coarsening[] = [];
  private readonly cycle: Preconditioner;

  constructor(system: CoupledSystem, method: Method) {
    const { pool, mesh } = system;
    const solverOf = (matrix: BlockMatrix, level: Level): Preconditioner => {
      const settings = { active: level.active, shifts: level.shifts };
      if (method === 'direct' || level.height === mesh.refinements.length) return new SparseLu(pool, matrix, settings);
      const smoother = new Vanka(pool, matrix, fieldsOf(system, level, method), settings);
      const coarsening = new Coarsening(system, level);
      this.coarsenings.push(coarsening);
      return new Multigrid(pool, matrix, smoother, coarsening, (coarse) => solverOf(coarse, coarsening.level));
    };
    this.cycle = solverOf(system.matrix, finestLevel(system));
  }

  /** About what a refresh costs, in applications. A sweep reads a byte of factors in the time of four operations. */
  get refreshCost(): number {
    const { cycle } = this;
    return cycle instanceof SparseLu ? 5 + cycle.plan.operations / (4 * cycle.plan.bytes) : MULTIGRID_REFRESH_COST;
  }

  /** Of factoring the finest level whole; 0 for multigrid. */
  get operations(): number {
    return this.cycle instanceof SparseLu ? this.cycle.plan.operations : 0;
  }

  get levels(): number {
    return this.coarsenings.length + 1;
  }

  refresh(): void {
    for (const coarsening of this.coarsenings) coarsening.update();
    this.cycle.refresh();
  }

  apply(residual: Float64Array, correction: Float64Array): void {
    this.cycle.apply(residual, correction);
  }
}
