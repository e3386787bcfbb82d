import { cpSync, existsSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { PRIVATE_FOLDER } from '../app/model/job.ts';
import { readVtp } from '../native-workers/formats/vtp.ts';
import type { SimulationState } from '../native-workers/physics/flow/simulate.ts';
import { unpack } from '../native-workers/stages/container.ts';
import { launch, writeTinyCase } from './kills-process.ts';

export interface Resumption {
  /** The first step that the second process solved. */
  resumedAt: number;
  /** The greatest difference in an opening's flow or pressure, or in TAWSS, as a share of that quantity's peak. */
  difference: number;
  /** Checkpoints and partial files that are still there afterwards. */
  leftOver: string[];
}

/** A resumed solve builds its preconditioner anew. A tight tolerance keeps that from hiding a state that was not saved. */
const SOLVER = { linearTolerance: 1e-5 };
const STEPS_PER_CYCLE = 20;
export const MOST_DIFFERENCE = 1e-4;
/** The kill comes after a checkpoint of this step or a later one, by when the capacitor has a history. */
const LEAST_STEP = 25;
const MOST_CYCLES = 256;

function seriesOf(out: string): number[][] {
  const [, ...rows] = readFileSync(join(out, 'openings.csv'), 'utf8').trim().split('\n');
  const table = rows.map((row) => row.split(',').map(Number));
  const columns = table[0].map((_, column) => table.map((row) => row[column]));
  return [...columns, Array.from(readVtp(join(out, 'wall.vtp')).pointData!.TAWSS.values)];
}

/** 0 if the checkpoint has just been replaced or cleared. */
function stepOf(checkpoint: string): number {
  try {
    return (unpack(readFileSync(checkpoint)) as SimulationState).run.recorder.step;
  } catch {
    return 0;
  }
}

const peak = (values: number[]): number => Math.max(...values.map(Math.abs));

/**
 * Kills `hemodesk run` after a checkpoint, runs it again, and compares its results with an unbroken solve's.
 * A solve that outruns the kill is replaced by a longer one.
 */
export async function killAndResume(folder: string, cycles = 4): Promise<Resumption> {
  const caseFile = writeTinyCase(folder, { time: { cycles, stepsPerCycle: STEPS_PER_CYCLE }, solver: SOLVER });
  const [broken, unbroken] = [join(folder, 'broken'), join(folder, 'unbroken')];
  const command = (out: string): string[] => ['run', caseFile, '--out', out, '--threads', '1'];
  const complete = async (out: string): Promise<string> => {
    const { ended, output } = launch(command(out));
    if ((await ended) !== 0) throw new Error(output.stderr);
    return output.stderr;
  };
  const cache = join(broken, PRIVATE_FOLDER);
  const cached = (pattern: RegExp): string[] =>
    existsSync(cache) ? readdirSync(cache).filter((name) => pattern.test(name)) : [];

  const first = launch(command(broken), { HEMODESK_CHECKPOINT_SECONDS: '0' });
  const savedStep = (): number => Math.max(0, ...cached(/\.checkpoint$/).map((name) => stepOf(join(cache, name))));
  await first.reaches(() => savedStep() >= LEAST_STEP);
  const hasFailed = Boolean(await first.kill());
  if (savedStep() < LEAST_STEP || savedStep() >= cycles * STEPS_PER_CYCLE) {
    if (hasFailed || cycles >= MOST_CYCLES) throw new Error(`The run left no checkpoint.\n${first.output.stderr}`);
    rmSync(broken, { recursive: true });
    return killAndResume(folder, 4 * cycles);
  }
  // The unbroken solve starts from the same mesh.
  for (const name of cached(/\.artifact$/)) cpSync(join(cache, name), join(unbroken, PRIVATE_FOLDER, name));
  const log = await complete(broken);
  await complete(unbroken);

  const [resumed, expected] = [broken, unbroken].map(seriesOf);
  const differences = expected.map(
    (values, series) => peak(values.map((value, at) => value - resumed[series][at])) / peak(values),
  );
  return {
    resumedAt: Number(/Resumed from a checkpoint, at step (\d+)/.exec(log)?.[1] ?? 1),
    difference: Math.max(...differences),
    leftOver: cached(/\.(checkpoint|partial)$/),
  };
}
