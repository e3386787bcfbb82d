import type { Reals } from '../parallel/heap.ts';
import type { Pool } from '../parallel/pool.ts';
import type { BlockMatrix } from './block-matrix.ts';
import { allNodes } from './breadth-first.ts';
import { graphOfRows, rowOf, transposeGraph } from './graph.ts';
import type { Smoother } from './multigrid.ts';
import { partitionGraph } from './partition.ts';
import { overlappingSubdomains } from './schwarz.ts';
import { SparseLu, type SparseLuSettings } from './sparse-lu.ts';

/** Rows that are smoothed together, in so many blocks. */
export interface Field {
  rows: Int32Array;
  blocks: number;
  /** Layers of neighbours around each block; at least one. */
  overlap: number;
}

/** Blocks that share no row, and so are solved at once. */
interface Colour {
  blocks: Int32Array[];
  /** 1 in each slot of a row that some block has, but for the multipliers of its outermost layer. */
  reach: Float32Array;
}

/** Divides a field into overlapping blocks, and gives each the first colour that has none of its rows. */
function colourBlocks(matrix: BlockMatrix, { rows, blocks, overlap }: Field): Colour[] {
  const partOf = partitionGraph(matrix, rows, blocks).map((part) => (part < 0 ? blocks : part));
  const rank = allNodes(matrix.rows);
  const [domains, cores] = [overlap, overlap - 1].map((layers) =>
    overlappingSubdomains(matrix, { subdomains: blocks + 1, partOf, rank, overlap: layers }),
  );
  const isInField = (row: number): boolean => partOf[row] < blocks;
  const colours: Colour[] = [];
  for (let block = 0; block < blocks; block++) {
    const members = rowOf(domains, block).filter(isInField);
    let colour = colours.find(({ reach }) => !members.some((row) => reach[4 * row]));
    if (!colour) colours.push((colour = { blocks: [], reach: new Float32Array(4 * matrix.rows) }));
    colour.blocks.push(members);
    for (const row of members) colour.reach.fill(1, 4 * row, 4 * row + 3);
    for (const row of rowOf(cores, block).filter(isInField)) colour.reach[4 * row + 3] = 1;
  }
  return colours;
}

/**
 * Multiplicative Schwarz for saddle-point problems, whose multipliers are the rows' last slots (Vanka). A block has some
 * rows' multipliers, and every other unknown of its field that those rows see. It is solved directly. The fields
 * are swept in turn: one field of all rows is plain Schwarz, and several are a field split.
 */
export class Vanka implements Smoother {
  private readonly pool: Pool;
  private readonly matrix: BlockMatrix;
  private readonly sweeps: { rows: Int32Array; factors: SparseLu }[];
  private readonly residual: Reals;
  private readonly correction: Reals;

  constructor(pool: Pool, matrix: BlockMatrix, fields: Field[], settings: Pick<SparseLuSettings, 'active' | 'shifts'>) {
    const { heap } = pool;
    const mirrors = heap.copyIndices(transposeGraph(matrix, matrix.rows).source);
    this.pool = pool;
    this.matrix = matrix;
    this.residual = heap.reals(4 * matrix.rows);
    this.correction = heap.reals(4 * matrix.rows);
    this.sweeps = fields
      .flatMap((field) => (field.rows.length ? colourBlocks(matrix, field) : []))
      .map(({ blocks, reach }) => {
        const domains = graphOfRows(blocks);
        const active = reach.map((share, slot) => share * settings.active[slot]);
        const factors = new SparseLu(pool, matrix, { ...settings, active, domains, mirrors });
        return { rows: heap.copyIndices(domains.columns), factors };
      });
  }

  refresh(): void {
    for (const { factors } of this.sweeps) factors.refresh();
  }

  smooth(right: Reals, x: Reals): void {
    const { pool, matrix, residual, correction } = this;
    for (const { rows, factors } of this.sweeps) {
      pool.run('residualOfRows', rows.length, rows, ...matrix.arrays, x, right, residual);
      factors.apply(residual, correction);
      pool.run('addRows', rows.length, rows, correction, x);
    }
  }
}
