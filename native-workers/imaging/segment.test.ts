import { describe, expect, it } from 'vitest';
import { distance, dot, norm, subtract } from '../../app/model/vec3.ts';
import { readScan } from '../formats/scan.ts';
import { readSurface } from '../formats/surface.ts';
import { TriangleTree } from '../geometry/triangle-tree.ts';
import { hasSharedData, sharedData } from '../shared-data.fixture.ts';
import { tubeBrightness } from './blurred-tube.ts';
import { indexOfVoxel, voxelAt, voxelCount, voxelPoint } from './grid.ts';
import { syntheticAngiogram } from './phantom.ts';
import { segment, segmentLabel } from './segment.ts';
import {
  centredGrid,
  fieldAt,
  fromRas,
  millilitres,
  ROTATED_LEFT_HANDED_AXES,
  wallPoints,
} from './segmentation.fixture.ts';
import { capsule, scanShape } from './synthetic-scan.ts';
import { at, CENTRE, GRID, mean, radiusError, SCANNER, tube, union, warnings } from './tubes.fixture.ts';
import { vesselness } from './vesselness.ts';

it('gives a blurred tube the exact brightness on its axis, 1 − exp(−R²/2)', () => {
  expect(tubeBrightness(1.5, 0)).toBeCloseTo(1 - Math.exp(-1.125), 3);
});

describe('a blurred, noisy, oblique tube', () => {
  it.each([1.5, 2, 4, 8])('of radius %f voxels keeps its radius, with a window or without', (voxels) => {
    const volume = scanShape(tube(voxels / 2), GRID, SCANNER);
    for (const window of [undefined, [225, 900]]) {
      expect(radiusError(segment(volume, { seeds: [CENTRE], window }), voxels / 2)).toBeLessThan(
        voxels < 2 ? 0.05 : 0.02,
      );
    }
  });

  it('keeps its radius on a rotated, left-handed grid of thick slices', () => {
    const grid = centredGrid([40, 40, 20], [0.4, 0.4, 0.8], ROTATED_LEFT_HANDED_AXES);
    const result = segment(scanShape(tube(1.5), grid, { ...SCANNER, blur: [0.3, 0.3, 0.5], noise: 35 }), {
      seeds: [CENTRE],
    });
    expect(radiusError(result, 1.5)).toBeLessThan(0.02);
    expect(warnings(result)).not.toContain('segmentation-leak');
  });

  it('keeps a radius of one voxel as a branch, and is reported as too thin to trust', () => {
    const shape = union(capsule(at(-50), at(-4), 2.5), tube(0.5));
    const result = segment(scanShape(shape, GRID, SCANNER), { seeds: [at(-6)] });
    expect(radiusError(result, 0.5, at(4))).toBeLessThan(0.05);
    expect(warnings(result)).toContain('scan-resolution');
  });
});

it('follows a narrowing that is fainter than the window, or says that it did not', () => {
  const sides = [-1, 1].flatMap((side) => [
    capsule(at(4 * side), CENTRE, 2, 0.4),
    capsule(at(4 * side), at(40 * side), 2),
  ]);
  const volume = scanShape(union(...sides), GRID, { ...SCANNER, blur: [0.45, 0.45, 0.45] });
  expect(fieldAt(segment(volume, { seeds: [at(-6)] }).segmentation, at(6))).toBeLessThan(0);
  expect(warnings(segment(volume, { seeds: [at(-6)], window: [225, 900] }))).toContain('vessel-cut-short');
});

it('moves the wall from a poor window to the edge when it is refined', () => {
  const volume = scanShape(tube(2), GRID, { ...SCANNER, blur: [0.5, 0.5, 0.5] });
  for (const low of [140, 300]) {
    const settings = { seeds: [CENTRE], window: [low, 900] };
    expect(radiusError(segment(volume, settings), 2)).toBeGreaterThan(0.08);
    expect(radiusError(segment(volume, { ...settings, refine: true }), 2)).toBeLessThan(0.03);
  }
});

describe('vesselness', () => {
  it.each([0.5, 1, 1.5])(
    'gives the height of a Gaussian tube %f mm wide, and little for a sheet or a blob',
    (width) => {
      const centre = voxelAt(GRID, [18, 16, 15]);
      const strengthOf = (distanceOf) => {
        const values = new Float32Array(voxelCount(GRID)).map((_, voxel) =>
          Math.exp(-0.5 * (distanceOf(subtract(voxelPoint(GRID, voxel), voxelPoint(GRID, centre))) / width) ** 2),
        );
        return vesselness({ ...GRID, values }, (voxel) => voxel === centre)[centre];
      };
      expect(strengthOf(tube(0))).toBeGreaterThan(0.8);
      expect(strengthOf(tube(0))).toBeLessThan(1.05);
      expect(strengthOf((point) => dot(point, at(1)))).toBeLessThan(0.05);
      expect(strengthOf(norm)).toBeLessThan(0.15);
    },
  );

  it('follows a branch too faint for the window, or warns of one too faint for a wall', () => {
    const withBranch = (radius) =>
      scanShape(union(capsule(at(-50), at(-6), 2.5), capsule(at(-6), at(7), radius)), GRID, {
        ...SCANNER,
        blur: [0.45, 0.45, 0.45],
        noise: 6,
      });
    const settings = { seeds: [at(-7)] };
    const holdsBranch = (result) => fieldAt(result.segmentation, at(4)) < 0;
    expect(holdsBranch(segment(withBranch(0.42), { ...settings, vesselness: false }))).toBe(false);
    expect(holdsBranch(segment(withBranch(0.42), settings))).toBe(true);
    expect(warnings(segment(withBranch(0.28), settings))).toContain('faint-branches');
  });
});

it('leaves out touching calcium with its blurred rim, and fills a dark speck', () => {
  const [calcium, speck] = [[0, 0, 4.6], at(2)];
  const bone = scanShape((point) => distance(point, calcium) - 2, GRID, {
    ...SCANNER,
    lumen: 1400,
    background: 0,
    noise: 0,
  });
  const volume = scanShape((point) => Math.max(tube(3)(point), 0.9 - distance(point, speck)), GRID, SCANNER);
  volume.values = volume.values.map((value, voxel) => value + bone.values[voxel]);
  const { segmentation } = segment(volume, { seeds: [at(-3)], window: [225, 600] });
  expect(fieldAt(segmentation, speck)).toBeLessThan(0);
  expect(fieldAt(segmentation, calcium)).toBeGreaterThan(0);
  expect(Math.max(...wallPoints(segmentation).map(tube(3)))).toBeLessThan(1);
});

it('smooths a label without shrinking it', () => {
  const sharp = scanShape(tube(1), GRID, { lumen: 1, background: 0, blur: [0.01, 0.01, 0.01], noise: 0 });
  const labels = { ...sharp, values: sharp.values.map((value) => 7 * Math.round(value)) };
  expect(radiusError(segmentLabel(labels, 7), 1)).toBeLessThan(0.03);
  expect(() => segmentLabel(labels, 3)).toThrow(/Its labels are: 7/);
});

it('keeps the volume of a ball 8 voxels wide, whose wall curves both ways', () => {
  const ball = (point) => distance(point, [0.1, 0.13, 0.07]) - 2;
  const { segmentation } = segment(scanShape(ball, GRID, { ...SCANNER, blur: [0.4, 0.4, 0.4] }), { seeds: [CENTRE] });
  expect(Math.abs((1000 * millilitres(segmentation)) / ((4 / 3) * Math.PI * 2 ** 3) - 1)).toBeLessThan(0.02);
});

it('fills a forking label that was drawn on every fourth slice', () => {
  const shape = union(...[-3, 3].map((x) => capsule([0, 0, -1], [x, 1, 7], 1.5)), capsule([0, 0, -1], [1, 0, -9], 1.5));
  const values = new Uint8Array(voxelCount(GRID)).map((_, voxel) =>
    Number(shape(voxelPoint(GRID, voxel)) < 0 && indexOfVoxel(GRID, voxel)[2] % 4 === 0),
  );
  const { segmentation } = segmentLabel({ ...GRID, values }, 1, { fillSlices: true });
  const errors = wallPoints(segmentation)
    .filter((point) => point[2] < 6)
    .map((point) => Math.abs(shape(point)));
  expect(mean(errors)).toBeLessThan(0.1);
  for (const x of [-2.6, 2.6]) expect(fieldAt(segmentation, [x, 0.8, 5.75])).toBeLessThan(0);
});

describe('the synthetic angiogram', () => {
  const { volume, seed, signedDistance } = syntheticAngiogram();

  it('comes back within an eighth of a voxel from one seed', () => {
    const result = segment(volume, { seeds: [seed] });
    expect(mean(wallPoints(result.segmentation).map((point) => Math.abs(signedDistance(point))))).toBeLessThan(0.05);
    expect(warnings(result)).toEqual([]);
  });

  it.each([
    [{ seeds: [[100, 0, 0]] }, /outside the scan/],
    [{ seeds: [[8, 3, 4]] }, /not in a vessel: the value there is \d+/],
    [{ seeds: [[4, 1, 2]] }, /RAS or LPS/],
    [{ seeds: [seed], window: [600, 900] }, /outside the window/],
    [
      {
        seeds: [seed],
        box: [
          [-9, -5, 15],
          [9, 5, 25],
        ],
      },
      /outside the box/,
    ],
    [{ seeds: [seed], window: [-500, 900] }, /no wall/],
  ])('refuses %j', (settings, message) => expect(() => segment(volume, settings)).toThrow(message));
});

describe.skipIf(!hasSharedData)('real scans', () => {
  const segmentScan = async (name, seed, window, box) =>
    segment((await readScan(sharedData(`scans/${name}`))).volume, {
      seeds: [fromRas(seed)],
      window,
      box: box.map(fromRas),
    });

  it('puts the aortic bifurcation within 0.6 mm of its reference surface', { tags: 'anatomy' }, async () => {
    const { segmentation } = await segmentScan(
      'aorta-mra.mha',
      [222, 160, 22],
      [1200, 2600],
      [
        [200, 100, 5],
        [245, 180, 42],
      ],
    );
    const reference = new TriangleTree(
      await readSurface(sharedData('surfaces/aorta-bifurcation.closed.vtp'), { units: 'mm', frame: 'RAS' }),
    );
    expect(Math.abs(millilitres(segmentation) / 13.2 - 1)).toBeLessThan(0.1);
    expect(mean(wallPoints(segmentation).map((point) => reference.closestPoint(point).distance))).toBeLessThan(0.6);
  });

  it("stays near a plain threshold's volume in a stented arch, and warns of its leak", async () => {
    const result = await segmentScan(
      'thorax-cta.nii.gz',
      [-3.3, 185.2, 705.2],
      [330, 800],
      [
        [-35, 95, 690],
        [20, 210, 765],
      ],
    );
    expect(Math.abs(millilitres(result.segmentation) / 89 - 1)).toBeLessThan(0.1);
    expect(warnings(result)).toContain('segmentation-leak');
  });

  it(
    'parts the true lumen of a dissection from the heart and the false lumen with four seeds',
    { tags: 'anatomy' },
    async () => {
      const read = async (name) => (await readScan(sharedData(`scans/thorax-cta${name}.nii.gz`))).volume;
      const { segmentation } = segment(await read(''), {
        seeds: [
          [5, -187, 702],
          [0, -143, 600],
        ],
        exclude: [
          [48, -178, 627],
          [35, -101, 672],
        ],
      });
      const mask = await read('.true-lumen');
      const labelled = [...mask.values.keys()].filter((voxel) => mask.values[voxel]);
      const shared = labelled.filter((voxel) => fieldAt(segmentation, voxelPoint(mask, voxel)) < 0);
      expect((2 * shared.length) / (labelled.length + (1000 * millilitres(segmentation)) / 1.5 ** 3)).toBeGreaterThan(
        0.8,
      );
    },
  );
});
