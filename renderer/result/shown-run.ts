import type vtkPolyData from '@kitware/vtk.js/Common/DataModel/PolyData';
import type { RunRecord } from '../../app/api/types.ts';
import type { Summary } from '../../app/model/summary.ts';
import { norm, pointAt } from '../../app/model/vec3.ts';
import { fetchSummary } from '../anatomy/use-anatomy.ts';
import { readRenalScene, type RenalScene } from '../kidney/renal-scene.ts';
import { api, json, resultBytes } from '../state/client.ts';
import { addValues, valuesOf } from '../viewers/poly-data.ts';
import { readSurface } from '../viewers/read-surface.ts';
import { readCycle, type Cycle } from './cycle.ts';

/** All that is read of a run before a frame is asked for. */
export interface ShownRun {
  run: RunRecord;
  summary: Summary;
  cycle: Cycle;
  wall: vtkPolyData;
  /** Of a perfusion study. */
  renal?: RenalScene;
}

/** The run of the open case, then any that it is compared with. */
export type ShownRuns = [ShownRun] | [ShownRun, ShownRun];

export const RUN_LETTERS = ['A', 'B'];

export async function loadRun(id: string): Promise<ShownRun> {
  const text = async (name: string): Promise<string> => new TextDecoder().decode(await resultBytes(id, name));
  const [run, summary, wall, table, frames] = await Promise.all([
    json(api.runs[':id'].$get({ param: { id } })) as Promise<RunRecord>,
    fetchSummary(id),
    readSurface(id, 'wall.vtp'),
    text('openings.csv'),
    text('flow.pvd'),
  ]);
  const shear = valuesOf(wall, 'PeakWallShear');
  addValues(
    wall,
    'PeakShear',
    new Float32Array(shear.length / 3).map((_, point) => norm(pointAt(shear, point))),
  );
  const renal = summary.kidneys && (await readRenalScene(id));
  return { run, summary, wall, renal, cycle: readCycle(summary, table, frames) };
}
