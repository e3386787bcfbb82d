import { describe, expect, it } from 'vitest';
import { DAMAGE, joinSurfaces } from '../../bench/surface-damage.ts';
import { seededDraws } from '../../bench/tree-plan.ts';
import { readSurface } from '../formats/surface.ts';
import { weldPoints } from '../formats/weld.ts';
import { coil } from '../meshing/shapes.fixture.ts';
import { hasSharedData, sharedData } from '../shared-data.fixture.ts';
import { countLoops } from './centerline-loops.ts';
import { cleanSurface } from './clean-surface.ts';
import { crossingPoints } from './crossings.ts';
import { closeLoops } from './holes.ts';
import { isosurface } from './isosurface.ts';
import { lumenFromSurface } from './lumen.ts';
import { lumenVolume } from './measure.ts';
import { lumenOfWall } from './rims.ts';
import { straightTube, sweptTube } from './shapes.ts';
import { capsule, expectSoundLumen, levelsOf, segmentationOf, silent, union } from './synthetic.fixture.ts';
import { boundaryLoops, extendSurface } from './topology.ts';

const tube = (from, to, settings) =>
  straightTube({ start: [0, 0, from], end: [0, 0, to], radius: 2, around: 32, ...settings });
/** Of a tube whose section is a regular polygon. */
const volumeOf = (length, radius = 2, sides = 32) =>
  0.5 * sides * radius ** 2 * Math.sin((2 * Math.PI) / sides) * length;
const capped = (surface) => closeLoops(surface, boundaryLoops(surface));
const loopsOf = ({ wall }) => countLoops(capped(wall));

/** As a round trip through an STL file leaves it: points at one place are one. */
function asStl({ points, triangles }) {
  const welded = weldPoints(points.map((x) => Math.round(1e6 * x) / 1e6 + 0));
  return { points: welded.points, triangles: triangles.map((point) => welded.newIndex[point]) };
}

function repaired(surface, openings = 2) {
  const { lumen, checks } = lumenFromSurface(surface, silent);
  expectSoundLumen(lumen);
  expect(lumen.openings).toHaveLength(openings);
  return { lumen, levels: levelsOf(checks) };
}

/** A square duct that turns back on itself, its legs this far apart. Their facing walls have the same triangles. */
function foldedDuct(gapAt) {
  const inside = ([x, y, z]) => x >= 0 && x < 5 && y >= 0 && y < 2 && z >= 0 && z < 12 && (x !== 2 || z > 9);
  const corners = [];
  for (let cell = 0; cell < 120; cell++) {
    const at = [cell % 5, Math.floor(cell / 5) % 2, Math.floor(cell / 10)];
    for (let face = 0; face < 6 && inside(at); face++) {
      const [axis, way] = [face % 3, Math.floor(face / 3)];
      if (inside(at.with(axis, at[axis] + 2 * way - 1)) || (axis === 2 && at[2] + way === 0)) continue;
      for (const step of way ? [0, 1, 3, 0, 3, 2] : [0, 3, 1, 0, 2, 3]) {
        const [x, y, z] = at.map((x, k) => x + [way, step & 1, step >> 1][(k - axis + 3) % 3]);
        corners.push(x === 2 || x === 3 ? 2.5 + (x - 2.5) * gapAt(y, z) : x, y, z);
      }
    }
  }
  return asStl({
    points: Float64Array.from(corners),
    triangles: Int32Array.from({ length: corners.length / 3 }, (_, i) => i),
  });
}

describe('parts that share no points', () => {
  it('joins two lengths of tube with a crack between them', () => {
    const { lumen, levels } = repaired(joinSurfaces(tube(0, 10), tube(10.01, 20)));
    expect(levels).toEqual({ 'surface-welded': 'ok' });
    expect(lumenVolume(lumen)).toBeCloseTo(volumeOf(20), 6);
  });

  it('joins two lengths that were meshed differently', () => {
    const { lumen, levels } = repaired(joinSurfaces(tube(0, 10), tube(10, 20, { around: 45 })));
    expect(levels['surface-seams']).toBe('ok');
    expect(lumenVolume(lumen) / (volumeOf(10) + volumeOf(10, 2, 45))).toBeCloseTo(1, 3);
  });
});

describe('walls in contact', () => {
  it.each([
    ['a point', (y, z) => Number(y !== 1 || z !== 5)],
    ['a line', (y, z) => Number(y !== 1 || z < 3 || z > 7)],
    ['a patch', (y, z) => Number(y < 1 || z < 3 || z > 7)],
  ])('keeps apart two vessels that share %s', (_, gapAt) => {
    const { surface, checks } = cleanSurface(foldedDuct(gapAt));
    const lumen = lumenOfWall(surface);
    expectSoundLumen(lumen);
    expect([levelsOf(checks)['surface-contact'], lumen.openings.length, loopsOf(lumen)]).toEqual(['ok', 2, 0]);
    expect(lumen.wall.triangles.length).toBe(foldedDuct(() => 1).triangles.length);
  });

  it('removes the caps between two solids that were put end to end', () => {
    const { lumen, levels } = repaired(asStl(joinSurfaces(capped(tube(0, 12)), capped(tube(12, 20)))));
    expect(levels['surface-partition']).toBe('warning');
    expect(lumenVolume(lumen)).toBeCloseTo(volumeOf(20), 3);
  });

  it('closes a pinhole between two vessels', () => {
    const legs = [capsule([-1.7, 0, 0], [-1.7, 0, 14], 1.5), capsule([1.7, 0, 0], [1.7, 0, 14], 1.5)];
    const shape = union(
      ...legs,
      capsule([-1.7, 0, 14], [1.7, 0, 14], 1.5),
      capsule([-1, -0.12, 7.08], [1, -0.12, 7.08], 0.12),
    );
    const { surface } = isosurface(segmentationOf(shape, [-4, -2, 2], [4, 2, 16], { voxel: 0.4 }));
    expect(countLoops(surface)).toBe(1);
    const { lumen, levels } = repaired(surface);
    expect([levels['lumen-handles'], loopsOf(lumen)]).toEqual(['ok', 0]);
  });
});

describe('a wall that crosses itself', () => {
  it('is drawn apart where two turns press into each other', () => {
    const { wall } = coil(-0.2).lumen;
    const { lumen, levels } = repaired(wall);
    expect(levels).toEqual({ 'surface-crossing': 'warning' });
    expect(crossingPoints(lumen.wall)).toEqual([]);
    expect(lumenVolume(lumen) / lumenVolume(coil(-0.2).lumen)).toBeGreaterThan(0.97);
  });

  it.each([1, 0.2])('is refused, with the place, where a vessel of radius %f runs through one of radius 1', (thin) => {
    // The nodal cubic (t² − 1, t³ − t) crosses itself at the origin.
    const along = Array.from({ length: 120 }, (_, i) => -1.3 + (2.6 * i) / 119);
    const path = along.map((t) => [12 * (t * t - 1), 12 * (t ** 3 - t), 0]);
    const radii = along.map((t) => thin + (1 - thin) / (1 + Math.exp(8 * t)));
    expect(() => lumenFromSurface(sweptTube(path, radii, 24), silent)).toThrow(
      /through itself at \(-?[01]\.\d, -?[01]\.\d, /,
    );
  });
});

describe('a double wall', () => {
  const [outer, inner] = [tube(0, 20, { radius: 2.4, along: 40 }), tube(0, 20, { along: 40 })];
  const offset = outer.points.length / 3;
  const ends = boundaryLoops(outer).flatMap((rim) =>
    [...rim].flatMap((a, i) => [a, rim.at(i - 1), a + offset, a + offset, rim.at(i - 1), rim.at(i - 1) + offset]),
  );
  const solid = extendSurface(joinSurfaces(outer, inner), [], ends);

  it.each([
    ['two open walls', joinSurfaces(outer, inner)],
    ['a solid wall', solid],
  ])('gives the inner of %s', (_, surface) => {
    const { lumen, levels } = repaired(surface);
    expect(levels['surface-double-wall']).toBe('warning');
    expect(lumenVolume(lumen)).toBeCloseTo(volumeOf(20), 6);
  });

  it('is refused if its ends are rounded', () => {
    const shell = ([x, y, z]) => Math.hypot(Math.hypot(x, y) - 2.5, Math.max(0, Math.abs(z) - 10)) - 0.9;
    const { surface } = isosurface(segmentationOf(shell, [-4, -4, -12], [4, 4, 12], { voxel: 0.3 }));
    expect(() => lumenFromSurface(surface, silent)).toThrow(/hollow solid.*inner wall/);
  });

  it('is not seen in a small piece inside the lumen', () => {
    const { lumen, levels } = repaired(joinSurfaces(inner, capped(tube(8, 11, { radius: 1 }))));
    expect(levels).toEqual({ 'surface-pieces': 'warning' });
    expect(lumenVolume(lumen)).toBeCloseTo(volumeOf(20), 6);
  });
});

describe.skipIf(!hasSharedData)('a real surface', () => {
  async function expectRepaired(faults) {
    const sound = await readSurface(sharedData('surfaces/carotid-terminus-no-aneurysm.vtp'), {
      units: 'mm',
      frame: 'LPS',
    });
    const { lumen } = repaired(
      faults.reduce((surface, damage) => damage(surface, seededDraws(1)), sound),
      3,
    );
    expect(lumenVolume(lumen) / lumenVolume(repaired(sound, 3).lumen)).toBeCloseTo(1, 2);
  }

  it('keeps its openings and volume with every fault at once', () => expectRepaired(Object.values(DAMAGE).reverse()));
  it.each(Object.keys(DAMAGE))('keeps them with %s', { tags: 'anatomy' }, (fault) => expectRepaired([DAMAGE[fault]]));
});
