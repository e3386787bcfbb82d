import { describe, expect, it } from 'vitest';
import { pointAt } from '../../app/model/vec3.ts';
import { solidBlock } from '../verification/solid-block.ts';
import { Interpolation } from './interpolation.ts';
import { withMidEdgeNodes } from './quadratic.ts';

const sample = (points, field) => Array.from({ length: points.length / 3 }, (_, i) => field(pointAt(points, i))).flat();

function worstMiss(mesh, points, field, width) {
  const exact = sample(points, field);
  const values = new Interpolation(mesh, points).apply(sample(mesh.points, field), width);
  return Math.max(...values.map((value, i) => Math.abs(value - exact[i])));
}

const thinRing = (around) =>
  solidBlock({
    cells: [2, around, 1],
    isRing: true,
    positionOf: ([i, j, k]) => [
      ...[Math.cos, Math.sin].map((wave) => (2 + 0.1 * i) * wave((2 * Math.PI * j) / around)),
      k,
    ],
  });

describe('interpolation from a quadratic mesh', () => {
  it('keeps positions between curved meshes that are not nested', () => {
    expect(worstMiss(thinRing(12), thinRing(17).points, (point) => point, 3)).toBeLessThan(1e-9);
  });

  it('finds the curved cell that holds a point', () => {
    const mesh = thinRing(12);
    const rough = ([x, y, z]) => Math.sin(50 * x + 70 * y + z);
    expect(worstMiss(mesh, mesh.points, rough, 1)).toBeLessThan(1e-7);
  });

  it('is exact for a quadratic on triangles and just outside them, and bounded far away', () => {
    const mesh = withMidEdgeNodes(
      Float64Array.of(0, 0, 0, 1, 0, 0, 1, 1, 0, 0, 1, 0),
      Int32Array.of(0, 1, 2, 0, 2, 3),
      3,
    );
    const field = ([x, y]) => x * x - 2 * x * y + y;
    expect(worstMiss(mesh, Float64Array.of(0.3, 0.6, 0, 1.1, 0.4, 0, -0.1, -0.1, 0), field, 1)).toBeLessThan(1e-12);
    expect(Math.max(...new Interpolation(mesh, Float64Array.of(1000, 0, 0)).weights.map(Math.abs))).toBeLessThan(20);
  });
});
