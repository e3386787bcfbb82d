import { cpSync, existsSync, readdirSync, readFileSync } from 'node:fs';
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
const SETTINGS = { time: { cycles: 12, stepsPerCycle: 20 }, solver: { linearTolerance: 1e-5 } };
export const MOST_DIFFERENCE = 1e-4;
/** The kill comes after a checkpoint of this step or a later one, by when the capacitor has a history. */
const LEAST_STEP = 25;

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

/** Kills `hemodesk run` after a checkpoint, runs it again, and compares its results with an unbroken solve's. */
export async function killAndResume(folder: string): Promise<Resumption> {
  const caseFile = writeTinyCase(folder, SETTINGS);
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
  const isDue = await first.reaches(() =>
    cached(/\.checkpoint$/).some((name) => stepOf(join(cache, name)) >= LEAST_STEP),
  );
  await first.kill();
  if (!isDue) throw new Error(`The run ended before it could be killed.\n${first.output.stderr}`);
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
