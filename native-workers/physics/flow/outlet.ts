import type { Reals } from '../../parallel/heap.ts';
import type { BlockMatrix } from '../../algebra/block-matrix.ts';
import type { Boundary } from '../../fem/boundary.ts';
import { LinearTerms, type AddTerm } from '../../fem/linear-terms.ts';
import type { EndProfile } from './end-profile.ts';
import { addPressureTraction, addTransposedStress, facesOf, type Face } from './face-terms.ts';
import type { Outlet } from './problem.ts';

/** β: the least for which reverse flow brings in no more energy than the expected flow would. */
const BACKFLOW = 0.5;

/** In an outlet's own node: the pressure on its capacitor, and the pressure that it applies. */
export const CAPACITOR = 0;
export const PRESSURE = 3;

/** What an outlet's terms read and write. */
export interface Equations {
  state: Float64Array;
  history: Float64Array;
  residual: Float64Array;
  matrix: BlockMatrix;
  /** 1 for an unknown, 0 for a prescribed value. */
  free: Reals;
  /** μ − μ∞ by cell; empty for Newtonian blood. */
  excessViscosity: Reals;
  /** That of the convection term, and so 0 in Stokes flow. */
  convectedDensity: number;
  /** ẋ = rateFactor · x + history */
  rateFactor: number;
  /** In the heap, four values a node, where the mesh moves. */
  meshVelocity?: Float64Array;
  /** Into all inlets together. */
  inflow: number;
  time: number;
  /** `held` keeps each capacitor's present pressure; `full` gives it its steady one. */
  capacitors: 'charging' | 'held' | 'full';
}

/**
 * The traction μ ∂u/∂n − p n = −P n on an outlet. P is an unknown in a node of its own, joined to the outlet's nodes, so
 * that every condition is implicit and the matrix, its factors and the coarse space all see it.
 */
export class OutletCondition {
  outlet: Outlet;
  readonly boundary: Boundary;
  readonly node: number;
  /** The developed flow toward which reverse flow is drawn; rest if absent. */
  expected?: EndProfile;
  /** Divides the pressure equation so that it stays a flow whatever the resistance is. */
  private readonly impedance: number;
  private readonly faces: Face[];
  private readonly cellOfFace: Int32Array;
  private readonly traction: LinearTerms;
  private readonly equations: Equations;

  constructor(
    outlet: Outlet,
    boundary: Boundary,
    node: number,
    impedance: number,
    cellOfFace: Int32Array,
    equations: Equations,
  ) {
    this.outlet = outlet;
    this.boundary = boundary;
    this.node = node;
    this.impedance = impedance;
    this.equations = equations;
    this.faces = facesOf(boundary);
    this.cellOfFace = cellOfFace;
    this.traction = new LinearTerms(equations.matrix, (add) =>
      this.faces.forEach((face) => addPressureTraction(face, add)),
    );
  }

  addTerms(withJacobian: boolean): void {
    const { state, residual, free } = this.equations;
    this.traction.addToResidual(state, residual);
    if (withJacobian) this.traction.addToMatrix(free);
    this.addNodeTerms(withJacobian);
    this.addOwnEquation(withJacobian);
    if (this.equations.excessViscosity.length) this.removeTransposedStress(withJacobian);
  }

  /** Records the capacitor's pressure once a step is solved. */
  finishStep(): void {
    const { state } = this.equations;
    const { offset, slope } = this.capacitorLaw();
    state[4 * this.node + CAPACITOR] = offset + slope * this.boundary.flux(state);
  }

  /** P_c = offset + slope · Q, by the same time formula as the flow. */
  private capacitorLaw(): { offset: number; slope: number } {
    const { condition } = this.outlet;
    if ('fraction' in condition) return { offset: 0, slope: 0 };
    const { rateFactor, history, state, capacitors } = this.equations;
    if (capacitors === 'held') return { offset: state[4 * this.node + CAPACITOR], slope: 0 };
    const decayTime = capacitors === 'full' ? 0 : condition.distal * condition.capacitance;
    const divisor = 1 + decayTime * rateFactor;
    const offset = (condition.distalPressure - decayTime * history[4 * this.node + CAPACITOR]) / divisor;
    return { offset, slope: condition.distal / divisor };
  }

  /** pressureFactor · P − flowFactor · Q = right */
  private addOwnEquation(withJacobian: boolean): void {
    const { state, residual, matrix, free, inflow } = this.equations;
    const { boundary, node } = this;
    const { condition } = this.outlet;
    let [pressureFactor, flowFactor] = [0, 1];
    let right: number;
    if ('fraction' in condition) right = -condition.fraction * inflow;
    else {
      const { offset, slope } = this.capacitorLaw();
      const resistance = condition.proximal + slope;
      pressureFactor = 1 / (resistance + this.impedance);
      flowFactor = resistance * pressureFactor;
      right = offset * pressureFactor;
    }
    residual[4 * node + PRESSURE] =
      pressureFactor * state[4 * node + PRESSURE] - flowFactor * boundary.flux(state) - right;
    if (!withJacobian) return;
    matrix.values[matrix.blockAt(node, node) + 5 * PRESSURE] = pressureFactor;
    boundary.nodes.forEach((column, i) => {
      if (!free[4 * column]) return;
      const block = matrix.blockAt(node, column);
      for (let j = 0; j < 3; j++)
        matrix.values[block + 4 * j + PRESSURE] = -flowFactor * boundary.areaVectors[3 * i + j];
    });
  }

  /**
   * ∫ P n·v, and the backflow term β ρ ∫ s (u − u_expected)·v, by nodal quadrature. s is the greater of the two inward
   * speeds, or 0: with that of u alone the term could fall as u grows, and a step could have two solutions.
   */
  private addNodeTerms(withJacobian: boolean): void {
    const { state, residual, matrix, free, convectedDensity: density, time } = this.equations;
    const { nodes, areas, areaVectors } = this.boundary;
    const expectedSpeeds = this.expected?.speedsAt(time);
    const surplus = [0, 0, 0];
    nodes.forEach((row, k) => {
      const expectedInflow = (expectedSpeeds?.[k] ?? 0) * areas[k];
      let inflow = 0;
      for (let i = 0; i < 3; i++) inflow -= areaVectors[3 * k + i] * state[4 * row + i];
      const drag = BACKFLOW * density * Math.max(0, inflow, expectedInflow);
      for (let i = 0; i < 3; i++) {
        surplus[i] = state[4 * row + i] + (expectedInflow * areaVectors[3 * k + i]) / areas[k] ** 2;
        residual[4 * row + i] += state[4 * this.node + PRESSURE] * areaVectors[3 * k + i] + drag * surplus[i];
      }
      if (!withJacobian || !free[4 * row]) return;
      const [own, coupling] = [matrix.blockAt(row, row), matrix.blockAt(row, this.node)];
      const slope = inflow > Math.max(0, expectedInflow) ? BACKFLOW * density : 0;
      for (let i = 0; i < 3; i++) {
        matrix.values[coupling + 4 * PRESSURE + i] = areaVectors[3 * k + i];
        matrix.values[own + 5 * i] += drag;
        for (let j = 0; j < 3; j++) matrix.values[own + 4 * j + i] -= slope * surplus[i] * areaVectors[3 * k + j];
      }
    });
  }

  /** −∫ (μ − μ∞)(∇uᵀn)·v, so that developed flow leaves undisturbed. */
  private removeTransposedStress(withJacobian: boolean): void {
    const { state, residual, matrix, free, excessViscosity } = this.equations;
    const add: AddTerm = (row, column, value) => {
      residual[row] += value * state[column];
      if (withJacobian && free[row])
        matrix.values[matrix.blockAt(row >> 2, column >> 2) + 4 * (column & 3) + (row & 3)] += value;
    };
    this.faces.forEach((face, i) => addTransposedStress(face, -excessViscosity[this.cellOfFace[i]], add));
  }
}
