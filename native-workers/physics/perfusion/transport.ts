import { allNodes } from '../../algebra/breadth-first.ts';
import type { DarcyOperator } from './darcy-operator.ts';

const MOST_SWEEPS = 300;
const TOLERANCE = 1e-4;

/** Carries nodal values along a steady Darcy flow, by upwinding on the flows along the mesh's edges, which balance at each node. */
class Upwind {
  private readonly operator: DarcyOperator;
  /** Into each row's node, by entry; 0 where it leaves. */
  private readonly inflows: Float64Array;
  private readonly totals: Float64Array;
  private readonly order: Int32Array;

  /** The flow runs down `potential`, and `sources` enter at the nodes. */
  constructor(operator: DarcyOperator, potential: Float64Array, sources: Float64Array) {
    const { graph, conductances } = operator;
    this.operator = operator;
    this.inflows = new Float64Array(conductances.length);
    this.totals = sources.slice();
    potential.forEach((own, node) => {
      for (let entry = graph.rowStart[node]; entry < graph.rowStart[node + 1]; entry++) {
        this.inflows[entry] = Math.max(0, conductances[entry] * (own - potential[graph.columns[entry]]));
        this.totals[node] += this.inflows[entry];
      }
    });
    this.order = allNodes(potential.length).sort((a, b) => potential[b] - potential[a]);
  }

  /**
   * total inflow · x = gain + Σ inflow · x upstream. One sweep downhill would solve it, but an obtuse cell sends a little
   * flow uphill.
   */
  carry(gains: Float64Array, floor: number): Float64Array {
    const { rowStart, columns } = this.operator.graph;
    const { inflows, totals, order } = this;
    const values = new Float64Array(gains.length);
    for (let sweep = 0, settled = false; sweep < MOST_SWEEPS && !settled; sweep++) {
      settled = true;
      for (const node of order) {
        if (totals[node] === 0) continue;
        let sum = gains[node];
        for (let entry = rowStart[node]; entry < rowStart[node + 1]; entry++)
          sum += inflows[entry] * values[columns[entry]];
        const value = sum / totals[node];
        if (value - values[node] > TOLERANCE * (value + floor)) settled = false;
        values[node] = value;
      }
    }
    return values;
  }
}

export interface Territories {
  /** At each node, the feeder that gives most of its blood, or −1 if none reaches it. */
  feederOf: Int32Array;
  /** For each feeder (m³). Tissue with mixed blood is shared in proportion. */
  volumes: number[];
  /** At each node: flow over volume (1/s). */
  perfusion: Float64Array;
  /** Each feeder's share of a node's blood. */
  shares: Float32Array[];
}

function positivePart(size: number, sources: Map<number, number>[], sign: number): Float64Array {
  const values = new Float64Array(size);
  for (const patch of sources) for (const [node, flow] of patch) values[node] += Math.max(0, sign * flow);
  return values;
}

/**
 * Follows each feeder's blood through the tissue. Local perfusion is the flow of the stream tube through a point over that
 * tube's volume, which is 1 over the time from artery to vein at Darcy's speed. Upwinding blurs that time, so each territory
 * is then scaled to carry its feeder's flow. `pressure` includes any scale of the operator.
 */
export function findTerritories(
  operator: DarcyOperator,
  pressure: Float64Array,
  feeders: Map<number, number>[],
  drains: Map<number, number>[],
): Territories {
  const { nodeVolumes } = operator;
  const size = nodeVolumes.length;
  const forward = new Upwind(operator, pressure, positivePart(size, feeders, 1));
  const backward = new Upwind(
    operator,
    pressure.map((value) => -value),
    positivePart(size, drains, -1),
  );
  const shares = feeders.map((feeder) => Float32Array.from(forward.carry(positivePart(size, [feeder], 1), 1)));
  const feederOf = new Int32Array(size).map((_, node) => {
    const total = shares.reduce((sum, share) => sum + share[node], 0);
    if (total === 0) return -1;
    for (const share of shares) share[node] /= total;
    return shares.reduce((best, share, feeder) => (share[node] > shares[best][node] ? feeder : best), 0);
  });
  const toVein = backward.carry(nodeVolumes, 0);
  const rates = forward.carry(nodeVolumes, 0).map((time, node) => (feederOf[node] < 0 ? 0 : 1 / (time + toVein[node])));
  const integral = (share: Float32Array, values?: Float64Array): number =>
    nodeVolumes.reduce((sum, volume, node) => sum + volume * share[node] * (values?.[node] ?? 1), 0);
  const factors = feeders.map((feeder, k) => {
    const flow = [...feeder.values()].reduce((sum, value) => sum + value);
    return flow > 0 ? flow / integral(shares[k], rates) : 0;
  });
  return {
    feederOf,
    volumes: shares.map((share) => integral(share)),
    perfusion: rates.map((rate, node) => rate * shares.reduce((sum, share, k) => sum + share[node] * factors[k], 0)),
    shares,
  };
}
