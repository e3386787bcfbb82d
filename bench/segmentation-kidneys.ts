// Both kidneys of an unenhanced CT at 3 mm, against model-made labels.
import { addScaled, normalize, type Vec3 } from '../app/model/vec3.ts';
import type { Volume } from '../app/model/volume.ts';
import { readScan } from '../native-workers/formats/scan.ts';
import { scanKidneys } from '../native-workers/geometry/scan-kidneys.ts';
import { perAxis, voxelPoint, wholeRange, crop } from '../native-workers/imaging/grid.ts';
import { diceWith } from '../native-workers/imaging/kidney/dice.ts';
import { blurBy, mapImage, valueAt, voxelsAbove, type Image } from '../native-workers/imaging/kidney/occupancy.ts';
import { normalNumbers } from '../native-workers/imaging/synthetic-scan.ts';
import { testDataPath } from '../native-workers/test-data.ts';
import type { BenchFigure } from './figure.ts';

// In mm, LPS.
const KIDNEYS: { side: string; label: number; seed: Vec3 }[] = [
  { side: 'right', label: 2, seed: [-80, -140.3, 316.3] },
  { side: 'left', label: 3, seed: [85, -110.3, 364.3] },
];
/** The seed is also moved this far (mm) in random directions. */
const [SHIFT, TRIALS] = [5, 5];
const UNSEEDED = { seeds: [], exclude: [] };

function diceOf(values: Volume, seeds: Vec3[], mask: Image): number {
  const kidneys = [{ seeds, artery: UNSEEDED, vein: UNSEEDED }];
  const { tissues } = scanKidneys({ values, labels: [] }, { ...UNSEEDED, kidneys }, () => {});
  return diceWith(tissues[0].field, mask);
}

/** Synthetic stand-ins for other kinds of scan, on the same anatomy. Enhancement is painted from the labels. */
function repainted(scan: Image, mask: Image): Record<string, Image> {
  const [tissue, depth] = [1.5, 4.3].map((sigma) => blurBy(mask, sigma).values);
  const random = normalNumbers();
  const coil = (voxel: number): number => 1 + (voxelPoint(scan, voxel)[1] + 130) / 400;
  return {
    'noise of 25 HU': mapImage(scan, (value) => value + 25 * random()),
    'enhanced cortex': mapImage(
      scan,
      (value, voxel) => value + (value > -20 ? 40 : 0) + tissue[voxel] * (depth[voxel] > 0.93 ? 40 : 140),
    ),
    'MR with bright fat': mapImage(
      scan,
      (value, voxel) => coil(voxel) * (value < -300 ? 10 : Math.max(150, 400 - 4 * value)),
    ),
  };
}

export async function benchKidneys(): Promise<BenchFigure[]> {
  const [scan, labels] = await Promise.all(
    ['', '.labels'].map(async (part) => {
      const { volume } = await readScan(testDataPath(`scans/abdomen-ct${part}.nii.gz`));
      return crop(volume, wholeRange(volume));
    }),
  );
  const random = normalNumbers();
  return KIDNEYS.flatMap(({ side, label, seed }) => {
    const mask = mapImage(labels, (value) => Number(value === label));
    const inner = voxelsAbove(blurBy(mask, 3), 0.8)
      .map((voxel) => voxelPoint(mask, voxel))
      .filter((point) => Math.abs(valueAt(scan, point) - 20) < 30);
    const anywhere = (): Vec3 => inner[Math.floor(((1000 * Math.abs(random())) % 1) * inner.length)];
    const least = (seeds: () => Vec3[]): number =>
      Math.min(...Array.from({ length: TRIALS }, () => diceOf(scan, seeds(), mask)));
    const values = {
      'one seed': diceOf(scan, [seed], mask),
      [`least of ${TRIALS}, the seed moved ${SHIFT} mm`]: least(() => [
        addScaled(seed, normalize(perAxis(random)), SHIFT),
      ]),
      [`least of ${TRIALS}, one seed anywhere`]: least(() => [anywhere()]),
      [`least of ${TRIALS}, five seeds anywhere`]: least(() => Array.from({ length: 5 }, anywhere)),
      ...Object.fromEntries(
        Object.entries(repainted(scan, mask)).map(([kind, image]) => [
          `one seed, synthetic ${kind}`,
          diceOf(image, [seed], mask),
        ]),
      ),
    };
    return Object.entries(values).map(([name, value]) => ({
      label: `${side} kidney, Dice: ${name}`,
      value,
      target: 0.8,
    }));
  });
}
