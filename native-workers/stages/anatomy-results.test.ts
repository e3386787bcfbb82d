import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import vtkXMLPolyDataReader from '@kitware/vtk.js/IO/XML/XMLPolyDataReader.js';
import { expect, it, vi } from 'vitest';
import { encodeVtp } from '../formats/vtk-writer.ts';
import { readVtp } from '../formats/vtp.ts';
import { capsule, levelsOf, lumenOf, torus, union } from '../geometry/synthetic.fixture.ts';
import { runCase } from './run-case.ts';
import { scratchFolder, TUBE, writeTubeCase } from './tube-case.fixture.ts';

async function run(folder, keys, until) {
  const request = { caseFile: writeTubeCase(folder, keys), outDir: join(folder, 'out'), until };
  return (await runCase(request, { threads: 1, progressOf: () => () => undefined })).summary;
}

it('reports the branch and the mesh of a trimmed tube', async () => {
  const folder = scratchFolder();
  const summary = await run(folder, { trim: [{ at: [0, 0, 8] }] }, 'mesh');
  const area = Math.PI * TUBE.radius ** 2;
  const near = (value, digits = 1) => expect.closeTo(value, digits);
  expect(summary.lumen.volume_mL).toBeCloseTo((8 * area) / 1000, 3);
  expect(summary.centerlines).toMatchObject({ branches: 1, loops: 0 });
  expect(summary.centerlines.branchList).toMatchObject([
    { name: 'trunk', length_mm: near(8), meanRadius_mm: near(2), meanArea_mm2: near(area), tortuosity: near(1, 3) },
  ]);
  expect(summary.mesh).toMatchObject({ layers: 2, volumeError_percent: near(0, 0) });
  expect(summary.mesh.minDihedral_deg).toBeGreaterThan(10);

  const file = join(folder, 'out', 'centerlines.vtp');
  const { pointData } = readVtp(file);
  expect(Object.keys(pointData)).toEqual(['Radius', 'Area', 'Curvature', 'Distance', 'ReferenceRadius', 'Narrowing']);
  expect(pointData.Distance.values.at(-1)).toBeCloseTo(8, 1);
  // vtk.js reads field data with a constant of the browser's.
  vi.stubGlobal('Node', { ELEMENT_NODE: 1 });
  const reader = vtkXMLPolyDataReader.newInstance();
  reader.parseAsArrayBuffer(new Uint8Array(readFileSync(file)).buffer);
  expect(reader.getOutputData(0).getFieldData().getArrayByName('BranchNames').getData()).toEqual(['trunk']);
});

it('solves the flow round both sides of a loop', { timeout: 300_000 }, async () => {
  const folder = scratchFolder();
  const shape = union(torus(5, 1.5), capsule([-40, 0, 0], [-5, 0, 0], 2), capsule([5, 0, 0], [40, 0, 0], 1.8));
  writeFileSync(
    join(folder, 'ring.vtp'),
    encodeVtp(lumenOf(shape, [-11, -7, -3], [11, 7, 3], { voxel: 0.4 }).lumen.wall),
  );
  const inlets = [{ at: [11, 0, 0], flow: '0.02 mL/s', waveform: 'steady' }];
  const summary = await run(folder, { source: { surface: 'ring.vtp', units: 'mm' }, inlets });
  expect(levelsOf(summary.checks)).toMatchObject({ 'vessel-loops': 'warning', 'mass-balance': 'ok' });
  const { loops, branchList } = summary.centerlines;
  const fromInlet = branchList.find(({ openings }) => openings.includes('inlet-1'));
  expect([loops, fromInlet.parent]).toEqual([1, undefined]);
  expect(branchList.filter(({ parent }) => parent === fromInlet.name)).toHaveLength(2);

  // Each side carries half the flow, so its mean shear is near Poiseuille's 4 μ (Q / 2) / (π r³).
  const { points, pointData } = readVtp(join(folder, 'out', 'wall.vtp'));
  for (const side of [-1, 1]) {
    const shear = pointData.TAWSS.values.filter((_, i) => Math.abs(points[3 * i]) < 0.3 * side * points[3 * i + 1]);
    const mean = shear.reduce((a, b) => a + b) / shear.length;
    expect(Math.abs(mean / ((4 * 0.0035 * 0.01e-6) / (Math.PI * 0.0015 ** 3)) - 1)).toBeLessThan(0.1);
  }
});
