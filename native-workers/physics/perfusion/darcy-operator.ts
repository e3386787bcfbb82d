import type { TissueMesh } from '../../../app/model/kidney.ts';
import { findEntry, type Graph } from '../../algebra/graph.ts';
import { measureCell } from '../../fem/cells.ts';
import { nodeGraph } from '../../fem/solver-order.ts';
import type { Permeability } from './problem.ts';

/** −∇·K∇ on P1 tetrahedra, in the numbering of the tissue's mesh (SI). */
export class DarcyOperator {
  readonly graph: Graph;
  /** ∫ ∇Nᵢ·K∇Nⱼ for each entry of the graph. The flow from j to i is then entry · (pᵢ − pⱼ). */
  readonly conductances: Float64Array;
  /** ∫ N at each node. */
  readonly nodeVolumes: Float64Array;
  private readonly tets: Int32Array;
  /** Twelve a cell: V K∇N of each vertex. */
  private readonly fluxes: Float32Array;

  constructor({ points, tets }: Pick<TissueMesh, 'points' | 'tets'>, { tensors, ofCell }: Permeability) {
    this.tets = tets;
    this.graph = nodeGraph(tets, points.length / 3);
    this.conductances = new Float64Array(this.graph.columns.length);
    this.nodeVolumes = new Float64Array(points.length / 3);
    this.fluxes = new Float32Array(3 * tets.length);
    const [edge, cell] = [new Float64Array(9), new Float64Array(16)];
    for (let tet = 0; tet < tets.length / 4; tet++) {
      measureCell(points, tets, tet, edge, cell);
      const [xx, yy, zz, xy, xz, yz] = tensors[ofCell?.[tet] ?? 0];
      const volume = cell[12];
      for (let a = 0; a < 4; a++) {
        const node = tets[4 * tet + a];
        const gx = volume * cell[3 * a],
          gy = volume * cell[3 * a + 1],
          gz = volume * cell[3 * a + 2];
        const x = xx * gx + xy * gy + xz * gz,
          y = xy * gx + yy * gy + yz * gz,
          z = xz * gx + yz * gy + zz * gz;
        const at = 12 * tet + 3 * a;
        this.fluxes[at] = x;
        this.fluxes[at + 1] = y;
        this.fluxes[at + 2] = z;
        this.nodeVolumes[node] += volume / 4;
        for (let b = 0; b < 4; b++) {
          this.conductances[findEntry(this.graph, node, tets[4 * tet + b])] +=
            x * cell[3 * b] + y * cell[3 * b + 1] + z * cell[3 * b + 2];
        }
      }
    }
  }

  /** −scale · K∇p at each node, as the mean over its cells by volume; packed x, y, z. */
  velocity(pressure: ArrayLike<number>, scale: number): Float32Array {
    const { tets, fluxes, nodeVolumes } = this;
    const velocity = new Float32Array(3 * nodeVolumes.length);
    for (let first = 0; first < tets.length; first += 4) {
      for (let axis = 0; axis < 3; axis++) {
        let flux = 0;
        for (let corner = first + 1; corner < first + 4; corner++)
          flux += fluxes[3 * corner + axis] * (pressure[tets[first]] - pressure[tets[corner]]);
        for (let corner = first; corner < first + 4; corner++)
          velocity[3 * tets[corner] + axis] += (scale * flux) / (4 * nodeVolumes[tets[corner]]);
      }
    }
    return velocity;
  }
}
