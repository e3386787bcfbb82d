import { createReadStream, statSync } from 'node:fs';
import { ComputationError, InputError } from '../model/errors.ts';
import { DEFAULT_REMOTE_FOLDER, type SlurmSettings } from '../model/slurm.ts';
import { jobScript, LOG_MARKS, sbatchOptions, type Submission } from './job-script.ts';
import { isAlive, type Listed } from './job-state.ts';
import { CommandFailed, quote, Shell, Unreachable } from './shell.ts';
import { receiveFiles, sendingFiles } from './transfer.ts';

const LOG_BYTES = 4000;
const NEXT_LOG = 'hemodesk-next-log';

/** Gives the words of a command that failed a meaning. */
const explained =
  (explain: (said: string) => Error) =>
  (error: unknown): never => {
    throw error instanceof CommandFailed ? explain(error.message) : error;
  };

/** One batch's folder and jobs on a cluster. Both are named after the batch's random ID alone. */
export class Slurm {
  private readonly settings: SlurmSettings;
  private readonly shell: Shell;
  private readonly jobName: string;
  private readonly path: string;
  /** As a word of the shell. */
  private readonly folder: string;

  constructor(batchId: string, settings: SlurmSettings, stop?: AbortSignal) {
    this.settings = settings;
    this.shell = new Shell(settings.ssh, stop);
    this.jobName = `hemodesk-${batchId}`;
    const parent = (settings.folder ?? DEFAULT_REMOTE_FOLDER).replace(/^~(?=\/|$)/, '.');
    this.path = `${parent}/${this.jobName}`;
    this.folder = quote(parent.startsWith('/') ? this.path : `./${this.path}`);
  }

  async requireInstalled(): Promise<void> {
    const { place } = this.shell;
    const missing = await this.shell.script([
      'for program in sbatch squeue scancel; do command -v "$program" >/dev/null || echo "$program"; done',
    ]);
    if (!missing) return;
    const wayOut = this.settings.ssh
      ? `Name the cluster’s login node, and see that "ssh ${place} sbatch --version" works.`
      : 'Name a cluster’s login node, to reach it through ssh, or run without Slurm.';
    throw new InputError(`Slurm was not found on ${place}: there is no ${missing.split('\n')[0]}. ${wayOut}`);
  }

  /** Makes the folder, and returns the inputs that it holds already. */
  async prepare(): Promise<Set<string>> {
    const listing = await this.shell
      .script([`mkdir -p ${this.folder}/inputs`, `ls ${this.folder}/inputs`])
      .catch(explained((said) => new InputError(`${said}\nChoose a remote folder that you can write to.`)));
    return new Set(listing.split('\n'));
  }

  /** It gets its name only when it is whole. */
  async upload(path: string, name: string): Promise<void> {
    const isWhole = `[ $(wc -c < upload) -eq ${statSync(path).size} ]`;
    await this.shell
      .run(`cd ${this.folder} && cat > upload && ${isWhole} && mv upload inputs/${quote(name)}`, createReadStream(path))
      .catch(explained((said) => new Unreachable(`An input could not be written to ${this.path}: ${said}`)));
  }

  /** Returns the job of each case file. */
  async submit(submission: Submission, caseFiles: string[]): Promise<string[]> {
    const { name, count } = submission;
    const write = (file: string, text: string): string => `printf %s ${quote(text)} > ${quote(file)}`;
    const options = ['--parsable', `--job-name=${this.jobName}`, ...sbatchOptions(this.settings, submission)];
    const advice = 'Check the partition, account, time, cores and memory.';
    const answer = await this.shell
      .script([
        `cd ${this.folder}`,
        ...caseFiles.map((text, at) => write(`${name}-${at}.json`, text)),
        write(`${name}.sh`, jobScript(this.settings, submission)),
        `sbatch ${[...options, `${name}.sh`].map(quote).join(' ')}`,
      ])
      .catch(explained((said) => new InputError(`Slurm refused the submission: ${said}\n${advice}`)));
    const job = /^(\d+)(;.*)?$/m.exec(answer)?.[1];
    if (!job) throw new ComputationError(`sbatch gave no job number. It said: ${answer.trim()}`);
    return caseFiles.map((_, at) => (count > 1 ? `${job}_${at}` : job));
  }

  /** The batch's jobs that Slurm remembers, and the end of each named log, which is read after the queue. */
  async look(names: string[]): Promise<{ jobs: Map<string, Listed>; logs: string[] }> {
    const answer = await this.shell
      .script([
        `squeue --noheader --all --array --states=all --name=${quote(this.jobName)} --format='%i|%T|%r'`,
        ...names.map(
          (name) => `echo ${NEXT_LOG}; tail -c ${LOG_BYTES} ${this.folder}/${quote(name)}.log 2>/dev/null || true`,
        ),
      ])
      .catch(explained((said) => new Unreachable(`Slurm on ${this.shell.place} does not answer: ${said}`)));
    const [queue, ...logs] = answer.split(`${NEXT_LOG}\n`);
    const listed = [...queue.matchAll(/^\s*([\d_]+)\|(\w+)\|(.*)$/gm)];
    return { jobs: new Map(listed.map(([, job, state, reason]) => [job, { state, reason }])), logs };
  }

  /** Cancels the batch's living jobs that are chosen. `names` gives their files' names, where those are known. */
  async cancel(isChosen: (job: string) => boolean, names = new Map<string, string>()): Promise<void> {
    // Job numbers are reused, so only those listed under the batch's name will do. Given that name as well as a
    // number, scancel would end every task of the array that is still pending.
    const jobs = [...(await this.look([])).jobs].flatMap(([job, listed]) =>
      isAlive(listed) && isChosen(job) ? job : [],
    );
    if (jobs.length === 0) return;
    // Slurm forgets a task that never began, so this note is all that later tells why it is gone.
    const note = (name: string): string => `echo ${LOG_MARKS.cancelled} >> ${this.folder}/${quote(name)}.log || true`;
    await this.shell
      .script([`scancel --quiet ${jobs.join(' ')}`, ...jobs.flatMap((job) => names.get(job) ?? []).map(note)])
      .catch(explained((said) => new Unreachable(`Slurm did not cancel the jobs: ${said}`)));
  }

  /** Copies some results of the run `name` into a local folder. */
  async download(name: string, files: string[], to: string): Promise<void> {
    const lost = (why: string): Error =>
      new ComputationError(`Its results could not be fetched: ${why}\nSubmit it again.`);
    const cutShort = await this.shell
      .script([`cd ${this.folder}/${quote(name)}`, ...sendingFiles(files)], (output) => receiveFiles(output, files, to))
      .catch(explained(lost));
    if (cutShort) throw lost(`${cutShort} did not arrive whole.`);
  }

  /** The results of one run or, with no name, all that the batch has there. */
  async remove(name = ''): Promise<void> {
    await this.shell.script([`rm -rf ${this.folder}${name && `/${quote(name)}`}`]);
  }
}
