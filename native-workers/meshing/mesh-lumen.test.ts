import { describe, expect, it } from 'vitest';
import { InputError } from '../../app/model/errors.ts';
import { distance, dot, norm, normalize, pointAt, subtract } from '../../app/model/vec3.ts';
import { randomTree } from '../../bench/random-tree.ts';
import { readSurface } from '../formats/surface.ts';
import { findCenterlines } from '../geometry/centerlines.ts';
import { lumenFromSurface } from '../geometry/lumen.ts';
import {
  areaVector,
  enclosedVolume,
  lumenVolume,
  measurePolygon,
  surfaceArea,
  triangleCenter,
  typicalEdge,
} from '../geometry/measure.ts';
import { capsule, lumenOf, sphere, union } from '../geometry/synthetic.fixture.ts';
import { boundaryLoops, selectTriangles, twinHalfEdges } from '../geometry/topology.ts';
import { hasSharedData, sharedData } from '../shared-data.fixture.ts';
import { meshLumen } from './mesh-lumen.ts';
import { mean, solveAxialFlow } from './poiseuille.fixture.ts';
import { coil, hairpin, lippedTube, roughened, stenosis, tube, turned } from './shapes.fixture.ts';
import { cellVolume, totalVolume } from './tetrahedra.ts';
import { requireValid } from './validate-mesh.ts';

const quiet = () => {};
const meshOf = ({ lumen, centerlines }, settings = {}, admit = undefined) =>
  meshLumen(lumen, centerlines, { quality: 'preview', extensions: 0, ...settings }, quiet, admit);
const withCenterlines = (lumen) => ({ lumen, centerlines: findCenterlines(lumen, quiet) });
const boundaryOf = ({ points, faces }) => ({ points, triangles: faces });
const patchOf = (mesh, name) =>
  selectTriangles(boundaryOf(mesh), (f) => mesh.patches[mesh.facePatches[f]].name === name);
const cornersOf = ({ points, triangles }) => [...new Set(triangles)].map((point) => pointAt(points, point));
const warnings = ({ checks }) => checks.filter(({ level }) => level !== 'ok').map(({ name }) => name);

function expectSound(shape, settings) {
  const result = meshOf(shape, settings);
  const { points, tets } = result.mesh;
  expect(tets.every((_, i) => i % 4 > 0 || cellVolume(points, tets, i / 4) > 0)).toBe(true);
  expect(twinHalfEdges(boundaryOf(result.mesh)).includes(-1)).toBe(false);
  expect(enclosedVolume(boundaryOf(result.mesh)) / totalVolume(points, tets)).toBeCloseTo(1, 8);
  expect(Math.abs(totalVolume(points, tets) / lumenVolume(shape.lumen) - 1)).toBeLessThan(0.02);
  expect(result.quality.minDihedral).toBeGreaterThan(10);
  return result;
}

describe('a straight tube', { timeout: 300_000 }, () => {
  it.each([
    ['preview', 8, 0.03],
    ['standard', 14, 0.01],
  ])('at %s has %i cells across and carries Poiseuille flow', (quality, across, tolerance) => {
    const { mesh } = expectSound(tube({ length: 4, around: 96 }), { quality });
    const wall = patchOf(mesh, 'wall');
    const edge = typicalEdge(wall);
    expect(Math.abs(2 / edge / across - 1)).toBeLessThan(0.06);
    // For a unit pressure gradient and viscosity, Q = π R⁴ / 8 and τ = R / 2.
    const { integral, shear } = solveAxialFlow(mesh);
    expect(Math.abs(integral / 4 / (Math.PI / 8) - 1)).toBeLessThan(tolerance);
    expect(Math.max(...shear.map((value) => Math.abs(value / mean(shear) - 1)))).toBeLessThan(0.05);
    expect(Math.abs(mean(shear) / 0.5 - 1)).toBeLessThan(0.06);
  });

  it('gives the same mesh every time', () => {
    expect(meshOf(tube({ length: 2 })).mesh).toEqual(meshOf(tube({ length: 2 })).mesh);
  });

  it('estimates its cell count beforehand', () => {
    let estimate;
    const { quality } = meshOf(tube(), { extensions: 3 }, (cells) => (estimate = cells));
    expect(Math.abs(estimate / quality.tets - 1)).toBeLessThan(0.25);
  });

  it.each([0, 1, 8])('takes %i layers', (layers) => {
    const { mesh, quality } = expectSound(tube({ length: 2 }), { layers });
    expect(quality.layers).toBe(layers);
    // Each layer has a point for each of the wall's, and so has the row of cells that stands in for no layers.
    const depths = cornersOf({ ...mesh, triangles: mesh.tets }).map(([x, y]) => 1 - Math.hypot(x, y));
    const rows = depths.filter((depth) => depth < 0.31).length / cornersOf(patchOf(mesh, 'wall')).length;
    expect(Math.floor(rows)).toBe(Math.max(1, layers) + 1);
  });

  it('keeps four cells across when the size is too large, and says so', () => {
    expect(warnings(expectSound(tube(), { size: 5 }))).toEqual(['mesh-size']);
  });

  it('refuses a mesh that memory cannot hold, with its cell count', () => {
    expect(() => meshOf(tube(), { size: 0.002 })).toThrow(/about [\d,]+ million cells.*larger mesh\.size/);
  });

  it.each([{ size: 0 }, { layers: 1.5 }, { layers: 99 }, { extensions: -1 }])('refuses %o', (settings) => {
    expect(() => meshOf(tube(), settings)).toThrow(InputError);
  });
});

describe('flow extensions', { timeout: 300_000 }, () => {
  it('run from the rim along its normal to a flat circle of the same area', () => {
    const shape = tube({ length: 2, warp: ([x, y, z]) => [1.3 * x, y, z] });
    const { mesh } = meshOf(shape, { extensions: 4 });
    shape.lumen.openings.forEach(({ center, normal, radius }, index) => {
      const heightOf = (point) => dot(subtract(point, center), normal);
      const end = patchOf(mesh, `opening-${index + 1}`);
      for (const point of cornersOf(end)) expect(heightOf(point)).toBeCloseTo(4 * radius, 9);
      expect(dot(normalize(areaVector(end, 0)), normal)).toBeCloseTo(1, 9);
      const rim = Array.from(boundaryLoops(end)[0], (point) => pointAt(mesh.points, point));
      for (const point of rim) expect(distance(point, measurePolygon(rim).center) / radius).toBeCloseTo(1, 1);
      expect(surfaceArea(end) / (Math.PI * radius ** 2)).toBeCloseTo(1, 2);
      expect(Math.min(...cornersOf(patchOf(mesh, `extension-${index + 1}`)).map(heightOf))).toBeCloseTo(0, 9);
      expect(Math.max(...cornersOf(patchOf(mesh, 'wall')).map(heightOf))).toBeCloseTo(0, 9);
    });
  });
});

describe('hard shapes', { timeout: 300_000 }, () => {
  it.each([
    ['turns of a coil that touch', () => coil(0)],
    ['turns that press into each other', () => coil(-0.08)],
    ['a hairpin', () => hairpin(1.01)],
    ['a 90 % stenosis', () => stenosis(0.1)],
    ['a rough wall', () => roughened(0.05)],
    ['ends cut at 65°', () => tube({ length: 8, warp: ([x, y, z]) => [x, y, z + 2.1 * x] })],
    ['warped rims', () => tube({ warp: ([x, y, z]) => [x, y, z + 0.3 * (x * x - y * y)] })],
    ['a rim with a sliver folded over it', lippedTube],
    ['a ten-sided tube', () => tube({ around: 10, along: 8 })],
    ['a tube far from the origin', () => tube({ length: 2, warp: (point) => point.map((x) => x + 1e5) })],
  ])('%s', (_, shape) => {
    expect(warnings(expectSound(shape()))).toEqual([]);
  });

  it('keeps the edges of a square duct', () => {
    const { mesh } = expectSound(tube({ around: 4, along: 1, inscribed: Math.SQRT1_2 }));
    expect(totalVolume(mesh.points, mesh.tets)).toBeCloseTo(10, 9);
  });

  it('keeps the step of a sudden expansion', () => {
    const profile = [
      [0, 0.5],
      [2, 0.5],
      [2, 1.5],
      [5, 1.5],
    ];
    const wall = patchOf(expectSound(turned(profile)).mesh, 'wall');
    const step = selectTriangles(wall, (face) => areaVector(wall, face)[2] < -0.999 * norm(areaVector(wall, face)));
    expect(surfaceArea(step) / (Math.PI * (1.5 ** 2 - 0.5 ** 2))).toBeCloseTo(1, 1);
  });

  it('repairs a wall that folds over itself, and says so', () => {
    const { message } = expectSound(hairpin(0.95)).checks.find(({ name }) => name === 'mesh-repair');
    expect(message).toMatch(/mm along branch "trunk"/);
  });

  it('names the place, and the way out, where it cannot go on', () => {
    const figureOfEight = tube({ length: 2, around: 32, warp: ([x, y, z]) => [x, y * (1 - z * (1 - x)), z] });
    expect(() => meshOf(figureOfEight)).toThrow(/failed near \(.*\) mm \(LPS\), .* along branch "trunk".*"trim"/);
  });

  it('a damaged synthetic tree', () => {
    const { surface, ends } = randomTree(8);
    const { lumen } = lumenFromSurface(surface, quiet);
    expect(lumen.openings).toHaveLength(ends);
    expect(warnings(expectSound(withCenterlines(lumen)))).toEqual([]);
  });

  async function expectMeshes(file) {
    const surface = await readSurface(sharedData(`surfaces/${file}`), { units: 'mm', frame: 'LPS' });
    expect(warnings(expectSound(withCenterlines(lumenFromSurface(surface, quiet).lumen)))).toEqual([]);
  }

  it.skipIf(!hasSharedData)('a real aorta', () => expectMeshes('aorta-bifurcation.open.stl'));
  it.skipIf(!hasSharedData)('a real aneurysm', { tags: 'anatomy' }, () => expectMeshes('aneurysm-sidewall-id1.vtp'));
});

describe('a marked sac', { timeout: 300_000 }, () => {
  /** A ball on the side of a vessel 4 mm wide, whose cells at preview quality are 0.5 mm. */
  function meshWithSac(diameter) {
    const center = [0, 1.2 + diameter / 2, 0];
    const shape = union(capsule([-40, 0, 0], [40, 0, 0], 2), sphere(center, diameter / 2));
    const { lumen } = lumenOf(shape, [-10, -3, -8.5], [10, 17, 8.5], { voxel: 0.2 + diameter / 50 });
    const sacs = [{ centers: Float64Array.from(center), radii: Float64Array.of(diameter / 2) }];
    const { mesh, quality } = expectSound(withCenterlines(lumen), { sacs });
    const wall = patchOf(mesh, 'wall');
    const edgeWhere = (holds) => typicalEdge(selectTriangles(wall, (face) => holds(triangleCenter(wall, face))));
    return {
      tets: quality.tets,
      dome: edgeWhere(([, y]) => y > center[1] + 0.2 * diameter),
      neck: edgeWhere(
        (point) =>
          point[1] > 1.5 && Math.abs(sphere(center, diameter / 2)(point)) + Math.hypot(point[1], point[2]) < 2.4,
      ),
      parent: edgeWhere(([x]) => Math.abs(x) > 8),
    };
  }

  it('of 3 mm has twice the cells across that a vessel has, and leaves its parent as it was', () => {
    const { dome, parent } = meshWithSac(3);
    expect(dome / (3 / 16)).toBeCloseTo(1, 1);
    expect(Math.abs(parent / 0.5 - 1)).toBeLessThan(0.1);
  });

  it('of 15 mm has three times as many, and a neck finer than its parent', () => {
    const { dome, neck, tets } = meshWithSac(15);
    expect(Math.abs(dome / (15 / 24) - 1)).toBeLessThan(0.1);
    expect(neck).toBeLessThan(0.8 * 0.5);
    expect(tets).toBeLessThan(150_000);
  });
});

describe('validation', () => {
  it('finds an inverted cell, a missing cell and a missing face', { timeout: 60_000 }, () => {
    const { mesh } = meshOf(tube({ length: 1 }));
    const inverted = mesh.tets.slice();
    inverted.subarray(0, 2).reverse();
    expect(() => requireValid({ ...mesh, tets: inverted })).toThrow('inside out');
    expect(() => requireValid({ ...mesh, tets: mesh.tets.slice(4) })).toThrow('gap');
    expect(() => requireValid({ ...mesh, faces: mesh.faces.slice(3) })).toThrow('gap');
  });
});
