import {
  addScaled,
  distance,
  dot,
  norm,
  normalize,
  perpendicularPair,
  scale,
  type Vec3,
} from '../../../app/model/vec3.ts';
import { PointTree } from '../../geometry/point-tree.ts';
import { midpoint, spanOf, tangential, triangleNormal, type EditableSurface } from '../editable-surface.ts';

/** Quadrature points on a surface, with packed positions and normals. */
export interface SurfaceSamples {
  points: Float64Array;
  normals: Float32Array;
  areas: Float32Array;
}

/** The longest edge of a piece of triangle that three samples stand for, in reaches. */
const LONGEST_PIECE = 0.35;
const TERMS = 6;

/** `reaches` are by vertex. */
function sampleSurface(surface: EditableSurface, reaches: number[]): SurfaceSamples {
  const [points, normals, areas]: number[][] = [[], [], []];
  const cover = (corners: Vec3[], normal: Vec3, longest: number): void => {
    const sides = corners.map((corner, k) => distance(corner, corners[(k + 1) % 3]));
    const first = sides.indexOf(Math.max(...sides));
    const [a, b, c] = [0, 1, 2].map((k) => corners[(first + k) % 3]);
    if (sides[first] > longest) {
      for (const end of [a, b]) cover([end, midpoint(a, b), c], normal, longest);
      return;
    }
    const center = addScaled(scale(midpoint(a, b), 2 / 3), c, 1 / 3);
    // Halfway from the centre to each corner is a rule of degree 2.
    const rule = sides[first] < longest / 3 ? [center] : corners.map((corner) => midpoint(center, corner));
    for (const point of rule) {
      points.push(...point);
      normals.push(...normal);
      areas.push(norm(spanOf(a, b, c)) / (2 * rule.length));
    }
  };
  for (const triangle of surface.triangles) {
    const { corners } = triangle;
    const longest = LONGEST_PIECE * Math.min(...corners.map(({ index }) => reaches[index]));
    cover(
      corners.map(({ position }) => position),
      triangleNormal(triangle),
      longest,
    );
  }
  return { points: Float64Array.from(points), normals: Float32Array.from(normals), areas: Float32Array.from(areas) };
}

/** Solves normal equations in place, from the upper triangle of rows that end in their right-hand side. */
function solveNormalEquations(rows: Float64Array): number[] {
  const width = TERMS + 1;
  for (let i = 0; i < TERMS; i++) {
    for (let j = i + 1; j < TERMS; j++) {
      const factor = rows[width * i + j] / rows[width * i + i];
      for (let k = j; k < width; k++) rows[width * j + k] -= factor * rows[width * i + k];
    }
  }
  const solution = Array<number>(TERMS).fill(0);
  for (let i = TERMS - 1; i >= 0; i--) {
    const known = solution.reduce((sum, value, k) => sum + value * rows[width * i + k], 0);
    solution[i] = (rows[width * i + TERMS] - known) / rows[width * i + i];
  }
  return solution;
}

/**
 * The lumen's wall without its facets and ripples, by moving least squares. A ripple of height e adds a bending stress
 * of 6 e / thickness times the hoop stress. The fit is quadratic and weighs by area, so it keeps the vessel's calibre.
 */
export class SmoothLumen {
  readonly samples: SurfaceSamples;
  private readonly tree: PointTree;

  /** `reaches` are the least that `project` will be given near each vertex. */
  constructor(surface: EditableSurface, reaches: number[]) {
    this.samples = sampleSurface(surface, reaches);
    this.tree = new PointTree(this.samples.points);
  }

  /** Moves a point, by `farthest` at most and normal to `plane` if that is given, onto a fit to the wall within `reach`. */
  project(start: Vec3, facing: Vec3, reach: number, farthest: number, plane?: Vec3): { position: Vec3; normal: Vec3 } {
    const near = this.tree.within(start, 1.05 * reach);
    let [position, normal, left] = [start, facing, farthest];
    for (let round = 0; round < 3; round++) {
      const fit = this.fit(near, position, normal, reach);
      if (!fit || dot(fit.normal, facing) < 0.5) break;
      const way = plane ? normalize(tangential(normal, plane)) : normal;
      const step = Math.max(-left, Math.min(left, fit.height / Math.max(0.3, dot(way, normal))));
      const isSettled = Math.abs(step) < 0.05 * reach && dot(fit.normal, normal) > 0.9998;
      [position, normal, left] = [addScaled(position, way, step), fit.normal, left - Math.abs(step)];
      if (isSettled && (round > 0 || Math.abs(step) < 0.005 * reach)) break;
    }
    return { position, normal };
  }

  /** The height over a point, and the normal there, of z = c · (1, x, y, x², xy, y²) with weights (1 − r²/reach²)⁴. */
  private fit(near: number[], origin: Vec3, up: Vec3, reach: number): { height: number; normal: Vec3 } | undefined {
    const { points, normals, areas } = this.samples;
    const [u, v] = perpendicularPair(up);
    const rows = new Float64Array(TERMS * (TERMS + 1));
    const terms = new Float64Array(TERMS + 1).fill(1);
    for (const sample of near) {
      const at = 3 * sample;
      const dx = (points[at] - origin[0]) / reach;
      const dy = (points[at + 1] - origin[1]) / reach;
      const dz = (points[at + 2] - origin[2]) / reach;
      const inside = 1 - dx * dx - dy * dy - dz * dz;
      // Wall that faces the other way is another vessel's, or the far side of a fork.
      const agreement = (normals[at] * up[0] + normals[at + 1] * up[1] + normals[at + 2] * up[2] + 0.2) / 0.6;
      if (inside <= 0 || agreement <= 0) continue;
      const weight = areas[sample] * inside * inside * inside * inside * Math.min(1, agreement);
      const x = (terms[1] = dx * u[0] + dy * u[1] + dz * u[2]);
      const y = (terms[2] = dx * v[0] + dy * v[1] + dz * v[2]);
      terms[3] = x * x;
      terms[4] = x * y;
      terms[5] = y * y;
      terms[6] = dx * up[0] + dy * up[1] + dz * up[2];
      for (let i = 0; i < TERMS; i++) {
        const weighted = weight * terms[i];
        for (let j = i; j <= TERMS; j++) rows[(TERMS + 1) * i + j] += weighted * terms[j];
      }
    }
    // A whole plane weighs π reach² / 5. With much less, the fit would be an extrapolation.
    if (rows[0] < 0.1 * reach * reach) return undefined;
    for (let i = 1; i < TERMS; i++) rows[(TERMS + 2) * i] += 1e-7 * rows[0];
    const [height, alongU, alongV] = solveNormalEquations(rows);
    return { height: height * reach, normal: normalize(addScaled(addScaled(up, u, -alongU), v, -alongV)) };
  }
}
