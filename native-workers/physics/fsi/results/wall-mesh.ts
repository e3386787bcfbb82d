import type { Surface } from '../../../../app/model/anatomy.ts';
import { FLUID, type FsiMesh } from '../../../../app/model/fsi-mesh.ts';
import { normalize, pointAt, type Vec3 } from '../../../../app/model/vec3.ts';
import type { WallMesh } from '../../../../app/model/wall-mesh.ts';
import { cellCenter } from '../../../fem/quadratic-geometry.ts';
import { subCells } from '../../../fem/refinement.ts';
import { areaVector, triangleCenter } from '../../../geometry/measure.ts';
import { TriangleTree } from '../../../geometry/triangle-tree.ts';
import type { CoupledMesh } from '../monolithic/mesh.ts';
import { facetsWhere, INTERFACE, repeatEach, UNTAGGED } from '../monolithic/surfaces.ts';
import { QuadraticSlab } from './slab.ts';

/** As for a grown wall: in √(r t), and of the way to the wall that is farthest from a support. */
const [DISTURBED, MOST_LEFT_OUT] = [2, 0.4];

/** What a coupled mesh does not tell of its wall. */
export interface WallMarks {
  /** The vessel's (mm). */
  radius: number;
  /** The number, from 1, of the aneurysm at a point of the inner surface, or 0. */
  sacAt?(point: Vec3): number;
  /** As in `WallMesh`, but for each cell of the coarsest mesh, blood included. */
  plaqueOf?: Uint8Array;
  capOf?: Uint8Array;
}

const flattened = (points: Float64Array, faces: Int32Array): Surface => ({
  points,
  triangles: subCells(points, faces, 6),
});

/** By node of the inner surface: the way through the solid along its normal, which in a leaflet ends in blood again. */
function depthsBehind(inner: Surface, outer: Surface): Float64Array {
  const tree = new TriangleTree({
    points: inner.points,
    triangles: Int32Array.from([...inner.triangles, ...outer.triangles]),
  });
  const [sums, counts] = [0, 1].map(() => new Float64Array(inner.points.length / 3));
  const far = outer.triangles.length > 0 ? new TriangleTree(outer) : undefined;
  for (let face = 0; face < inner.triangles.length / 3; face++) {
    const center = triangleCenter(inner, face);
    const hit = tree.castRay(center, normalize(areaVector(inner, face)), Infinity, (other) => other !== face);
    const depth = Math.min(hit?.distance ?? Infinity, far?.closestPoint(center).distance ?? Infinity);
    if (depth === Infinity) continue;
    for (const node of pointAt(inner.triangles, face))
      [sums[node], counts[node]] = [sums[node] + depth, counts[node] + 1];
  }
  return sums.map((sum, node) => sum / (counts[node] || 1));
}

/**
 * The finest level's solid as results have it; that of a plane is a slab. `samples` then gives the plane's quadrature
 * point for each of the slab's.
 */
export function wallMeshOf(
  given: FsiMesh,
  { solid, patches, dimensions }: CoupledMesh,
  marks: WallMarks,
  depth: number,
): { mesh: WallMesh; samples?: number[] } {
  const slab = dimensions === 2 ? new QuadraticSlab(solid, depth) : undefined;
  const { points, cells } = slab?.mesh ?? solid;
  const facesWhere = (wanted: (patch: number) => boolean): Int32Array => {
    const facets = facetsWhere(solid.surface, wanted);
    return slab?.sidesOver(facets) ?? facets;
  };
  const turned = [0, 2, 1, 5, 4, 3];
  const inner = facesWhere((patch) => patch === INTERFACE).map((_, i, faces) => faces[i - (i % 6) + turned[i % 6]]);
  const outer = facesWhere((patch) => patch === UNTAGGED);
  const [wet, held] = [inner, facesWhere((patch) => patches[patch]?.kind === 'fixed')].map(
    (faces) => new TriangleTree(flattened(points, faces)),
  );
  const footOf = new Int32Array(points.length / 3).map((_, node) => {
    const { triangle, weights } = wet.closestPoint(pointAt(points, node));
    return wet.surface.triangles[3 * triangle + weights.indexOf(Math.max(...weights))];
  });
  const depths = depthsBehind(wet.surface, flattened(points, outer));
  const sacs = footOf.map((foot, node) => (foot === node ? (marks.sacAt?.(pointAt(points, node)) ?? 0) : 0));

  const count = cells.length / 10;
  const byCell = (values?: Uint8Array): Uint8Array => {
    const own = (values ?? given.regions.map(() => 0)).filter((_, cell) => given.regions[cell] !== FLUID);
    return Uint8Array.from(repeatEach(own, count / own.length));
  };
  const gaps = Float64Array.from(
    { length: count },
    (_, cell) => held.closestPoint(cellCenter({ points, cells, size: 10 }, cell)).distance,
  );
  const most = MOST_LEFT_OUT * gaps.reduce((a, b) => Math.max(a, b));
  const reachOf = (cell: number): number => DISTURBED * Math.sqrt(marks.radius * depths[footOf[cells[10 * cell]]]);
  const mesh: WallMesh = {
    points,
    size: 10,
    cells,
    tissues: byCell(given.regions),
    directions: solid.directions.length > 0 ? solid.directions : new Float32Array(6 * count),
    inner,
    outer,
    ends: [],
    footOf,
    thickness: Float32Array.from(footOf, (foot) => depths[foot]),
    sacOf: Uint8Array.from(footOf, (foot) => sacs[foot]),
    plaqueOf: byCell(marks.plaqueOf),
    capOf: byCell(marks.capOf),
    nearEnd: Uint8Array.from(gaps, (gap, cell) => Number(gap < Math.min(most, reachOf(cell)))),
  };
  return { mesh, samples: slab?.samples };
}
