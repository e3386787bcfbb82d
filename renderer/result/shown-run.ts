import type vtkPolyData from '@kitware/vtk.js/Common/DataModel/PolyData';
import type { RunRecord } from '../../app/api/types.ts';
import { OPTIONAL_WALL_ARRAYS } from '../../app/model/review.ts';
import type { Summary } from '../../app/model/summary.ts';
import { fetchSummary } from '../anatomy/use-anatomy.ts';
import { readRenalScene, type RenalScene } from '../kidney/renal-scene.ts';
import { api, json, resultBytes } from '../state/client.ts';
import { addValues, lengthsOf, valuesOf } from '../viewers/poly-data.ts';
import { readPolyData, readSurface } from '../viewers/read-surface.ts';
import { readShownWall, type ShownWall } from '../wall/shown-wall.ts';
import { NO_CYCLE, readCycle, type Cycle } from './cycle.ts';

/** All that is read of a run before a frame is asked for. */
export interface ShownRun {
  run: RunRecord;
  summary: Summary;
  cycle: Cycle;
  /** In a two-phase study, the medium's boundary. */
  wall: vtkPolyData;
  /** Of a study of kidneys. */
  renal?: RenalScene;
  /** Of a run that solved the wall. */
  mechanics?: ShownWall;
  /** The same run with the wall that its virtual repairs give. */
  repaired?: ShownRun;
}

/** The run of the open case, then any that it is compared with. */
export type ShownRuns = [ShownRun] | [ShownRun, ShownRun];

export const RUN_LETTERS = ['A', 'B'];

export const hasFlow = ({ summary }: Pick<ShownRun, 'summary'>): boolean => summary.files.includes('flow.pvd');

/** Leaves out a second run that lacks what is to be shown. */
export const thoseWith = (runs: ShownRuns, has: (shown: ShownRun) => unknown): ShownRuns =>
  runs[1] && !has(runs[1]) ? [runs[0]] : runs;

/** With an array under the name of each field that is not of a moment. */
async function readWall(id: string, name: string): Promise<vtkPolyData> {
  const wall = await readSurface(id, name);
  const shear = valuesOf(wall, 'PeakWallShear');
  if (shear.length > 0) addValues(wall, 'PeakShear', lengthsOf(shear));
  const pressure = valuesOf(wall, OPTIONAL_WALL_ARRAYS.MeanPressure);
  if (pressure.length > 0) addValues(wall, 'MeanPressure', pressure);
  return wall;
}

export async function loadRun(id: string): Promise<ShownRun> {
  const text = async (name: string): Promise<string> => new TextDecoder().decode(await resultBytes(id, name));
  const [run, summary] = await Promise.all([
    json(api.runs[':id'].$get({ param: { id } })) as Promise<RunRecord>,
    fetchSummary(id),
  ]);
  const wall = await (summary.twoPhase ? readPolyData(id, 'medium.vtp') : readWall(id, 'wall.vtp'));
  const renal = summary.kidneys && (await readRenalScene(id));
  const mechanics = summary.wallMechanics && (await readShownWall(id, summary.wallMechanics, wall));
  const cycle = hasFlow({ summary })
    ? readCycle(summary, ...(await Promise.all([text('openings.csv'), text('flow.pvd')])))
    : NO_CYCLE;
  const shown = { run, summary, wall, renal, mechanics, cycle };
  if (!summary.files.includes('repaired-wall.vtp')) return shown;
  const repaired = { ...shown, summary: { ...summary, stenoses: [] }, wall: await readWall(id, 'repaired-wall.vtp') };
  return { ...shown, repaired };
}
