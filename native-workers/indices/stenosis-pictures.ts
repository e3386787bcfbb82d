import type { Surface } from '../../app/model/anatomy.ts';
import { territoryColour } from '../../app/model/kidney-colours.ts';
import type { KeyedPicture, RepairFigures, ScaledPicture, WallPanel } from '../../app/model/report-figures.ts';
import type { RepairSummary, StenosisSummary } from '../../app/model/summary-stenosis.ts';
import type { OpeningSummary } from '../../app/model/summary.ts';
import { distance, pointAt, type Vec3 } from '../../app/model/vec3.ts';
import { vertexAreas } from '../geometry/measure.ts';
import { compactSurface, extendSurface, selectTriangles } from '../geometry/topology.ts';
import { opposedCameras, type Camera } from './camera.ts';
import { scenesOf, type Scene } from './paint.ts';
import { sampleLabels } from './rasterize.ts';
import { fromZero, panelOf, scaledPanel, scaleOf, type Quantile } from './scaled-panels.ts';
import { WHOLE } from './wall-pictures.ts';

/** A scale of FFR runs from one of these to 1, so that a negligible loss does not look large. */
const FFR_FLOORS = [0.9, 0.8, 0.6, 0.4, 0.2, 0];
/** The share of the wall that may lie below the scale: small, as a stenosis may starve only one short branch. */
const BELOW_FFR_SCALE = 0.002;
const PLAIN_WALL = [215, 215, 215];
/** Pixels between a stenosis's wall and the middle of its name. */
const NAME_GAP = 66;

const ffrRange = (quantile: Quantile): [number, number] => [
  FFR_FLOORS.find((floor) => floor <= quantile(BELOW_FFR_SCALE)) ?? 0,
  1,
];

/** Each name stands beside its stenosis, on the side that the vessel does not run to. */
function nameStenoses(camera: Camera, stenoses: StenosisSummary[]): WallPanel['labels'] {
  return stenoses.map(({ name, at_mm, start_mm, end_mm, referenceDiameter_mm }) => {
    const [[x, y], start, end] = [at_mm, start_mm, end_mm].map((point) => camera.project(point));
    const across = Math.atan2(end[1] - start[1], end[0] - start[0]) + Math.PI / 2;
    const radius = (camera.pixelsPerMillimetre * referenceDiameter_mm) / 2;
    return {
      text: name,
      x: x + (radius + NAME_GAP) * Math.cos(across),
      y: y + (radius + NAME_GAP / 4) * Math.sin(across),
    };
  });
}

const wholeScenes = (wall: Surface, openings: OpeningSummary[]): Scene[] =>
  scenesOf(wall, opposedCameras(wall, openings[0].center_mm, WHOLE));

/** The wall from two sides, coloured by the FFR at its points. Nothing is drawn of a vessel with no stenosis. */
export function drawFfr(
  wall: Surface,
  ffr: ArrayLike<number>,
  openings: OpeningSummary[],
  stenoses: StenosisSummary[] = [],
): ScaledPicture<WallPanel> | undefined {
  if (stenoses.length === 0) return undefined;
  const field = { values: ffr, areas: vertexAreas(wall) };
  const scale = scaleOf([field], ffrRange);
  const panels = wholeScenes(wall, openings).map((scene) => {
    const panel = scaledPanel(scene, openings, field, scale);
    return { ...panel, labels: [...panel.labels, ...nameStenoses(scene.camera, stenoses)] };
  });
  return { ...scale, panels };
}

/** The wall from two sides, coloured by the `WallRegion` of its points. A key's text is that number. */
export function drawWallRegions(
  wall: Surface,
  regions: ArrayLike<number>,
  openings: OpeningSummary[],
): KeyedPicture<WallPanel> {
  const ids = new Set(Int32Array.from(regions).sort());
  const colours = new Map([...ids].map((id) => [id, id === 0 ? PLAIN_WALL : territoryColour(id)]));
  const panels = wholeScenes(wall, openings).map((scene) => {
    const sampled = sampleLabels(scene.raster, wall, regions);
    return panelOf(scene, openings, (sample) => colours.get(sampled[sample])!);
  });
  return { panels, key: [...colours].map(([id, colour]) => ({ text: String(id), colour: `rgb(${colour})` })) };
}

/** A solved wall, with values at its points. */
export interface ComparedWall {
  wall: Surface;
  tawss: ArrayLike<number>;
  ffr: ArrayLike<number>;
}

function partNear(wall: Surface, isNear: (point: Vec3) => boolean): Surface {
  const touches = (triangle: number): boolean =>
    pointAt(wall.triangles, triangle).some((corner) => isNear(pointAt(wall.points, corner)));
  return compactSurface(selectTriangles(wall, touches)).surface;
}

function distanceToPoints({ points }: Surface, from: Vec3): number {
  let least = Infinity;
  for (let point = 0; point < points.length / 3; point++)
    least = Math.min(least, distance(pointAt(points, point), from));
  return least;
}

/** Before and after from one place and on one scale: FFR on all of the wall, and TAWSS around each repair. */
export function drawRepair(
  before: ComparedWall,
  after: ComparedWall,
  openings: OpeningSummary[],
  repairs: RepairSummary['repairs'],
): RepairFigures {
  const states = [before, after];
  const compare = (index: 'ffr' | 'tawss', isNear: (point: Vec3) => boolean): ScaledPicture<WallPanel> => {
    const subject = extendSurface(partNear(before.wall, isNear), partNear(after.wall, isNear).points, []);
    const [camera] = opposedCameras(subject, openings[0].center_mm, WHOLE);
    const fields = states.map(({ wall, [index]: values }) => ({
      values,
      areas: vertexAreas(wall).map((area, point) => (isNear(pointAt(wall.points, point)) ? area : 0)),
    }));
    const scale = scaleOf(fields, index === 'ffr' ? ffrRange : fromZero);
    const panels = states.map(({ wall }, state) =>
      scaledPanel(scenesOf(wall, [camera])[0], index === 'ffr' ? openings : [], fields[state], scale),
    );
    return { ...scale, panels };
  };
  return {
    ffr: compare('ffr', () => true),
    tawss: repairs.map(({ at_mm, length_mm, diameterBefore_mm, diameterAfter_mm }) => {
      // A repair's point may lie in the middle of a sac, far from any wall.
      const gap = Math.max(...states.map(({ wall }) => distanceToPoints(wall, at_mm)));
      const reach = gap + length_mm / 2 + Math.max(diameterBefore_mm, diameterAfter_mm);
      return compare('tawss', (point) => distance(point, at_mm) <= reach);
    }),
  };
}
