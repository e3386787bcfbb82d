import { describe, expect, it } from 'vitest';
import { distance, pointAt } from '../../app/model/vec3.ts';
import { readScan } from '../formats/scan.ts';
import { readSurface } from '../formats/surface.ts';
import { readVtp } from '../formats/vtp.ts';
import { segment } from '../imaging/segment.ts';
import { hasSharedData, sharedData } from '../shared-data.fixture.ts';
import { findCenterlines } from './centerlines.ts';
import { closeLoops } from './holes.ts';
import { lumenFromSegmentation, lumenFromSurface } from './lumen.ts';
import { lumenVolume } from './measure.ts';
import { PointTree } from './point-tree.ts';
import { expectSoundLumen, silent } from './synthetic.fixture.ts';
import { boundaryLoops } from './topology.ts';
import { TriangleTree } from './triangle-tree.ts';

const read = (name, units = 'mm', frame = 'LPS') => readSurface(sharedData(`surfaces/${name}`), { units, frame });
const meanOver = (points, value) =>
  Array.from({ length: points.length / 3 }, (_, i) => value(pointAt(points, i))).reduce((a, b) => a + b) /
  (points.length / 3);

function meanDistance(reference, { branches }) {
  const points = branches.flatMap((branch) => [...branch.points]);
  const tree = new PointTree(points);
  return meanOver(reference, (point) => distance(point, pointAt(points, tree.nearest(point))));
}

describe.skipIf(!hasSharedData)('real anatomy', () => {
  async function expectOpenings(name, units, count, center, radius) {
    const { lumen } = lumenFromSurface(await read(name, units), silent);
    expectSoundLumen(lumen);
    expect(lumen.openings).toHaveLength(count);
    const inlet = lumen.openings.find((opening) => distance(opening.center, center) < 0.02 * radius);
    expect(inlet.radius / radius).toBeCloseTo(1, 2);
  }

  it.each([
    ['carotid-terminus-no-aneurysm.vtp', 'mm', 3, [37.54, 28.71, 29.76], 1.56],
    ['aorta-iliac-capped-cm.vtp', 'cm', 3, [-19.7, -16.3, 129.2], 12.1],
  ])('%s has its openings', expectOpenings);

  it.each([
    ['aneurysm-sidewall-id1.vtp', 'mm', 4, [46.94, 41.04, 45.42], 2.11],
    ['aneurysm-terminal-id2.vtp', 'mm', 3, [28.73, 35.25, 41.09], 1.27],
    ['aneurysm-terminal-idealised.stl', 'mm', 3, [0, 0, 0], 1.75],
    ['aorta-bifurcation.open.stl', 'mm', 3, [221.03, 177.8, 21.28], 7.69],
    ['stenosis-eccentric-idealised.stl', 'mm', 2, [-9.525, 0, 0], 3.17],
  ])('%s has its openings', { tags: 'anatomy' }, expectOpenings);

  it('the closed aorta is opened at its three ends', async () => {
    const { lumen } = lumenFromSurface(await read('aorta-bifurcation.closed.vtp'), silent);
    expect(lumen.openings).toHaveLength(3);
    expect(lumenVolume(lumen)).toBeGreaterThan(0.9 * 13_180);
  });

  it('C0038 matches its published centerlines', { tags: 'anatomy' }, async () => {
    const { lumen } = lumenFromSurface(await read('aneurysm-sidewall-C0038.vtp'), silent);
    expect(lumen.openings).toHaveLength(9);
    const centerlines = findCenterlines(lumen, silent);
    const published = readVtp(sharedData('surfaces/aneurysm-sidewall-C0038.centerlines.vtp'));
    expect(meanDistance(published.points, centerlines)).toBeLessThan(0.25);
  });

  it('a cap on the flush outlet of id1 is still an opening', { tags: 'anatomy' }, async () => {
    const { wall } = lumenFromSurface(await read('aneurysm-sidewall-id1.vtp'), silent).lumen;
    expect(lumenFromSurface(closeLoops(wall, boundaryLoops(wall)), silent).lumen.openings).toHaveLength(4);
  });

  it('the aorta is opened at full width where its signal fades', { tags: 'anatomy' }, async () => {
    const { volume } = await readScan(sharedData('scans/aorta-mra.mha'));
    const settings = {
      seeds: [[-219, -260, 25]],
      window: [1000, 2600],
      box: [
        [-245, -345, 8],
        [-195, -215, 45],
      ],
    };
    const { lumen } = lumenFromSegmentation(segment(volume, settings, silent).segmentation, silent);
    expect(lumen.openings.filter(({ center, radius }) => center[1] < -270 && radius > 8)).toHaveLength(1);
  });

  it('the aortic angiogram matches its reference surface and centerlines', async ({ annotate }) => {
    const { volume } = await readScan(sharedData('scans/aorta-mra.mha'));
    const settings = {
      seeds: [[-222, -160, 22]],
      window: [1200, 2600],
      box: [
        [-245, -180, 5],
        [-200, -100, 42],
      ],
    };
    const { lumen } = lumenFromSegmentation(segment(volume, settings, silent).segmentation, silent);
    expectSoundLumen(lumen);
    expect(lumen.openings).toHaveLength(3);
    expect(Math.abs(lumenVolume(lumen) / 13_200 - 1)).toBeLessThan(0.1);
    const reference = new TriangleTree(await read('aorta-bifurcation.open.stl', 'mm', 'RAS'));
    const toSurface = meanOver(lumen.wall.points, (point) => reference.closestPoint(point).distance);
    const lines = readVtp(sharedData('surfaces/aorta-bifurcation.centerlines.vtp')).points.map((x, i) =>
      i % 3 < 2 ? -x : x,
    );
    const toCenterlines = meanDistance(lines, findCenterlines(lumen, silent));
    await annotate(
      `${lumenVolume(lumen)} mm³; ${toSurface} mm from the surface, ${toCenterlines} mm from the centerlines`,
    );
    expect(toSurface).toBeLessThan(0.6);
    expect(toCenterlines).toBeLessThan(1);
  });
});
