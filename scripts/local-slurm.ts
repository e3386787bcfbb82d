// A one-node Slurm for trying and testing: Debian's slurm-wlm and munge, with their configuration, key and state in one
// folder, listening on loopback only. It runs as whoever starts it, and touches no Slurm that the computer may have.
import { spawn, spawnSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { lookup } from 'node:dns/promises';
import { once } from 'node:events';
import { existsSync, mkdirSync, openSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createServer, type AddressInfo } from 'node:net';
import { availableParallelism, hostname, totalmem, userInfo } from 'node:os';
import { delimiter, join, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { isRunning } from '../app/model/abandoned.ts';

const DAEMONS = ['munged', 'slurmctld', 'slurmd'] as const;
const PATIENCE_MS = 60_000;

const find = (program: string): string | undefined =>
  [...(process.env.PATH ?? '').split(delimiter), '/usr/sbin'].map((dir) => join(dir, program)).find(existsSync);

/** The first of Slurm's programs that is not installed. */
export const missingFromSlurm = (): string | undefined => [...DAEMONS, 'sbatch'].find((program) => !find(program));

const configurationIn = (folder: string): string => join(folder, 'slurm.conf');

function ask(folder: string, program: string, ...words: string[]): string {
  const env = { ...process.env, SLURM_CONF: configurationIn(folder) };
  return spawnSync(program, words, { env, encoding: 'utf8', timeout: 20_000 }).stdout?.trim() ?? '';
}

async function until(condition: () => boolean): Promise<boolean> {
  for (const end = Date.now() + PATIENCE_MS; Date.now() < end; await sleep(250)) if (condition()) return true;
  return false;
}

async function freePorts(address: string, count: number): Promise<number[]> {
  const servers = Array.from({ length: count }, () => createServer().listen(0, address));
  await Promise.all(servers.map((server) => once(server, 'listening')));
  const ports = servers.map((server) => (server.address() as AddressInfo).port);
  await Promise.all(servers.map((server) => once(server.close(), 'close')));
  return ports;
}

async function configuration(folder: string, cores: number): Promise<string> {
  // With the two NoInAddrAny options, Slurm listens on the address of the computer's name and on no other.
  const { address } = await lookup(hostname(), 4);
  if (!address.startsWith('127.')) {
    throw new Error(
      `Slurm would listen on ${address}, which is not loopback. Give ${hostname()} 127.0.1.1 in /etc/hosts.`,
    );
  }
  const [controllerPort, nodePort] = await freePorts(address, 2);
  const [node, user] = [hostname().split('.')[0], userInfo().username];
  return `ClusterName=hemodesk
SlurmctldHost=${node}(${address})
SlurmctldPort=${controllerPort}
SlurmdPort=${nodePort}
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser=${user}
SlurmdUser=${user}
AuthType=auth/munge
AuthInfo=socket=${folder}/munge.socket
StateSaveLocation=${folder}/state
SlurmdSpoolDir=${folder}/spool
SlurmctldPidFile=${folder}/slurmctld.pid
SlurmdPidFile=${folder}/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
MailProg=/bin/true
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_interval=2
SlurmdParameters=config_overrides
ReturnToService=2
KillWait=5
NodeName=${node} NodeAddr=${address} CPUs=${cores} RealMemory=${Math.floor(totalmem() / 2 ** 20)}
PartitionName=local Nodes=ALL Default=YES MaxTime=INFINITE State=UP
`;
}

/** The process, if it is still the daemon that was started in this folder. */
function daemonOf(folder: string, daemon: string): number | undefined {
  try {
    const pid = Number(readFileSync(join(folder, `${daemon}.started`), 'utf8'));
    return isRunning(pid) && readFileSync(`/proc/${pid}/cmdline`, 'utf8').includes(`${folder}/`) ? pid : undefined;
  } catch {
    return undefined;
  }
}

function launch(folder: string, daemon: string, words: string[]): void {
  const log = openSync(join(folder, `${daemon}.log`), 'w');
  const env = { ...process.env, SLURM_CONF: configurationIn(folder) };
  const child = spawn(find(daemon)!, words, { cwd: folder, env, detached: true, stdio: ['ignore', log, log] });
  writeFileSync(join(folder, `${daemon}.started`), String(child.pid));
  child.unref();
}

export async function stopSlurm(given: string): Promise<void> {
  const folder = resolve(given);
  if (DAEMONS.every((daemon) => daemonOf(folder, daemon))) {
    ask(folder, 'scancel', '--partition=local');
    await until(() => ask(folder, 'squeue', '--noheader') === '');
  }
  for (const daemon of DAEMONS.toReversed()) {
    const pid = daemonOf(folder, daemon);
    if (pid === undefined) continue;
    process.kill(pid, 'SIGTERM');
    if (!(await until(() => !isRunning(pid)))) process.kill(pid, 'SIGKILL');
  }
}

/** Returns the value of SLURM_CONF by which Slurm's commands find it. */
export async function startSlurm(given: string, cores = availableParallelism()): Promise<string> {
  const folder = resolve(given);
  const [missing, path] = [missingFromSlurm(), configurationIn(folder)];
  if (missing) throw new Error(`${missing} is not installed. On Debian: apt-get install slurm-wlm munge`);
  if (!/^[\w./-]{1,90}$/.test(folder)) throw new Error(`${folder}: Slurm needs a short path of plain letters here.`);
  if (DAEMONS.some((daemon) => daemonOf(folder, daemon)))
    throw new Error(`Slurm runs in ${folder} already. Stop it first.`);
  if (existsSync(path) && !existsSync(join(folder, 'munged.started'))) {
    throw new Error(`${path} belongs to another Slurm. Give a new folder.`);
  }
  const text = await configuration(folder, cores);
  for (const part of ['state', 'spool']) mkdirSync(join(folder, part), { recursive: true, mode: 0o700 });
  writeFileSync(path, text);
  writeFileSync(join(folder, 'munge.key'), randomBytes(128), { mode: 0o600 });
  const socket = join(folder, 'munge.socket');
  rmSync(socket, { force: true });
  const files = ['key', 'pid', 'seed'].map((kind) => `--${kind}-file=${folder}/munge.${kind}`);
  // Without --force munged wants a folder that every user can enter, and this one serves one user.
  launch(folder, 'munged', ['--foreground', '--force', '--origin=127.0.0.1', `--socket=${socket}`, ...files]);
  await until(() => existsSync(socket) || !daemonOf(folder, 'munged'));
  for (const daemon of ['slurmctld', 'slurmd']) launch(folder, daemon, ['-D', '-c', '-f', path]);
  const dead = (): string | undefined => DAEMONS.find((daemon) => !daemonOf(folder, daemon));
  const isIdle = (): boolean => ask(folder, 'sinfo', '--noheader', '--format=%t') === 'idle';
  if ((await until(() => dead() !== undefined || isIdle())) && !dead()) return path;
  const log = readFileSync(join(folder, `${dead() ?? 'slurmd'}.log`), 'utf8');
  await stopSlurm(folder);
  throw new Error(`Slurm did not start. The log ends:\n${log.slice(-1500)}`);
}
