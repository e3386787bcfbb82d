import { constants } from 'node:os';
import { Command, CommanderError, Option } from 'commander';
import { JobCancelled } from '../jobs/queue.ts';
import { storageFailure } from '../library/errors.ts';
import { InputError } from '../model/errors.ts';
import { EXAMPLE_NAMES } from '../model/examples.ts';
import { RESEARCH_NOTICE } from '../model/indices.ts';
import { VERSION } from '../model/version.ts';
import { addBatchCommands } from './batch-commands.ts';
import { demo, example, inspect, report, run, serve, verify } from './commands.ts';
import { buildPetsc } from './build-petsc.ts';
import { addLibraryCommands } from './library-commands.ts';
import { folder, threadsOption, wholeNumber, withRunOptions } from './options.ts';
import { withoutControls } from './print.ts';
import { addUpkeepCommands } from './upkeep-commands.ts';

const EXIT = { failed: 1, refused: 2, signalled: 128 };

const exampleOption = (): Option =>
  new Option('--name <example>', 'which bundled case').choices(EXAMPLE_NAMES).default(EXAMPLE_NAMES[0]);

function buildProgram(): Command {
  const program = new Command('hemodesk')
    .description(`Blood flow, wall shear stress and kidney perfusion from a CT or MR scan.\n${RESEARCH_NOTICE}`)
    .version(VERSION)
    .showHelpAfterError('Add --help to see the usage.')
    .exitOverride();
  withRunOptions(program.command('run').requiredOption('--out <dir>', 'folder for the results', folder))
    .description('run a case, reusing what an earlier run in that folder left valid')
    .argument('<case>', 'case file (JSON)')
    .option('--cache <dir>', 'keep the stages in this folder, which other runs may share at the same time', folder)
    .action(run);
  program
    .command('report')
    .description("write a run's report.html and report.pdf again, from its stored results")
    .argument('<dir>', 'folder of the results', folder)
    .action(report);
  program
    .command('inspect')
    .description('say what a scan, DICOM folder, surface, mesh or waveform holds')
    .argument('<path>')
    .option('--json', 'print JSON')
    .option('--sums', 'decode each DICOM series, and add up its stored pixel values')
    .action(inspect);
  program
    .command('verify')
    .description('solve problems with known answers')
    .argument('[names...]', 'problems to solve (default: all)')
    .option('--json', 'print JSON')
    .addOption(threadsOption())
    .action(verify);
  program
    .command('serve')
    .description('serve the app to a browser on this computer, and print its URL')
    .option('--port <n>', 'port (default: any free one)', wholeNumber(0, 65535))
    .option('--library <dir>', "library to open (default: the user's own)", folder)
    .action(serve);
  program
    .command('example')
    .description('write a bundled case and its synthetic scan')
    .argument('<dir>', 'folder to write them to', folder)
    .addOption(exampleOption())
    .action(example);
  withRunOptions(
    program
      .command('demo')
      .option('--out <dir>', 'folder for the case and its results (default: out/demo, or out/demo-NAME)', folder),
  )
    .addOption(exampleOption())
    .description('write and run a bundled case, and print where its report is')
    .action(demo);
  program.command('build-petsc').description('compile the binding that "engine": "petsc" needs').action(buildPetsc);
  addBatchCommands(program);
  addLibraryCommands(program);
  addUpkeepCommands(program);
  return program;
}

/** Tells the user what went wrong, and gives the exit code. */
function reportFailure(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : EXIT.refused;
  const { message, stack, cause } =
    storageFailure(error) ?? (error instanceof Error ? error : new Error(String(error)));
  process.stderr.write(`${withoutControls(message)}\n`);
  if (error instanceof JobCancelled) return EXIT.signalled + constants.signals[(cause as NodeJS.Signals) ?? 'SIGINT'];
  if (process.env.HEMODESK_DEBUG) process.stderr.write(`${cause ?? stack}\n`);
  return error instanceof InputError ? EXIT.refused : EXIT.failed;
}

// A reader that has seen enough, such as `head`, closes the pipe; that must not end a run.
for (const stream of [process.stdout, process.stderr]) {
  stream.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code !== 'EPIPE') process.exitCode = EXIT.failed;
  });
}

// The channel to a launcher that started this Node closes if the launcher is killed.
process.once('disconnect', () => process.kill(process.pid, 'SIGTERM'));
process.channel?.unref();

try {
  await buildProgram().parseAsync(process.argv.slice(2), { from: 'user' });
} catch (error) {
  process.exitCode = reportFailure(error);
}
