import type vtkPolyData from '@kitware/vtk.js/Common/DataModel/PolyData';
import { useMemo } from 'react';
import { arrayAt, type PictureQuery, type Plane, type View } from '../../app/model/review.ts';
import { addValues, movedBy, valuesOf } from '../viewers/poly-data.ts';
import { readPicture } from '../viewers/read-surface.ts';
import { useAnswer } from '../viewers/use-answer.ts';
import { frameAt } from './cycle.ts';
import { Arrows, linesByFrame } from './flow-lines.ts';
import type { ShownRun } from './shown-run.ts';
import { shownField, useActivity } from './view-store.ts';

/** The coloured part of one run's picture. */
export interface Picture {
  frame: number;
  /** Absent while a worker draws it. */
  series?: Series;
  arrows?: Arrows;
  error?: string;
}

/** For each frame, or just once for an index of the whole cycle: what is coloured, and by which of its arrays. */
export type Series = (frame: number) => { data: vtkPolyData; array: string } | undefined;

function queryFor(view: View, plane: Plane, frame: number | undefined): PictureQuery | undefined {
  if (view.picture === 'cut') return { kind: 'cut', plane };
  if (view.picture === 'streamlines') return { kind: 'streamlines', frame };
  return view.wallField === 'Pressure' ? { kind: 'wallPressure' } : undefined;
}

/** A cut through a mesh that moves goes with it. */
const cutsByFrame = (cut: vtkPolyData, frames: number): vtkPolyData[] =>
  Array.from({ length: frames }, (_, frame) => {
    const displacement = valuesOf(cut, arrayAt('Displacement', frame));
    return displacement.length > 0 ? movedBy(cut, displacement) : cut;
  });

export function usePicture(shown: ShownRun | undefined, view: View, plane: Plane, phase: number): Picture {
  const wantsAllFrames = useActivity((activity) => activity.wantsAllFrames);
  const frame = shown ? frameAt(shown.cycle, phase) : 0;
  const query = queryFor(view, plane, wantsAllFrames ? undefined : frame);
  const { value: drawn, error } = useAnswer(readPicture, shown?.run.id, query);
  const field = shownField(view);

  const series = useMemo((): Series | undefined => {
    if (!shown) return undefined;
    const { wall, cycle } = shown;
    if (field !== 'Speed' && field !== 'Pressure') return () => ({ data: wall, array: field });
    if (!drawn) return undefined;
    if (view.picture === 'wall') {
      for (const name of cycle.frameTimes.map((_, at) => arrayAt(field, at)))
        addValues(wall, name, valuesOf(drawn, name));
    }
    const lines = view.picture === 'streamlines' ? linesByFrame(drawn) : undefined;
    const cuts = view.picture === 'cut' ? cutsByFrame(drawn, cycle.frameTimes.length) : [];
    return (at) => {
      const data = lines ? lines.get(at) : view.picture === 'wall' ? wall : cuts[at];
      return data?.getNumberOfPoints() ? { data, array: arrayAt(field, at) } : undefined;
    };
  }, [shown, drawn, field, view.picture]);

  const hasArrows = view.picture === 'cut' && view.arrows && Boolean(drawn?.getNumberOfPoints());
  const arrows = useMemo(
    () => (hasArrows ? new Arrows(drawn!, plane.normal, shown!.cycle.frameTimes.length) : undefined),
    [drawn, hasArrows],
  );
  return { frame, series, arrows, error };
}
