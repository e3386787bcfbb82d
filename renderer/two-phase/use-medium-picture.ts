import type vtkPolyData from '@kitware/vtk.js/Common/DataModel/PolyData';
import { useMemo } from 'react';
import type { PictureQuery, Plane } from '../../app/model/review.ts';
import type { ShownRun } from '../result/shown-run.ts';
import { useView } from '../result/view-store.ts';
import { readPicture } from '../viewers/read-surface.ts';
import { useAnswer } from '../viewers/use-answer.ts';
import { frameNear, shapeOf, type MediumPart, type MediumShape } from './shown-medium.ts';

export interface MediumPicture extends MediumShape {
  shown: ShownRun;
  frame: number;
  /** With every frame's values. It is absent while a worker draws it. */
  data?: vtkPolyData;
  error?: string;
}

/** Of the run's frame that is nearest to `time`. */
export function useMediumPicture(
  shown: ShownRun | undefined,
  part: MediumPart,
  plane: Plane,
  time: number,
): MediumPicture | undefined {
  const field = useView(({ mediumColours }) => mediumColours);
  const queries: Record<MediumPart, PictureQuery> = {
    reached: { kind: 'reached' },
    cut: { kind: 'mediumCut', plane },
    skin: { kind: 'mediumSkin' },
  };
  const { value: data, error } = useAnswer(readPicture, shown?.run.id, queries[part]);
  const frame = shown ? frameNear(shown.summary.twoPhase!.displacement!, time) : 0;
  const shape = useMemo(() => data && shapeOf(data, part, field, frame), [data, field, part === 'reached' && frame]);
  return shown && { shown, frame, data, error, ...shape };
}
