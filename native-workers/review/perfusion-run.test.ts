import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { pulsingTube, writeSyntheticResult } from '../../bench/synthetic-result.ts';
import { encodeVtu } from '../formats/vtk-writer.ts';
import { readVtp } from '../formats/vtp.ts';
import { enclosedVolume, loopPoints, surfaceArea } from '../geometry/measure.ts';
import { selectTriangles } from '../geometry/topology.ts';
import { draw, measure } from './answer.ts';
import { SolvedRun } from './solved-run.ts';

const folder = mkdtempSync(join(tmpdir(), 'hemodesk-review-'));
afterAll(() => rmSync(folder, { recursive: true }));

// An artery of radius 2 mm and length 12 mm. The tissue is the same shape, twice as wide, with its axis at x = 10 mm.
const { centerlines, ...ofFlow } = writeSyntheticResult(folder, { ...pulsingTube(), cells: [16, 12, 0], frames: 4 });
const artery = new SolvedRun(folder).cells();
const count = artery.points.length / 3;
const tissue = { ...artery, points: artery.points.map((x, at) => [10 + 2 * x, 2 * x, x][at % 3]) };
const field = (valueAt, components = 1) => ({
  values: loopPoints(tissue.points, [...Array(count).keys()]).flatMap(valueAt),
  components,
});
const pointData = {
  Pressure: field(([x, , z]) => 900 - 5 * x - 20 * z),
  DarcyVelocity: field(() => [3e-4, 0, 4e-4], 3),
  Perfusion: field(() => 300),
  Territory: field(([, , z]) => (z < 6.5 ? 1 : 3)),
};
writeFileSync(join(folder, 'tissue.vtu'), encodeVtu({ ...tissue, pointData }));
const whole = {
  points: Float64Array.from([...tissue.points, ...artery.points]),
  tets: Int32Array.from([...tissue.tets, ...artery.tets.map((node) => node + count)]),
  cellData: {
    Region: { values: [3, 1].flatMap((region) => Array(artery.tets.length / 4).fill(region)), components: 1 },
  },
};
writeFileSync(join(folder, 'mesh.vtu'), encodeVtu(whole));
const kidneys = [{ name: 'kidney-1', artery: { branches: [{ name: 'trunk' }] } }];
writeFileSync(
  join(folder, 'summary.json'),
  JSON.stringify({ ...ofFlow, kidneys, files: [...ofFlow.files, 'tissue.vtu'] }),
);

function drawn(kind, z) {
  writeFileSync(join(folder, 'drawn.vtp'), draw(folder, { kind, plane: { at: [0, 0, z], normal: [0, 0, 1] } }));
  return readVtp(join(folder, 'drawn.vtp'));
}

test('a cut through the tissue has its area and its linear fields, and invents no territory between two', () => {
  const cut = drawn('tissueCut', 6.7);
  expect(surfaceArea(cut) / (16 * Math.PI)).toBeCloseTo(1, 2);
  cut.pointData.Pressure.values.forEach((value, point) =>
    expect(value).toBeCloseTo(766 - 5 * cut.points[3 * point], 3),
  );
  for (const speed of cut.pointData['Speed-0'].values) expect(speed).toBeCloseTo(5e-4, 9);
  expect(new Set(cut.pointData.Territory.values)).toEqual(new Set([3]));
  expect(new Set(drawn('tissueCut', 6.3).pointData.Territory.values)).toEqual(new Set([1]));
  expect(drawn('tissueCut', 50).points).toHaveLength(0);
});

test('a cut through the mesh keeps its regions apart', () => {
  const slab = drawn('meshCut', 6.5);
  const volumeOf = (region) =>
    enclosedVolume(selectTriangles(slab, (at) => slab.pointData.Region.values[slab.triangles[3 * at]] === region));
  expect(volumeOf(1) / (4 * Math.PI)).toBeCloseTo(1, 2);
  expect(volumeOf(3) / (16 * Math.PI)).toBeCloseTo(1, 2);
});

test('the vessels’ tools read the frames’ own cells, and the kidney’s branches', () => {
  const [inArtery, inTissue] = measure(folder, {
    kind: 'probes',
    points: [
      [0, 0, 3],
      [10, 0, 3],
    ],
  });
  expect(inArtery.pressure_Pa[0]).toBeCloseTo(135, 3);
  expect(inTissue).toBeNull();
  expect(surfaceArea(drawn('cut', 6.5)) / (4 * Math.PI)).toBeCloseTo(1, 2);
  expect(measure(folder, { kind: 'centerlinePressure', branch: 0 }).pressure_Pa[0][0]).toBeCloseTo(180, 3);
  expect(measure(folder, { kind: 'planeAcross', branch: 0 })).toEqual({ at: [0, 0, 6], normal: [0, 0, 1] });
  expect(measure(folder, { kind: 'regions' }).map(({ name }) => name)).toEqual(['Whole wall', 'Branch trunk']);
});
