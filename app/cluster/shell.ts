import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { homedir } from 'node:os';
import { Readable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import { ComputationError } from '../model/errors.ts';

/** The cluster could not be asked. That says nothing about its jobs, which go on. */
export class Unreachable extends ComputationError {}

/** A command ran there, and failed. The message is what it said. */
export class CommandFailed extends ComputationError {}

/** One word of a POSIX shell, whatever it holds. */
export const quote = (word: string): string => `'${word.replaceAll("'", `'\\''`)}'`;

/** A login script may print first, so a command's own output is what follows this line. */
const MARK = 'hemodesk-output-follows';
const SSH_OPTIONS = ['BatchMode=yes', 'ConnectTimeout=30', 'ServerAliveInterval=30'].flatMap((each) => ['-o', each]);
const SSH_FAILED = 255;

async function* afterMark(output: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  let before: Buffer | undefined = Buffer.alloc(0);
  for await (const chunk of output) {
    if (!before) {
      yield chunk;
      continue;
    }
    const seen: Buffer = Buffer.concat([before, chunk]);
    const at = seen.indexOf(`${MARK}\n`);
    before = at < 0 ? seen.subarray(-MARK.length) : undefined;
    if (at >= 0) yield seen.subarray(at + MARK.length + 1);
  }
}

/** Runs shell commands in the home folder: on this computer, or on a host through the user's own ssh set-up. */
export class Shell {
  readonly place: string;
  private readonly host?: string;
  private readonly stop?: AbortSignal;

  constructor(host?: string, stop?: AbortSignal) {
    this.place = host ?? 'this computer';
    this.host = host;
    this.stop = stop;
  }

  /** Stops at the first line that fails. It travels as input, so it may be of any length. */
  script(lines: string[], read: (output: AsyncIterable<Buffer>) => Promise<string> = text): Promise<string> {
    return this.run('sh -e', Readable.from([`{\n${lines.join('\n')}\n} </dev/null\n`]), read);
  }

  async run(
    command: string,
    input: Readable,
    read: (output: AsyncIterable<Buffer>) => Promise<string> = text,
  ): Promise<string> {
    this.stop?.throwIfAborted();
    const whole = `umask 077; echo ${MARK}; ${command}`;
    const [program, ...words] = this.host
      ? ['ssh', '-T', ...SSH_OPTIONS, '--', this.host, `sh -c ${quote(whole)}`]
      : ['sh', '-c', whole];
    const child = spawn(program, words, { cwd: homedir(), signal: this.stop, windowsHide: true });
    const [ending, output, errors] = await Promise.allSettled([
      once(child, 'close'),
      read(afterMark(child.stdout)),
      text(child.stderr),
      // A command that ends before it has read all is reported by how it ended.
      pipeline(input, child.stdin),
    ]);
    this.stop?.throwIfAborted();
    if (ending.status === 'rejected') {
      const wayOut = this.host ? 'Install an OpenSSH client.' : 'Name a host that has Slurm, to reach it through ssh.';
      throw new Unreachable(`${program} could not be started on this computer (${ending.reason.code}). ${wayOut}`);
    }
    const [code, signal] = ending.value;
    const said = (errors.status === 'fulfilled' && errors.value.trim().slice(-2000)) || `exit code ${code ?? signal}`;
    if (output.status === 'rejected') throw output.reason;
    if (this.host && (code === SSH_FAILED || signal)) {
      throw new Unreachable(
        `${this.host} could not be reached: ${said}\nHemodesk asks for no password, so "ssh ${this.host}" must work without one: by a key, an agent or a shared connection.`,
      );
    }
    if (code !== 0) throw new CommandFailed(said);
    return output.value;
  }
}
