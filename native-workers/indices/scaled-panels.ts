import type { ScaledPicture, WallPanel } from '../../app/model/report-figures.ts';
import type { OpeningSummary } from '../../app/model/summary.ts';
import { colourAt, COLOURED_SHARE, paint, PAPER, roundUp, type Colour, type Scene } from './paint.ts';
import { interpolate } from './rasterize.ts';
import { weightedQuantiles } from './statistics.ts';
import { describeView } from './wall-pictures.ts';

/** Values at the points of a wall, and the area that each stands for in choosing a scale. */
export interface Field {
  values: ArrayLike<number>;
  areas: Float64Array;
}

type Scale = Omit<ScaledPicture, 'panels'>;
export type Quantile = (share: number) => number;

export function scaleOf(fields: Field[], rangeOf: (quantile: Quantile) => [number, number]): Scale {
  const all = (key: keyof Field): Float64Array => Float64Array.from(fields.flatMap((field) => Array.from(field[key])));
  const values = all('values');
  const [low, high] = rangeOf(weightedQuantiles(values, all('areas')));
  return { range: [low, high], isClipped: values.some((x) => x > high), isClippedBelow: values.some((x) => x < low) };
}

export const fromZero = (quantile: Quantile): [number, number] => [
  0,
  roundUp(Math.max(quantile(COLOURED_SHARE), 1e-6)),
];

export const panelOf = (scene: Scene, openings: OpeningSummary[], colourOf: (sample: number) => Colour): WallPanel => ({
  ...describeView(scene.camera, openings),
  image: paint(scene, colourOf, PAPER).toString('base64'),
});

export function scaledPanel(scene: Scene, openings: OpeningSummary[], { values }: Field, { range }: Scale): WallPanel {
  const sampled = interpolate(scene.raster, scene.surface, values);
  return panelOf(scene, openings, (sample) => colourAt((sampled[sample] - range[0]) / (range[1] - range[0])));
}
