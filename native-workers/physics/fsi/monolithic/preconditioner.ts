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

/** The nodes that a block of the smoother owns, by the number of dimensions. */
const BLOCK_NODES = { 2: Number(process.env.BN ?? 64), 3: Number(process.env.BN ?? 200) };

/** Schwarz has all rows as one field. The split has [d, p] in the wall, then d in the blood, and then [u, p]. */
function fieldsOf({ rows: all, mesh }: CoupledSystem, { rows, active }: Level, method: Method): Field[] {
  const starts = method === 'schwarz' ? [0] : [0, all.firstMesh, all.firstFlow];
  const unknown = allNodes(rows.length).filter((i) => active.subarray(4 * i, 4 * i + 4).includes(1));
  return starts.map((start, field) => {
    const own = unknown.filter((i) => rows[i] >= start && rows[i] < (starts[field + 1] ?? Infinity));
    const nodes = new Set(own.map((i) => all.nodeOf[rows[i]])).size;
    return { rows: own, blocks: Math.ceil(nodes / BLOCK_NODES[mesh.dimensions]) };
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
