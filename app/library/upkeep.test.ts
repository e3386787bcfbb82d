import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { describe, expect, it } from 'vitest';
import { scratchFolder } from '../../native-workers/stages/tube-case.fixture.ts';
import { parseCase } from '../model/case.ts';
import { packageFile } from '../model/package-root.ts';
import { caseNamed, open, storedLibrary } from './library.fixture.ts';
import { LIBRARY_FORMAT } from './migrations.ts';
import { repairLibrary } from './repair.ts';

const FORMATS = Array.from({ length: LIBRARY_FORMAT }, (_, index) => index + 1);
const kinds = ({ findings }) => findings.map(({ kind }) => kind).sort();
const records = (library) => [library.cases.list(), library.runs.list(), library.search.cases({})];

function alter(folder, sql) {
  new Sqlite(join(folder, 'library.sqlite')).exec(sql).close();
}

describe.each(FORMATS)('what format %i stored', (format) => {
  it('opens, after a backup if it is migrated', async () => {
    const library = open(storedLibrary(format));
    expect(await library.check()).toEqual({ cases: 2, runs: 1, findings: [] });
    expect(library.search.cases({ text: 'zebedee' }).rows).toMatchObject([{ name: 'Second tube' }]);
    const [{ indices, document }] = library.runs.list();
    // A prism of 24 sides, 2 mm in radius and 8 mm long.
    expect(indices.lumenVolume_mL).toBeCloseTo((12 * Math.sin(Math.PI / 12) * 4 * 8) / 1000, 3);
    const caseFile = JSON.parse(readFileSync(packageFile(`app/library/stored/format-${format}/case.json`), 'utf8'));
    for (const written of [caseFile, document]) expect(parseCase(written).outlets[0].distal).toBeCloseTo(5e9);

    const backup = join(library.folder, 'backups', `format-${format}.sqlite`);
    expect(existsSync(backup)).toBe(format < LIBRARY_FORMAT);
    if (format === LIBRARY_FORMAT) return;
    const before = new Sqlite(backup);
    const counts = ['PRAGMA user_version', 'SELECT count(*) FROM cases'].map((sql) =>
      before.prepare(sql).pluck().get(),
    );
    before.close();
    expect(counts).toEqual([format, 2]);
  });

  it('is restored without being changed', async () => {
    const [backup, library] = [storedLibrary(format), open()];
    const before = readFileSync(join(backup, 'library.sqlite'));
    expect(await library.restore(backup)).toEqual({ added: 2, kept: 0, findings: [] });
    expect(readFileSync(join(backup, 'library.sqlite')).equals(before)).toBe(true);
    expect(records(library)).toEqual(records(open(backup)));
  });
});

describe('the check', () => {
  it('finds files that are cut short, missing or stray, and repair sets them aside', async () => {
    const library = open(storedLibrary(2));
    const { store } = library;
    const [run] = library.runs.list();
    truncateSync(join(store.runFolder(run.caseId, run.id), 'mesh.vtu'), 10_000);
    rmSync(store.caseFolder(caseNamed(library, 'Second tube').id), { recursive: true });
    for (const stray of [store.caseFolder('other'), store.runFolder(run.caseId, 'other')]) mkdirSync(stray);
    writeFileSync(store.caseFolder('.DS_Store'), '');
    expect(kinds(await library.check())).toEqual(['folder', 'results', 'stray', 'stray']);
    expect(await repairLibrary(library)).toEqual({ cases: 1, runs: 0, findings: [], repaired: 4 });
    expect(library.runs.get(run.id)).toMatchObject({ state: 'failed', indices: null });
    expect(readdirSync(join(library.folder, 'set-aside', run.caseId))).toHaveLength(2);

    rmSync(join(store.caseFolder(run.caseId), 'inputs', '1', 'tube.vtp'));
    expect(kinds(await repairLibrary(library))).toEqual(['input']);
  });

  it('finds a broken foreign key and an overwritten page, and neither is restored', async () => {
    const [orphaned, overwritten] = [storedLibrary(2), storedLibrary(2)];
    alter(orphaned, 'PRAGMA foreign_keys = OFF; DELETE FROM patients');
    const path = join(overwritten, 'library.sqlite');
    writeFileSync(path, readFileSync(path).fill(0xee, 4096, 8192));
    for (const folder of [orphaned, overwritten]) {
      await expect(open().restore(folder)).rejects.toThrow(/records are damaged/);
      expect(kinds(await open(folder).check())).toContain('records');
    }
  });
});

describe('a backup', () => {
  it('holds all but the caches, and brings back only what a library lacks', async () => {
    const library = open(storedLibrary(2));
    const [first, second] = ['Synthetic tube', 'Second tube'].map((name) => caseNamed(library, name));
    mkdirSync(library.store.stagesFolder(first.id), { recursive: true });
    const before = records(library);
    const { path, ...report } = await library.backUp(scratchFolder());
    expect(report).toEqual({ cases: 2, runs: 1, findings: [] });
    expect(readdirSync(join(path, 'cases', first.id))).toEqual(['inputs', 'runs']);

    await library.cases.remove(first.id);
    library.cases.describe(second.id, { notes: 'Written later' });
    expect(await library.restore(path)).toEqual({ added: 1, kept: 1, findings: [] });
    expect([library.cases.get(first.id), library.runs.list()]).toEqual([first, before[1]]);
    expect(library.cases.get(second.id).notes).toBe('Written later');
    expect(await library.check()).toEqual(report);
  });

  it('is refused inside the library or over another, and a newer one is not restored', async () => {
    const [library, other] = [open(), storedLibrary(2)];
    await expect(library.backUp(join(library.folder, 'a', 'b'))).rejects.toThrow(/in the library itself/);
    await expect(library.backUp(other)).rejects.toThrow(/exists already/);
    await expect(library.restore(scratchFolder())).rejects.toThrow(/is not a backup/);
    alter(other, `PRAGMA user_version = ${LIBRARY_FORMAT + 1}`);
    await expect(library.restore(other)).rejects.toThrow(/Update Hemodesk/);
  });
});
