import { WALL_TISSUES } from '../../../app/model/wall-mesh.ts';
import { cellPoints, cornerCount, EDGES } from '../../fem/quadratic.ts';
import { pointStride } from '../../fem/quadratic-geometry.ts';
import { eigenvalues, type Hessian } from '../../imaging/hessian.ts';
import type { WallSystem } from './system.ts';

export interface StressMeasures {
  vonMises: Float32Array;
  /** The greatest. */
  principal: Float32Array;
}

/** Of tensors packed xx, yy, zz, xy, xz, yz. */
export function measureStresses(tensors: Float64Array): StressMeasures {
  const [vonMises, principal] = [0, 1].map(() => new Float32Array(tensors.length / 6));
  const tensor: Hessian = [0, 0, 0, 0, 0, 0];
  for (let i = 0; i < vonMises.length; i++) {
    for (let n = 0; n < 6; n++) tensor[n] = tensors[6 * i + n];
    const [low, middle, high] = eigenvalues(tensor);
    vonMises[i] = Math.sqrt(((high - middle) ** 2 + (middle - low) ** 2 + (high - low) ** 2) / 2);
    principal[i] = high;
  }
  return { vonMises, principal };
}

/** Cauchy's stress in a solid. */
export class Stresses {
  /** At the quadrature points, as `measureStresses` takes them. */
  readonly tensors: Float64Array;
  readonly volumes: Float32Array;
  private readonly system: WallSystem;

  constructor(system: WallSystem) {
    const { cells, pool, problem } = system;
    const stride = pointStride(problem.mesh.size);
    this.system = system;
    this.volumes = new Float32Array(cells.points.length / stride).map((_, point) => cells.points[stride * point]);
    this.tensors = pool.heap.doubles(6 * this.volumes.length);
  }

  /** Takes in the system's present state. */
  evaluate(): void {
    const { system, tensors } = this;
    const corners = cornerCount(system.problem.mesh.size);
    system.assemble(undefined, tensors);
    // These laws are all but incompressible with no pressure unknown, so their mean stress swings from point to point of a cell.
    for (let cell = 0; cell < system.cells.count; cell++) {
      if (!('epsilon1' in system.cells.materialOf(cell))) continue;
      const own = tensors.subarray(6 * corners * cell, 6 * corners * (cell + 1));
      const means = Array.from({ length: corners }, (_, q) => (own[6 * q] + own[6 * q + 1] + own[6 * q + 2]) / 3);
      const level = means.reduce((sum, mean) => sum + mean / corners, 0);
      for (let at = 0; at < own.length; at++) if (at % 6 < 3) own[at] += level - means[Math.floor(at / 6)];
    }
  }

  /** Stress jumps between tissues, so each is averaged alone, and a node takes the greatest. */
  atNodes(): StressMeasures {
    const { tissues } = this.system.problem.mesh;
    const present = WALL_TISSUES.flatMap((_, tissue) => (tissues.includes(tissue) ? [tissue] : []));
    const measures = present.map((tissue) => measureStresses(this.tensorsAtNodes(tissue)));
    const greatest = (name: keyof StressMeasures): Float32Array =>
      measures[0][name].map((_, node) =>
        measures.reduce(
          (most, of) => (of[name][node] <= most || Number.isNaN(of[name][node]) ? most : of[name][node]),
          NaN,
        ),
      );
    return { vonMises: greatest('vonMises'), principal: greatest('principal') };
  }

  /** The mean over a tissue's cells of the linear field through each one's points; NaN at a node that none has. */
  tensorsAtNodes(tissue: number): Float64Array {
    const { tensors, volumes } = this;
    const { points, size, cells, tissues } = this.system.problem.mesh;
    const corners = cornerCount(size);
    const [near, far] = cellPoints(size)[0];
    const ends = [...Array.from({ length: corners }, (_, corner) => [corner, corner]), ...EDGES[size]];
    const sums = new Float64Array(2 * points.length);
    const weights = new Float64Array(points.length / 3);
    tissues.forEach((own, cell) => {
      if (own !== tissue) return;
      const [first, weight] = [6 * corners * cell, volumes[corners * cell]];
      for (let a = 0; a < size; a++) weights[cells[size * cell + a]] += weight;
      for (let n = 0; n < 6; n++) {
        let total = 0;
        for (let q = 0; q < corners; q++) total += tensors[first + 6 * q + n];
        for (let a = 0; a < size; a++) {
          const between = (tensors[first + 6 * ends[a][0] + n] + tensors[first + 6 * ends[a][1] + n]) / 2;
          sums[6 * cells[size * cell + a] + n] += (weight * (between - far * total)) / (near - far);
        }
      }
    });
    return sums.map((sum, i) => sum / weights[Math.floor(i / 6)]);
  }
}
