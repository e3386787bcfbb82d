import { resolve } from 'node:path';
import type { Command } from 'commander';
import type { Finding } from '../library/check.ts';
import { defaultLibraryFolder } from '../library/paths.ts';
import { InputError } from '../model/errors.ts';
import { describeCheck, describeRestore } from '../model/library-upkeep.ts';
import { printJson, printLine, withoutControls } from './print.ts';
import { withExistingLibrary, withLibrary } from './with-library.ts';

function failOn(findings: Finding[]): void {
  for (const { message } of findings) process.stderr.write(`${withoutControls(message)}\n`);
  if (findings.length > 0) process.exitCode = 1;
}

function requireFolder(path: string): string {
  if (path === '') throw new InputError('Give the path of a folder.');
  return resolve(path);
}

const check = (options: { library: string; repair?: boolean; json?: boolean }): Promise<void> =>
  withExistingLibrary(options.library, async (library) => {
    const { repairLibrary } = await import('../library/repair.ts');
    const report = await (options.repair ? repairLibrary(library) : library.check());
    failOn(report.findings);
    if (options.json) printJson(report);
    else printLine(describeCheck(report));
  });

const backUp = (folder: string, options: { library: string }): Promise<void> =>
  withExistingLibrary(options.library, async (library) => {
    const report = await library.backUp(requireFolder(folder));
    failOn(report.findings);
    process.stderr.write(`Backed up. ${describeCheck(report)} The backup identifies the patients.\n`);
    printLine(report.path);
  });

const restore = (backup: string, options: { library: string; merge?: boolean }): Promise<void> =>
  withLibrary(options.library, async (library) => {
    const { cases, trashed } = library.search.overview();
    if (cases + trashed > 0 && !options.merge) {
      throw new InputError(
        `${library.folder} holds cases already. Give a new folder with --library, or add --merge to bring back ` +
          'the cases that it lacks.',
      );
    }
    const restored = await library.restore(requireFolder(backup));
    failOn(restored.findings);
    printLine(describeRestore(restored));
  });

export function addUpkeepCommands(program: Command): void {
  const group = program.command('library').description('check, back up or restore a library');
  const command = (name: string): Command =>
    group.command(name).option('--library <dir>', 'library to use', defaultLibraryFolder());
  command('check')
    .description('check the records, and that every file they name is there')
    .option('--repair', 'set stray and damaged files aside, and correct the records')
    .option('--json', 'print JSON')
    .action(check);
  command('backup')
    .description('copy a library, which may be in use, and print where the copy is')
    .argument('<dir>', 'new folder, or a folder to put a dated one in')
    .action(backUp);
  command('restore')
    .description("bring a backup's cases into a new library")
    .argument('<dir>', 'folder of the backup')
    .option('--merge', 'allow a library that holds cases; they stay as they are')
    .action(restore);
}
