import type { Grid, Volume } from '../../app/model/volume.ts';
import { PATIENT_AXES } from './grid.ts';
import { scanShape, type SignedDistance } from './synthetic-scan.ts';

// x and y from −4.5 to 4.5, z from 0 to 21.
const GRID: Grid = { size: [31, 31, 61], spacing: [0.3, 0.3, 0.35], origin: [-4.5, -4.5, 0], axes: PATIENT_AXES };
const [RADIUS, THROAT, LENGTH, DEGREE] = [2.5, 10.5, 12, 0.2];

/** The artery runs along z. All that it loses, it loses on the side of +x. */
const artery: SignedDistance = ([x, y, z]) => {
  const lost =
    Math.abs(z - THROAT) < LENGTH / 2 ? DEGREE * RADIUS * Math.cos((Math.PI * (z - THROAT)) / LENGTH) ** 2 : 0;
  return Math.hypot(x + lost, y) - (RADIUS - lost);
};

/** A synthetic CT angiogram, in Hounsfield units, of an artery 5 mm wide that a plaque narrows by 20 %. */
export function syntheticPlaqueScan(): { volume: Volume<Int16Array> } {
  const image = scanShape(artery, GRID, { lumen: 400, background: 40, blur: [0.25, 0.25, 0.28], noise: 10 });
  return { volume: { ...image, values: new Int16Array(image.values.map(Math.round)) } };
}
