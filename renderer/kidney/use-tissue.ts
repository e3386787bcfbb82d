import type vtkPolyData from '@kitware/vtk.js/Common/DataModel/PolyData';
import { useMemo } from 'react';
import { arrayAt, TISSUE_FIELDS, type Plane, type TissueField, type View } from '../../app/model/review.ts';
import { automaticRange, withOwnRange, type Scale } from '../result/scale.ts';
import type { ShownRun } from '../result/shown-run.ts';
import { representatives, spacingFor, valuesOf } from '../viewers/poly-data.ts';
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

const SAMPLES = 1500;

/** The mesh is finest at the vessels' tips, whose values would otherwise set the scale for all the tissue. */
function evenSamples(data: vtkPolyData, array: string): number[] {
  const values = valuesOf(data, array);
  return [...new Set(representatives(data.getPoints().getData(), spacingFor(data, SAMPLES)))].map(
    (point) => values[point],
  );
}

/** One scale for all the pictures; none for colours that stand for territories. */
export function useTissueScale(tissues: Tissue[], view: View): Scale | undefined {
  const field = shownColours(view);
  return useMemo(() => {
    if (!isTissueField(field)) return undefined;
    const drawn = tissues.flatMap(({ data }) => (data?.getNumberOfPoints() ? [data] : []));
    if (drawn.length === 0) return undefined;
    const array = TISSUE_ARRAYS[field];
    const { limits } = automaticRange(
      field,
      drawn.map((data) => evenSamples(data, array)),
    );
    const { extremes } = automaticRange(
      field,
      drawn.map((data) => valuesOf(data, array)),
    );
    return withOwnRange(field, { limits, extremes }, view);
  }, [field, view.ranges, view.colourMap, ...tissues.map(({ data }) => data)]);
}
