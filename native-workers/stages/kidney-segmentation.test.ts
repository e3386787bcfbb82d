import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, it } from 'vitest';
import { parseCase } from '../../app/model/case.ts';
import { packageFile } from '../../app/model/package-root.ts';
import { readScan, writeScan } from '../formats/scan.ts';
import { scratchFiles } from '../formats/scratch.fixture.ts';
import { enclosedVolume } from '../geometry/measure.ts';
import { pointToIndex, voxelAt } from '../imaging/grid.ts';
import { syntheticKidneyScan } from '../imaging/kidney/phantom.ts';
import { ArtifactStore } from './artifact-store.ts';
import { segmentKidneys } from './kidney-segmentation.ts';
import { ResultFolder } from './result-folder.ts';
import { StageRunner } from './stage-runner.ts';

const file = scratchFiles();

it('segments the bundled kidney, reuses the result, and reads back the labels that it wrote', async () => {
  const scan = file('kidney.nii', '');
  const { volume, seeds } = syntheticKidneyScan();
  await writeScan(scan, volume);
  const example = JSON.parse(readFileSync(packageFile('assets', 'examples', 'synthetic-kidney.json'), 'utf8'));
  const run = async (name, changes = {}) => {
    const theCase = parseCase({ ...example, source: { scan }, ...changes });
    const folder = join(dirname(scan), name);
    const runner = new StageRunner(theCase, new ArtifactStore(join(folder, 'cache')), {
      threads: 1,
      progressOf: () => () => {},
    });
    const found = await segmentKidneys(theCase, runner, new ResultFolder(folder, []));
    return { ...found, reused: runner.reused, labels: join(folder, 'segmentation.nii.gz') };
  };
  const millilitres = ({ kidneys }) => enclosedVolume(kidneys[0].value.surface) / 1000;

  const first = await run('seeded');
  expect(Math.abs(millilitres(first) / 151 - 1)).toBeLessThan(0.04);
  expect(first.checks.filter(({ level }) => level !== 'ok')).toEqual([]);
  const { volume: written } = await readScan(first.labels);
  expect(written.size).toEqual(volume.size);
  expect(Object.values(seeds).map((seed) => written.values[voxelAt(written, pointToIndex(written, seed))])).toEqual([
    1, 11, 21,
  ]);

  const again = await run('seeded', { bloodPressure: '140/90 mmHg' });
  expect([again.reused, again.kidneys[0].key]).toEqual([['segmentation'], first.kidneys[0].key]);

  const kidneys = [{ at: seeds.kidney, artery: { label: 11 } }];
  const labelled = await run('labelled', { segmentation: { labels: first.labels }, kidneys });
  expect(Math.abs(millilitres(labelled) / millilitres(first) - 1)).toBeLessThan(0.01);
  expect(Object.keys(labelled.kidneys[0].value)).toEqual(['surface', 'artery']);
});
