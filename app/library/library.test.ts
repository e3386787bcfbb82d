import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { describe, expect, it } from 'vitest';
import { copyInput, copyInputs } from './inputs.ts';
import { scratchFolder } from '../../native-workers/stages/tube-case.fixture.ts';
import { open } from './library.fixture.ts';
import { Library } from './library.ts';
import { LIBRARY_FORMAT, migrate } from './migrations.ts';

const document = { format: 1, name: 'O\'Brien"; DROP TABLE cases', source: { surface: 'inputs/1/a.stl' } };

const summary = {
  checks: [{ level: 'ok' }, { level: 'warning' }],
  lumen: { volume_mL: 1.5 },
  openings: [
    { role: 'inlet', meanFlow_mL_s: 3, meanPressure_Pa: 500 },
    { role: 'inlet', meanFlow_mL_s: 1, meanPressure_Pa: 450 },
    { role: 'outlet', meanFlow_mL_s: 2, meanPressure_Pa: 120 },
    { role: 'outlet', meanFlow_mL_s: 2, meanPressure_Pa: 100 },
  ],
  wall: { tawss_Pa: { mean: 2.5 }, osi: { mean: 0.1 } },
  mesh: { tets: 1000 },
};

const addCase = (library, name?) =>
  library.cases.add({ document, folder: library.store.stage(), patient: name && { name } });

async function addRun(library, caseId, written: object = summary, until?) {
  const results = library.store.stage();
  writeFileSync(join(results, 'summary.json'), JSON.stringify(written));
  await library.runs.finish(library.runs.begin(caseId, document, until), results);
}

describe('the library', () => {
  it('keeps a case, its run and the indices as columns that SQL can query', async () => {
    const first = open();
    const { id } = await addCase(first, 'Buc^Jérôme');
    await addRun(first, id);
    const again = open(first.folder);
    expect(again.cases.list()).toMatchObject([{ name: document.name, patientName: 'Buc^Jérôme', document }]);
    const [run] = again.runs.ofCase(id);
    expect(run).toMatchObject({
      state: 'done',
      indices: { worstCheck: 'warning', inflow_mL_s: 4, pressureDrop_Pa: 400 },
    });
    expect(readdirSync(again.store.runFolder(id, run.id))).toEqual(['summary.json']);
    const sql = new Sqlite(join(first.folder, 'library.sqlite'));
    expect(sql.prepare('SELECT run_id FROM run_indices WHERE tawss_Pa > 2').pluck().all()).toEqual([run.id]);
    expect(sql.pragma('journal_mode', { simple: true })).toBe('wal');
    sql.close();
  });

  it('gives no flow numbers for a run that stopped early', async () => {
    const library = open();
    const { id } = await addCase(library);
    await addRun(
      library,
      id,
      { checks: [], lumen: summary.lumen, openings: [{ role: 'inlet' }, { role: 'outlet' }] },
      'surface',
    );
    const none = { inflow_mL_s: null, pressureDrop_Pa: null, tawss_Pa: null, osi: null, tets: null, hasThumbnail: 0 };
    expect(library.runs.ofCase(id)[0].indices).toEqual({ worstCheck: 'ok', lumenVolume_mL: 1.5, ...none });
  });

  it('marks the run of a dead process as interrupted and clears its files, but leaves a living one alone', async () => {
    const library = open();
    const { id } = await addCase(library);
    const living = library.store.stage();
    library.runs.begin(id, document);
    const script = `
      const { Library } = await import(${JSON.stringify(new URL('library.ts', import.meta.url).href)});
      const library = new Library(process.argv[1]);
      library.runs.begin(process.argv[2], {});
      console.log(library.store.stage());`;
    const args = ['--input-type=module', '-e', script, library.folder, id];
    const abandoned = execFileSync(process.execPath, args, { encoding: 'utf8' }).trim();
    expect(existsSync(abandoned)).toBe(true);
    const states = open(library.folder)
      .runs.ofCase(id)
      .map(({ state }) => state);
    expect(states).toEqual(['interrupted', 'running']);
    expect([existsSync(abandoned), existsSync(living)]).toEqual([false, true]);
  });

  it("leaves nothing of a deleted case, its patient's name included", async () => {
    const library = open();
    const [gone, kept] = [await addCase(library, 'Removed^Person'), await addCase(library, 'Kept^Person')];
    await addRun(library, gone.id);
    await library.cases.remove(gone.id);
    expect(library.runs.list()).toEqual([]);
    expect(readdirSync(join(library.folder, 'cases'))).toEqual([kept.id]);
    const bytes = ['library.sqlite', 'library.sqlite-wal']
      .map((name) => readFileSync(join(library.folder, name)))
      .join();
    expect([bytes.includes('Removed^Person'), bytes.includes('Kept^Person')]).toEqual([false, true]);
  });

  it('refuses a newer format, and a file that is no database, without touching them', () => {
    const [newer, foreign] = [scratchFolder(), scratchFolder()];
    new Sqlite(join(newer, 'library.sqlite')).exec(`PRAGMA user_version = ${LIBRARY_FORMAT + 1}`).close();
    writeFileSync(join(foreign, 'library.sqlite'), 'These words are not a database. '.repeat(9));
    for (const [folder, message] of [
      [newer, /left untouched/],
      [foreign, /cannot be opened/],
    ] as const) {
      const before = readFileSync(join(folder, 'library.sqlite'));
      expect(() => new Library(folder)).toThrow(message);
      expect(readdirSync(folder)).toEqual(['library.sqlite']);
      expect(readFileSync(join(folder, 'library.sqlite'))).toEqual(before);
    }
  });

  it('applies only the migrations that are due, all of them or none', () => {
    const database = new Sqlite(':memory:');
    const create = (name) => (target) => void target.exec(`CREATE TABLE ${name} (x)`);
    const tables = () => database.prepare('SELECT name FROM sqlite_master').pluck().all();
    migrate(database, [create('a')]);
    expect(() => migrate(database, [create('a'), create('b'), create('b')])).toThrow(/already exists/);
    expect([tables(), database.pragma('user_version', { simple: true })]).toEqual([['a'], 1]);
    migrate(database, [create('a'), create('b')]);
    expect([tables(), database.pragma('user_version', { simple: true })]).toEqual([['a', 'b'], 2]);
  });
});

describe('copies of inputs', () => {
  it("take a header's data file along, and keep apart files that share a name", async () => {
    const [from, to] = [scratchFolder(), scratchFolder()];
    writeFileSync(join(from, 'scan.mhd'), 'NDims = 3\r\nElementDataFile = my voxels.raw\r\n');
    writeFileSync(join(from, 'my voxels.raw'), 'voxels');
    for (const side of ['left', 'right']) {
      mkdirSync(join(from, side));
      writeFileSync(join(from, side, 'flow.csv'), side);
    }
    const inlets = ['left/flow.csv', 'right/flow.csv', 'steady'].map((waveform) => ({ waveform }));
    const local = await copyInputs({ format: 1, source: { scan: 'scan.mhd' }, inlets }, (path) => join(from, path), to);
    const read = (path) => readFileSync(join(to, path), 'utf8');
    expect(read(join(local.source.scan, '../my voxels.raw'))).toBe('voxels');
    expect(local.inlets.map(({ waveform }, entry) => (entry < 2 ? read(waveform) : waveform))).toEqual([
      'left',
      'right',
      'steady',
    ]);
  });

  it('refuse a missing file, and a folder that holds the library', async () => {
    const folder = scratchFolder();
    await expect(copyInput(join(folder, 'absent.nii'), join(folder, 'copy'))).rejects.toThrow(
      /absent.nii does not exist/,
    );
    await expect(copyInput(folder, join(folder, 'copy'))).rejects.toThrow(/holds the library itself/);
  });
});
