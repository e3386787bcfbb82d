import { describe, expect, it } from 'vitest';
import { distance, pointAt } from '../../../app/model/vec3.ts';
import { cellCenter } from '../../fem/quadratic-geometry.ts';
import { triangleCenter } from '../../geometry/measure.ts';
import { selectTriangles } from '../../geometry/topology.ts';
import { coil, hairpin, roughened, stenosis, tube } from '../shapes.fixture.ts';
import { cellVolume, matchSides, NO_NEIGHBOUR, totalVolume } from '../tetrahedra.ts';
import { quadratureVolumes } from './curved-cells.ts';
import { growWallOnSurface } from './grow-on-surface.ts';
import { stretchFor } from './resolution.ts';
import { grow, imageOf, shapeOf, tissueVolume, volumeOf, withAreas } from './wall.fixture.ts';

const straight = withAreas(tube({ length: 4, around: 32 }));
const radiusAt = ({ points }, node) => Math.hypot(points[3 * node], points[3 * node + 1]);
const range = (values) => [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];
const ring = (inner, outer, length) => Math.PI * (outer ** 2 - inner ** 2) * length;

/** No cell is inverted, and the only faces without a neighbour are on the two surfaces and the ends. */
function expectSound(mesh) {
  expect(range(quadratureVolumes(mesh))[0]).toBeGreaterThan(0);
  const { across } = matchSides(
    mesh.points,
    mesh.cells.filter((_, i) => i % 10 < 4),
  );
  // A ring of quadratic triangles with two layers has five nodes for every two triangles.
  const atEnds = mesh.ends.reduce((sum, { nodes }) => sum + (2 * nodes.length) / 5, 0);
  expect(across.filter((side) => side === NO_NEIGHBOUR).length).toBe(
    (mesh.inner.length + mesh.outer.length) / 6 + atEnds,
  );
}

describe('a healthy wall', () => {
  const { mesh, checks } = grow(straight);
  const radius = Math.sqrt((16 * Math.sin(Math.PI / 16)) / Math.PI);

  it('is a round cylinder with the section of a faceted tube', () => {
    expectSound(mesh);
    for (const [faces, wanted] of [
      [mesh.inner, radius],
      [mesh.outer, radius + 0.2],
    ])
      for (const end of range(Array.from(faces, (node) => radiusAt(mesh, node)))) expect(end).toBeCloseTo(wanted, 2.7);
    expect(tissueVolume(mesh, 'media') / ring(radius, radius + 0.12, 4)).toBeCloseTo(1, 2);
    expect(tissueVolume(mesh, 'adventitia') / ring(radius + 0.12, radius + 0.2, 4)).toBeCloseTo(1, 2);
    expect(checks.map(({ level }) => level)).toEqual(['ok', 'ok']);
  });

  it('has flat ends, radial posts and fibres along the axis', () => {
    for (const { nodes, radial, normal } of mesh.ends) {
      nodes.forEach((node, i) => {
        const [x, y, z] = pointAt(mesh.points, node);
        expect(z).toBeCloseTo(normal[2] > 0 ? 4 : 0, 9);
        expect(distance(pointAt(radial, i), [x / Math.hypot(x, y), y / Math.hypot(x, y), 0])).toBeLessThan(0.005);
      });
    }
    const offPost = Array.from(mesh.footOf, (foot, node) => mesh.points[3 * foot + 2] - mesh.points[3 * node + 2]);
    expect(range(offPost.map(Math.abs))[1]).toBeLessThan(0.002);
    expect(new Set(mesh.footOf)).toEqual(new Set(mesh.inner));
    expect(range(mesh.directions.filter((_, i) => i % 6 === 5).map(Math.abs))[0]).toBeGreaterThan(0.999);
    expect(volumeOf(mesh, (cell) => mesh.nearEnd[cell]) / volumeOf(mesh)).toBeCloseTo(0.4, 0.7);
  });

  it('smooths noise without shrinking', () => {
    const noisy = grow(withAreas(roughened(0.03))).mesh;
    const radii = Array.from(noisy.inner, (node) => radiusAt(noisy, node));
    expect(radii.reduce((a, b) => a + b) / radii.length).toBeCloseTo(1, 2);
    expect(Math.sqrt(radii.reduce((sum, r) => sum + (r - 1) ** 2, 0) / radii.length)).toBeLessThan(0.008);
  });

  it('follows the radius, and is thinner on a sac', () => {
    const { wall } = straight.lumen;
    const sac = selectTriangles(wall, (triangle) => triangleCenter(wall, triangle)[2] > 2);
    const aneurysms = [{ wall: sac, deepest: { center: [0, 0, 3], radius: 1 } }];
    const thinned = grow({ ...straight, aneurysms }, { thickness: { ratio: 0.1 } }).mesh;
    const at = (z) => thinned.ends.find(({ normal }) => normal[2] * (z - 2) > 0).nodes[0];
    expect([0, 4].map((z) => thinned.sacOf[at(z)])).toEqual([0, 1]);
    expect(thinned.thickness[at(0)]).toBeCloseTo(0.1, 3);
    expect(thinned.thickness[at(4)]).toBeCloseTo(0.06, 3);
  });

  it.each([
    ['a sharp bend', hairpin(1.02)],
    ['a coil whose turns nearly touch', coil(0.3)],
  ])('is thinned, with a warning, in %s', (_, vessel) => {
    const grown = grow(withAreas(vessel), {}, { coarsening: 1.3 });
    expectSound(grown.mesh);
    expect(grown.checks[1]).toMatchObject({
      level: 'warning',
      message: expect.stringMatching(/thinned.*branch "trunk"/),
    });
  });

  it('stays coarser or finer by the factor asked for where its budget sets the size', () => {
    const edge = (coarsening) =>
      coarsening * stretchFor((1.5 ** 2 * 350_000) / coarsening ** 2, { quality: 'standard', coarsening });
    for (const coarsening of [0.8, 1, 1.3]) expect(edge(coarsening)).toBeCloseTo(1.5 * coarsening, 9);
  });

  it('refuses a size that cannot be solved', () => {
    expect(() => grow(straight, {}, { size: 0.01 })).toThrow(/unknowns, and the limit is .* mesh\.size/);
  });
});

describe('a plaque', () => {
  const lipid = { tissue: 'lipid', cap: 0.1, thickness: 0.5, region: { paint: [{ at: [1, 0, 2], radius: 1.2 }] } };
  const isInBlock = (r, [x, , z]) => r > 1.4 && r < 2.2 && x > 0.1 && z > 1.1 && z < 2.9;

  it('lies under its cap, within its paint', () => {
    const { mesh, capThicknesses } = grow(straight, { plaques: [lipid] });
    expectSound(mesh);
    expect(capThicknesses[0]).toBeCloseTo(0.1, 9);
    const radiiOf = (marks) =>
      range(
        Array.from(
          mesh.cells.filter((_, i) => marks[Math.floor(i / 10)]),
          (node) => radiusAt(mesh, node),
        ),
      );
    [...radiiOf(mesh.capOf), ...radiiOf(mesh.plaqueOf)].forEach((r, i) =>
      expect(r).toBeCloseTo([1, 1.1, 1.1, 1.6][i], 2),
    );
    const farthest = range(
      Array.from(mesh.plaqueOf, (of, cell) => of && distance(cellCenter(mesh, cell), [1, 0, 2])),
    )[1];
    expect(farthest).toBeLessThan(1.6);
  });

  it('keeps its depth in the throat of a stenosis', () => {
    const plaques = [{ ...lipid, region: { from: [0, 0, 2.5], to: [0, 0, 5.5] } }];
    const { mesh, checks } = grow(withAreas(stenosis(0.4)), { plaques }, { coarsening: 1.5 });
    const atThroat = mesh.thickness.filter((_, node) => Math.abs(mesh.points[3 * mesh.footOf[node] + 2] - 4) < 0.2);
    expect(range(atThroat)[0]).toBeGreaterThan(0.79);
    expect(checks[1].level).toBe('ok');
  });

  it.each([
    ['a label', { tissue: 'lipid', labels: 'plaque.nii' }, (r, point) => Number(isInBlock(r, point))],
    [
      'bright values beside a lumen as bright',
      { tissue: 'calcification', window: [400, 3000] },
      (r, point) => (r < 1.15 || isInBlock(r, point) ? 750 : 50),
    ],
    [
      'dark values, but not the fat around the vessel',
      { tissue: 'lipid', window: [-100, 30] },
      (r, point) => (r < 1 ? 400 : isInBlock(r, point) || r > 2.7 ? -20 : 80),
    ],
  ])('has the volume and depth of %s', (_, plaque, valueAt) => {
    const { mesh, capThicknesses, checks } = grow(
      { ...straight, images: [imageOf(valueAt)] },
      { plaques: [{ ...plaque, cap: 0.1 }] },
    );
    const exact = 0.2 ** 3 * imageOf((r, point) => Number(isInBlock(r, point))).values.reduce((a, b) => a + b);
    expect(Math.abs(tissueVolume(mesh, plaque.tissue) / exact - 1)).toBeLessThan(0.15);
    expect(capThicknesses[0]).toBeCloseTo(0.4, 0.7);
    expect(checks.map(({ name }) => name)).not.toContain('plaque-in-lumen');
  });

  it('says so if the lumen has taken in some of the calcium, or all', () => {
    const plaques = [{ tissue: 'calcification', cap: 0.1, window: [600, 3000] }];
    const growOn = (isOutside) => {
      const isInside = (r, [x]) => r > 0.5 && r < 1 && x < -0.3;
      const image = imageOf((r, point) => (isInside(r, point) || isOutside(r, point) ? 900 : r < 1 ? 400 : 50));
      return grow({ ...straight, images: [image] }, { plaques });
    };
    expect(growOn(isInBlock).checks.at(-1)).toMatchObject({ name: 'plaque-in-lumen', level: 'warning' });
    expect(() => growOn(() => false)).toThrow(/^wall.plaques\[0\]: .*inside the lumen.*segmentation.window/);
  });

  it('is refused by its field if it touches no wall', () => {
    const astray = { ...lipid, region: { paint: [{ at: [5, 0, 2], radius: 1 }] } };
    expect(() => grow(straight, { plaques: [lipid, astray] })).toThrow('wall.plaques[1].region: it covers no wall');
    const images = [imageOf((r) => (r < 1.15 ? 750 : 50))];
    const plaques = [{ tissue: 'calcification', cap: 0.1, window: [130, 3000] }];
    expect(() => grow({ ...straight, images }, { plaques })).toThrow('wall.plaques[0].window: no tissue');
  });
});

it('grows linear cells on a given surface, which keeps its points', () => {
  const { wall } = straight.lumen;
  const { points, tets } = growWallOnSurface(straight, { quality: 'preview', shape: shapeOf() });
  expect(points.slice(0, wall.points.length)).toEqual(wall.points);
  expect(
    range(Array.from({ length: tets.length / 4 }, (_, cell) => cellVolume(points, tets, cell)))[0],
  ).toBeGreaterThan(0);
  expect(totalVolume(points, tets) / (16 * Math.sin(Math.PI / 16) * (1.2 ** 2 - 1) * 4)).toBeCloseTo(1, 2);
});
