import { expect, it } from 'vitest';
import { Pool } from '../parallel/pool.ts';
import { buildGraph } from './graph.ts';
import { SkylineLu } from './skyline.ts';

it('solves for multipliers at both ends of a chain, which have no diagonal', () =>
  Pool.with(1, 'double', (pool) => {
    const matrix = [
      [0, 1, 0, 0, 0],
      [1, 2, -1, 0, 0],
      [0, -1, 2, -1, 0],
      [0, 0, -1, 2, 1],
      [0, 0, 0, 1, 0],
    ];
    const exact = [5, 1, 2, 3, -4];
    const pattern = buildGraph(5, 5, (row, add) =>
      matrix[row].forEach((value, column) => (value || column === row) && add(column)),
    );
    const direct = new SkylineLu(pool, pattern, [0, 4]);
    matrix.forEach((values, row) => {
      values.forEach((value, column) => value && (direct.values[direct.entryAt(row, column)] = value));
      direct.vector[direct.position[row]] = values.reduce((sum, value, column) => sum + value * exact[column], 0);
    });
    direct.factor();
    direct.solve();
    exact.forEach((value, row) => expect(direct.vector[direct.position[row]]).toBeCloseTo(value, 12));
  }));
