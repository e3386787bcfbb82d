import { expect, it } from 'vitest';
import { normalize, pointAt } from '../../app/model/vec3.ts';
import { cubes } from '../meshing/cubes.fixture.ts';
import { SectionMeans } from './section-means.ts';

it('is exact for a linear field, and leaves out another vessel that the plane cuts', () => {
  const mesh = cubes([0, 1, 3].flatMap((x) => [0, 1, 2].map((z) => [x, 0, z])));
  const field = Array.from({ length: mesh.points.length / 3 }, (_, node) => {
    const [x, y, z] = pointAt(mesh.points, node);
    return 2 * x - 3 * y + 5 * z;
  });
  const sections = new SectionMeans(mesh, field);
  expect(sections.over([0.2, 0.1, 1.3], [0, 0, 1], 10).mean).toBeCloseTo(2 - 1.5 + 6.5, 10);
  expect(sections.over([1, 0.5, 1.5], normalize([0.4, 0.3, 1]), 10).mean).toBeCloseTo(2 - 1.5 + 7.5, 10);
});
