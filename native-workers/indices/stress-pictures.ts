import type { Surface } from '../../app/model/anatomy.ts';
import type { Aneurysm } from '../../app/model/aneurysm.ts';
import type { ScaledPicture, StressFigures, WallPanel } from '../../app/model/report-figures.ts';
import type { OpeningSummary } from '../../app/model/summary.ts';
import { TISSUE_COLOURS } from '../../app/model/wall-indices.ts';
import { WALL_TISSUES, type WallMesh } from '../../app/model/wall-mesh.ts';
import type { WallFrame } from '../../app/model/wall-solution.ts';
import { vertexAreas } from '../geometry/measure.ts';
import { aneurysmCameras, opposedCameras } from './camera.ts';
import { colourAt, paint, PALETTE, roundUp, scenesOf, STAGE, THUMBNAIL, type Scene } from './paint.ts';
import { interpolate, sampleLabels } from './rasterize.ts';
import { fromZero, panelOf, scaledPanel, scaleOf, type Field } from './scaled-panels.ts';
import type { WallCut } from './wall-cut.ts';
import { CLOSE, WHOLE } from './wall-pictures.ts';
import { atNodes, displaced, distancesMoved, greatestThrough, innerSurfaceOf } from './wall-solid.ts';

const SECTION = { width: 600, height: 480, margin: 0.06 };
/** A cap is a small part of its section, so the scale there leaves out little. */
const COLOURED_OF_SECTION = 0.998;

const kilopascals = (stress: Float32Array): Float32Array => stress.map((value) => value / 1000);

function drawField(scenes: Scene[], openings: OpeningSummary[], field: Field): ScaledPicture<WallPanel> {
  const scale = scaleOf([field], fromZero);
  return { ...scale, panels: scenes.map((scene) => scaledPanel(scene, openings, field, scale)) };
}

function drawCut(cut: WallCut): StressFigures['sections'][number] {
  const surface = displaced(cut, cut.fields!.displacement);
  const [lit] = scenesOf(surface, opposedCameras(surface, [0, 0, 0], SECTION).slice(0, 1));
  // A cut is not shaded, so that its colours are those of the scale.
  const scene = { ...lit, facing: lit.facing.map((_, sample) => (lit.raster.triangles[sample] < 0 ? NaN : 1)) };
  const field = { values: kilopascals(cut.fields!.vonMises), areas: vertexAreas(surface) };
  const scale = scaleOf([field], (quantile) => [0, roundUp(Math.max(quantile(COLOURED_OF_SECTION), 1e-6))]);
  const tissues = sampleLabels(scene.raster, surface, cut.tissues);
  const present = WALL_TISSUES.filter((_, tissue) => cut.tissues.includes(tissue));
  return {
    ...scale,
    panels: [
      panelOf(scene, [], (sample) => TISSUE_COLOURS[WALL_TISSUES[tissues[sample]]]),
      scaledPanel(scene, [], field, scale),
    ],
    key: present.map((text) => ({ text, colour: `rgb(${TISSUE_COLOURS[text]})` })),
  };
}

function drawSmall(wall: Surface, [first]: OpeningSummary[], stress: Float32Array, top: number): Buffer {
  const [scene] = scenesOf(wall, opposedCameras(wall, first.center_mm, THUMBNAIL).slice(0, 1));
  const sampled = interpolate(scene.raster, wall, stress);
  return paint(scene, (sample) => colourAt(sampled[sample] / top), STAGE);
}

/** The inner surface as a frame deforms it, coloured by the greatest stress through the wall, and the cuts. */
export function drawStress(
  mesh: WallMesh,
  frame: WallFrame,
  cuts: WallCut[],
  { openings, aneurysms }: { openings: OpeningSummary[]; aneurysms: Aneurysm[] },
): { figures: StressFigures; thumbnail: Buffer } {
  const inner = innerSurfaceOf(mesh);
  const displacement = atNodes(inner.nodes, frame.displacement, 3);
  const wall = displaced(inner, displacement);
  const areas = vertexAreas(wall);
  const values = kilopascals(atNodes(inner.nodes, greatestThrough(mesh, frame.vonMises)));
  const moves = distancesMoved(displacement);
  const scenes = scenesOf(wall, opposedCameras(wall, openings[0].center_mm, WHOLE));
  const stress = drawField(scenes, openings, { values, areas });
  const closeViews = aneurysms.map((aneurysm, entry) =>
    drawField(scenesOf(wall, aneurysmCameras(aneurysm, CLOSE)), [], {
      values,
      areas: areas.map((area, point) => (mesh.sacOf[inner.nodes[point]] === entry + 1 ? area : 0)),
    }),
  );
  return {
    figures: {
      stress,
      displacement: moves.some((move) => move > 0) ? drawField(scenes, openings, { values: moves, areas }) : undefined,
      aneurysms: closeViews,
      sections: cuts.map(drawCut),
      palette: PALETTE,
    },
    thumbnail: drawSmall(wall, openings, values, stress.range[1]),
  };
}
