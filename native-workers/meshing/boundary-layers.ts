import { addScaled, cross, dot, norm, normalize, scale, subtract, type Vec3 } from '../../app/model/vec3.ts';
import {
  meanOf,
  neighboursOf,
  NO_OPENING,
  spanOf,
  tangential,
  triangleNormal,
  triangleShape,
  vertexNormal,
  type EditableSurface,
  type Vertex,
} from './editable-surface.ts';
import { Trouble } from './trouble.ts';
import { blur, limitSlope } from './vertex-values.ts';
import type { WallPlan } from './wall-sizes.ts';

/** The layers take at most these fractions of the radius, and of the way to the opposite wall. */
const OF_RADIUS = 0.3;
const OF_DEPTH = 0.25;
/** Most that their thickness changes for each unit of distance along the wall. */
const SLOPE = 0.3;
/** Least `prismSoundness` that needs no thinning, and least that can be used at all. */
const SOUND = 0.2;
export const USABLE = 0.02;

/**
 * The least volume of any tetrahedron that the prism between two triangles could be split into, relative to that in a
 * right prism. Volumes are linear along each of the prism's three posts, so a positive value holds for every layer.
 */
export function prismSoundness(outer: Vec3[], inner: Vec3[]): number {
  const base = norm(spanOf(outer[0], outer[1], outer[2]));
  let least = Infinity;
  for (let k = 0; k < 3; k++) {
    const post = normalize(subtract(outer[k], inner[k]));
    for (const b of [outer[(k + 1) % 3], inner[(k + 1) % 3]]) {
      for (const c of [outer[(k + 2) % 3], inner[(k + 2) % 3]]) {
        least = Math.min(least, dot(post, cross(subtract(b, outer[k]), subtract(c, outer[k]))) / base);
      }
    }
  }
  return least || 0;
}

/** The least cosine between a direction and some triangles' normals. */
export const clearanceOf = (normals: Vec3[], direction: Vec3): number =>
  normals.reduce((least, normal) => Math.min(least, dot(normal, direction)), 1);

/** Leaning from `start` towards the triangle that it clears least converges on the direction that clears them all best. */
export function clearingDirection(normals: Vec3[], start: Vec3, constrain: (direction: Vec3) => Vec3): Vec3 {
  let best = constrain(start);
  for (let step = 2, trial = best; step < 20 && clearanceOf(normals, best) < 0.7; step++) {
    const worst = normals.reduce((a, b) => (dot(a, trial) < dot(b, trial) ? a : b));
    trial = constrain(addScaled(trial, worst, 1 / step));
    if (clearanceOf(normals, trial) > clearanceOf(normals, best)) best = trial;
  }
  return best;
}

/** Outward directions, smoothed so that neighbours do not cross, and in the opening's plane on a rim. */
function layerDirections(vertices: Vertex[], { lumen }: WallPlan): Vec3[] {
  const constrain = ({ opening }: Vertex, direction: Vec3): Vec3 =>
    normalize(opening === NO_OPENING ? direction : tangential(direction, lumen.openings[opening].normal));
  const faceNormals = vertices.map((vertex) => vertex.triangles.map(triangleNormal));
  const clearance = ({ index }: Vertex, direction: Vec3): number => clearanceOf(faceNormals[index], direction);

  let directions = vertices.map((vertex) =>
    clearingDirection(faceNormals[vertex.index], vertexNormal(vertex), (direction) => constrain(vertex, direction)),
  );
  const around = vertices.map((vertex) => [
    vertex,
    ...(vertex.curve.length === 2 ? vertex.curve : neighboursOf(vertex)),
  ]);
  for (let round = 0; round < 5; round++) {
    directions = vertices.map((vertex) => {
      const own = directions[vertex.index];
      const mean = constrain(vertex, meanOf(around[vertex.index].map((other) => directions[other.index])));
      return clearance(vertex, mean) >= Math.min(0.6, clearance(vertex, own)) ? mean : own;
    });
  }
  return directions;
}

/**
 * Moves every vertex to the inner side of the boundary layers, keeping where it was as its `wallPoint`. Returns the
 * vertices where the layers had to be made less than half as thick as planned.
 */
export function retreatFromWall(surface: EditableSurface, plan: WallPlan): Vertex[] {
  const vertices = surface.numbered();
  const directions = layerDirections(vertices, plan);
  const inSizes = plan.resolution.layerHeights.reduce((sum, height) => sum + height);
  const planned = blur(
    vertices,
    vertices.map(({ size, radius }) => Math.min(inSizes * size, OF_RADIUS * radius)),
    2,
  );
  const lengths = vertices.map((vertex) => {
    const { index, position, size } = vertex;
    const slant = Math.max(0.7, dot(directions[index], vertexNormal(vertex)));
    const depth = plan.trueWall.depthFrom(position, scale(directions[index], -1), 0.25 * size);
    return Math.min(planned[index] / slant, OF_DEPTH * depth) * (plan.history.failuresNear(position) === 1 ? 0.7 : 1);
  });
  const innerPoint = ({ position, index }: Vertex): Vec3 => addScaled(position, directions[index], -lengths[index]);
  const holds = (corners: Vertex[], soundness: number): boolean => {
    const outer = corners.map((corner) => corner.position);
    const inner = corners.map(innerPoint);
    if (prismSoundness(outer, inner) < soundness) return false;
    const turn = dot(normalize(spanOf(outer[0], outer[1], outer[2])), normalize(spanOf(inner[0], inner[1], inner[2])));
    return soundness < SOUND || (turn > 0.75 && triangleShape(inner) > 0.6 * triangleShape(outer));
  };

  let suspects = [...surface.triangles];
  for (let round = 0; round < 10 && suspects.length > 0; round++) {
    const before = round === 0 ? [] : [...lengths];
    if (round > 0) for (const { index } of new Set(suspects.flatMap(({ corners }) => corners))) lengths[index] *= 0.75;
    limitSlope(vertices, lengths, SLOPE);
    const changed = vertices.filter(({ index }) => lengths[index] !== before[index]);
    suspects = [...new Set(changed.flatMap((v) => v.triangles))].filter(({ corners }) => !holds(corners, SOUND));
  }
  const inverted = suspects.filter(({ corners }) => !holds(corners, USABLE)).map(({ corners }) => corners[0]);
  if (inverted.length > 0) throw new Trouble('the wall folds over itself', inverted);

  for (const vertex of vertices) [vertex.wallPoint, vertex.position] = [vertex.position, innerPoint(vertex)];
  return vertices.filter(({ index }) => lengths[index] < 0.5 * planned[index]);
}
