import type vtkPolyData from '@kitware/vtk.js/Common/DataModel/PolyData';
import { useMemo } from 'react';
import type { View } from '../../app/model/review.ts';
import { addScaled, pointAt } from '../../app/model/vec3.ts';
import type { ShownRun } from '../result/shown-run.ts';
import { useLoaded } from '../state/use-loaded.ts';
import { MM_PER_M, valuesOf } from '../viewers/poly-data.ts';
import { readPolyData } from '../viewers/read-surface.ts';
import type { SceneLabel } from '../viewers/SurfaceView.tsx';
import { frameOf, stressText, momentText, pressureText } from './shown-wall.ts';
import { nearestPoint, type WallSection } from './wall-shapes.ts';

export interface WallPicture {
  shape: vtkPolyData;
  /** Present if the shape is one. */
  section?: WallSection;
  /** The values on show, and those of all the moments that share its scale. */
  frame: vtkPolyData;
  frames: vtkPolyData[];
  moment: string;
  labels: SceneLabel[];
  /** While the frames are read, the peak stands in for the one that was asked for. */
  isBusy: boolean;
  error?: string;
}

/** What the view shows of one run's wall. Its frames are read when one is first asked for. */
export function useWallPicture(shown: ShownRun | undefined, view: View): WallPicture | undefined {
  const wall = shown?.mechanics;
  const section = view.mechanicsPart === 'section' ? (wall?.sections[view.section] ?? wall?.sections[0]) : undefined;
  const wantsFrames = view.mechanicsPhase !== undefined;
  const { value: all, error } = useLoaded(async () => {
    const listed = wantsFrames ? wall?.summary.frames : undefined;
    return listed && Promise.all(listed.map(({ file }) => readPolyData(shown!.run.id, file)));
  }, [wall, wantsFrames]);
  const shape = section?.data ?? wall?.surface;
  const frames = useMemo(() => (all && !section ? all : [shape!]), [all, shape]);
  const stress = wall?.summary.stress;
  const peak = useMemo(() => stress && nearestPoint(shape!, stress.peakAt_mm), [stress, shape]);
  if (!wall || !shape) return undefined;

  const place = frameOf(wall.summary, all ? view : { ...view, mechanicsPhase: undefined });
  const frame = frames === all ? frames[place] : shape;
  const when = place === wall.summary.peakFrame ? '' : `, at ${pressureText(wall.summary.load!.peakPressure_Pa)}`;
  const labels = (stress && (section?.holds(stress.peakAt_mm) ?? true) ? [stress] : []).map(
    ({ peakAt_mm, peakVonMises_Pa }) => ({
      text: `Peak stress ${stressText(peakVonMises_Pa)} kPa${when}`,
      position: addScaled(peakAt_mm, pointAt(valuesOf(frame, 'Displacement'), peak!), MM_PER_M * view.exaggeration),
      emphasis: true,
      isRaised: true,
    }),
  );
  const isBusy = wantsFrames && !section && !all && wall.summary.frames !== undefined;
  return { shape, section, frame, frames, labels, error, isBusy, moment: momentText(wall.summary, place) };
}
