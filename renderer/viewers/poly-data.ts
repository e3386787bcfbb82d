import vtkDataArray from '@kitware/vtk.js/Common/Core/DataArray';
import vtkPolyData from '@kitware/vtk.js/Common/DataModel/PolyData';
import {
  add,
  addScaled,
  cross,
  distance,
  dot,
  norm,
  pointAt,
  scale,
  subtract,
  type Vec3,
} from '../../app/model/vec3.ts';

const SLACK = 1e-6;
const EDGE_ON = 1e-3;

export const valuesOf = (data: vtkPolyData, array: string): Float32Array =>
  (data.getPointData().getArrayByName(array)?.getData() as Float32Array | undefined) ?? new Float32Array();

export function addValues(
  data: vtkPolyData,
  name: string,
  values: Float32Array | Uint8Array,
  numberOfComponents = 1,
): void {
  data.getPointData().addArray(vtkDataArray.newInstance({ name, values, numberOfComponents }));
}

export const lengthsOf = (vectors: Float32Array): Float32Array =>
  new Float32Array(vectors.length / 3).map((_, point) => norm(pointAt(vectors, point)));

export const MM_PER_M = 1000;

/** The points, moved by any displacement (m) times a factor. */
export const movedPoints = (data: vtkPolyData, displacement: Float32Array, factor: number): Float32Array =>
  Float32Array.from(data.getPoints().getData(), (x, at) => x + factor * MM_PER_M * (displacement[at] ?? 0));

/** Shares the triangles and the arrays. */
export function movedBy(data: vtkPolyData, displacement: Float32Array, factor = 1): vtkPolyData {
  const moved = vtkPolyData.newInstance({ polys: data.getPolys(), pointData: data.getPointData() });
  moved.getPoints().setData(movedPoints(data, displacement, factor), 3);
  return moved;
}

/** `lines` lists, for each line, its number of points and then those points. */
export function polyLines(points: Float32Array, lines: ArrayLike<number>): vtkPolyData {
  const data = vtkPolyData.newInstance();
  data.getPoints().setData(points, 3);
  data.getLines().setData(Uint32Array.from(lines));
  return data;
}

/** The box around one thing or several. */
export function boxOf(...things: { getBounds(): number[] }[]): { center: Vec3; size: Vec3 } {
  const [left, right, front, back, bottom, top] = [0, 1, 2, 3, 4, 5].map((side) =>
    (side % 2 ? Math.max : Math.min)(...things.map((thing) => thing.getBounds()[side])),
  );
  const size: Vec3 = [right - left, back - front, top - bottom];
  return { center: addScaled([left, front, bottom], size, 0.5), size };
}

/** Visits a corner of each triangle, and its two sides from there. */
function forEachTriangle(data: vtkPolyData, visit: (corner: Vec3, u: Vec3, v: Vec3) => void): void {
  const [points, polys] = [data.getPoints().getData(), data.getPolys().getData()];
  for (let at = 0; at < polys.length; at += 4) {
    const [a, b, c] = [1, 2, 3].map((corner) => pointAt(points, polys[at + corner]));
    visit(a, subtract(b, a), subtract(c, a));
  }
}

/** Whether there are triangles, and all are seen edge on along an axis, as the walls of a slab are. */
export function isEdgeOn(data: vtkPolyData, axis: number): boolean {
  const [points, polys] = [data.getPoints().getData(), data.getPolys().getData()];
  for (let at = 0; at < polys.length; at += 4) {
    const [a, b, c] = [1, 2, 3].map((corner) => pointAt(points, polys[at + corner]));
    const normal = cross(subtract(b, a), subtract(c, a));
    if (Math.abs(normal[axis]) > EDGE_ON * norm(normal)) return false;
  }
  return polys.length > 0;
}

/** The side of a square, `count` of which have the area of the triangles. */
export function spacingFor(data: vtkPolyData, count: number): number {
  let area = 0;
  forEachTriangle(data, (_, u, v) => (area += norm(cross(u, v)) / 2));
  return Math.sqrt(area / count);
}

/** The centre of the triangle that lies nearest to the triangles' centroid, which may itself be off them. */
export function middleOf(data: vtkPolyData): Vec3 {
  const centers: Vec3[] = [];
  let [moment, total] = [[0, 0, 0] as Vec3, 0];
  forEachTriangle(data, (corner, u, v) => {
    const [center, area] = [addScaled(corner, add(u, v), 1 / 3), norm(cross(u, v))];
    centers.push(center);
    [moment, total] = [addScaled(moment, center, area), total + area];
  });
  const centroid = scale(moment, 1 / total);
  return centers.reduce((best, center) => (distance(center, centroid) < distance(best, centroid) ? center : best));
}

/** Where a ray passes through triangles, nearest first. */
export function hitsAlong(data: vtkPolyData, origin: Vec3, direction: Vec3): Vec3[] {
  const lengths: number[] = [];
  forEachTriangle(data, (corner, u, v) => {
    const [normal, offset] = [cross(u, v), subtract(origin, corner)];
    const [facing, moment] = [-dot(direction, normal), cross(offset, direction)];
    const [s, t, length] = [dot(v, moment) / facing, -dot(u, moment) / facing, dot(offset, normal) / facing];
    if (s >= -SLACK && t >= -SLACK && s + t <= 1 + SLACK && length > 0) lengths.push(length);
  });
  // A ray through an edge meets both of its triangles.
  return lengths
    .sort((a, b) => a - b)
    .filter((length, hit) => hit === 0 || length > (1 + SLACK) * lengths[hit - 1])
    .map((length) => addScaled(origin, direction, length));
}

/** For each point, the one that stands for its cube of a grid: the nearest to the cube's middle. */
export function representatives(points: ArrayLike<number>, spacing: number): Int32Array {
  const best = new Map<string, { point: number; gap: number }>();
  const cubes = Array.from({ length: points.length / 3 }, (_, point) => {
    const place = pointAt(points, point).map((coordinate) => coordinate / spacing) as Vec3;
    const cube = place.map(Math.round) as Vec3;
    const [key, gap] = [cube.join(), norm(subtract(place, cube))];
    if (gap < (best.get(key)?.gap ?? Infinity)) best.set(key, { point, gap });
    return key;
  });
  return Int32Array.from(cubes, (key) => best.get(key)!.point);
}

function withPolys(surface: vtkPolyData, polys: number[]): vtkPolyData {
  const data = vtkPolyData.newInstance({ points: surface.getPoints(), pointData: surface.getPointData() });
  data.getPolys().setData(Uint32Array.from(polys));
  return data;
}

/** About so many triangles, by vertex clustering. It shares the surface's points and their arrays. */
export function coarsened(surface: vtkPolyData, triangles: number): vtkPolyData {
  const standsFor = representatives(surface.getPoints().getData(), spacingFor(surface, triangles / 2.5));
  const polys = surface.getPolys().getData();
  const kept: number[] = [];
  for (let at = 0; at < polys.length; at += 4) {
    const [a, b, c] = [standsFor[polys[at + 1]], standsFor[polys[at + 2]], standsFor[polys[at + 3]]];
    if (a !== b && b !== c && c !== a) kept.push(3, a, b, c);
  }
  return withPolys(surface, kept);
}

/** The triangles of a surface, sorted by what `groupOf` says of their corners. */
export function grouped<Key>(
  surface: vtkPolyData,
  groupOf: (corners: number[], triangle: number) => Key,
): Map<Key, vtkPolyData> {
  const polys = surface.getPolys().getData();
  const triangles = Array.from({ length: polys.length / 4 }, (_, at) => [1, 2, 3].map((k) => polys[4 * at + k]));
  const groups = [...Map.groupBy(triangles, groupOf)];
  return new Map(
    groups.map(([key, group]) => [
      key,
      withPolys(
        surface,
        group.flatMap((corners) => [3, ...corners]),
      ),
    ]),
  );
}
