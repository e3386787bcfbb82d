import { addScaled, scale, type Vec3 } from '../../../app/model/vec3.ts';
import { WALL_TISSUES } from '../../../app/model/wall-mesh.ts';
import { TriangleTree } from '../../geometry/triangle-tree.ts';
import type { EditableSurface, Triangle } from '../editable-surface.ts';
import { stackPrisms } from '../mesh-builder.ts';
import { Trouble } from '../trouble.ts';
import type { WallAnatomy } from './anatomy.ts';
import { stackBands, fittedDepths, totalDepth, type Band } from './bands.ts';
import { plaqueDepths } from './plaque-depths.ts';
import { cornersOf, Posts, trianglesAt } from './posts.ts';
import { layerCounts, type WallMeshSettings } from './resolution.ts';
import { healthyWall, thicknessInRadii, type HealthyWall } from './thickness.ts';

const MOST_REPAIRS = 16;

/** What stands on each vertex of a surface. */
export interface Layout {
  triangles: Triangle[];
  healthy: HealthyWall;
  bands: Band[];
  posts: Posts;
}

/** Linear tetrahedra. The first points are the surface's vertices. */
export interface Layers {
  points: Float64Array;
  tets: Int32Array;
  /** By point: its vertex, and how far along that one's post it is. */
  feet: number[];
  heights: number[];
  /** By vertex: its point on the outer surface. */
  tops: number[];
  /** By cell: the place of its triangle among those given, and then as in `WallMesh`. */
  bases: number[];
  tissues: Uint8Array;
  plaqueOf: Uint8Array;
  capOf: Uint8Array;
}

export function layOut(
  surface: EditableSurface,
  normals: Vec3[],
  anatomy: WallAnatomy,
  settings: WallMeshSettings,
): Layout {
  const { shape } = settings;
  const vertices = surface.numbered();
  const lumenWall = new TriangleTree(anatomy.lumen.wall);
  const healthy = healthyWall(vertices, anatomy, shape, lumenWall);
  const counts = layerCounts(settings, thicknessInRadii(shape, healthy.radii));
  const along = (outward: Vec3[]): Layout => {
    const plaques = plaqueDepths(vertices, outward, anatomy, shape.plaques, lumenWall);
    const bands = stackBands(vertices, healthy.thicknesses, plaques, shape, counts);
    const planned = vertices.map(({ index }) => totalDepth(bands, index));
    const posts = new Posts(surface, normals, planned, anatomy.lumen.openings);
    return { triangles: [...surface.triangles], healthy, bands, posts };
  };
  const first = along(normals);
  if (shape.plaques.every((plaque) => 'region' in plaque)) return first;
  // Posts lean in a throat, and an image must be read where they go.
  return along(first.posts.directions.map((direction, vertex) => scale(direction, first.posts.slant(vertex))));
}

/** Prisms over some triangles, in tetrahedra. Where a band runs out its levels share a point, and a prism has fewer cells. */
export function extrude({ bands, posts }: Layout, triangles: Triangle[]): Layers {
  const points = posts.vertices.flatMap(({ position }) => position);
  const feet = posts.vertices.map(({ index }) => index);
  const heights = feet.map(() => 0);
  const columns = feet.map((foot) => [foot]);
  for (const { index, position } of cornersOf(triangles)) {
    const column = columns[index];
    fittedDepths(bands, posts, index).forEach((depth, band) => {
      for (let layer = 0; layer < bands[band].layers; layer++) {
        const below = column.at(-1)!;
        column.push(depth > 0 ? feet.length : below);
        if (depth === 0) continue;
        feet.push(index);
        heights.push(heights[below] + (depth * posts.slant(index)) / bands[band].layers);
        points.push(...addScaled(position, posts.directions[index], heights.at(-1)!));
      }
    });
  }
  const bandAt = bands.flatMap((band) => Array<Band>(band.layers).fill(band));
  const [tets, bases, tissues, plaqueOf, capOf]: number[][] = [[], [], [], [], []];
  triangles.forEach(({ corners: [p, q, r] }, base) => {
    const corners: Vec3 = [p.index, q.index, r.index];
    const lowest = bandAt.findIndex(({ plaque, depths }) => plaque && corners.some((corner) => depths[corner] > 0));
    const at = (vertex: number, level: number): number => columns[vertex][level];
    stackPrisms(corners, bandAt.length, at, (a, b, c, d, level) => {
      if (new Set([a, b, c, d]).size < 4) return;
      tets.push(a, b, c, d);
      bases.push(base);
      tissues.push(WALL_TISSUES.indexOf(bandAt[level].tissue));
      plaqueOf.push(bandAt[level].plaque ?? 0);
      capOf.push(level < lowest ? bandAt[lowest].plaque! : 0);
    });
  });
  return {
    points: Float64Array.from(points),
    tets: Int32Array.from(tets),
    feet,
    heights,
    tops: columns.map((column) => column.at(-1)!),
    bases,
    tissues: Uint8Array.from(tissues),
    plaqueOf: Uint8Array.from(plaqueOf),
    capOf: Uint8Array.from(capOf),
  };
}

/**
 * Thins the wall over the triangles that `unsound` picks from those it is given, until there are none. `ease` may
 * try something milder on them first, and says whether it did.
 */
export function repair(
  { triangles, posts }: Layout,
  unsound: (suspects: Triangle[], round: number) => Triangle[],
  ease?: (faulty: Triangle[], round: number) => boolean,
): void {
  for (let round = 0, faulty = unsound(triangles, 0); faulty.length > 0;) {
    const corners = cornersOf(faulty);
    if (round === MOST_REPAIRS) throw new Trouble('the wall folds over itself', corners);
    const changed = ease?.(faulty, round) ? corners : posts.thin(corners, (share) => 0.85 * share);
    faulty = unsound(trianglesAt(changed), ++round);
  }
}
