import type vtkPolyData from '@kitware/vtk.js/Common/DataModel/PolyData';
import { useMemo } from 'react';
import { arrayAt, type FieldName, type Plane, type View } from '../../app/model/review.ts';
import { Arrows } from '../result/flow-lines.ts';
import type { ShownRun } from '../result/shown-run.ts';
import { useLoaded } from '../state/use-loaded.ts';
import { lengthsOf, valuesOf } from '../viewers/poly-data.ts';
import { readPicture, readPolyData } from '../viewers/read-surface.ts';
import { useAnswer } from '../viewers/use-answer.ts';
import { frameOf, momentText } from '../wall/shown-wall.ts';

/** Just within the slab, whose solid is given at z = 0. */
const FACE: Plane = { at: [0, 0, 1e-6], normal: [0, 0, 1] };

export const isPlane = ({ summary }: ShownRun): boolean => summary.files.includes('wall-plane.vtp');

export const isOfBlood = (field: FieldName): boolean => field === 'Speed' || field === 'Pressure';

/** Both are at rest, and have arrays for every frame. */
export interface PlaneParts {
  blood: vtkPolyData;
  solid: vtkPolyData;
  arrows: Arrows;
}

export interface PlanePicture {
  /** Absent until both are read. */
  parts?: PlaneParts;
  frame: number;
  count: number;
  moment: string;
  error?: string;
}

/** A value for each point of the blood, or of the solid, whichever has the field. */
export function planeValues({ blood, solid }: PlaneParts, field: FieldName, frame: number): Float32Array {
  const values = valuesOf(isOfBlood(field) ? blood : solid, arrayAt(field, frame));
  return field === 'Displacement' ? lengthsOf(values) : values;
}

export function usePlanePicture(shown: ShownRun | undefined, view: View): PlanePicture | undefined {
  const id = shown?.run.id;
  const blood = useAnswer(readPicture, id, { kind: 'cut' as const, plane: FACE });
  const solid = useLoaded(async () => (id ? readPolyData(id, 'wall-plane.vtp') : undefined), [id]);
  const count = shown?.cycle.frameTimes.length ?? 0;
  const parts = useMemo(
    () =>
      blood.value &&
      solid.value && { blood: blood.value, solid: solid.value, arrows: new Arrows(blood.value, FACE.normal, count) },
    [blood.value, solid.value],
  );
  if (!shown) return undefined;
  const { summary } = shown.mechanics!;
  const frame = frameOf(summary, view);
  return { parts, frame, count, moment: momentText(summary, frame), error: blood.error ?? solid.error };
}
