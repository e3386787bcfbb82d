import { describe, expect, it } from 'vitest';
import { distance } from '../../../app/model/vec3.ts';
import { readSurface } from '../../formats/surface.ts';
import { hasSharedData, sharedData } from '../../shared-data.fixture.ts';
import { findCenterlines } from '../centerlines.ts';
import { convexHull } from '../convex-hull.ts';
import { lumenFromSurface } from '../lumen.ts';
import { enclosedVolume } from '../measure.ts';
import { sweptTube } from '../shapes.ts';
import { capsule, silent, sphere, union } from '../synthetic.fixture.ts';
import { AneurysmFinder, gapTo } from './aneurysms.ts';
import { proposeCandidates } from './candidates.ts';
import { measureAneurysm } from './morphology.ts';
import { anatomyOf, exactVolume, phantomAnatomy, PHANTOMS } from './phantoms.fixture.ts';

const expectWithin = (value, expected, share) => expect(Math.abs(value / expected - 1)).toBeLessThan(share);
const confident = (finder) =>
  proposeCandidates(finder.found, []).filter(({ confidence }) => confidence === 'confident');

describe('synthetic sacs with a rough wall', () => {
  it.each(Object.keys(PHANTOMS))('%s is proposed, and isolated from one point', (name) => {
    const phantom = PHANTOMS[name];
    const { finder } = phantomAnatomy(phantom, 0.05);
    const candidates = confident(finder);
    expect(candidates).toHaveLength(phantom.sacs.length);
    phantom.sacs.forEach(([shape, at], entry) => {
      expect(shape(candidates[entry].at_mm)).toBeLessThan(0);
      const { kind, volume } = finder.isolate({ at });
      const exact = exactVolume(shape, phantom);
      expect(kind).toBe(phantom.kind ?? 'side-wall');
      // A tenth of a millimetre is a fifth of a bleb.
      expectWithin(volume, exact, exact < 15 ? 0.2 : 0.08);
    });
  });
});

describe('a spherical sac of radius 3.5, centred 4.5 from the axis of an artery of radius 2', () => {
  const phantom = PHANTOMS['a 7 mm side-wall sac'];
  const { lumen, centerlines, finder } = phantomAnatomy(phantom);
  const at = [0, 5, 0];

  it('has the indices of a hemisphere above a neck through its middle', () => {
    const shape = measureAneurysm(finder.isolate({ at, neck: { at: [0, 4.5, 0], normal: [0, -1, 0] } }));
    expectWithin(shape.volume_mm3, (2 / 3) * Math.PI * 3.5 ** 3, 0.02);
    expectWithin(shape.area_mm2, 2 * Math.PI * 3.5 ** 2, 0.02);
    expectWithin(shape.neckDiameter_mm, 7, 0.01);
    expectWithin(shape.maxDiameter_mm, 7, 0.01);
    expectWithin(shape.aspectRatio, 0.5, 0.02);
    expectWithin(shape.bottleneckFactor, 1, 0.005);
    expectWithin(shape.sizeRatio, 3.5 / 4, 0.03);
    expect(Math.abs(shape.nonSphericity)).toBeLessThan(0.005);
    expect(shape.undulation).toBeLessThan(0.01);
  });

  it('has the cap above a shifted neck', () => {
    const { neck } = finder.isolate({ at });
    const shape = measureAneurysm(finder.isolate({ at, neck: { shift: 1 } }));
    const height = 8 - neck.center[1] - 1;
    expectWithin(shape.height_mm, height, 0.02);
    expectWithin(shape.volume_mm3, Math.PI * height ** 2 * (3.5 - height / 3), 0.02);
    expectWithin(shape.bottleneckFactor, 3.5 / Math.sqrt(height * (7 - height)), 0.02);
  });

  it('is the same from any point in it or on its wall', () => {
    const volumes = [at, [1, 7, 0], [0, 8, 0], [0, 2.2, 0]].map((point) => finder.isolate({ at: point }).volume);
    expect(new Set(volumes).size).toBe(1);
  });

  it('takes three diameters on the inlet’s side for its parent', () => {
    for (const [inlet, { center }] of lumen.openings.entries()) {
      const { parent } = new AneurysmFinder(lumen, centerlines, [inlet]).isolate({ at });
      const along = parent.wall.points.filter((_, i) => i % 3 === 0).map((x) => x * Math.sign(center[0]));
      expect(Math.min(...along)).toBeGreaterThan(2);
      expectWithin(Math.max(...along) - Math.min(...along), 12, 0.1);
      expectWithin(parent.diameter, 4, 0.02);
      expect(parent.section.normal[0] * Math.sign(center[0])).toBeLessThan(-0.98);
    }
  });

  it('refuses points and necks that mark no sac', () => {
    expect(() => finder.isolate({ at: [10, 0.5, 0] })).toThrow(/plain stretch/);
    expect(() => finder.isolate({ at: [0, 12, 0] })).toThrow(/4\.0 mm outside/);
    expect(() => finder.isolate({ at, neck: { shift: -2 } })).toThrow(/does not close off/);
    expect(() => finder.isolate({ at, neck: { shift: 9 } })).toThrow(/outside the lumen/);
  });
});

describe('other shapes', () => {
  const tubeWith = (radiusAt) => {
    const path = Array.from({ length: 241 }, (_, i) => [0, 0, i / 4 - 30]);
    const { lumen } = lumenFromSurface(
      sweptTube(
        path,
        path.map(([, , z]) => radiusAt(z)),
      ),
      silent,
    );
    return new AneurysmFinder(lumen, findCenterlines(lumen, silent), [0]);
  };

  it('a swelling of the whole vessel is fusiform', () => {
    const finder = tubeWith((z) => 2 + 2.5 * Math.exp(-((z / 6) ** 2)));
    expect(confident(finder).map(({ kind }) => kind)).toEqual(['fusiform']);
    const shape = measureAneurysm(finder.isolate({ at: [0, 0, 1] }));
    expectWithin(shape.sizeRatio, 4.5 / 2, 0.06);
    expect(shape.neckArea_mm2).toBeUndefined();
  });

  it('a stenosis and a taper are no candidates', () => {
    for (const radiusAt of [(z) => 2 - 1.3 * Math.exp(-((z / 3) ** 2)), (z) => 2.5 + z / 20]) {
      expect(proposeCandidates(tubeWith(radiusAt).found, [])).toEqual([]);
    }
  });

  it('a sac with a branch from its dome is still found, and not cut short of it in silence', () => {
    const shape = union(capsule([-60, 0, 0], [60, 0, 0], 2), sphere([0, 5, 0], 4), capsule([0, 5, 0], [0, 60, 0], 0.8));
    const { finder } = anatomyOf(shape, { top: [18, 18, 6] });
    const aneurysm = finder.isolate({ at: [0, 5, 0] });
    expect(aneurysm.kind === 'fusiform' || Math.abs(aneurysm.volume / 260 - 1) < 0.1).toBe(true);
  });

  it('a short stump of a branch is told from a round sac', () => {
    const stump = capsule([8, 0, 0], [8, 4, 0], 1);
    const { lumen, finder } = anatomyOf(union(capsule([-60, 0, 0], [60, 0, 0], 2), sphere([-6, 4, 0], 2.8), stump), {
      top: [18, 10, 6],
    });
    expect(lumen.openings).toHaveLength(2);
    expect(proposeCandidates(finder.found, []).map(({ mayBeVessel }) => mayBeVessel)).toEqual([false, true]);
  });

  it('the convex hull of a lattice, with its many points in one plane, is its box', () => {
    const points = Array.from({ length: 125 }, (_, i) => [i % 5, 2 * (Math.floor(i / 5) % 5), Math.floor(i / 25)]);
    expect(enclosedVolume(convexHull(Float64Array.from(points.flat())))).toBeCloseTo(4 * 8 * 4, 9);
  });
});

describe.skipIf(!hasSharedData)('real vessels', () => {
  async function finderOf(name, inlet) {
    const surface = await readSurface(sharedData(`surfaces/${name}`), { units: 'mm', frame: 'LPS' });
    const { lumen } = lumenFromSurface(surface, silent);
    const opening = lumen.openings.findIndex(({ center }) => distance(center, inlet) < 1.5);
    return new AneurysmFinder(lumen, findCenterlines(lumen, silent), [opening]);
  }

  async function expectOneSac(name, inlet, at, kind, published) {
    const finder = await finderOf(name, inlet);
    const aneurysm = finder.isolate({ at });
    expect(aneurysm.kind).toBe(kind);
    expect(confident(finder).map(({ at_mm }) => gapTo(aneurysm, at_mm))).toEqual([0]);
    if (!published) return;
    const { volume_mm3, neckArea_mm2 } = measureAneurysm(aneurysm);
    expectWithin(volume_mm3, published[0], 0.1);
    expectWithin(neckArea_mm2, published[1], 0.2);
  }

  it('the sac of C0038 is its only confident candidate, and has its published size', () =>
    expectOneSac('aneurysm-sidewall-C0038.vtp', [19.5, 2.59, 49.12], [39.3, 42.6, 42.3], 'side-wall', [344.4, 38.49]));

  it.each([
    ['aneurysm-sidewall-id1.vtp', [46.94, 41.04, 45.42], [50.1, 47.1, 41.5], 'side-wall'],
    ['aneurysm-terminal-id2.vtp', [28.73, 35.25, 41.09], [44.4, 38, 34.7], 'terminal'],
    ['aneurysm-terminal-idealised.stl', [0, 0, 0], [0, 0, 13.5], 'terminal'],
  ])('the sac of %s is its only confident candidate', { tags: 'anatomy' }, expectOneSac);

  it('a carotid with no aneurysm has no confident candidate', async () => {
    expect(confident(await finderOf('carotid-terminus-no-aneurysm.vtp', [37.54, 28.71, 29.76]))).toEqual([]);
  });
});
