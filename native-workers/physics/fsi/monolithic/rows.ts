import type { BlockMatrix } from '../../../algebra/block-matrix.ts';
import { buildGraph, rowOf, type Graph } from '../../../algebra/graph.ts';
import type { Pool } from '../../../parallel/pool.ts';
import type { WallSystem } from '../../wall/system.ts';
import type { Constraints } from './constraints.ts';
import type { CoupledMesh } from './mesh.ts';
import type { MovingFlow } from './moving-flow.ts';

/** The coupled matrix's rows: the wall's (d, p), then the mesh's d at the blood's other nodes, and then the blood's (u, p). */
export class CoupledRows {
  readonly firstMesh: number;
  readonly firstFlow: number;
  readonly count: number;
  /** By node of the blood. */
  readonly displacementRows: Int32Array;
  /** The node of the whole mesh at which each row is. */
  readonly nodeOf: Int32Array;
  /** 1 for a slot that is an unknown. */
  readonly free: Float64Array;
  private readonly mesh: CoupledMesh;
  private readonly wall: WallSystem;
  private readonly flow: MovingFlow;
  /** Where the wall's blocks go, and the four that come of each of the flow's. */
  private places?: { wall: Int32Array; flow: Int32Array };

  constructor(
    pool: Pool,
    mesh: CoupledMesh,
    wall: WallSystem,
    flow: MovingFlow,
    { held, driven }: Constraints,
    isRigid: boolean,
  ) {
    const { fluid, solid } = mesh;
    this.mesh = mesh;
    this.wall = wall;
    this.flow = flow;
    let count = (this.firstMesh = wall.matrix.rows);
    this.displacementRows = fluid.nodeOf.map((node) => (solid.numberOf[node] < 0 ? count++ : solid.numberOf[node]));
    this.firstFlow = count;
    this.count = count + fluid.nodeCount;
    const nodeOf = (this.nodeOf = new Int32Array(this.count));
    const free = (this.free = pool.heap.doubles(4 * this.count));
    const { nodes, width } = wall.cells;
    nodes.forEach((row, at) => (nodeOf[row] = solid.nodeOf[nodes[at % width < mesh.size ? at : at - mesh.size]]));
    if (!isRigid) free.set(wall.free);
    fluid.nodeOf.forEach((whole, node) => {
      const [moved, flowing] = [this.displacementRows[node], this.firstFlow + node];
      nodeOf[moved] = nodeOf[flowing] = whole;
      for (let i = 0; i < 4; i++) free[4 * flowing + i] = 1 - ((driven[whole] >> i) & 1);
      for (let i = 0; i < 3; i++) free[4 * moved + i] = 1 - ((held[whole] >> i) & 1);
    });
  }

  /** It is symmetric, as the direct solver needs. */
  pattern(): Graph {
    return buildGraph(this.count, this.count, (row, add) => {
      if (row < this.firstMesh) rowOf(this.wall.matrix, row).forEach(add);
      const node = this.mesh.fluid.numberOf[this.nodeOf[row]];
      if (node < 0 || (row < this.firstMesh && this.displacementRows[node] !== row)) return;
      const neighbours = rowOf(this.flow.matrix, node);
      for (const other of neighbours) add(this.displacementRows[other]);
      for (const other of neighbours) add(this.firstFlow + other);
    });
  }

  /** Gathers the Jacobian from the wall's, the mesh's and the flow's. Rows that are not `free` are left with nothing off the diagonal. */
  fill(matrix: BlockMatrix, meshStiffness: BlockMatrix, rateFactor: number): void {
    const { displacementRows, firstMesh, firstFlow, free } = this;
    const places = (this.places ??= this.findPlaces(matrix));
    const { rowStart, columns, values: byState } = this.flow.matrix;
    const [byShape, stiffness] = [this.flow.byDisplacement.values, meshStiffness.values];
    const values = matrix.values.fill(0);
    const solid = this.wall.matrix.values;
    for (let i = 0; i < solid.length; i++) values[places.wall[i >> 4] + (i & 15)] = solid[i];
    for (let node = 0; node < displacementRows.length; node++) {
      const moved = displacementRows[node];
      for (let entry = rowStart[node]; entry < rowStart[node + 1]; entry++) {
        const carried = displacementRows[columns[entry]] < firstMesh ? rateFactor : 0;
        for (let i = 0; i < 4; i++) {
          const flows = free[4 * (firstFlow + node) + i];
          const moves = i < 3 && free[4 * moved + i];
          if (!flows && !moves) continue;
          const bears = moves && moved < firstMesh;
          for (let k = i, at = 16 * entry + i; k < 16; k += 4, at += 4) {
            const byMotion = k < 12 ? byShape[at] + carried * byState[at] : 0;
            if (flows || bears) {
              const first = 4 * entry + (bears ? 2 : 0);
              values[places.flow[first] + k] = byState[at];
              values[places.flow[first + 1] + k] += byMotion;
            }
            if (moves && !bears) values[places.flow[4 * entry + 3] + k] = stiffness[at];
          }
        }
      }
    }
  }

  private findPlaces(matrix: BlockMatrix): { wall: Int32Array; flow: Int32Array } {
    const [wall, flow] = [this.wall.matrix, this.flow.matrix];
    const places = { wall: new Int32Array(wall.columns.length), flow: new Int32Array(4 * flow.columns.length) };
    for (let row = 0, at = 0; row < wall.rows; row++)
      for (const column of rowOf(wall, row)) places.wall[at++] = matrix.blockAt(row, column);
    const rowsAt = (node: number): number[] => [this.firstFlow + node, this.displacementRows[node]];
    for (let node = 0, at = 0; node < flow.rows; node++)
      for (const other of rowOf(flow, node))
        for (const row of rowsAt(node))
          for (const column of rowsAt(other)) places.flow[at++] = matrix.blockAt(row, column);
    return places;
  }
}
