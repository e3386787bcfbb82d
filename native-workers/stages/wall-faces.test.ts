import { expect, test } from 'vitest';
import { adoptMesh } from '../meshing/adopt-mesh.ts';
import { cubes } from '../meshing/cubes.fixture.ts';
import { wallFaces } from './wall-faces.ts';

test('the points of a duct’s roof carry its name, and openings are not listed', () => {
  const row = [0, 1, 2, 3].map((x) => [x, 0, 0]);
  const tagOf = (axis, level) => (axis === 0 ? { 0: 1, 4: 2 }[level] : axis === 2 && level === 1 ? 4 : 3);
  const { mesh, lumen } = adoptMesh(cubes(row, tagOf, { 1: 'inlet', 2: 'outlet', 3: 'wall_rest', 4: 'wall_roof' }));
  const { names, pointData } = wallFaces(lumen.wall, mesh);
  expect(names).toEqual(['wall_roof', 'wall_rest']);
  const heights = lumen.wall.points.filter((_, at) => at % 3 === 2);
  expect([...pointData.WallFace.values]).toEqual(Array.from(heights, (z) => (z === 1 ? 0 : 1)));
});
