import { InputError } from '../../app/model/errors.ts';
import type { PictureQuery } from '../../app/model/review.ts';
import { encodeVtp, type NamedArrays } from '../formats/vtk-writer.ts';
import { cutCells, skinOfCells } from './cell-surfaces.ts';
import type { SolvedRun } from './solved-run.ts';

export type MediumQuery = Extract<PictureQuery, { kind: 'mediumCut' | 'mediumSkin' | 'reached' }>;

/** A cut through a two-phase run, its outside, or the outside of what a frame has reached. Each has every frame's values. */
export function drawMedium(run: SolvedRun, query: MediumQuery): Uint8Array {
  const times = run.summary.twoPhase?.displacement?.frameTimes_s;
  if (!times) throw new InputError('This run has no saturation: it is not a solved two-phase study.');
  const until = query.kind === 'reached' ? times[query.frame] : 0;
  if (until === undefined) throw new InputError(`This run has no such frame: it has ${times.length}, from 0.`);
  const medium = run.grid('tissue.vtu');
  const arrival = medium.inCells('ArrivalTime');
  const isReached = (cell: number): boolean => arrival[cell] >= 0 && arrival[cell] <= Math.fround(until);
  const { points, triangles, cells } =
    query.kind === 'mediumCut'
      ? cutCells(medium, query.plane)
      : skinOfCells(medium, query.kind === 'reached' ? isReached : undefined);
  const atCorners = (values: Float64Array): NamedArrays[string] => ({
    values: Float32Array.from(triangles, (corner) => values[cells[Math.floor(corner / 3)]]),
    components: 1,
  });
  const pointData: NamedArrays = { ArrivalTime: atCorners(arrival) };
  run.summary.files
    .filter((name) => name.startsWith('flow/tissue-'))
    .forEach((name, frame) => {
      const grid = run.grid(name);
      for (const field of ['Saturation', 'Pressure']) pointData[`${field}-${frame}`] = atCorners(grid.inCells(field));
    });
  return encodeVtp({ points: new Float32Array(points), triangles, pointData });
}
