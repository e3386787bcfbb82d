import type { Surface } from '../../app/model/anatomy.ts';
import { CLAMP_KEY, territoryColour } from '../../app/model/kidney-colours.ts';
import type { KeyedPicture, KidneyFigures, KidneyPanel, ScaledPicture } from '../../app/model/report-figures.ts';
import { inUnit } from '../../app/model/units.ts';
import { vertexAreas } from '../geometry/measure.ts';
import { extendSurface } from '../geometry/topology.ts';
import { anteriorCamera, kidneyCameras, middleOf, type Frame } from './camera.ts';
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
  type Colour,
  type Scene,
} from './paint.ts';
import { interpolate, sampleLabels, SAMPLES } from './rasterize.ts';
import { CAPSULE, drawVessels, paintThroughCapsule, type VesselWalls } from './renal-vessel-pictures.ts';
import { weightedQuantiles } from './statistics.ts';
import { cutTissue, type TissueCells, type TissueSurface } from './tissue-cut.ts';

const PANEL: Frame = { width: 420, height: 480, margin: 0.03 };
/** A territory that shows fewer pixels than this has no room for its number. */
const LEAST_LABELLED = 600;
/** A scale spans at least this share of its top, so that negligible differences do not look large. */
const LEAST_SPAN = 0.02;

interface TissueScene extends Scene {
  surface: TissueSurface;
  shows: KidneyPanel['shows'];
}

const panelOf = (scene: TissueScene, colourOf: (sample: number) => Colour): KidneyPanel => ({
  ...viewOf(scene.camera, []),
  shows: scene.shows,
  image: paint(scene, colourOf, PAPER).toString('base64'),
});

/** Each territory's number, at the sample of it that is nearest to the middle of what is seen of it. */
function numberTerritories(ids: Int32Array, width: number): KidneyPanel['labels'] {
  const row = SAMPLES * width;
  return [...Map.groupBy(ids.keys(), (sample) => ids[sample])]
    .filter(([id, samples]) => id > 0 && samples.length >= LEAST_LABELLED * SAMPLES ** 2)
    .map(([id, samples]) => {
      const x = samples.reduce((sum, sample) => sum + (sample % row), 0) / samples.length;
      const y = samples.reduce((sum, sample) => sum + sample / row, 0) / samples.length;
      const gap = (sample: number): number => ((sample % row) - x) ** 2 + (sample / row - y) ** 2;
      const best = samples.reduce((a, b) => (gap(b) < gap(a) ? b : a));
      return { text: String(id), x: Math.round((best % row) / SAMPLES), y: Math.round(best / row / SAMPLES) };
    });
}

function drawTerritories(scenes: TissueScene[], territory: ArrayLike<number>): KeyedPicture {
  const colours = new Map([...new Set(Int32Array.from(territory).sort())].map((id) => [id, territoryColour(id)]));
  const panels = scenes.map((scene) => {
    const ids = sampleLabels(scene.raster, scene.surface, scene.surface.territory);
    const panel = panelOf(scene, (sample) => colours.get(ids[sample])!);
    return { ...panel, labels: numberTerritories(ids, panel.width) };
  });
  return { panels, key: [...colours].map(([id, colour]) => ({ text: String(id), colour: `rgb(${colour})` })) };
}

function drawClamp(scenes: TissueScene[]): KeyedPicture {
  const panels = scenes.map((scene) => {
    const flags = sampleLabels(scene.raster, scene.surface, scene.surface.clamped);
    return panelOf(scene, (sample) => CLAMP_KEY[flags[sample]].colour);
  });
  return { panels, key: CLAMP_KEY.map(({ text, colour }) => ({ text, colour: `rgb(${colour})` })) };
}

/** Four round steps that enclose `low` and `high`. */
export function roundRange(low: number, high: number): [number, number] {
  const span = Math.max(high - low, LEAST_SPAN * Math.abs(high)) || 1;
  for (let step = roundUp(span / 4); ; step = roundUp(1.01 * step)) {
    const grain = 10 ** Math.floor(Math.log10(step));
    const start = Math.floor(low / grain) * grain;
    if (start + 4 * step >= high) return [start, start + 4 * step];
  }
}

/** The scale suits the capsule and the cut together. That of perfusion starts at 0. */
function drawField(scenes: TissueScene[], field: 'perfusion' | 'pressure', factor: number): ScaledPicture {
  const surfaces = [...new Set(scenes.map(({ surface }) => surface))];
  const values = Float64Array.from(surfaces.flatMap((surface) => Array.from(surface[field], (x) => factor * x)));
  const quantile = weightedQuantiles(values, Float64Array.from(surfaces.flatMap((each) => [...vertexAreas(each)])));
  const [low, high] = roundRange(field === 'perfusion' ? 0 : quantile(1 - COLOURED_SHARE), quantile(COLOURED_SHARE));
  const panels = scenes.map((scene) => {
    const sampled = interpolate(scene.raster, scene.surface, scene.surface[field]);
    return panelOf(scene, (sample) => colourAt((factor * sampled[sample] - low) / (high - low)));
  });
  return { panels, range: [low, high], isClipped: quantile(1) > high, isClippedBelow: quantile(0) < low };
}

/** Where a vessel pierces the capsule, the far side's values must not show through the hole. */
const outsideOnly = (scene: Scene): Scene => ({
  ...scene,
  facing: scene.facing.map((cosine) => (cosine < -0.5 ? NaN : cosine)),
});

const pointsOfBoth = (a: Surface, b?: Surface): Surface => (b ? extendSurface(a, b.points, []) : a);

/** One solved kidney from its two broad sides, and cut between them. */
export function drawKidney(capsule: TissueSurface, tissue: TissueCells, vessels: VesselWalls): KidneyFigures {
  const outside = scenesOf(capsule, kidneyCameras(capsule, pointsOfBoth(capsule, vessels), PANEL));
  const cameras = kidneyCameras(capsule, capsule, PANEL);
  const cut = cutTissue(tissue, middleOf(capsule), cameras[0].towardViewer);
  const [flat] = scenesOf(cut, [cameras[0]]);
  const scenes: TissueScene[] = [
    ...scenesOf(capsule, cameras).map((scene) => ({
      ...outsideOnly(scene),
      surface: capsule,
      shows: 'whole' as const,
    })),
    { ...flat, facing: flat.facing.map(Math.abs), surface: cut, shows: 'cut' },
  ];
  return {
    vessels: drawVessels(outside, vessels),
    territories: drawTerritories(scenes, tissue.territory),
    clamp: Array.from(tissue.clamped).includes(1) ? drawClamp(scenes) : undefined,
    perfusion: drawField(scenes, 'perfusion', 1),
    pressure: drawField(scenes, 'pressure', inUnit(1, 'mmHg')),
    palette: PALETTE,
  };
}

/** A small PNG of all a case's kidneys: by territory if they are solved, and otherwise with the vessels known so far. */
export function drawKidneyThumbnail(
  capsules: Surface & { territory?: ArrayLike<number> },
  vessels?: VesselWalls,
): Buffer {
  const seen = capsules.territory ? undefined : vessels;
  const [scene] = scenesOf(capsules, [anteriorCamera(pointsOfBoth(capsules, seen), THUMBNAIL)]);
  if (seen) return paintThroughCapsule(scene, seen, STAGE);
  const ids = capsules.territory && sampleLabels(scene.raster, capsules, capsules.territory);
  return paint(scene, (sample) => (ids ? territoryColour(ids[sample]) : CAPSULE), STAGE);
}
