import type { Command } from 'commander';
import { DEFAULT_REMOTE_FOLDER, MOST_THREADS } from '../model/slurm.ts';
import type { BatchOptions } from './batches.ts';
import { folder, wholeNumber, withRunOptions } from './options.ts';

/** Loaded only for the commands that use it. */
const batches = (): Promise<typeof import('./batches.ts')> => import('./batches.ts');

const withBatchOptions = (command: Command): Command =>
  withRunOptions(command.requiredOption('--out <dir>', 'folder for the results and their table', folder))
    .optionsGroup('Slurm:')
    .option('--ssh <host>', 'login node, as your ssh set-up knows it (default: sbatch on this computer)')
    .option('--partition <name>', 'partition to run in')
    .option('--account <name>', 'account to charge')
    .option('--time <limit>', 'time limit of a run: minutes, H:MM:SS or D-HH:MM:SS')
    .option('--cores <n>', 'cores of a run (default: --threads, or 1)', wholeNumber(1, MOST_THREADS))
    .option('--ranks <n>', 'MPI ranks of a run with the petsc engine (default: --cores)', wholeNumber(1, MOST_THREADS))
    .option('--memory <size>', 'memory of a run on each node, such as 16G')
    .option('--remote-folder <dir>', `folder that the nodes share (default: ~/${DEFAULT_REMOTE_FOLDER})`)
    .option('--remote-command <command>', 'how a node starts Hemodesk (default: hemodesk, or this one without --ssh)');

const withChoiceOfPlace = (command: Command): Command =>
  withBatchOptions(command)
    .option('--slurm', 'run on Slurm, and collect the results')
    .option('--detach', 'with --slurm, end as soon as the jobs are submitted');

function addSlurmCommands(slurm: Command): void {
  withBatchOptions(slurm.command('submit'))
    .description('submit a case, or a folder of cases as a job array')
    .argument('<path>', 'case file, or folder of them', folder)
    .action(async (path: string, options: BatchOptions) =>
      (await batches()).batch(path, { ...options, slurm: true, detach: true }),
    );
  const onBatch = (name: string, description: string): Command =>
    slurm.command(name).description(description).argument('<dir>', 'the --out folder of the batch', folder);
  onBatch('collect', 'say how the jobs are going, and fetch the results of those that have finished')
    .alias('status')
    .action(async (dir: string) => (await batches()).onCluster(dir, (cluster) => cluster.collect()));
  onBatch('watch', 'collect until no job is left').action(async (dir: string) =>
    (await batches()).onCluster(dir, (cluster) => cluster.watch()),
  );
  onBatch('cancel', 'cancel jobs, keeping their checkpoints')
    .argument('[runs...]', 'as the table names them (default: all)')
    .action(async (dir: string, keys: string[]) => (await batches()).cancel(dir, keys));
  onBatch('clean', "remove the batch's inputs, logs and checkpoints from the cluster").action(async (dir: string) =>
    (await batches()).clean(dir),
  );
}

export function addBatchCommands(program: Command): void {
  const sweep = program
    .command('sweep')
    .description('run a case with every combination of some settings, and tabulate the results')
    .argument('<case>', 'case file (JSON)')
    .requiredOption(
      '--set <field=values>',
      "such as 'inlets[0].flow=3 mL/s,4 mL/s'; several make a grid",
      (text: string, earlier: string[] = []) => [...earlier, text],
    );
  withChoiceOfPlace(sweep).action(async (caseFile: string, options: BatchOptions & { set: string[] }) =>
    (await batches()).sweep(caseFile, options),
  );
  withChoiceOfPlace(program.command('batch'))
    .description('run every case in a folder, and tabulate the results')
    .argument('<folder>', 'folder of case files', folder)
    .action(async (path: string, options: BatchOptions) => (await batches()).batch(path, options));
  addSlurmCommands(program.command('slurm').description('submit, watch, cancel and collect runs on a Slurm cluster'));
}
