import type { TetMesh } from '../../app/model/mesh.ts';
import { addScaled, pointAt, type Vec3 } from '../../app/model/vec3.ts';
import { groupByKey, type Graph } from '../algebra/graph.ts';
import { PointTree } from '../geometry/point-tree.ts';

export interface SectionMean {
  mean: number;
  /** How many cells the section cuts. */
  cells: number;
}

/** Means of one nodal field over many sections. Each spreads from its centre, and so visits only the cells that it cuts. */
export class SectionMeans {
  readonly nodes: PointTree;
  private readonly mesh: Pick<TetMesh, 'points' | 'tets'>;
  private readonly field: ArrayLike<number>;
  private readonly cornersAt: Graph;
  /** The last section to have visited each. */
  private readonly seenNodes: Int32Array;
  private readonly seenCells: Int32Array;
  private sections = 0;
  /** x, y, z and the field, at each corner of the polygon in one cell. */
  private readonly polygon = new Float64Array(16);
  private readonly heights = new Float64Array(4);
  private area = 0;
  private integral = 0;

  constructor(mesh: Pick<TetMesh, 'points' | 'tets'>, field: ArrayLike<number>) {
    this.mesh = mesh;
    this.field = field;
    this.nodes = new PointTree(mesh.points);
    this.cornersAt = groupByKey(mesh.tets, field.length);
    this.seenNodes = new Int32Array(field.length);
    this.seenCells = new Int32Array(mesh.tets.length / 4);
  }

  /** Over the piece of the plane around `center`, out to about `reach` (mm). Off the mesh, the nearest node's value. */
  over(center: Vec3, normal: Vec3, reach: number): SectionMean {
    const { mesh, cornersAt, seenNodes, seenCells, heights } = this;
    const { points, tets } = mesh;
    const [[x, y, z], [nx, ny, nz]] = [center, normal];
    const section = ++this.sections;
    const queue = [0, -0.05, 0.05].map((shift) => this.nodes.nearest(addScaled(center, normal, shift * reach)));
    let cells = 0;
    this.area = this.integral = 0;
    for (const node of queue) {
      for (let entry = cornersAt.rowStart[node]; entry < cornersAt.rowStart[node + 1]; entry++) {
        const cell = cornersAt.columns[entry] >> 2;
        if (seenCells[cell] === section) continue;
        seenCells[cell] = section;
        for (let corner = 0; corner < 4; corner++) {
          const at = 3 * tets[4 * cell + corner];
          heights[corner] = (points[at] - x) * nx + (points[at + 1] - y) * ny + (points[at + 2] - z) * nz;
        }
        if (!this.cut(cell)) continue;
        cells++;
        for (let corner = 0; corner < 4; corner++) {
          const next = tets[4 * cell + corner];
          if (seenNodes[next] === section || heights[corner] >= 0) continue;
          seenNodes[next] = section;
          const [px, py, pz] = pointAt(points, next);
          if ((px - x) ** 2 + (py - y) ** 2 + (pz - z) ** 2 - heights[corner] ** 2 < reach ** 2) queue.push(next);
        }
      }
    }
    return { mean: this.area > 0 ? this.integral / this.area : this.field[queue[0]], cells };
  }

  /** Adds the polygon that the plane cuts from a cell, if there is one. */
  private cut(cell: number): boolean {
    const { mesh, field, heights, polygon } = this;
    let end = 0;
    for (let below = 0; below < 4; below++) {
      if (heights[below] >= 0) continue;
      for (let above = 0; above < 4; above++) {
        if (heights[above] < 0) continue;
        const share = heights[below] / (heights[below] - heights[above]);
        const from = mesh.tets[4 * cell + below];
        const to = mesh.tets[4 * cell + above];
        for (let axis = 0; axis < 3; axis++)
          polygon[end++] = (1 - share) * mesh.points[3 * from + axis] + share * mesh.points[3 * to + axis];
        polygon[end++] = (1 - share) * field[from] + share * field[to];
      }
    }
    // A quadrilateral's corners come in the order of a triangle strip.
    for (let first = 0; first + 12 <= end; first += 4) this.addTriangle(first);
    return end > 0;
  }

  private addTriangle(first: number): void {
    const { polygon: p } = this;
    let squared = 0;
    for (let axis = 0; axis < 3; axis++) {
      const i = first + axis;
      const j = first + ((axis + 1) % 3);
      squared += ((p[i + 4] - p[i]) * (p[j + 8] - p[j]) - (p[j + 4] - p[j]) * (p[i + 8] - p[i])) ** 2;
    }
    const area = Math.sqrt(squared) / 2;
    this.area += area;
    this.integral += (area * (p[first + 3] + p[first + 7] + p[first + 11])) / 3;
  }
}
