import { existsSync, mkdirSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { scratchFolder } from '../../native-workers/stages/tube-case.fixture.ts';
import { caseNamed, filesHolding, inOtherProcess, open, storedLibrary } from './library.fixture.ts';

it('settles an addition, a deletion and a run that a kill caught between their files and their records', async () => {
  const folder = storedLibrary(1);
  const script = `
    const { id, document } = named('Synthetic tube');
    const [results, inputs] = [library.store.stage(), library.store.stage()];
    fs.cpSync(library.store.runFolder(id, library.runs.ofCase(id)[0].id), results, { recursive: true });
    library.runs.recordDone = () => {};
    await library.runs.finish(library.runs.begin(id, document), results);
    library.runs.begin(id, document);
    fs.mkdirSync(library.store.stagesFolder(id), { recursive: true });
    fs.writeFileSync(library.store.stagesFolder(id) + '/mesh-0.artifact.' + process.pid + '.partial', '');
    library.store.clearCopiesOf = () => { throw new Error(); };
    await library.cases.remove(named('Second tube').id).catch(() => {});
    fs.writeFileSync(inputs + '/scan', 'Zebedee');
    await library.cases.add({ document, folder: inputs }, die);`;
  expect(await inOtherProcess(folder, script)).toBe('SIGKILL');
  expect(filesHolding(folder, 'Zebedee').length).toBeGreaterThan(2);

  const library = open(folder);
  expect(library.runs.list().map(({ state }) => state)).toEqual(['interrupted', 'done', 'done']);
  expect(await library.check()).toEqual({ cases: 1, runs: 2, findings: [] });
  expect(filesHolding(folder, 'Zebedee', '.partial')).toEqual([]);
  expect(['staging', 'pending'].flatMap((name) => readdirSync(join(folder, name)))).toEqual([]);
});

it('never clears the files of a library that has lost its records', async () => {
  const folder = storedLibrary(2);
  rmSync(join(folder, 'library.sqlite'));
  expect((await open(folder).check()).findings.map(({ kind }) => kind)).toEqual(['stray', 'stray']);
  expect(readdirSync(join(folder, 'cases'))).toHaveLength(2);
});

it('lets two processes create, fill, check and back up one library at once', async () => {
  const [folder, backups] = [scratchFolder(), scratchFolder()];
  const script = `
    for (let turn = 0; turn < 6; turn++) {
      const [inputs, results] = [library.store.stage(), library.store.stage()];
      const document = { format: 1, source: { surface: 'wall.stl' } };
      fs.writeFileSync(inputs + '/wall.stl', 'solid');
      fs.writeFileSync(results + '/summary.json', '{"checks": [], "openings": []}');
      const { id } = await library.cases.add({ document, folder: inputs, patient: { name: 'A', code: '1' } });
      await library.runs.finish(library.runs.begin(id, document), results);
      if (turn % 3 === 0) await library.cases.remove(id);
      new Library(library.folder).close();
      const { findings } = await (turn % 4 ? library.check() : library.backUp(${JSON.stringify(backups)}));
      if (findings.length) throw new Error(findings[0].message);
    }`;
  expect(await Promise.all([1, 2].map(() => inOtherProcess(folder, script)))).toEqual([0, 0]);
  const library = open(folder);
  expect(await library.check()).toEqual({ cases: 8, runs: 8, findings: [] });
  expect(library.search.patients({}).rows).toMatchObject([{ cases: 8 }]);
});

it('leaves nothing of what a full disk refused, and records the end of a run once there is room', async () => {
  const library = open(storedLibrary(2));
  const { id, document } = caseNamed(library, 'Synthetic tube');
  const run = library.runs.begin(id, document);
  const [staged, long] = [library.store.stage(), 'x'.repeat(1e5)];
  mkdirSync(join(staged, 'inputs'));
  writeFileSync(join(staged, 'inputs', 'scan'), 'voxels');
  library.database.pragma('max_page_count = 1');
  await expect(library.cases.add({ document, folder: staged, notes: long })).rejects.toThrow(/disk is full/);
  library.runs.end(run.id, 'failed', long);
  expect([library.runs.get(run.id).state, library.runs.running(), existsSync(staged)]).toEqual(['failed', [], false]);

  library.database.pragma('max_page_count = 100000');
  expect(await library.check()).toEqual({ cases: 2, runs: 1, findings: [] });
  expect(open(library.folder).runs.get(run.id).state).toBe('failed');
});
