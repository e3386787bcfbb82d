import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { encodeVtp } from '../formats/vtk-writer.ts';
import { straightTube } from '../geometry/shapes.ts';
import { encodeCenterlines } from '../stages/anatomy-results.ts';
import { measure } from './answer.ts';

test('a stretch of wall is found across the joint of two branches', () => {
  const folder = mkdtempSync(join(tmpdir(), 'hemodesk-stretch-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const branch = (start) => ({
    name: `B${start}`,
    points: Float64Array.from([0, 1, 2, 3, 4, 5].flatMap((z) => [0, 0, start + z])),
    radii: new Float64Array(6).fill(1),
    areas: new Float64Array(6).fill(Math.PI),
  });
  const wall = straightTube({ start: [0, 0, 0], end: [0, 0, 10], radius: 1, around: 8, along: 10 });
  const files = { 'surface.vtp': encodeVtp(wall), 'centerlines.vtp': encodeCenterlines([0, 5].map(branch)) };
  for (const [name, bytes] of Object.entries(files)) writeFileSync(join(folder, name), bytes);
  writeFileSync(join(folder, 'summary.json'), JSON.stringify({ files: Object.keys(files) }));

  const [points] = measure(folder, { kind: 'wallStretches', stretches: [{ from: [0, 0, 7], to: [0, 0, 3] }] });
  expect(points.map((point) => wall.points[3 * point + 2])).toEqual([3, 4, 5, 6, 7].flatMap((z) => Array(8).fill(z)));
});
