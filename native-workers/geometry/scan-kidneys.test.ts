import { describe, expect, it } from 'vitest';
import { distance } from '../../app/model/vec3.ts';
import { isWithin, voxelPoint } from '../imaging/grid.ts';
import { diceWith } from '../imaging/kidney/dice.ts';
import { mapImage, valueAt } from '../imaging/kidney/occupancy.ts';
import { syntheticKidneyScan } from '../imaging/kidney/phantom.ts';
import { centredGrid, meanRadius, ROTATED_LEFT_HANDED_AXES } from '../imaging/segmentation.fixture.ts';
import { countLoops } from './centerline-loops.ts';
import { enclosedVolume } from './measure.ts';
import { scanKidneys } from './scan-kidneys.ts';
import { boundaryLoops } from './topology.ts';

const NONE = { seeds: [], exclude: [] };
const kidneyAt = (at, more = {}) => ({ seeds: at ? [at] : [], artery: NONE, vein: NONE, ...more });
const scanned = (images, kidneys, more = {}) =>
  scanKidneys({ labels: [], ...images }, { ...NONE, kidneys, ...more }, () => {});
const warningsOf = ({ checks }) => checks.filter(({ level }) => level !== 'ok').map(({ name }) => name);
const painted = (image, value) => mapImage(image, (old, voxel) => value(voxelPoint(image, voxel), old));

const {
  volume: coarse,
  shapes,
  seeds,
} = syntheticKidneyScan(centredGrid([72, 72, 42], [2.2, 2.2, 4], ROTATED_LEFT_HANDED_AXES));
const truth = painted(coarse, (point) => Number(shapes.kidney(point) < 0));

describe('from seeds', () => {
  it('finds a kidney that is darker than its fat, on oblique thick slices, and stops at an organ that touches it', () => {
    const values = painted(coarse, (point, old) =>
      distance(point, [62, 0, 20]) < 40 && shapes.kidney(point) > 0 ? 620 : 800 - 1.5 * Math.max(old, -150),
    );
    const result = scanned({ values }, [kidneyAt([5, 5, -35])]);
    expect(diceWith(result.tissues[0].field, truth)).toBeGreaterThan(0.92);
    expect(warningsOf(result)).toEqual([]);
  });

  it('keeps to a box and a window, and warns that the box cuts the kidney', () => {
    const box = [
      [-60, -60, -70],
      [60, 60, 0],
    ];
    const result = scanned({ values: coarse }, [kidneyAt([5, 5, -35])], { box, window: [40, 300] });
    const half = painted(truth, ([, , z], old) => (z < 0 ? old : 0));
    expect(diceWith(result.tissues[0].field, half)).toBeGreaterThan(0.92);
    expect(warningsOf(result)).toEqual(expect.arrayContaining(['kidney-cut', 'kidney-size']));
  });

  it('warns of a seed in a wide organ with no edge', () => {
    const values = { ...painted(coarse, ([x]) => (x < 45 ? 50 : -100)), isCt: true };
    expect(warningsOf(scanned({ values }, [kidneyAt([0, 0, 0])], { window: [0, 100] }))).toContain('kidney-leak');
  });

  it.each([
    [[0, 0, 400], 'outside the scan'],
    [[-56, -22, -44], 'in air'],
    [[0, 55, 0], 'in fat'],
    [[0, -50, 0], 'in bone'],
  ])('refuses %j as %s', (at, cause) => {
    const values = { ...painted(coarse, (point, old) => (distance(point, [0, -50, 0]) < 8 ? 900 : old)), isCt: true };
    expect(() => scanned({ values }, [kidneyAt(at)])).toThrow(new RegExp(`^kidneys\\[0\\]\\.at: .* is ${cause}`));
  });
});

describe('from labels', () => {
  const labels = [mapImage(truth, (share) => 7 * share)];

  it('closes a tunnel and a cavity', () => {
    const holed = painted(labels[0], (point, old) =>
      Math.hypot(point[0], point[2] - 35) < 4 || distance(point, [5, 0, -30]) < 6 ? 0 : old,
    );
    const [{ surface }] = scanned({ labels: [holed] }, [kidneyAt(undefined, { label: 7 })]).kidneys;
    expect([boundaryLoops(surface).length, countLoops(surface)]).toEqual([0, 0]);
    expect(Math.abs(enclosedVolume(surface) / 151e3 - 1)).toBeLessThan(0.04);
  });

  it('refuses two entries on one kidney, a point on no label, and a missing label', () => {
    expect(() => scanned({ labels }, [kidneyAt(seeds.kidney), kidneyAt([0, 0, 35])])).toThrow(
      'kidneys[1]: this is the same kidney as kidneys[0]',
    );
    expect(() => scanned({ labels }, [kidneyAt([0, 55, 0])])).toThrow(/^kidneys\[0\]\.at: .* on no label/);
    expect(() => scanned({ labels }, [kidneyAt(undefined, { label: 2 })])).toThrow(
      /^kidneys\[0\]\.label: .* Its labels are: 7/,
    );
  });
});

describe('the renal vessels', () => {
  const { volume } = syntheticKidneyScan({ ...centredGrid([70, 60, 56], [1, 1, 1]), origin: [-70, -30, -28] });
  const values = {
    ...painted(volume, ([x, y], old) =>
      Math.hypot(x + 70, y - 12) < 10 ? 400 : Math.hypot(x + 72, y + 17) < 11 ? 190 : old,
    ),
    isCt: true,
  };
  const [inArtery, inVein] = [
    [-45, 6.8, 2.6],
    [-43, -8, -1.5],
  ];
  const withVessels = (artery, vein) =>
    scanned({ values, labels: [truth] }, [
      kidneyAt(seeds.kidney, { artery: { ...NONE, seeds: [artery] }, vein: { ...NONE, seeds: [vein] } }),
    ]);
  const holds = ({ field, limits }, point) => valueAt(field, point, 1) < 0 && isWithin(limits, point);

  it('stay out of the tissue, the aorta, the vena cava and each other, and are cut open at the root', () => {
    const [{ artery, vein }] = withVessels(inArtery, inVein).kidneys;
    const places = [inArtery, inVein, [-66, 12, 0], [-66, -17, 0], [-5, 18, 0]];
    expect(places.map((point) => holds(artery, point))).toEqual([true, false, false, false, false]);
    expect(places.map((point) => holds(vein, point))).toEqual([false, true, false, false, false]);
    expect(meanRadius(artery, inArtery, [0.98, -0.09, -0.18], 3)).toBeCloseTo(2.8, 0);
    for (const { field, limits } of [artery, vein]) expect(valueAt(field, limits.at(-1).point, 1)).toBeLessThan(0.3);
  });

  it('refuse a seed in the aorta by its field', () => {
    expect(() => withVessels([-66, 12, -10], inVein)).toThrow(/^kidneys\[0\]\.artery\.seeds: .* such as the aorta/);
  });
});
