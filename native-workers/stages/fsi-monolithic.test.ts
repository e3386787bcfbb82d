import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { FLUID } from '../../app/model/fsi-mesh.ts';
import { describeRun } from '../../app/report/report.ts';
import { groupedMeshChunks } from '../formats/grouped-mesh.ts';
import { aorticAneurysmMesh } from '../meshing/fsi/aortic-aneurysm.ts';
import { channelMesh } from '../meshing/fsi/channel.fixture.ts';
import { withGroupNames } from '../meshing/fsi/group-names.ts';
import { regionOf } from '../meshing/fsi/tags.ts';
import { ringedTubeMesh } from '../meshing/fsi/tube.ts';
import { couplingDoubts } from './fsi-doubts.ts';
import { runCase } from './run-case.ts';
import { scratchFolder } from './tube-case.fixture.ts';

function writeMesh(folder, grouped) {
  writeFileSync(join(folder, 'a.msh'), [...groupedMeshChunks(grouped)].join(''));
  return join(folder, 'a.msh');
}

function run(mesh, keys, until?, progress = () => undefined) {
  const folder = scratchFolder();
  const source = { mesh: writeMesh(folder, withGroupNames(mesh)), units: 'mm' };
  writeFileSync(join(folder, 'case.json'), JSON.stringify({ format: 1, study: 'fsi', source, ...keys }));
  const request = { caseFile: join(folder, 'case.json'), outDir: join(folder, 'out'), until };
  return runCase(request, { threads: 1, progressOf: () => progress });
}

const CHANNEL = {
  inlets: [{ name: 'inlet', flow: '0.001 mL/s', waveform: 'steady', profile: 'parabolic' }],
  outlets: [{ name: 'outlet', pressure: '10 Pa' }],
  wall: { youngModulus: '1000 MPa' },
};

it('gives a mesh that holds its solid error bars, live pressures and close pictures', async () => {
  const samples = [];
  const keys = { ...CHANNEL, errorBars: { inflow: '25 %' } };
  const { summary, figures } = await run(channelMesh(), keys, undefined, (_, __, sample) => samples.push(sample));
  // Shear is linear in so slow a flow.
  const { value, effects } = summary.errorBars.indices.find(({ key }) => key === 'wall.tawss_Pa.mean');
  expect(effects.inflow.values.map((varied) => varied / value)).toEqual([expect.closeTo(0.75), expect.closeTo(1.25)]);
  expect(samples.findLast(Boolean).pressures_Pa.outlet).toBeCloseTo(10, 1);
  expect(summary.checks.map(({ name }) => name)).toContain('wall-still');

  const { speed, isCloseUp } = figures.fsi.plane;
  // 3.5 widths of 1.1 mm are shown, and the fastest blood has 1.5 times the mean of 1 mm/s.
  expect(isCloseUp).toBe(true);
  expect(speed.range[1]).toBeGreaterThanOrEqual(0.0015);
  expect(speed.range[1]).toBeLessThanOrEqual(0.002);
  expect(speed.panels[0].width / speed.panels[0].pixelsPerMillimetre).toBeLessThan(3.9);
  const titles = describeRun(summary, figures).blocks.map(({ text, title }) => text ?? title);
  expect(titles).toEqual(expect.arrayContaining(['Blood and solid', expect.stringMatching(/^TAWSS around the part/)]));
});

it('finds a marked sac in a mesh that holds its solid, and forecasts the run', async () => {
  const bulge = (z) => 4 + 4 * Math.exp(-(((z - 30) / 8) ** 2));
  const regions = [FLUID, regionOf('media')];
  const mesh = ringedTubeMesh({ length: 60, around: 6, along: 10, regions, radiiAt: (z) => [bulge(z), bulge(z) + 1] });
  const { summary } = await run(mesh, { aneurysms: [{ at: [0, 0, 30] }] }, 'mesh');
  // It is measured on twelve flat sides.
  expect(Math.abs(summary.aneurysms[0].maxDiameter_mm / 16 - 1)).toBeLessThan(0.1);
  expect(summary.wallMechanics.sections[0]).toMatchObject({ through: 'aneurysm', number: 1 });
  expect(summary.centerlines).toBeUndefined();
  expect(summary.forecast).toMatchObject({ tets: summary.mesh.tets, fitsInMemory: true });
  expect(summary.forecast.solveTime_s).toBeGreaterThan(0);
});

const doubtsOf = (pressures, ofFrames = pressures, source = {}) =>
  couplingDoubts(
    { source, fsi: { coupling: 'partitioned' }, wall: {} },
    {
      period_s: 1,
      wallMechanics: { loop: { pressure_Pa: pressures }, frames: ofFrames.map((pressure_Pa) => ({ pressure_Pa })) },
    },
  ).map(({ name }) => name);

it('warns of a pulse unlike an artery’s, and of frames that miss its peak', () => {
  expect(doubtsOf([10_700, 16_000, 12_000])).toEqual([]);
  expect(doubtsOf([13_300, 13_900, 13_400])).toEqual(['wall-pulse']);
  expect(doubtsOf([7000, 29_000, 9000])).toEqual(['wall-pulse']);
  expect(doubtsOf([10_700, 16_000, 12_000], [12_000])).toEqual(['wall-frames']);
});

it('warns of a loose tolerance', () => {
  const namesAt = (tolerance) => couplingDoubts({ source: {}, fsi: { tolerance } }, {}).map(({ name }) => name);
  expect([undefined, 0.01, 0.5].map(namesAt)).toEqual([[], [], ['fsi-tolerance']]);
});

it('warns where a solid with an unknown name is taken as blood', () => {
  const grouped = withGroupNames(aorticAneurysmMesh());
  for (const cell of grouped.cells) if (cell.groups[0] !== 'lumen') cell.groups = ['aorta'];
  const source = { kind: 'mesh', path: writeMesh(scratchFolder(), grouped) };
  expect(doubtsOf([0, 1], undefined, source)).toEqual(['mesh-regions']);
});
