import { InputError } from '../../app/model/errors.ts';
import type { PictureQuery } from '../../app/model/review.ts';
import { encodeVtp, type NamedArrays } from '../formats/vtk-writer.ts';
import { cutCells, skinOfCells, type CellSurface } from './cell-surfaces.ts';
import type { Grid, SolvedRun } from './solved-run.ts';

export type MediumQuery = Extract<PictureQuery, { kind: 'mediumCut' | 'mediumSkin' | 'reached' }>;

/** From a value for each triangle. */
const atCorners = (values: number[]): NamedArrays[string] => ({
  values: new Float32Array(3 * values.length).map((_, corner) => values[Math.floor(corner / 3)]),
  components: 1,
});

/** Every side that bounds the volume reached in some frame: in those from `ShownFrom` to just before `HiddenFrom`. */
function reachedSkin(medium: Grid, times: number[]): CellSurface & { pointData: NamedArrays } {
  const firstFrames = medium
    .inCells('ArrivalTime')
    .map((arrival) => (arrival < 0 ? times.length : times.filter((time) => Math.fround(time) < arrival).length));
  const skin = skinOfCells(medium, firstFrames, times.length);
  const ShownFrom = atCorners(skin.cells.map((cell) => firstFrames[cell]));
  return { ...skin, pointData: { ShownFrom, HiddenFrom: atCorners(skin.beyond) } };
}

function surfaceFor(query: MediumQuery, medium: Grid, times: number[]): CellSurface & { pointData?: NamedArrays } {
  if (query.kind === 'mediumCut') return cutCells(medium, query.plane);
  return query.kind === 'reached'
    ? reachedSkin(medium, times)
    : skinOfCells(medium, new Uint8Array(medium.tets.length / 4), 1);
}

/** A cut through a two-phase run, its outside, or that of the volume reached. Each has every frame's values. */
export function drawMedium(run: SolvedRun, query: MediumQuery): Uint8Array {
  const times = run.summary.twoPhase?.displacement?.frameTimes_s;
  if (!times) throw new InputError('This run has no saturation: it is not a solved two-phase study.');
  const medium = run.grid('tissue.vtu');
  const { points, triangles, cells, pointData = {} } = surfaceFor(query, medium, times);
  const ofCells = (values: Float64Array): NamedArrays[string] => atCorners(cells.map((cell) => values[cell]));
  pointData.ArrivalTime = ofCells(medium.inCells('ArrivalTime'));
  run.summary.files
    .filter((name) => name.startsWith('flow/tissue-'))
    .forEach((name, frame) => {
      const grid = run.grid(name);
      for (const field of ['Saturation', 'Pressure']) pointData[`${field}-${frame}`] = ofCells(grid.inCells(field));
    });
  return encodeVtp({ points: new Float32Array(points), triangles, pointData });
}
