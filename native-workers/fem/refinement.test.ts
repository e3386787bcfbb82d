import { expect, it } from 'vitest';
import { withMidEdgeNodes } from './quadratic.ts';
import { measureQuadratic, pointStride } from './quadratic-geometry.ts';
import { Refinement } from './refinement.ts';

const bent = (points) => points.map((x, i) => (i % 3 === 1 ? x + 0.3 * points[i - 1] ** 2 : x));

it.each([
  [3, [0, 0, 0, 1, 0, 0, 0, 1, 0], 1e-6 / 2],
  [4, [0, 0, 0, 1, 0, 0, 0, 1, 0, 0.4, -0.3, 1], 1e-9 / 6],
])('refines a cell of %i corners into equal parts along its curved map', (corners, vertices, volume) => {
  const straight = withMidEdgeNodes(Float64Array.from(vertices), Int32Array.of(0, 1, 2, 3).slice(0, corners), corners);
  const twice = (mesh) => new Refinement(new Refinement(mesh).fine).fine;
  const fine = twice({ ...straight, points: bent(straight.points) });
  const weights = new Float64Array((corners * pointStride(fine.size) * fine.cells.length) / fine.size);
  measureQuadratic(fine, weights);
  const count = corners * (corners === 3 ? 16 : 64);
  expect(weights).toHaveLength(count * pointStride(fine.size));
  // The bend is a shear, which keeps volumes.
  for (let point = 0; point < count; point++)
    expect((weights[point * pointStride(fine.size)] * count) / volume).toBeCloseTo(1, 9);
});
