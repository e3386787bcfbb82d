import type { Lumen, Surface } from '../../../app/model/anatomy.ts';
import { ComputationError } from '../../../app/model/errors.ts';
import {
  add,
  addScaled,
  describePoint,
  norm,
  normalize,
  pointAt,
  scale,
  subtract,
  type Vec3,
} from '../../../app/model/vec3.ts';
import type { QuadraticMesh } from '../../../app/model/wall-mesh.ts';
import { EDGES, withMidEdgeNodes } from '../../fem/quadratic.ts';
import { cellCenter } from '../../fem/quadratic-geometry.ts';
import { edgeKey } from '../../geometry/topology.ts';
import { TriangleTree } from '../../geometry/triangle-tree.ts';
import {
  average,
  edgeBetween,
  edgeLength,
  EditableSurface,
  midpoint,
  neighboursOf,
  NO_OPENING,
  vertexNormal,
  type Vertex,
} from '../editable-surface.ts';
import type { WallAnatomy } from '../wall/anatomy.ts';
import { quadratureVolumes } from '../wall/curved-cells.ts';
import { SmoothLumen } from '../wall/smooth-lumen.ts';

/** By `edgeKey` of a surface's points: how far an edge's middle stands off the straight line. */
export type Bows = Map<number, Vec3>;

/** Of the smoothing, and of the farthest that it moves a point, in edge lengths. */
const [REACH, FARTHEST] = [1.2, 0.15];
/** The least Jacobian at a quadrature point over the mean, above which a linear one is positive even at the corners. */
const SOUND = 0.56;
const MOST_ROUNDS = 12;

/** Moves the points of a coarse lumen onto the true one, smoothed. A polygon under pressure would bend at every corner. */
export function smoothOnto(coarse: Lumen, { lumen }: WallAnatomy): Bows {
  const surface = EditableSurface.ofLumen(coarse);
  const pointOf = new Map<Vertex, number>();
  [...surface.triangles].forEach(({ corners }, t) =>
    corners.forEach((vertex, k) => pointOf.set(vertex, coarse.wall.triangles[3 * t + k])),
  );
  const spacings: number[] = [];
  for (const [vertex, point] of pointOf)
    spacings[point] = average(neighboursOf(vertex).map((other) => edgeLength(vertex, other)));

  const [fine, tree] = [EditableSurface.ofLumen(lumen), new TriangleTree(coarse.wall)];
  const spacingNear = ({ position }: Vertex): number =>
    spacings[coarse.wall.triangles[3 * tree.closestPoint(position).triangle]];
  const smooth = new SmoothLumen(
    fine,
    fine.numbered().map((vertex) => REACH * spacingNear(vertex)),
  );
  const between = (a: Vertex, b: Vertex): Vec3 => {
    const spacing = (spacings[pointOf.get(a)!] + spacings[pointOf.get(b)!]) / 2;
    const isOnRim = a === b ? a.opening !== NO_OPENING : !edgeBetween(a, b)!.right;
    const normal = normalize(add(vertexNormal(a), vertexNormal(b)));
    const plane = isOnRim ? lumen.openings[a.opening].normal : undefined;
    return smooth.project(midpoint(a.position, b.position), normal, REACH * spacing, FARTHEST * spacing, plane)
      .position;
  };
  for (const [vertex, point] of pointOf) coarse.wall.points.set((vertex.position = between(vertex, vertex)), 3 * point);
  const bows: Bows = new Map();
  for (const [a, point] of pointOf) {
    for (const b of neighboursOf(a).filter((other) => pointOf.get(other)! > point))
      bows.set(edgeKey(point, pointOf.get(b)!), subtract(between(a, b), midpoint(a.position, b.position)));
  }
  return bows;
}

/** Linear cells of blood and wall. `feet` has the point of `surface` on which each point stands, or −1 within the blood. */
export interface LinearCells {
  points: Float64Array;
  tets: Int32Array;
  feet: Int32Array;
  surface: Surface;
}

/** Bends the wall's edges, at every depth, as those of its inner surface. Where a cell would fold, they are bent less. */
export function curveAlongWall({ points, tets, feet, surface }: LinearCells, bows: Bows): QuadraticMesh {
  const offsetOf = (node: number): Vec3 => subtract(pointAt(points, node), pointAt(surface.points, feet[node]));
  const posts: Vec3[] = [];
  feet.forEach((foot, node) => {
    if (foot >= 0) posts[foot] = normalize(offsetOf(node));
  });
  const keyOf = (p: number, q: number): number => edgeKey(feet[p], feet[q]);
  const shares = new Map([...bows.keys()].map((key) => [key, 1]));
  const middleOf = (p: number, q: number): Vec3 | undefined => {
    const bow = bows.get(keyOf(p, q));
    if (!bow) return undefined;
    const [from, to] = [offsetOf(p), offsetOf(q)];
    const post = scale(normalize(add(posts[feet[p]], posts[feet[q]])), (norm(from) + norm(to)) / 2);
    const bend = add(bow, subtract(post, midpoint(from, to)));
    return addScaled(midpoint(pointAt(points, p), pointAt(points, q)), bend, shares.get(keyOf(p, q))!);
  };
  for (let round = 1; ; round++) {
    const { size, points: nodes, cells } = withMidEdgeNodes(points, tets, 4, middleOf);
    const mesh = { size, points: nodes, cells };
    const volumes = quadratureVolumes(mesh);
    const folded = [...Array(tets.length / 4).keys()].filter((cell) => {
      const own = [...volumes.subarray(4 * cell, 4 * cell + 4)];
      return !(Math.min(...own) > SOUND * Math.abs(average(own)));
    });
    if (folded.length === 0) return mesh;
    if (round === MOST_ROUNDS) {
      const place = describePoint(cellCenter(mesh, folded[0]));
      throw new ComputationError(
        `No curved cells fit the wall at ${place}. Give a smaller mesh.size, or use partitioned coupling.`,
      );
    }
    const keys = folded.flatMap((cell) => EDGES[10].map(([a, b]) => keyOf(tets[4 * cell + a], tets[4 * cell + b])));
    for (const key of new Set(keys)) if (shares.has(key)) shares.set(key, round < 6 ? 0.6 * shares.get(key)! : 0);
  }
}
