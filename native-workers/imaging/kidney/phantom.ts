import type { Vec3 } from '../../../app/model/vec3.ts';
import type { Grid, Volume } from '../../../app/model/volume.ts';
import { blur } from '../filters.ts';
import { meanSpacing, PATIENT_AXES, perAxis, voxelCount, voxelPoint } from '../grid.ts';
import { clamp } from '../statistics.ts';
import { capsule, normalNumbers, type SignedDistance } from '../synthetic-scan.ts';

/** A synthetic contrast CT of a left kidney, and the truth about it (mm, LPS). */
export interface SyntheticKidneyScan {
  /** In Hounsfield units. */
  volume: Volume<Int16Array>;
  seeds: Record<Part, Vec3>;
  shapes: Record<Part, SignedDistance>;
}

type Part = 'kidney' | 'artery' | 'vein';

// x from −70 to 40, y from −35 to 35, z from −65 to 65.
const GRID: Grid = { size: [111, 71, 105], spacing: [1, 1, 1.25], origin: [-70, -35, -65], axes: PATIENT_AXES };
const HOUNSFIELD = { fat: -90, gas: -1000, cortex: 190, medulla: 130, artery: 400, vein: 190, noise: 14 };
/** In mm. */
const [BLUR, CORTEX] = [0.6, 7];

/** To first order near the surface: (ρ − 1) / |∇ρ|. */
function ellipsoid(x: number, y: number, z: number, [a, b, c]: Vec3): number {
  const rho = Math.sqrt((x / a) ** 2 + (y / b) ** 2 + (z / c) ** 2);
  return rho === 0 ? -b : (rho * (rho - 1)) / Math.sqrt((x / a / a) ** 2 + (y / b / b) ** 2 + (z / c / c) ** 2);
}

/** Its poles bend towards the hilum. */
const outline: SignedDistance = ([x, y, z]) => ellipsoid(x + (z * z) / 400, y, z, [29, 25, 55]);

/** The outline less the sinus, with the lips between them rounded. */
const kidney: SignedDistance = (point) => {
  const [outer, sinus] = [outline(point), -ellipsoid(point[0] + 26, point[1], point[2], [20, 15, 24])];
  return Math.max(outer, sinus) + Math.max(0, 6 - Math.abs(outer - sinus)) ** 2 / 24;
};

/** A trunk that enters the scan at a right angle and forks before the hilum. */
function vessel(root: Vec3, fork: Vec3, tips: Vec3[], trunkRadius: number, branchRadius: number): SignedDistance {
  const bend: Vec3 = [-58, root[1], root[2]];
  const pieces = [
    capsule(root, bend, trunkRadius),
    capsule(bend, fork, trunkRadius),
    ...tips.map((tip) => capsule(fork, tip, branchRadius, 0.9 * branchRadius)),
  ];
  return (point) => pieces.reduce((nearest, piece) => Math.min(nearest, piece(point)), Infinity);
}

const artery = vessel(
  [-120, 8, 5],
  [-36, 6, 1],
  [
    [-14, 5, 11],
    [-14, 5, -10],
  ],
  2.8,
  2.2,
);
const vein = vessel(
  [-120, -11, -3],
  [-38, -7, -1],
  [
    [-14, -5, 11],
    [-14, -5, -11],
  ],
  3.8,
  2.9,
);
/** A pocket of bowel gas, by which the values are known for Hounsfield units. */
const gas = capsule([-56, -22, -52], [-56, -22, -36], 8);

/** A bean-shaped kidney of about 150 mL in fat, with an artery and a vein that show their trunk and first branches. */
export function syntheticKidneyScan(grid = GRID): SyntheticKidneyScan {
  const ramp = meanSpacing(grid);
  const sharp = new Float32Array(voxelCount(grid)).map((_, voxel) => {
    const point = voxelPoint(grid, voxel);
    let value = HOUNSFIELD.fat;
    const paint = (distance: number, level: number): void => {
      value += clamp(0.5 - distance / ramp, 0, 1) * (level - value);
    };
    const depth = -outline(point);
    if (depth > -ramp) paint(kidney(point), depth > CORTEX ? HOUNSFIELD.medulla : HOUNSFIELD.cortex);
    if (point[0] < -40 && point[2] < -24) paint(gas(point), HOUNSFIELD.gas);
    if (point[0] < -8 && Math.abs(point[1]) < 18 && Math.abs(point[2]) < 18) {
      paint(vein(point), HOUNSFIELD.vein);
      paint(artery(point), HOUNSFIELD.artery);
    }
    return value;
  });
  const { values } = blur(
    { ...grid, values: sharp },
    perAxis((axis) => BLUR / grid.spacing[axis]),
  );
  const nextNormal = normalNumbers();
  return {
    volume: {
      ...grid,
      values: new Int16Array(values.map((value) => Math.round(value + HOUNSFIELD.noise * nextNormal()))),
    },
    seeds: { kidney: [14, 0, 0], artery: [-58, 8, 5], vein: [-58, -11, -3] },
    shapes: { kidney, artery, vein },
  };
}
