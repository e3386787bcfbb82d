import type { Surface } from '../../app/model/anatomy.ts';
import type { Aneurysm } from '../../app/model/aneurysm.ts';
import type { WallFigures, WallPicture, WallView } from '../../app/model/report-figures.ts';
import type { OpeningSummary } from '../../app/model/summary.ts';
import { pointAt, type Vec3 } from '../../app/model/vec3.ts';
import { boundingBox, vertexAreas } from '../geometry/measure.ts';
import { aneurysmCameras, opposedCameras, type Camera, type Frame } from './camera.ts';
import {
  colourAt,
  COLOURED_SHARE,
  paint,
  PALETTE,
  PAPER,
  roundUp,
  scenesOf,
  STAGE,
  THUMBNAIL,
  viewOf,
  type Scene,
} from './paint.ts';
import { interpolate } from './rasterize.ts';
import { weightedQuantiles } from './statistics.ts';
import type { WallIndices } from './wall-indices.ts';

export const WHOLE: Frame = { width: 600, height: 600, margin: 0.08 };
export const CLOSE: Frame = { width: 600, height: 400, margin: 0.2 };
const UNSOLVED_WALL = [226, 140, 128];
const PICTURED = ['TAWSS', 'OSI'] as const;
/** The scale reaches at least this far, so that negligible values do not look large. */
const LEAST_TOP = { TAWSS: 1e-6, OSI: 0.2 };
/** Pixels between a label's middle and the vessel, or the picture's edge. */
const LABEL_GAP = 16;

function paintIndex(scene: Scene, wall: Surface, values: Float64Array, top: number, ground: number[]): Buffer {
  const sampled = interpolate(scene.raster, wall, values);
  return paint(scene, (sample) => colourAt(sampled[sample] / top), ground);
}

export const topOfIndex = (index: (typeof PICTURED)[number], quantile: (share: number) => number): number =>
  roundUp(Math.max(quantile(COLOURED_SHARE), LEAST_TOP[index]));

const topOfScale = (indices: WallIndices, index: (typeof PICTURED)[number], areas: Float64Array): number =>
  topOfIndex(index, weightedQuantiles(indices[index], areas));

export function describeView(camera: Camera, openings: OpeningSummary[]): WallView {
  const { height, pixelsPerMillimetre } = camera;
  const labels = openings.map(({ name, center_mm, radius_mm }) => {
    const [x, y] = camera.project(center_mm);
    const clearance = Math.sign(y - height / 2) * (radius_mm * pixelsPerMillimetre + LABEL_GAP);
    return { text: name, x, y: Math.min(Math.max(y + clearance, LABEL_GAP), height - 2 * LABEL_GAP) };
  });
  return viewOf(camera, labels);
}

/** The scale of colours suits the part of the wall that `areas` weights. */
function drawIndices(
  wall: Surface,
  indices: WallIndices,
  areas: Float64Array,
  cameras: Camera[],
  labelled: OpeningSummary[],
): WallFigures {
  const scenes = scenesOf(wall, cameras);
  const pictures = PICTURED.map((index): WallPicture => {
    const top = topOfScale(indices, index, areas);
    const images = scenes.map((scene) => paintIndex(scene, wall, indices[index], top, PAPER).toString('base64'));
    return { index, range: [0, top], isClipped: indices[index].some((value) => value > top), images };
  });
  return { views: cameras.map((camera) => describeView(camera, labelled)), pictures, palette: PALETTE };
}

/** The wall from two opposite sides, with the first opening at the bottom, coloured by each index of the report. */
export const drawWall = (wall: Surface, indices: WallIndices, openings: OpeningSummary[]): WallFigures =>
  drawIndices(wall, indices, vertexAreas(wall), opposedCameras(wall, openings[0].center_mm, WHOLE), openings);

/** The area of each point within an aneurysm's bounding box, and 0 elsewhere. */
export function areasNear(wall: Surface, aneurysm: Aneurysm): Float64Array {
  const [low, high] = boundingBox(aneurysm.wall.points);
  const isNear = (point: Vec3): boolean => point.every((x, axis) => x >= low[axis] && x <= high[axis]);
  return vertexAreas(wall).map((area, point) => (isNear(pointAt(wall.points, point)) ? area : 0));
}

/** The wall around an aneurysm, on scales that span the values near it. */
export const drawAneurysm = (wall: Surface, indices: WallIndices, aneurysm: Aneurysm): WallFigures =>
  drawIndices(wall, indices, areasNear(wall, aneurysm), aneurysmCameras(aneurysm, CLOSE), []);

/** A small PNG of the wall, coloured by TAWSS if the flow is solved. */
export function drawThumbnail(wall: Surface, openings: OpeningSummary[], indices?: WallIndices): Buffer {
  const [scene] = scenesOf(wall, opposedCameras(wall, openings[0].center_mm, THUMBNAIL).slice(0, 1));
  if (!indices) return paint(scene, () => UNSOLVED_WALL, STAGE);
  return paintIndex(scene, wall, indices.TAWSS, topOfScale(indices, 'TAWSS', vertexAreas(wall)), STAGE);
}
