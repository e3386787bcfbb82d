import { DiagonalBlockMatrix, type BlockMatrix } from '../../../algebra/block-matrix.ts';
import { allNodes } from '../../../algebra/breadth-first.ts';
import { transposeGraph } from '../../../algebra/graph.ts';
import type { Transfer } from '../../../algebra/multigrid.ts';
import { cornerCount } from '../../../fem/quadratic.ts';
import { cornersAround, type Refinement } from '../../../fem/refinement.ts';
import { isMixed } from '../../wall/laws.ts';
import type { CoupledSystem } from './system.ts';

/** The unknowns on one mesh of the multigrid. Its nodes are among the finest's, and its rows are named by the finest's. */
export interface Level {
  /** The refinements from it to the finest. */
  height: number;
  rows: Int32Array;
  /** By slot, as `SparseLu` takes them. */
  active: Float64Array;
  shifts: Float64Array;
  /** For each corner of each solid cell: its node, and the row of its pressure or else −1. */
  corners: Int32Array;
  pressures: Int32Array;
}

export function finestLevel({ pool, mesh, rows, wall }: CoupledSystem): Level {
  const { cells } = wall;
  const corners = cornerCount(mesh.size);
  const atCorners = (value: (cell: number, at: number) => number): Int32Array =>
    allNodes(corners * cells.count).map((i) => {
      const cell = Math.floor(i / corners);
      return value(cell, cells.width * cell + (i % corners));
    });
  const shifts = pool.heap.doubles(4 * rows.count);
  shifts.set(wall.shifts);
  return {
    height: 0,
    rows: allNodes(rows.count),
    active: rows.free,
    shifts,
    corners: atCorners((_, at) => mesh.solid.nodeOf[cells.nodes[at]]),
    pressures: atCorners((cell, at) => (isMixed(cells.materialOf(cell)) ? cells.nodes[at + mesh.size] : -1)),
  };
}

/** A sum of coarse rows, each times a weight, in some slots. `kind` says how the equations are restricted. */
type AddWeight = (source: number, weight: number, slots: number[], kind?: 'unrestricted' | 'carried') => void;

const [VECTOR, PRESSURE, BOTH] = [[0, 1, 2], [3], [0, 1, 2, 3]];

/**
 * P interpolates each field as its elements do, and gives the blood beside the interface the velocity of the wall's
 * displacement. R is Pᵀ, but that the wall's equations gain the blood's momentum and not the mesh's (Calandrini et al.).
 */
export class Coarsening implements Transfer {
  readonly level: Level;
  readonly prolongation: DiagonalBlockMatrix;
  readonly restriction: DiagonalBlockMatrix;
  private readonly system: CoupledSystem;
  private readonly refinement: Refinement;
  /** By row of a fine pressure in the wall: the two coarse rows whose mean it is. */
  private readonly pressureSources = new Map<number, number[]>();
  /** The weights of P that are half the rate factor. */
  private readonly carried: number[] = [];

  constructor(system: CoupledSystem, fine: Level) {
    const { pool, mesh } = system;
    this.system = system;
    this.refinement = mesh.refinements.at(-1 - fine.height)!;
    const coarse = (this.level = this.coarsen(fine));
    const numberOf = new Int32Array(system.rows.count);
    coarse.rows.forEach((row, number) => (numberOf[row] = number));
    const rowStart = new Int32Array(fine.rows.length + 1);
    const [columns, weights, restricted]: number[][] = [[], [], []];
    fine.rows.forEach((row, number) => {
      this.interpolate(row, (source, weight, slots, kind) => {
        const isUsed = (i: number): boolean =>
          slots.includes(i) && fine.active[4 * number + i] * coarse.active[4 * numberOf[source] + i] > 0;
        if (!slots.some(isUsed)) return;
        columns.push(numberOf[source]);
        restricted.push(Number(kind !== 'unrestricted'));
        for (let i = 0; i < 4; i++) {
          if (kind === 'carried' && isUsed(i)) this.carried.push(weights.length);
          weights.push(isUsed(i) ? weight : 0);
        }
      });
      rowStart[number + 1] = columns.length;
    });
    const pattern = { rowStart, columns: Int32Array.from(columns) };
    const mirrored = transposeGraph(pattern, coarse.rows.length);
    this.prolongation = new DiagonalBlockMatrix(pool, pattern);
    this.restriction = new DiagonalBlockMatrix(pool, mirrored);
    this.prolongation.values.set(weights);
    mirrored.source.forEach((entry, at) => {
      for (let i = 0; i < 4; i++) this.restriction.values[4 * at + i] = restricted[entry] * weights[4 * entry + i];
    });
    this.restriction.apply(fine.shifts, coarse.shifts);
  }

  /** Takes in the system's rate factor. */
  update(): void {
    for (const at of this.carried) this.prolongation.values[at] = this.system.rateFactor / 2;
  }

  /** R·A·P has the fine cells' τ, which is too little to hold a coarse pressure steady. This gives it the coarse cells'. */
  amend({ rowStart, values }: BlockMatrix): void {
    const { rows, height } = this.level;
    const { firstFlow } = this.system.rows;
    rows.forEach((row, number) => {
      if (row < firstFlow) return;
      const ratio = this.tau(row - firstFlow, height) / this.tau(row - firstFlow, height - 1);
      for (let entry = rowStart[number]; entry < rowStart[number + 1]; entry++) values[16 * entry + 15] *= ratio;
    });
  }

  /** Roughly the flow's τ at a node, for cells 2^height times as wide and with an isotropic metric G. */
  private tau(node: number, height: number): number {
    const { flow, mesh, problem } = this.system;
    const { cells, state, timeScale } = flow;
    const metric = (2 * cells.nodeStiffness[node]) / (cells.nodeVolumes[node] * mesh.dimensions * 4 ** height);
    const speed = Math.hypot(state[4 * node], state[4 * node + 1], state[4 * node + 2]);
    const diffusion = (6 * problem.blood.viscosity * metric) / problem.blood.density;
    return 1 / Math.sqrt(4 / timeScale ** 2 + speed ** 2 * metric + mesh.dimensions * diffusion ** 2);
  }

  private coarsen(fine: Level): Level {
    const { pool, rows: all } = this.system;
    const { coarse, parts } = this.refinement;
    const count = cornerCount(coarse.size);
    const inherit = (values: Int32Array): Int32Array =>
      allNodes(values.length / parts).map((i) => values[parts * (i - (i % count)) + (count + 1) * (i % count)]);
    const [corners, pressures] = [inherit(fine.corners), inherit(fine.pressures)];
    const between = this.cornersOfNodes();
    fine.pressures.forEach((row, at) => {
      if (row < 0) return;
      const first = count * Math.floor(at / count / parts);
      const own = corners.subarray(first, first + count);
      const sources = between[fine.corners[at]].map((corner) => pressures[first + own.indexOf(corner)]);
      this.pressureSources.set(row, sources);
    });
    const rows = fine.rows.filter((row) => 3 * all.nodeOf[row] < coarse.points.length);
    const kept = new Set(pressures);
    const active = new Float64Array(4 * rows.length).map((_, slot) => {
      const row = rows[slot >> 2];
      return (slot & 3) === 3 && row < all.firstMesh && !kept.has(row) ? 0 : all.free[4 * row + (slot & 3)];
    });
    return { height: fine.height + 1, rows, active, shifts: pool.heap.doubles(active.length), corners, pressures };
  }

  /** By node of the coarse mesh: the two corners between which it lies. */
  private cornersOfNodes(): number[][] {
    const { cells, size } = this.refinement.coarse;
    const around = cornersAround(size);
    const between: number[][] = [];
    cells.forEach(
      (node, at) => (between[node] ??= around[at % size].map((corner) => cells[at - (at % size) + corner])),
    );
    return between;
  }

  private interpolate(row: number, add: AddWeight): void {
    const { mesh, rows } = this.system;
    const { firstMesh, firstFlow, displacementRows } = rows;
    const node = rows.nodeOf[row];
    if (row < firstMesh) {
      this.refinement.interpolate(node, (source, weight) => add(mesh.solid.numberOf[source], weight, VECTOR));
      this.pressureSources.get(row)?.forEach((source) => add(source, 0.5, PRESSURE));
      return;
    }
    for (const end of this.refinement.ends.subarray(2 * node, 2 * node + 2)) {
      const source = mesh.fluid.numberOf[end];
      const moved = displacementRows[source];
      if (row < firstFlow) add(moved, 0.5, VECTOR, moved < firstMesh ? 'unrestricted' : undefined);
      else add(firstFlow + source, 0.5, BOTH);
      if (row >= firstFlow && moved < firstMesh) add(moved, 0.5, VECTOR, 'carried');
    }
  }
}
