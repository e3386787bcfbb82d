import { InputError } from '../../app/model/errors.ts';
import { arrayAt, type Plane } from '../../app/model/review.ts';
import { dot, norm, pointAt, subtract } from '../../app/model/vec3.ts';
import { encodeVtp, type NamedArrays } from '../formats/vtk-writer.ts';
import { edgeKey } from '../geometry/topology.ts';
import { cellCenter, FACE_CORNERS } from '../meshing/tetrahedra.ts';
import { anatomyOf } from './enclosure.ts';
import { interpolate, interpolateVector, type Stencil } from './locator.ts';
import type { Cells, SolvedRun } from './solved-run.ts';

export const heightsAbove = (points: Float64Array, { at, normal }: Plane): Float64Array =>
  new Float64Array(points.length / 3).map((_, node) => dot(subtract(pointAt(points, node), at), normal));

/** The cells that have corners on both sides of the plane. */
export function crossedCells({ tets }: Cells, heights: Float64Array): number[] {
  const crossed: number[] = [];
  for (let cell = 0; 4 * cell < tets.length; cell++) {
    let below = 0;
    for (let corner = 0; corner < 4; corner++) below += Number(heights[tets[4 * cell + corner]] < 0);
    if (below % 4 !== 0) crossed.push(cell);
  }
  return crossed;
}

/** The polygon cut from each of some cells. Its corners lie on the cell's edges, and are shared with its neighbours. */
export function slice(
  { tets }: Cells,
  heights: Float64Array,
  cells: number[],
): { corners: Stencil[]; polygons: number[][] } {
  const corners: Stencil[] = [];
  const onEdge = new Map<number, number>();
  const cornerOn = (low: number, high: number): number => {
    const [key, share] = [edgeKey(low, high), heights[low] / (heights[low] - heights[high])];
    if (!onEdge.has(key)) onEdge.set(key, corners.push({ nodes: [low, high], weights: [1 - share, share] }) - 1);
    return onEdge.get(key)!;
  };
  const polygons = cells.map((cell) => {
    const sides = Object.groupBy(tets.subarray(4 * cell, 4 * cell + 4), (node) => (heights[node] < 0 ? 'low' : 'high'));
    const polygon = sides.low!.flatMap((low) => sides.high!.map((high) => cornerOn(low, high)));
    return polygon.length === 3 ? polygon : [polygon[0], polygon[1], polygon[3], polygon[2]];
  });
  return { corners, polygons };
}

const vectorsAt = (corners: Stencil[], values: Float64Array): Float32Array =>
  Float32Array.from(corners.flatMap((corner) => interpolateVector(corner, values)));

const lengthsOf = (vectors: Float32Array): Float32Array =>
  new Float32Array(vectors.length / 3).map((_, point) => norm(pointAt(vectors, point)));

export const triangulated = (polygons: number[][]): Int32Array =>
  Int32Array.from(polygons.flatMap(([a, b, c, d]) => (d === undefined ? [a, b, c] : [a, b, c, a, c, d])));

/** A plane's section through the anatomy, at rest, with the velocity, speed, pressure and any displacement of every frame. */
export function cutFlow(run: SolvedRun, plane: Plane): Uint8Array {
  const cells = run.cells();
  const anatomy = anatomyOf(run);
  const heights = heightsAbove(cells.points, plane);
  const kept = crossedCells(cells, heights).filter((cell) =>
    anatomy.contains(cellCenter(cells.points, cells.tets, cell)),
  );
  const { corners, polygons } = slice(cells, heights, kept);
  const pointData: NamedArrays = {};
  run.mapFrames(({ velocity, pressure, displacement }, frame) => {
    const vectors = vectorsAt(corners, velocity);
    const pressures = Float32Array.from(corners, (corner) => interpolate(corner, pressure));
    pointData[arrayAt('Velocity', frame)] = { values: vectors, components: 3 };
    pointData[arrayAt('Speed', frame)] = { values: lengthsOf(vectors), components: 1 };
    pointData[arrayAt('Pressure', frame)] = { values: pressures, components: 1 };
    if (displacement)
      pointData[arrayAt('Displacement', frame)] = { values: vectorsAt(corners, displacement), components: 3 };
  });
  return encodeVtp({ points: vectorsAt(corners, cells.points), triangles: triangulated(polygons), pointData });
}

const isOfPerfusion = ({ summary }: SolvedRun): boolean => !!summary.kidneys && !summary.twoPhase;

/** A plane's section through the kidneys' tissue, with its cycle means. The Darcy velocity has the names of frame 0. */
export function cutTissue(run: SolvedRun, plane: Plane): Uint8Array {
  if (!isOfPerfusion(run)) throw new InputError('This run has no tissue: it is not a perfusion study.');
  const tissue = run.grid('tissue.vtu');
  const heights = heightsAbove(tissue.points, plane);
  const { corners, polygons } = slice(tissue, heights, crossedCells(tissue, heights));
  const velocity = vectorsAt(corners, tissue.atPoints('DarcyVelocity'));
  const sampled = (array: string, sample = interpolate): NamedArrays[string] => {
    const values = tissue.atPoints(array);
    return { values: Float32Array.from(corners, (corner) => sample(corner, values)), components: 1 };
  };
  const pointData = {
    [arrayAt('Velocity', 0)]: { values: velocity, components: 3 },
    [arrayAt('Speed', 0)]: { values: lengthsOf(velocity), components: 1 },
    Pressure: sampled('Pressure'),
    Perfusion: sampled('Perfusion'),
    // A number between those of two territories would name a third.
    Territory: sampled('Territory', ({ nodes, weights }, ids) => ids[nodes[Number(weights[1] > weights[0])]]),
  };
  return encodeVtp({ points: vectorsAt(corners, tissue.points), triangles: triangulated(polygons), pointData });
}

/** The outer faces of some cells. */
function skinOf({ tets }: Cells, cells: number[]): number[] {
  const outer = new Map<string, number[]>();
  for (const cell of cells) {
    for (let side = 0; side < 4; side++) {
      const face = [0, 1, 2].map((corner) => tets[4 * cell + FACE_CORNERS[3 * side + corner]]);
      const key = face.toSorted().join();
      if (!outer.delete(key)) outer.set(key, face);
    }
  }
  return [...outer.values()].flat();
}

/**
 * The whole cells that a plane passes through, so that they show their true shapes: the outer faces of that slab.
 * Each region has points of its own, with the array `Region`.
 */
export function cutMesh(run: SolvedRun, plane: Plane): Uint8Array {
  const mesh = run.grid('mesh.vtu');
  const regionOf = isOfPerfusion(run) ? mesh.inCells('Region') : undefined;
  const slabs = Map.groupBy(crossedCells(mesh, heightsAbove(mesh.points, plane)), (cell) => regionOf?.[cell] ?? 1);
  const [nodes, regions, triangles]: number[][] = [[], [], []];
  for (const [region, cells] of slabs) {
    const numbers = new Map<number, number>();
    for (const node of skinOf(mesh, cells)) {
      if (!numbers.has(node)) {
        numbers.set(node, nodes.push(node) - 1);
        regions.push(region);
      }
      triangles.push(numbers.get(node)!);
    }
  }
  return encodeVtp({
    points: Float32Array.from(nodes.flatMap((node) => pointAt(mesh.points, node))),
    triangles: Int32Array.from(triangles),
    pointData: { Region: { values: Uint8Array.from(regions), components: 1 } },
  });
}
