import type { Plaque } from '../../../app/model/case-wall-shape.ts';
import { InputError } from '../../../app/model/errors.ts';
import { addScaled, distance, pointAt, subtract, type Vec3 } from '../../../app/model/vec3.ts';
import { PointTree } from '../../geometry/point-tree.ts';
import type { TriangleTree } from '../../geometry/triangle-tree.ts';
import { inWallRegion } from '../../geometry/wall-region.ts';
import { average, neighboursOf, type Vertex } from '../editable-surface.ts';
import type { WallPlan } from '../wall-sizes.ts';
import type { WallAnatomy } from './anatomy.ts';
import { depthInImage, IMAGE_REACH, type Depth } from './image-depths.ts';
import { inLumenTest, wayOutOfLumen } from './plaque-in-lumen.ts';
import type { WallMeshSettings } from './resolution.ts';
import type { SurfaceSamples } from './smooth-lumen.ts';

/** Edges on a plaque are between these shares of the usual, so as to have `ACROSS` of them over its width. */
const [FINEST, COARSEST, ACROSS] = [0.25, 0.65, 7];
const MOST_PROBES = 30_000;
/** A painted plaque reaches its full thickness within this many thicknesses of its outline. */
const SHOULDER = 2;
const STEPS_ALONG_EDGE = 12;

type Painted = Extract<Plaque, { region: unknown }>;

export const plaqueField = (index: number): string => `wall.plaques[${index}]`;

function touchesNoWall(plaque: Plaque, index: number, isInLumen = false): InputError {
  const field = plaqueField(index);
  if (isInLumen)
    return new InputError(
      `${field}: its tissue lies inside the lumen, where no wall is grown. ${wayOutOfLumen(plaque)}`,
    );
  if ('region' in plaque)
    return new InputError(
      `${field}.region: it covers no wall, or too little to mesh. Enlarge it or move it onto the lumen's surface, and check source.frame and source.units.`,
    );
  if ('labels' in plaque)
    return new InputError(
      `${field}.labels: the label lies nowhere within ${IMAGE_REACH.labels.start} mm outside the lumen, or is too small to mesh. Check "label", and that the file belongs to this vessel.`,
    );
  return new InputError(
    `${field}.window: no tissue with values from ${plaque.window.join(' to ')} lies against the lumen and stands apart from the surroundings. Change the window, or paint the plaque with "region".`,
  );
}

function inRegion(points: Vec3[], { region }: Painted, index: number, { centerlines }: WallAnatomy): Uint8Array {
  try {
    return inWallRegion(Float64Array.from(points.flat()), region, centerlines);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(error.message.replace(/^walls/, `${plaqueField(index)}.region`));
  }
}

/** Shortens the edges on and beside the plaques, and refuses one that touches no wall. */
export function plaqueRefinement(
  { points, normals, areas }: SurfaceSamples,
  anatomy: WallAnatomy,
  { shape, coarsening = 1 }: WallMeshSettings,
  lumenWall: TriangleTree,
): WallPlan['refine'] {
  if (shape.plaques.length === 0) return undefined;
  const stride = Math.ceil(areas.length / MOST_PROBES);
  const probes = Array.from({ length: Math.floor(areas.length / stride) }, (_, i) => i * stride);
  const feet = probes.map((probe) => pointAt(points, probe));
  const footprints = shape.plaques.map((plaque, index) => {
    const painted = 'region' in plaque && inRegion(feet, plaque, index, anatomy);
    const covered = probes.filter((probe, i) =>
      painted ? painted[i] : depthInImage(plaque, anatomy.images![index]!, lumenWall, feet[i], pointAt(normals, probe)),
    );
    if (covered.length === 0) {
      const isInLumen = inLumenTest(plaque, index, anatomy);
      throw touchesNoWall(
        plaque,
        index,
        probes.some((probe, i) => isInLumen(feet[i], pointAt(normals, probe))),
      );
    }
    const width = Math.sqrt(stride * covered.reduce((sum, probe) => sum + areas[probe], 0));
    return {
      tree: new PointTree(covered.flatMap((probe) => pointAt(points, probe))),
      edge: (coarsening * width) / ACROSS,
    };
  });
  return (point, size) =>
    footprints.reduce(
      (least, { tree, edge }) =>
        tree.nearest(point, 0.7 * size) < 0 ? least : Math.min(least, COARSEST * size, Math.max(FINEST * size, edge)),
      size,
    );
}

/** A lens: the thickness rises as a parabola from the region's outline, which is found between the vertices. */
function paintedDepths(
  vertices: Vertex[],
  plaque: Painted,
  index: number,
  anatomy: WallAnatomy,
): (Depth | undefined)[] {
  const inside = inRegion(
    vertices.map(({ position }) => position),
    plaque,
    index,
    anatomy,
  );
  const crossing = vertices.flatMap((a) =>
    inside[a.index] ? neighboursOf(a).flatMap((b) => (inside[b.index] ? [] : [[a.position, b.position]])) : [],
  );
  const along = ([a, b]: Vec3[], steps: number): Vec3 => addScaled(a, subtract(b, a), steps / STEPS_ALONG_EDGE);
  const between = crossing.flatMap((edge) => Array.from({ length: STEPS_ALONG_EDGE }, (_, n) => along(edge, n + 0.5)));
  const flags = inRegion(between, plaque, index, anatomy);
  const outline = crossing.map((edge, i) =>
    along(
      edge,
      flags.subarray(i * STEPS_ALONG_EDGE, (i + 1) * STEPS_ALONG_EDGE).reduce((sum, flag) => sum + flag),
    ),
  );
  const tree = new PointTree(outline.flat());
  const insets = vertices.map(({ index: i, position }) => {
    if (!inside[i]) return 0;
    return outline.length > 0 ? distance(position, outline[tree.nearest(position)]) : Infinity;
  });
  const shoulder = Math.min(
    SHOULDER * plaque.thickness,
    insets.reduce((a, b) => Math.max(a, b)),
  );
  return insets.map((inset) => {
    const rise = Math.min(1, inset / shoulder);
    return rise > 0.02 ? { start: plaque.cap, thickness: plaque.thickness * rise * (2 - rise) } : undefined;
  });
}

/** Drops lone specks, and evens out the steps of the voxels. */
function evened(vertices: Vertex[], depths: (Depth | undefined)[], cap: number): (Depth | undefined)[] {
  return vertices.map((vertex) => {
    const own = depths[vertex.index];
    const around = neighboursOf(vertex).flatMap(({ index }) => depths[index] ?? []);
    if (!own || around.length < 2) return undefined;
    const mean = (key: keyof Depth): number => (2 * own[key] + average(around.map((depth) => depth[key]))) / 3;
    return { start: Math.max(cap, mean('start')), thickness: mean('thickness') };
  });
}

/** For each plaque, where it lies over each vertex. `outward` is the step that gains a unit of depth. */
export function plaqueDepths(
  vertices: Vertex[],
  outward: Vec3[],
  anatomy: WallAnatomy,
  plaques: Plaque[],
  lumenWall: TriangleTree,
): (Depth | undefined)[][] {
  return plaques.map((plaque, index) => {
    const inImage = ({ position, index: i }: Vertex): Depth | undefined =>
      depthInImage(plaque, anatomy.images![index]!, lumenWall, position, outward[i]);
    const depths =
      'region' in plaque
        ? paintedDepths(vertices, plaque, index, anatomy)
        : evened(vertices, vertices.map(inImage), plaque.cap);
    if (!depths.some(Boolean)) throw touchesNoWall(plaque, index);
    return depths;
  });
}
