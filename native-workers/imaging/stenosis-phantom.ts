import type { Vec3 } from '../../app/model/vec3.ts';
import type { Grid, Volume } from '../../app/model/volume.ts';
import { PATIENT_AXES } from './grid.ts';
import { capsule, scanShape, type SignedDistance } from './synthetic-scan.ts';

/** A synthetic CT angiogram of a narrowed artery, and the truth about it (mm, LPS). */
export interface SyntheticStenosis {
  /** In Hounsfield units. */
  volume: Volume<Int16Array>;
  /** The throat's centre, its narrowing by diameter, and the length of the plaque. */
  stenosis: { at: Vec3; degree: number; length: number };
}

// x from −4 to 9, y from −4 to 4, z from 0 to 36.
const GRID: Grid = { size: [53, 33, 121], spacing: [0.25, 0.25, 0.3], origin: [-4, -4, 0], axes: PATIENT_AXES };
const RADII = { inlet: 2, distal: 1.8, branch: 1.3 };
const [FORK, THROAT, LENGTH, DEGREE] = [6, 19, 10, 0.6];
/** The share of the lost radius by which the lumen moves aside. At 1, one wall would stay straight. */
const ECCENTRICITY = 0.7;

/** The artery runs along z. The plaque has the shape of a cosine. */
const artery: SignedDistance = ([x, y, z]) => {
  const healthy = RADII.distal + ((RADII.inlet - RADII.distal) * (1 - Math.tanh((z - FORK - 1) / 1.5))) / 2;
  const lost =
    Math.abs(z - THROAT) < LENGTH / 2 ? DEGREE * healthy * Math.cos((Math.PI * (z - THROAT)) / LENGTH) ** 2 : 0;
  return Math.hypot(x + ECCENTRICITY * lost, y) - (healthy - lost);
};

/** An artery of a coronary's size, with a side branch and then an eccentric stenosis of 60 %. */
export function syntheticStenosisScan(): SyntheticStenosis {
  const path: Vec3[] = [
    [0, 0, FORK],
    [3, 0, FORK + 2.2],
    [5, 0, FORK + 3],
    [7, 0, FORK + 3.2],
    [12, 0, FORK + 3.2],
  ];
  const parts = [artery, ...path.slice(1).map((to, i) => capsule(path[i], to, RADII.branch))];
  const shape: SignedDistance = (point) => Math.min(...parts.map((part) => part(point)));
  const image = scanShape(shape, GRID, { lumen: 400, background: 40, blur: [0.2, 0.2, 0.22], noise: 16 });
  return {
    volume: { ...image, values: new Int16Array(image.values.map(Math.round)) },
    stenosis: { at: [-ECCENTRICITY * DEGREE * RADII.distal, 0, THROAT], degree: DEGREE, length: LENGTH },
  };
}
