import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { norm } from '../../app/model/vec3.ts';
import { readVtp } from '../formats/vtp.ts';
import { areaVector } from '../geometry/measure.ts';
import { QuadraticSlab } from '../physics/fsi/results/slab.ts';
import { encodeWallPlane } from './wall-plane.ts';

test('a slab gives back the triangle that it was drawn from, with each frame’s values', () => {
  const points = Float64Array.from([0, 0, 0, 2, 0, 0, 0, 2, 0, 1, 0, 0, 1, 1, 0, 0, 1, 0]);
  const { mesh } = new QuadraticSlab({ points, size: 6, cells: Int32Array.from([0, 1, 2, 3, 4, 5]) }, 3);
  const xs = (of) => Float32Array.from(of.filter((_, at) => at % 3 === 0));
  const frames = [1, 2].map((factor) => ({
    displacement: Float32Array.from(mesh.points, (x) => factor * x),
    vonMises: xs(mesh.points),
    principal: xs(mesh.points),
  }));
  const folder = mkdtempSync(join(tmpdir(), 'hemodesk-plane-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  writeFileSync(join(folder, 'plane.vtp'), encodeWallPlane({ ...mesh, tissues: new Uint8Array(3) }, frames));
  const plane = readVtp(join(folder, 'plane.vtp'));

  expect([plane.points.length, plane.triangles.length]).toEqual([18, 12]);
  expect([0, 1, 2, 3].map((face) => norm(areaVector(plane, face)))).toEqual([0.5, 0.5, 0.5, 0.5]);
  expect([...plane.pointData['Displacement-1'].values]).toEqual([...plane.points].map((x) => 2 * x));
  expect([...plane.pointData['VonMises-0'].values]).toEqual([...xs(plane.points)]);
});
