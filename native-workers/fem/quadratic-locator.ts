import { addScaled, cross, distance, dot, pointAt, scale, subtract, type Vec3 } from '../../app/model/vec3.ts';
import type { QuadraticMesh } from '../../app/model/wall-mesh.ts';
import { BoxTree } from '../geometry/box-tree.ts';
import { cornerCount, EDGES } from './quadratic.ts';

/** In barycentric terms. */
const TOLERANCE = 1e-9;
const MOST_ITERATIONS = 12;
/** The cells whose curved map is inverted for one point. */
const MOST_CANDIDATES = 16;

/** A cell, and barycentric coordinates in it. One or more are negative for a point outside. */
export interface Place {
  cell: number;
  at: number[];
}

/** x(λ) = origin + Σ λₖ₊₁ sides[k] + Σ λₐ λ_b bulges[ab] */
interface CellMap {
  origin: Vec3;
  sides: Vec3[];
  duals: Vec3[];
  bulges: Vec3[];
}

/** The rows of the inverse of the matrix with these columns. A triangle's third is the z axis. */
function dualsOf([u, v, w]: Vec3[]): Vec3[] {
  const third = w ?? [0, 0, 1];
  const first = cross(v, third);
  const factor = 1 / dot(u, first);
  const duals = [scale(first, factor), scale(cross(third, u), factor)];
  if (w) duals.push(scale(cross(u, v), factor));
  return duals;
}

/** Moves barycentric coordinates by an offset in space, and returns the largest change. */
function advance(at: number[], duals: Vec3[], offset: Vec3): number {
  let largest = 0;
  for (let k = 0; k < duals.length; k++) {
    const change = dot(duals[k], offset);
    at[k + 1] += change;
    at[0] -= change;
    largest = Math.max(largest, Math.abs(change));
  }
  return largest;
}

const excessOf = ({ at }: Place): number => -Math.min(at[0], at[1], at[2], at[3] ?? 1);

/** Finds points in curved quadratic cells. */
export class QuadraticLocator {
  private readonly edges: [number, number][];
  private readonly maps: CellMap[];
  private readonly tree: BoxTree;

  constructor({ points, cells, size }: QuadraticMesh) {
    const corners = cornerCount(size);
    this.edges = EDGES[size];
    this.tree = new BoxTree(points, cells, size);
    this.maps = Array.from({ length: cells.length / size }, (_, cell) => {
      const nodes = Array.from(cells.subarray(size * cell, size * (cell + 1)), (node) => pointAt(points, node));
      const sides = nodes.slice(1, corners).map((corner) => subtract(corner, nodes[0]));
      const bulges = this.edges.map(([a, b], edge) =>
        addScaled(addScaled(scale(nodes[corners + edge], 4), nodes[a], -2), nodes[b], -2),
      );
      return { origin: nodes[0], sides, duals: dualsOf(sides), bulges };
    });
  }

  /** The cell that holds a point, or else the nearby one that it is least outside of. */
  locate(point: Vec3): Place {
    const candidates = this.straightPlaces(point).sort((a, b) => excessOf(a) - excessOf(b));
    let best: Place | undefined;
    for (const candidate of candidates.slice(0, MOST_CANDIDATES)) {
      const place = this.bend(candidate, point);
      if (place && excessOf(place) < TOLERANCE) return place;
      if (place && (!best || excessOf(place) < excessOf(best))) best = place;
    }
    return best ?? candidates[0];
  }

  /** The point's place in each nearby cell, were that straight. */
  private straightPlaces(point: Vec3): Place[] {
    const places: Place[] = [];
    let [reach, least] = [Infinity, Infinity];
    this.tree.searchNear(...point, reach, (cell) => {
      const { origin, duals } = this.maps[cell];
      const place = { cell, at: duals.length === 3 ? [1, 0, 0, 0] : [1, 0, 0] };
      advance(place.at, duals, subtract(point, origin));
      places.push(place);
      if (excessOf(place) < least) {
        least = excessOf(place);
        const total = place.at.reduce((sum, share) => sum + Math.max(0, share), 0);
        const inside = place.at.map((share) => Math.max(0, share) / total);
        reach = Math.min(reach, distance(point, this.positionOf(cell, inside)));
      }
      return reach ** 2;
    });
    return places;
  }

  private positionOf(cell: number, at: number[]): Vec3 {
    const { origin, sides, bulges } = this.maps[cell];
    const straight = sides.reduce((sum, side, k) => addScaled(sum, side, at[k + 1]), origin);
    return this.edges.reduce((sum, [a, b], edge) => addScaled(sum, bulges[edge], at[a] * at[b]), straight);
  }

  /** Newton's method for x(λ) = point. Far outside a curved cell there may be no solution. */
  private bend({ cell, at: straight }: Place, point: Vec3): Place | undefined {
    const { sides, bulges } = this.maps[cell];
    const at = [...straight];
    for (let iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
      const tangents = sides.map((side, k) =>
        this.edges.reduce((sum, [a, b], edge) => {
          const slope =
            (Number(a === k + 1) - Number(a === 0)) * at[b] + (Number(b === k + 1) - Number(b === 0)) * at[a];
          return slope ? addScaled(sum, bulges[edge], slope) : sum;
        }, side),
      );
      // The error is about the square of the last change.
      if (advance(at, dualsOf(tangents), subtract(point, this.positionOf(cell, at))) ** 2 < TOLERANCE / 1000)
        return { cell, at };
    }
    return undefined;
  }
}
