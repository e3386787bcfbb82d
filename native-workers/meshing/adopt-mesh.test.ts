import { describe, expect, it } from 'vitest';
import { distance, dot, pointAt } from '../../app/model/vec3.ts';
import { readMesh } from '../formats/mesh.ts';
import { enclosedVolume, loopPoints, lumenVolume, measurePolygon } from '../geometry/measure.ts';
import { hasSharedData, sharedData } from '../shared-data.fixture.ts';
import { adoptMesh } from './adopt-mesh.ts';
import { cubes } from './cubes.fixture.ts';
import { meshLumen } from './mesh-lumen.ts';
import { tube } from './shapes.fixture.ts';
import { totalVolume } from './tetrahedra.ts';

const NO_TAGS = { faces: new Int32Array(), faceTags: new Int32Array(), tagNames: {} };
const namesOf = ({ patches }, kind) =>
  patches
    .filter((patch) => patch.kind === kind)
    .map(({ name }) => name)
    .sort();

const ROW = [0, 1, 2, 3].map((x) => [x, 0, 0]);
const eachSide = (axis, level) => (axis === 0 && level % 4 !== 0 ? undefined : 1 + 2 * axis + Math.sign(level));

describe('adoptMesh', () => {
  it('orders cells, drops unused points and faces the boundary outward', () => {
    const { mesh, lumen } = adoptMesh(cubes(ROW, eachSide));
    expect(mesh.points.length).toBe(3 * 20);
    expect(totalVolume(mesh.points, mesh.tets)).toBeCloseTo(4, 12);
    expect(enclosedVolume({ points: mesh.points, triangles: mesh.faces })).toBeCloseTo(4, 12);
    expect(lumenVolume(lumen)).toBeCloseTo(4, 12);
    for (const { rim, normal } of lumen.openings) {
      expect(dot(measurePolygon(loopPoints(lumen.wall.points, rim)).normal, normal)).toBeCloseTo(1, 12);
    }
  });

  it("tells a duct's ends from its flat sides, and says that it guessed", () => {
    const { mesh, checks } = adoptMesh(cubes(ROW, eachSide));
    expect(namesOf(mesh, 'opening')).toEqual(['1', '2']);
    expect(namesOf(mesh, 'wall')).toEqual(['3', '4', '5', '6']);
    expect(checks.filter(({ name }) => name === 'mesh-flat-wall')).toHaveLength(4);
  });

  it('goes by names before shapes', () => {
    const { mesh } = adoptMesh(cubes(ROW, eachSide, { 1: 'Inflow', 2: 'end_wall', 3: 'cap_side', 4: 'capillary' }));
    expect(namesOf(mesh, 'opening')).toEqual(['Inflow', 'cap_side']);
  });

  it('opens the faces that the case names or points at', () => {
    const { mesh } = adoptMesh(cubes(ROW, eachSide), {
      openingNames: ['3'],
      openingPoints: [
        [2, 0.5, 1],
        [0, 0.5, 0.9],
        [2, 0.6, 0.4],
      ],
    });
    expect(namesOf(mesh, 'opening')).toEqual(['1', '2', '3', '6']);
    expect(() => adoptMesh(cubes(ROW, eachSide), { openingNames: ['aorta'] })).toThrow(/no face named "aorta".*"1"/);
  });

  it('makes an opening of each end under a shared tag', () => {
    const ends = (axis, level) => (axis === 0 && level % 4 === 0 ? 7 : undefined);
    expect(namesOf(adoptMesh(cubes(ROW, ends, { 7: 'caps' })).mesh, 'opening')).toEqual(['caps-1', 'caps-2']);
  });

  it('warns of tagged faces inside the mesh', () => {
    const { checks } = adoptMesh(cubes(ROW, (axis, level) => eachSide(axis, level) ?? 9));
    expect(checks).toContainEqual(expect.objectContaining({ name: 'mesh-inner-faces', level: 'warning' }));
  });

  it('finds the caps of an untagged mesh', { timeout: 60_000 }, () => {
    const { lumen, centerlines } = tube({ length: 2 });
    const { points, tets } = meshLumen(lumen, centerlines, { quality: 'preview', extensions: 0 }, () => {}).mesh;
    const { openings } = adoptMesh({ points, tets, ...NO_TAGS }).lumen;
    expect(openings.map(({ center }) => Math.round(Math.abs(center[2]))).sort()).toEqual([0, 2]);
    for (const { radius } of openings) expect(radius).toBeCloseTo(1, 2);
  });

  it('refuses broken meshes, with the place', () => {
    expect(() => adoptMesh(cubes([...ROW, [7, 0, 0]]))).toThrow(/separate pieces.*\(7\.\d, /);
    const pinched = [
      [0, 0, 0],
      [1, 1, 0],
      [0, 0, 1],
      [1, 0, 1],
      [1, 1, 1],
    ];
    expect(() => adoptMesh(cubes(pinched))).toThrow(/not manifold.*\(1\.0, 1\.0, /);
    const moved = (position) => {
      const mesh = cubes(ROW);
      mesh.points.set(position(mesh), 0);
      return mesh;
    };
    expect(() => adoptMesh(moved(({ points }) => pointAt(points, 1)))).toThrow(/flat cell.*mm \(LPS\)/);
    expect(() => adoptMesh(moved(() => [1.5, 0.1, 0.2]))).toThrow(/overlap.*mm \(LPS\)/);
    expect(() => adoptMesh(moved(() => [NaN, 0, 0]))).toThrow('finite');
  });

  it.skipIf(!hasSharedData).each([
    ['carotid-terminus.vtu', 'mm', ['2', '3', '4'], ['1'], '2', [35.1, 25.72, 23.18]],
    ['pipe-mesh-complete', 'cm', ['lumen_inlet', 'lumen_outlet'], ['lumen_wall'], 'lumen_inlet', [0, 0, 300]],
    ['schaefer-turek-3d.msh', 'm', ['2', '3'], ['10', '6'], '2', [0, 205, 205]],
  ])('finds the openings of %s', { timeout: 60_000 }, async (file, units, openings, walls, inlet, center) => {
    const tagged = await readMesh(sharedData(`meshes/${file}`), { units, frame: 'LPS' });
    const { mesh, lumen } = adoptMesh(tagged);
    expect([namesOf(mesh, 'opening'), namesOf(mesh, 'wall')]).toEqual([openings, walls]);
    const found = lumen.openings.find(({ faceName }) => faceName === inlet);
    expect(distance(found.center, center)).toBeLessThan(0.01 * found.radius);
    expect(adoptMesh({ ...tagged, ...NO_TAGS }).lumen.openings).toHaveLength(openings.length);
  });
});
