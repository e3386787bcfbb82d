import type { BlockMatrix } from '../../../algebra/block-matrix.ts';

/** A term's forces on one facet's nodes, from their positions and their (u, p). All have four values a node. */
export type FacetLaw = (positions: Float64Array, state: Float64Array, forces: Float64Array) => void;

/** For differences (m, m/s, Pa). The laws are linear, or nearly, in any one value. */
const POSITION_STEP = 1e-8;
const STATE_STEPS = [1e-7, 1e-7, 1e-7, 1];

/** A term on facets that move, with its derivatives by differences. */
export class FacetTerms {
  private readonly facets: Int32Array;
  private readonly size: number;
  private readonly law: FacetLaw;
  /** Of the facet in hand. */
  private readonly positions: Float64Array;
  private readonly state: Float64Array;
  private readonly forces: Float64Array;
  private readonly changed: Float64Array;

  constructor(facets: Int32Array, size: number, law: FacetLaw) {
    this.facets = facets;
    this.size = size;
    this.law = law;
    [this.positions, this.state, this.forces, this.changed] = [0, 1, 2, 3].map(() => new Float64Array(4 * size));
  }

  /** `derivatives` gain those by the state and by the positions. */
  addTo(residual: Float64Array, positions: Float64Array, state: Float64Array, derivatives?: BlockMatrix[]): void {
    const { facets, size, forces } = this;
    for (let first = 0; first < facets.length; first += size) {
      for (let at = 0; at < 4 * size; at++) {
        const slot = 4 * facets[first + (at >> 2)] + (at & 3);
        this.positions[at] = positions[slot];
        this.state[at] = state[slot];
      }
      this.law(this.positions, this.state, forces.fill(0));
      for (let at = 0; at < 4 * size; at++) residual[4 * facets[first + (at >> 2)] + (at & 3)] += forces[at];
      if (derivatives) this.differentiate(facets.subarray(first, first + size), derivatives);
    }
  }

  /** Both matrices have one pattern. */
  private differentiate(nodes: Int32Array, [byState, byPosition]: BlockMatrix[]): void {
    nodes.forEach((column, b) => {
      const blocks = nodes.map((row) => byState.blockAt(row, column));
      for (let j = 0; j < 4; j++) this.addColumn(this.state, 4 * b + j, STATE_STEPS[j], byState, blocks);
      for (let j = 0; j < 3; j++) this.addColumn(this.positions, 4 * b + j, POSITION_STEP, byPosition, blocks);
    });
  }

  private addColumn(input: Float64Array, at: number, step: number, { values }: BlockMatrix, blocks: Int32Array): void {
    const { forces, changed } = this;
    const kept = input[at];
    input[at] += step;
    this.law(this.positions, this.state, changed.fill(0));
    input[at] = kept;
    for (let i = 0; i < forces.length; i++)
      values[blocks[i >> 2] + 4 * (at & 3) + (i & 3)] += (changed[i] - forces[i]) / step;
  }
}
