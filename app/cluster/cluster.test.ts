import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { describe, expect, it, vi } from 'vitest';
import { scratchFolder } from '../../native-workers/stages/tube-case.fixture.ts';
import { standInSummary, sweepOfTube } from '../batch/batch.fixture.ts';
import { JobQueue } from '../jobs/queue.ts';
import { Cluster } from './cluster.ts';
import { Slurm } from './slurm.ts';
import { receiveFiles } from './transfer.ts';

const AWKWARD = 'it’s "a" $HOME; `b` *';

/** Stand-ins that stay on this computer. Jobs run within `sbatch`, and all is noted in the home folder's `calls`. */
const PROGRAMS = {
  ssh: 'echo Welcome; while [ "$1" != -- ]; do shift; done; exec sh -c "$3"',
  squeue: 'cat ~/queue 2>/dev/null || true',
  scancel: '',
  sbatch: `last=0
    for word; do case $word in --array=*) last=\${word##*-};; esac; done
    for task in $(seq 0 $last); do SLURM_ARRAY_TASK_ID=$task sh $word > \${word%.sh}-$task.log 2>&1; done
    echo '7;cluster'`,
  [`my ${AWKWARD}`]: `cat "$2" >> ~/calls
    if grep -q '"2 mL/s"' "$2" && [ ! -e cache ]; then mkdir cache; echo It diverged.; exit 1; fi
    mkdir -p "$4/flow"; cp ~/summary.json "$4"; cp inputs/* "$4/flow/frame.vtu"`,
};

/** The path holds only these besides, so that no real ssh or Slurm can be reached if a stand-in fails to start. */
const TOOLS = ['sh', 'cat', 'cp', 'grep', 'ls', 'mkdir', 'mv', 'rm', 'seq', 'tail', 'wc'];

function install(programs) {
  const home = scratchFolder();
  mkdirSync(join(home, 'bin'));
  for (const [name, body] of Object.entries({ ...PROGRAMS, ...programs })) {
    writeFileSync(join(home, 'bin', name), `#!/bin/sh\necho "\${0##*/} $*" >> ~/calls\n${body}\n`, { mode: 0o700 });
  }
  for (const tool of TOOLS) {
    const places = process.env.PATH.split(delimiter).map((place) => join(place, tool));
    symlinkSync(places.find(existsSync), join(home, 'bin', tool));
  }
  vi.stubEnv('HOME', home);
  vi.stubEnv('PATH', join(home, 'bin'));
  return home;
}

describe.skipIf(process.platform === 'win32')('with stand-ins for ssh and Slurm', () => {
  it('sends no name, survives closing, and submits again only what failed', async () => {
    const home = install();
    const files = ['flow/frame.vtu', 'summary.json'];
    writeFileSync(join(home, 'summary.json'), JSON.stringify({ ...standInSummary(), files }));
    const { out, open } = sweepOfTube();
    const folder = `~/${AWKWARD}'`;
    const reopen = async () => {
      const batch = await open('1 mL/s', '2 mL/s');
      batch.moveTo({ ssh: 'login', folder, command: `~/bin/'my ${AWKWARD}'` });
      return [batch, new Cluster(batch)];
    };
    mkdirSync(join(out, '2'));
    writeFileSync(join(out, '2', 'summary.json'), JSON.stringify(standInSummary()));
    await (await reopen())[1].submit(new JobQueue());
    expect(existsSync(join(out, '2', 'summary.json'))).toBe(false);

    const [batch, cluster] = await reopen();
    expect(batch.runs.map(({ sent }) => sent.job)).toEqual(['7_0', '7_1']);
    expect(() => batch.moveTo(undefined)).toThrow(/still has jobs/);
    await cluster.watch();
    expect(batch.runs).toMatchObject([{ state: 'done' }, { state: 'failed', message: 'It diverged.' }]);
    const remote = join(home, folder.slice(2), `hemodesk-${batch.record.id}`);
    const [input, ...others] = readdirSync(join(remote, 'inputs'));
    expect(others).toEqual([]);
    expect(readFileSync(join(out, '1', files[0])).equals(readFileSync(join(remote, 'inputs', input)))).toBe(true);
    expect(JSON.parse(readFileSync(join(out, '1', 'summary.json'), 'utf8')).name).toBe('Zebulon 1 mL/s');

    writeFileSync(join(home, 'queue'), '6|RUNNING|None\n');
    await cluster.submit(new JobQueue());
    await cluster.watch();
    expect(batch.runs.map(({ state, sent }) => `${sent.job} ${state}`)).toEqual(['7_0 done', '7 done']);
    expect(existsSync(remote)).toBe(false);
    const calls = readFileSync(join(home, 'calls'), 'utf8');
    expect(calls).toContain('BatchMode=yes');
    expect(calls).toMatch(/^scancel --quiet 6$/m);
    expect(calls).not.toMatch(/Zebulon|tube/);
  });

  it('does not send an opening that is named after the patient', async () => {
    const home = install();
    const batch = await sweepOfTube().open('1 mL/s');
    const [{ document }] = batch.runs;
    document.outlets = [{ name: 'Zebulon left', pressure: '0 Pa' }];
    batch.home.subjectOf = async () => ({ document, locate: (path) => path, patient: { name: 'ZEBULON^ANN' } });
    batch.moveTo({});
    await new Cluster(batch).submit(new JobQueue());
    expect(batch.runs).toMatchObject([{ state: 'refused', message: expect.stringMatching(/patient’s name/) }]);
    expect(readFileSync(join(home, 'calls'), 'utf8')).not.toContain('sbatch');
  });

  it('explains a refusal, a host that is down, and a missing Slurm', async () => {
    const home = install({ sbatch: 'echo invalid partition >&2; exit 1', ssh: 'echo Permission denied >&2; exit 255' });
    const [here, there] = [new Slurm('ab', {}), new Slurm('ab', { ssh: 'login' })];
    await here.prepare();
    await expect(here.submit({ name: 'cd', count: 1 }, ['{}'])).rejects.toThrow(/refused .* invalid partition/);
    await expect(there.look([])).rejects.toThrow(/login could not be reached: Permission denied\n.*no password/);
    symlinkSync('/bin/sh', join(home, 'sh'));
    vi.stubEnv('PATH', home);
    await expect(here.requireInstalled()).rejects.toThrow(/Slurm was not found on this computer: there is no sbatch/);
    await expect(there.requireInstalled()).rejects.toThrow(/ssh could not be started/);
  });
});

it('splits files wherever the chunks break, and notices one that is cut short', async () => {
  const folder = scratchFolder();
  const sent = ['abc', '', 'de'].map((text) => `${String(text.length).padStart(15)}\n${text}`).join('');
  const bytes = [...sent].map((letter) => Buffer.from(letter));
  expect(await receiveFiles(bytes, ['a', 'b', 'c'], folder)).toBe('');
  expect(['a', 'b', 'c'].map((name) => readFileSync(join(folder, name), 'utf8'))).toEqual(['abc', '', 'de']);
  expect(await receiveFiles([Buffer.from(sent.slice(0, -1))], ['a', 'b', 'c'], folder)).toBe('c');
});
