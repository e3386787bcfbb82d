import { wallIndexNames } from '../../app/model/indices.ts';
import type { TetMesh } from '../../app/model/mesh.ts';
import type { Assignment } from '../../app/model/openings.ts';
import type { ReportProgress } from '../../app/model/progress.ts';
import type { FlowSolution, Frame, WallShear } from '../../app/model/solution.ts';
import type { Pullback } from '../../app/model/summary-stenosis.ts';
import { inUnit } from '../../app/model/units.ts';
import { encodePvd, encodeVtp, vtuEncoder, type NamedArrays } from '../formats/vtk-writer.ts';
import type { WallIndices } from '../indices/wall-indices.ts';
import { frameName, type ResultFolder } from './result-folder.ts';

export const shearData = ({ meanVector, atPeakInflow }: WallShear, indices: WallIndices): NamedArrays => ({
  ...Object.fromEntries(wallIndexNames.map((name) => [name, { values: indices[name], components: 1 }])),
  MeanWallShear: { values: meanVector, components: 3 },
  PeakWallShear: { values: atPeakInflow, components: 3 },
});

export const encodeWall = (shear: WallShear, indices: WallIndices, more: NamedArrays = {}): Uint8Array =>
  encodeVtp({ ...shear.wall, pointData: { ...shearData(shear, indices), ...more } });

export const SERIES = {
  flow: { list: 'flow.pvd', stem: 'frame', velocityName: 'Velocity' },
  tissue: { list: 'tissue.pvd', stem: 'tissue', velocityName: 'DarcyVelocity' },
} as const;

export function writeFrames(
  results: ResultFolder,
  { points, tets }: Pick<TetMesh, 'points' | 'tets'>,
  frames: Frame[],
  progress: ReportProgress,
  { list, stem, velocityName }: (typeof SERIES)[keyof typeof SERIES] = SERIES.flow,
): void {
  if (!results.isKept) return;
  const singlePoints = new Float32Array(points);
  const encode = vtuEncoder(tets);
  frames.forEach(({ velocity, pressure, displacement }, frame) => {
    const pointData = {
      [velocityName]: { values: velocity, components: 3 },
      Pressure: { values: pressure, components: 1 },
      ...(displacement && { Displacement: { values: displacement, components: 3 } }),
    };
    results.write(frameName(frame, stem), encode({ points: singlePoints, pointData }));
    progress((frame + 1) / (frames.length + 1));
  });
  results.write(list, encodePvd(frames.map(({ time }, frame) => ({ time, file: frameName(frame, stem) }))));
}

/** A face's name comes from a user's file: a spreadsheet must read it as one cell, and not as a formula. */
export function csvText(text: string): string {
  const inert = /^[=+\-@\t\r]/.test(text) ? `'${text}` : text;
  return /[",;\t\r\n]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}

export function encodePullbacks(pullbacks: Pullback[]): string {
  const rows = pullbacks.flatMap(({ outlet, distance_mm, diameter_mm, ffr }) =>
    distance_mm.map((along, i) => [csvText(outlet), along, diameter_mm[i], ffr[i]].join(',')),
  );
  return `${['outlet,distance_mm,diameter_mm,ffr', ...rows].join('\n')}\n`;
}

export function encodeOpeningsTable(solution: FlowSolution, { openings, order }: Assignment): string {
  const header = order.flatMap((index) => ['flow_mL_s', 'pressure_Pa'].map((end) => `${openings[index].name}_${end}`));
  const toMillilitres = inUnit(1, 'mL/s');
  const rows = Array.from(solution.times, (time, step) => {
    const histories = order.map((index) => solution.openings[index]);
    const values = histories.flatMap(({ flow, pressure }) => [flow[step] * toMillilitres, pressure[step]]);
    return [time, ...values].map((value) => Number(value.toPrecision(10))).join(',');
  });
  return `${[['time_s', ...header].map(csvText).join(','), ...rows].join('\n')}\n`;
}
