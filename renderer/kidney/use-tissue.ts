import type vtkPolyData from '@kitware/vtk.js/Common/DataModel/PolyData';
import { useMemo } from 'react';
import { arrayAt, TISSUE_FIELDS, type Plane, type TissueField, type View } from '../../app/model/review.ts';
import { automaticRange, withOwnRange, type Scale } from '../result/scale.ts';
import type { ShownRun } from '../result/shown-run.ts';
import { valuesOf } from '../viewers/poly-data.ts';
import { readPicture } from '../viewers/read-surface.ts';
import { useAnswer } from '../viewers/use-answer.ts';

export type TissueColours = View['tissueColours'];

export const TISSUE_ARRAYS: Record<TissueField, string> = {
  Perfusion: 'Perfusion',
  TissuePressure: 'Pressure',
  DarcySpeed: arrayAt('Speed', 0),
};

export const isTissueField = (colours: TissueColours): colours is TissueField =>
  (TISSUE_FIELDS as readonly string[]).includes(colours);

/** No blood crosses the capsule, and its file has no velocity. */
export const shownColours = ({ part, tissueColours }: View): TissueColours =>
  part === 'kidney' && tissueColours === 'DarcySpeed' ? 'Perfusion' : tissueColours;

/** The tissue that is coloured: the capsule, or a cut, which is absent while a worker draws it. */
export interface Tissue {
  data?: vtkPolyData;
  error?: string;
}

export function useTissue(shown: ShownRun | undefined, { part }: View, plane: Plane): Tissue {
  const query = part === 'tissue' ? { kind: 'tissueCut' as const, plane } : undefined;
  const { value, error } = useAnswer(readPicture, shown?.run.id, query);
  return query ? { data: value, error } : { data: shown?.renal?.kidney };
}

/** One scale for all the pictures; none for colours that stand for territories. */
export function useTissueScale(tissues: Tissue[], view: View): Scale | undefined {
  const field = shownColours(view);
  return useMemo(() => {
    if (!isTissueField(field)) return undefined;
    const parts = tissues.flatMap(({ data }) =>
      data?.getNumberOfPoints() ? [valuesOf(data, TISSUE_ARRAYS[field])] : [],
    );
    return parts.length > 0 ? withOwnRange(field, automaticRange(field, parts), view) : undefined;
  }, [field, view.ranges, view.colourMap, ...tissues.map(({ data }) => data)]);
}
