import { InputError } from '../../../app/model/errors.ts';
import type { ReportProgress } from '../../../app/model/progress.ts';
import { add, describePoint, norm, normalize, subtract, type Vec3 } from '../../../app/model/vec3.ts';
import { describePlace } from '../../geometry/branch-measures.ts';
import { edgeKey } from '../../geometry/topology.ts';
import {
  average,
  edgeBetween,
  edgeLength,
  EditableSurface,
  midpoint,
  neighboursOf,
  NO_OPENING,
  triangleSpan,
  vertexNormal,
  type Vertex,
} from '../editable-surface.ts';
import { remeshWall } from '../mesh-wall.ts';
import { relax } from '../remesh.ts';
import { roundOffWrinkles } from '../repair-wall.ts';
import { sizedSac } from '../sac-sizes.ts';
import { inscribedSpheres } from '../spheres.ts';
import type { TroubleHistory } from '../trouble.ts';
import { TrueWall } from '../true-wall.ts';
import { blur, limitSlope } from '../vertex-values.ts';
import { assignSizes, type WallPlan } from '../wall-sizes.ts';
import type { WallAnatomy } from './anatomy.ts';
import { plaqueRefinement } from './plaque-depths.ts';
import {
  layerCounts,
  requireSolvable,
  stretchFor,
  surfaceResolution,
  unknownsOver,
  type WallMeshSettings,
} from './resolution.ts';
import { SmoothLumen } from './smooth-lumen.ts';
import { thicknessInRadii } from './thickness.ts';

/** The least and the most reach of the smoothing, in radii. The least takes out the facets of a 24-sided tube. */
const [LEAST_REACH, MOST_REACH] = [0.5, 0.7];
/** Curvature adds about this many triangles to those of the nominal sizes. */
const FOR_CURVATURE = 1.1;

/** The side of the wall that the blood touches, in quadratic triangles. */
export interface InnerSurface {
  surface: EditableSurface;
  /** By vertex: the smooth surface's. */
  normals: Vec3[];
  /** By `edgeKey`: how far an edge's middle stands off the straight line. */
  bows: Map<number, Vec3>;
  /** How many times longer than the settings ask the edges had to be. */
  stretch: number;
}

function smoothingReaches(vertices: Vertex[], reachOf: (vertex: Vertex) => number): number[] {
  const reaches = vertices.map(reachOf);
  limitSlope(vertices, reaches, 0.5);
  return reaches;
}

function estimateUnknowns(surface: EditableSurface, settings: WallMeshSettings): number {
  let triangles = 0;
  for (const triangle of surface.triangles)
    triangles +=
      (average(triangle.corners.map(({ size }) => size ** -2)) * norm(triangleSpan(triangle))) / Math.sqrt(0.75);
  const vertices = [...surface.vertices];
  const radii = vertices.map(({ radius }) => radius);
  const { media, adventitia } = layerCounts(settings, thicknessInRadii(settings.shape, radii));
  return unknownsOver(FOR_CURVATURE * triangles, media + adventitia);
}

/** Moves a remeshed surface onto the smooth one, and bends its edges to follow that. */
function curve(surface: EditableSurface, smooth: SmoothLumen, { lumen }: WallPlan): Omit<InnerSurface, 'stretch'> {
  const vertices = surface.numbered();
  const wanted = ({ size, radius }: Vertex): number =>
    Math.max(LEAST_REACH * radius, Math.min(MOST_REACH * radius, 1.5 * size));
  const reaches = blur(vertices, smoothingReaches(vertices, wanted), 2);
  const planeOf = ({ opening }: Vertex): Vec3 | undefined =>
    opening === NO_OPENING ? undefined : lumen.openings[opening].normal;
  const fitAt = (vertex: Vertex): { position: Vec3; normal: Vec3 } =>
    smooth.project(vertex.position, vertexNormal(vertex), reaches[vertex.index], 0.3 * vertex.size, planeOf(vertex));
  const settle = (vertex: Vertex): void => {
    vertex.position = fitAt(vertex).position;
  };
  vertices.forEach(settle);
  relax(surface, settle, 1);
  roundOffWrinkles(surface);
  const normals = vertices.map((vertex) => fitAt(vertex).normal);
  const bows = new Map<number, Vec3>();
  for (const a of vertices) {
    for (const b of neighboursOf(a)) {
      if (a.index > b.index) continue;
      const middle = midpoint(a.position, b.position);
      const { position } = smooth.project(
        middle,
        normalize(add(normals[a.index], normals[b.index])),
        (reaches[a.index] + reaches[b.index]) / 2,
        0.2 * edgeLength(a, b),
        edgeBetween(a, b)!.right ? undefined : planeOf(a),
      );
      bows.set(edgeKey(a.index, b.index), subtract(position, middle));
    }
  }
  return { surface, normals, bows };
}

/** Remeshes the lumen's wall to sizes that follow its radius, sacs and plaques, as far as the unknowns allow. */
export function meshInnerSurface(
  anatomy: WallAnatomy,
  settings: WallMeshSettings,
  history: TroubleHistory,
  progress: ReportProgress,
): InnerSurface {
  const { lumen, centerlines, sacs = [] } = anatomy;
  const { coarsening = 1 } = settings;
  const rimless = lumen.openings.find(({ rim }) => rim.length === 0);
  if (rimless)
    throw new InputError(
      `source: the opening at ${describePoint(rimless.center)} has no single rim for a wall to end on. Give the lumen as a surface.`,
    );
  const plan: WallPlan = {
    lumen,
    resolution: surfaceResolution(settings, coarsening),
    trueWall: new TrueWall(lumen.wall),
    spheres: inscribedSpheres(centerlines),
    sacs: sacs.map(sizedSac),
    describe: (point) => describePlace(centerlines, point),
    history,
  };
  const surface = EditableSurface.ofLumen(lumen);
  const resize = (): number => {
    assignSizes(surface, plan, { byCurvature: false });
    return estimateUnknowns(surface, settings);
  };
  let unknowns = resize();
  const smooth = new SmoothLumen(
    surface,
    smoothingReaches(surface.numbered(), ({ radius }) => LEAST_REACH * radius),
  );
  plan.refine = plaqueRefinement(smooth.samples, anatomy, settings, plan.trueWall.tree);
  if (plan.refine) unknowns = resize();
  const stretch = stretchFor(unknowns, settings);
  if (stretch > 1) {
    plan.resolution = surfaceResolution(settings, coarsening * stretch);
    unknowns = resize();
  }
  requireSolvable(unknowns, settings);
  remeshWall(surface, plan, progress);
  return { ...curve(surface, smooth, plan), stretch };
}
