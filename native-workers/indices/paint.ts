import colourMaps from '@kitware/vtk.js/Rendering/Core/ColorTransferFunction/ColorMaps.js';
import type { Surface } from '../../app/model/anatomy.ts';
import type { WallView } from '../../app/model/report-figures.ts';
import { dot, pointAt, type Vec3 } from '../../app/model/vec3.ts';
import { vertexNormals } from '../geometry/measure.ts';
import type { Camera, Frame } from './camera.ts';
import { encodePng } from './png.ts';
import { interpolate, rasterize, SAMPLES, type Raster } from './rasterize.ts';

/** Red, green and blue, from 0 to 255. */
export type Colour = number[];

export const THUMBNAIL: Frame = { width: 240, height: 180, margin: 0.05 };
export const PAPER = [255, 255, 255];
/** The ground of a thumbnail. */
export const STAGE = [38, 44, 54];
/** The colours span this share of the area, so that a few hot spots do not flatten the rest. */
export const COLOURED_SHARE = 0.98;
/** The brightness of a surface seen edge-on. */
const AMBIENT = 0.55;
const PALETTE_STOPS = 16;

const SIDES = [
  ['right', 'left'],
  ['anterior', 'posterior'],
  ['inferior', 'superior'],
];

/** The preset lists position, red, green and blue from 0 to 1, evenly spaced. */
const { RGBPoints } = colourMaps.getPresetByName('Viridis (matplotlib)');
const VIRIDIS = Array.from({ length: RGBPoints.length / 4 }, (_, stop) =>
  RGBPoints.slice(4 * stop + 1, 4 * stop + 4).map((channel: number) => Math.round(255 * channel)),
);

export const colourAt = (share: number): Colour =>
  VIRIDIS[Math.round(Math.min(Math.max(share, 0), 1) * (VIRIDIS.length - 1))];

export const PALETTE = Array.from({ length: PALETTE_STOPS + 1 }, (_, stop) => `rgb(${colourAt(stop / PALETTE_STOPS)})`);

/** The least of 1, 1.2, 1.6, 2, 3, 4, 5, 6 and 8 times a power of ten that is not below `value`. */
export function roundUp(value: number): number {
  const power = 10 ** Math.floor(Math.log10(value));
  return [1, 1.2, 1.6, 2, 3, 4, 5, 6, 8, 10].find((step) => step * power >= value * (1 - 1e-12))! * power;
}

export interface Scene {
  surface: Surface;
  camera: Camera;
  raster: Raster;
  /** At each sample, the cosine between the surface's normal and the line of sight; NaN where nothing is seen. */
  facing: Float32Array;
}

export function scenesOf(surface: Surface, cameras: Camera[]): Scene[] {
  const normals = vertexNormals(surface);
  return cameras.map((camera) => {
    const raster = rasterize(surface, camera);
    const facing = new Float64Array(normals.length / 3).map((_, i) => dot(pointAt(normals, i), camera.towardViewer));
    return { surface, camera, raster, facing: interpolate(raster, surface, facing) };
  });
}

/** The inside of a surface is darker. */
export const brightness = (facing: number): number => AMBIENT + (1 - AMBIENT) * Math.sqrt(Math.max(facing, 0));

/** A PNG. `lightAt` scales a sample's colour, and is NaN where only the ground is seen. */
export function paintSamples(
  { width, height }: Camera,
  colourOf: (sample: number) => Colour,
  lightAt: (sample: number) => number,
  ground: Colour,
): Buffer {
  const sums = new Float32Array(3 * width * height);
  for (let place = 0; place < sums.length; place++) sums[place] = ground[place % 3];
  for (let sample = 0; sample < SAMPLES ** 2 * width * height; sample++) {
    const light = lightAt(sample);
    if (Number.isNaN(light)) continue;
    const row = (sample / (SAMPLES * SAMPLES * width)) | 0;
    const pixel = 3 * (row * width + (((sample % (SAMPLES * width)) / SAMPLES) | 0));
    const colour = colourOf(sample);
    for (let channel = 0; channel < 3; channel++)
      sums[pixel + channel] += (light * colour[channel] - ground[channel]) / SAMPLES ** 2;
  }
  return encodePng(new Uint8Array(sums), width, height);
}

export const paint = ({ camera, facing }: Scene, colourOf: (sample: number) => Colour, ground: Colour): Buffer =>
  paintSamples(camera, colourOf, (sample) => brightness(facing[sample]), ground);

function sideOf(direction: Vec3): string {
  const sizes = direction.map(Math.abs);
  const axis = sizes.indexOf(Math.max(...sizes));
  return SIDES[axis][direction[axis] > 0 ? 1 : 0];
}

export function viewOf(camera: Camera, labels: WallView['labels']): WallView {
  const { width, height, pixelsPerMillimetre } = camera;
  return { side: sideOf(camera.towardViewer), width, height, pixelsPerMillimetre, labels };
}
