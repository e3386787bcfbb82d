import { normalize, pointAt as vectorAt } from '../../../app/model/vec3.ts';
import { buildGraph, findEntry } from '../../algebra/graph.ts';
import { LinearTerms } from '../../fem/linear-terms.ts';
import type { KernelArgument } from '../../parallel/pool.ts';
import type { Terms } from '../flow/attached.ts';
import { addTransposedStress, facesOf } from '../flow/face-terms.ts';
import type { FlowSystem } from '../flow/system.ts';
import { extremesOf } from '../harmonics.ts';
import { DarcyOperator } from './darcy-operator.ts';
import { meanDiagonal, type PerfusionProblem } from './problem.ts';
import { EMPTY, type TissueRows } from './tissue-rows.ts';

/**
 * S ṗ − ∇·K∇p = 0 in the tissue, and the three conditions on the interface, where n points out of the vessel:
 * u·n = −K∇p·n (mass), −n·Tn = p (normal force), and −τ·Tn = α τ·u (Beavers-Joseph-Saffman).
 * They are integrated at the vertices, which ties each velocity to one pressure of the tissue. With the consistent form, the
 * linear solver can stall on real trees.
 */
export class DarcyEquations implements Terms {
  readonly operator: DarcyOperator;
  readonly rows: TissueRows;
  /** Multiplies the problem's permeability. */
  scale = 1;
  private readonly system: FlowSystem;
  private readonly problem: PerfusionProblem;
  private readonly rowStart: Int32Array;
  private readonly columns: Int32Array;
  private readonly conductances: Float64Array;
  private readonly volumes: Float64Array;
  /** The interface's terms in the tissue's equations, and in the vessels'. */
  private readonly inflow: LinearTerms;
  private traction: LinearTerms;
  /** The storage term with which the matrix was last written. The cells' assembly leaves these rows alone. */
  private writtenRate = NaN;

  constructor(system: FlowSystem, rows: TissueRows, problem: PerfusionProblem) {
    const { heap } = system.pool;
    const { pointAt, slotOf, slotBehind, firstRow } = rows;
    this.system = system;
    this.problem = problem;
    this.rows = rows;
    this.operator = new DarcyOperator(problem.mesh.tissue, problem.permeability);
    const { graph, conductances, nodeVolumes } = this.operator;
    const first = 4 * firstRow;
    const forEachEntry = (slot: number, visit: (column: number, entry: number) => void): void => {
      const point = pointAt[slot];
      if (point === EMPTY) return;
      for (let entry = graph.rowStart[point]; entry < graph.rowStart[point + 1]; entry++)
        visit(slotOf[graph.columns[entry]] - first, entry);
    };
    const pattern = buildGraph(pointAt.length, pointAt.length, forEachEntry);
    this.rowStart = heap.copyIndices(pattern.rowStart);
    this.columns = heap.copyIndices(pattern.columns);
    this.conductances = heap.doubles(pattern.columns.length);
    this.volumes = heap.doubles(pointAt.length);
    pointAt.forEach((point, slot) => {
      forEachEntry(
        slot,
        (column, entry) => (this.conductances[findEntry(pattern, slot, column)] = conductances[entry]),
      );
      this.volumes[slot] = nodeVolumes[point] ?? 0;
      system.free[first + slot] = Number(point !== EMPTY);
    });
    // These equations are flows, so their norm is the root sum of squares of what they lose, over the inflow.
    system.space.weights.fill(1 / problem.inlets.reduce((sum, { flow }) => sum + extremesOf(flow).greatest, 0), first);
    this.traction = this.integrateTraction();
    this.inflow = new LinearTerms(system.matrix, (add) => {
      rows.interface.nodes.forEach((node, i) =>
        vectorAt(rows.interface.areaVectors, i).forEach((area, axis) => add(slotBehind[node], 4 * node + axis, -area)),
      );
    });
  }

  get slipCoefficient(): number {
    const { blood, permeability, slipCoefficient } = this.problem;
    return slipCoefficient ?? Math.sqrt(blood.viscosity / (this.scale * meanDiagonal(permeability.tensors[0])));
  }

  rescale(scale: number): void {
    this.scale = scale;
    this.writtenRate = NaN;
    if (this.problem.slipCoefficient === undefined) this.traction = this.integrateTraction();
  }

  /** At the tissue's points, from a state of the whole system. */
  pressures(state: Float64Array): Float64Array {
    return Float64Array.from(this.rows.slotOf, (slot) => state[slot]);
  }

  addTerms(withJacobian: boolean): void {
    const { pool, state, history, residual, free, rateFactor, capacitors } = this.system;
    // A search for a steady state leaves storage out, as it does the outlets' capacitors.
    const storativity = capacitors === 'charging' ? this.problem.storativity : 0;
    const own = [state, history, residual].map((values) => values.subarray(4 * this.rows.firstRow));
    const operator: KernelArgument[] = [
      this.volumes.length,
      this.rowStart,
      this.columns,
      this.conductances,
      this.volumes,
    ];
    pool.run('assembleDarcy', ...operator, this.scale, storativity, rateFactor, ...own);
    this.inflow.addToResidual(state, residual);
    this.traction.addToResidual(state, residual);
    if (!withJacobian) return;
    this.traction.addToMatrix(free);
    const rate = storativity * rateFactor;
    if (!(Math.abs(rate - this.writtenRate) <= 1e-9 * rate)) this.writeRows(rate);
  }

  private writeRows(rate: number): void {
    const { matrix, free } = this.system;
    const { rowStart, columns, conductances, volumes, scale } = this;
    const { firstRow } = this.rows;
    const placeOf = (row: number, column: number): number =>
      matrix.blockAt(firstRow + (row >> 2), firstRow + (column >> 2)) + 4 * (column & 3) + (row & 3);
    matrix.values.fill(0, 16 * matrix.rowStart[firstRow]);
    for (let row = 0; row < volumes.length; row++) {
      for (let entry = rowStart[row]; entry < rowStart[row + 1]; entry++)
        matrix.values[placeOf(row, columns[entry])] = scale * conductances[entry];
      matrix.values[placeOf(row, row)] += free[4 * firstRow + row] ? rate * volumes[row] : 1;
    }
    this.inflow.addToMatrix(free);
    this.writtenRate = rate;
  }

  /** ∫ (p_tissue n + α u_τ)·v, with what completes the cells' terms to the stress T = μ(∇u + ∇uᵀ) − pI. */
  private integrateTraction(): LinearTerms {
    const { blood } = this.problem;
    const { interface: boundary, slotBehind } = this.rows;
    const friction = this.slipCoefficient;
    return new LinearTerms(this.system.matrix, (add) => {
      for (const face of facesOf(boundary)) addTransposedStress(face, blood.viscosity, add);
      boundary.nodes.forEach((node, k) => {
        const areaVector = vectorAt(boundary.areaVectors, k);
        const normal = normalize(areaVector);
        for (let i = 0; i < 3; i++) {
          add(4 * node + i, slotBehind[node], areaVector[i]);
          add(4 * node + i, 4 * node + 3, -areaVector[i]);
          for (let j = 0; j < 3; j++)
            add(4 * node + i, 4 * node + j, friction * boundary.areas[k] * (Number(i === j) - normal[i] * normal[j]));
        }
      });
    });
  }
}
