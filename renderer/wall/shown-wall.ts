import type vtkPolyData from '@kitware/vtk.js/Common/DataModel/PolyData';
import type { MechanicsField } from '../../app/model/review-wall.ts';
import type { View } from '../../app/model/review.ts';
import type { WallMechanicsSummary } from '../../app/model/summary-wall.ts';
import { inKilopascals } from '../../app/model/wall-indices.ts';
import { inMmHg, significant } from '../components/format.ts';
import { readPolyData, readSurface } from '../viewers/read-surface.ts';
import { sectionsOf, type WallSection } from './wall-shapes.ts';

/** All that is read of a run's wall before a frame is asked for. */
export interface ShownWall {
  summary: WallMechanicsSummary;
  /** The inner surface, not displaced, with the values of the peak frame. */
  surface: vtkPolyData;
  sections: WallSection[];
}

/** `surface` is the run's wall.vtp, if that has been read. */
export async function readShownWall(
  runId: string,
  summary: WallMechanicsSummary,
  surface?: vtkPolyData,
): Promise<ShownWall> {
  return {
    summary,
    surface: surface ?? (await readSurface(runId, 'wall.vtp')),
    sections: sectionsOf(await readPolyData(runId, 'wall-section.vtp'), summary.sections),
  };
}

export type WallColours = MechanicsField | 'Tissue';

/** A section shows each depth, so it has no greatest stress through the wall, and no thickness to colour by. */
export const IN_SECTION: Partial<Record<WallColours, WallColours>> = { PeakVonMises: 'VonMises', Thickness: 'Tissue' };

/** A section is kept of the peak frame alone. */
export function frameOf(
  { frames = [], peakFrame = 0 }: WallMechanicsSummary,
  { mechanicsPhase, mechanicsPart }: Pick<View, 'mechanicsPhase' | 'mechanicsPart'>,
): number {
  if (mechanicsPhase === undefined || mechanicsPart === 'section') return peakFrame;
  return Math.round(mechanicsPhase * Math.max(frames.length - 1, 0));
}

/** From the start of the last cycle, which is one step before the loop's first. */
export function timeInCycle({ loop }: WallMechanicsSummary, time_s = 0): number {
  const [first = 0, second = first] = loop?.time_s ?? [];
  return time_s - (2 * first - second);
}

export function momentText(wall: WallMechanicsSummary, frame: number): string {
  const { frames = [], load } = wall;
  if (!frames[frame]) return '';
  const { time_s, pressure_Pa } = frames[frame];
  const when = load?.isDynamic ? `${timeInCycle(wall, time_s).toFixed(3)} s` : `Step ${frame + 1} of ${frames.length}`;
  return `${when} · ${pressureText(pressure_Pa)}`;
}

export const pressureText = (pascals: number): string => `${significant(inMmHg(pascals))} mmHg`;

export const stressText = (pascals?: number): string => significant(inKilopascals(pascals) ?? NaN);

export function exaggerationText(factor: number): string {
  if (factor === 0) return 'Displacement not drawn';
  return factor === 1 ? 'Displacement at true scale' : `Displacement drawn × ${factor}`;
}
