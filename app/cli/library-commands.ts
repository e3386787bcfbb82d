import { createWriteStream, existsSync, statSync } from 'node:fs';
import { rename, rm } from 'node:fs/promises';
import { resolve } from 'node:path';
import { pipeline } from 'node:stream/promises';
import type { Command } from 'commander';
import { JobQueue } from '../jobs/queue.ts';
import type { CaseRecord } from '../library/cases.ts';
import type { Library } from '../library/library.ts';
import { defaultLibraryFolder } from '../library/paths.ts';
import { FACE_NOTICE, type ExportOptions } from '../model/archive.ts';
import { InputError } from '../model/errors.ts';
import { writeFailure } from '../model/write-failure.ts';
import { isOfKidneys } from '../model/written-study.ts';
import { printLine, withoutControls } from './print.ts';
import { withExistingLibrary, withLibrary } from './with-library.ts';

const MOST_LISTED = 20;

/** With nothing wanted, the library's only case. */
function findCase({ cases, folder }: Library, wanted?: string): CaseRecord {
  const all = cases.list();
  const found = all.filter(({ id, name }) => wanted === undefined || wanted === id || wanted === name);
  if (found.length === 1) return found[0];
  if (all.length === 0) throw new InputError(`${folder} holds no case. File one with "hemodesk run --library".`);
  const listed = (found.length > 0 ? found : all).slice(0, MOST_LISTED).map(({ id, name }) => `\n  ${id}  ${name}`);
  const count = `${found.length || 'no'} cases${wanted === undefined ? '' : ` called "${wanted}"`}`;
  throw new InputError(`${folder} holds ${count}. Give the ID or name of one, such as:${listed.join('')}`);
}

async function exportCase(
  wanted: string | undefined,
  { library: folder, out, ...options }: ExportOptions & { library: string; out: string },
): Promise<void> {
  const [{ prepareExport }, { zipStream }] = await Promise.all([
    import('../library/archive/export.ts'),
    import('../library/archive/zip.ts'),
  ]);
  await withExistingLibrary(folder, (library) =>
    library.store.withStage(async (stage) => {
      const { id, document } = findCase(library, wanted);
      const { fileName, entries } = await prepareExport(library, new JobQueue(), id, options, stage);
      const path = statSync(out, { throwIfNoEntry: false })?.isDirectory() ? resolve(out, fileName) : resolve(out);
      if (existsSync(path)) throw new InputError(`${path} exists already. Remove it, or give another name with --out.`);
      const partial = `${path}.partial`;
      try {
        await pipeline(zipStream(entries), createWriteStream(partial, { flush: true }));
        await rename(partial, path);
      } catch (error) {
        await rm(partial, { force: true });
        throw writeFailure(path, error);
      }
      const wayOut = isOfKidneys(document) ? '' : ' --without-scan leaves it out.';
      const face = document.source.scan && !options.withoutScan ? ` ${FACE_NOTICE}${wayOut}` : '';
      process.stderr.write(options.identified ? 'This export identifies the patient.\n' : `De-identified.${face}\n`);
      printLine(path);
    }),
  );
}

async function importFile(path: string, options: { library: string }): Promise<void> {
  const { importCase } = await import('../library/archive/import.ts');
  await withLibrary(options.library, async (library) => {
    const { id, name } = await importCase(library, resolve(path));
    printLine(withoutControls(`${id}  ${name}`));
  });
}

export function addLibraryCommands(program: Command): void {
  const withLibraryOption = (name: string): Command =>
    program.command(name).option('--library <dir>', 'library to use', defaultLibraryFolder());
  withLibraryOption('export')
    .description("write a library's case, inputs and results to one de-identified file, and print its path")
    .argument('[case]', "its name or ID (default: the library's only case)")
    .option('--out <path>', 'file to write, or a folder for it', '.')
    .option('--without-scan', "put the vessel's surface in the place of the scan, which may show a face")
    .option('--identified', "keep the patient's details, notes and the original files")
    .action(exportCase);
  withLibraryOption('import')
    .description('add an exported case to a library, and print its ID and name')
    .argument('<file>', 'exported case (.hemodesk)')
    .action(importFile);
}
