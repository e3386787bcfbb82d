// What a picture of a two-phase run shows of the worker's answer, and on what scale.
import type vtkPolyData from '@kitware/vtk.js/Common/DataModel/PolyData';
import type { MediumField } from '../../app/model/review-two-phase.ts';
import { arrayAt, type View } from '../../app/model/review.ts';
import type { DisplacementSummary, TwoPhaseSummary } from '../../app/model/summary-two-phase.ts';
import { shownUnits, type ShownUnit } from '../../app/model/two-phase-indices.ts';
import { significant } from '../components/format.ts';
import type { KeyEntry } from '../kidney/renal-scene.ts';
import type { Scale } from '../result/scale.ts';
import { grouped, valuesOf } from '../viewers/poly-data.ts';
import { robustRange } from '../viewers/robust-range.ts';

export type MediumPart = NonNullable<View['mediumPart']>;

/** A brown that none of the colour maps has. */
export const NEVER_REACHED: KeyEntry = { text: 'Never reached', colour: [112, 92, 74] };

export const spelled = (value: number, { unit, factor }: ShownUnit): string => `${significant(factor * value)} ${unit}`;

/** The frame nearest to a time; the last where there is none. */
export function frameNear({ frameTimes_s: times }: DisplacementSummary, time = times.at(-1)!): number {
  const gaps = times.map((own) => Math.abs(own - time));
  return gaps.indexOf(Math.min(...gaps));
}

export function momentText(summary: TwoPhaseSummary, frame: number): string {
  const [{ frameTimes_s, duration_s }, { s }] = [summary.displacement!, shownUnits(summary)];
  return `${spelled(frameTimes_s[frame], s)} of ${spelled(duration_s, s)}`;
}

export const arrayOf = (field: MediumField, frame: number): string =>
  field === 'ArrivalTime' ? field : arrayAt(field === 'PorePressure' ? 'Pressure' : field, frame);

/** The triangles that a field colours, and those that have no arrival time. Either may be absent. */
export interface MediumShape {
  coloured?: vtkPolyData;
  unreached?: vtkPolyData;
}

export function shapeOf(data: vtkPolyData, part: MediumPart, field: MediumField, frame: number): MediumShape {
  if (data.getNumberOfPoints() === 0) return {};
  if (part === 'reached') {
    const [from, to] = ['ShownFrom', 'HiddenFrom'].map((array) => valuesOf(data, array));
    return { coloured: grouped(data, ([corner]) => from[corner] <= frame && frame < to[corner]).get(true) };
  }
  if (field !== 'ArrivalTime') return { coloured: data };
  const arrival = valuesOf(data, field);
  const parts = grouped(data, ([corner]) => arrival[corner] >= 0);
  return { coloured: parts.get(true), unreached: parts.get(false) };
}

/** One value a triangle, as each lies in one cell. */
export function valuesOn(data: vtkPolyData | undefined, array: string): number[] {
  if (!data?.getNumberOfPoints()) return [];
  const [values, polys] = [valuesOf(data, array), data.getPolys().getData()];
  return Array.from({ length: polys.length / 4 }, (_, triangle) => values[polys[4 * triangle + 1]]);
}

export interface Drawn {
  summary: TwoPhaseSummary;
  data?: vtkPolyData;
}

/** The rounding of an even pressure must not look like a pattern. */
const LEAST_PRESSURE_SPAN = 0.1;

/** In SI units, and over all the frames, so that a colour means the same in each. */
export function limitsOf(field: MediumField, drawn: Drawn[]): [number, number] {
  if (field === 'Saturation') return [0, 1];
  if (field === 'ArrivalTime') return [0, Math.max(...drawn.map(({ summary }) => summary.displacement!.duration_s))];
  const ends = drawn.flatMap(({ summary, data }) =>
    summary.displacement!.frameTimes_s.flatMap((_, frame) => {
      const values = valuesOn(data, arrayOf(field, frame));
      return values.length > 0 ? robustRange(values, -Infinity, 0, 0).extremes : [];
    }),
  );
  const [low, high] = ends.length > 0 ? [Math.min(...ends), Math.max(...ends)] : [0, 0];
  return [low, Math.max(high, low + LEAST_PRESSURE_SPAN)];
}

/** `values` are those on show, in SI units. The scale is in the units of `summary`. */
export function mediumScale(
  view: View,
  summary: TwoPhaseSummary,
  automatic: [number, number],
  values: number[],
): Scale {
  const [field, { s, Pa }] = [view.mediumColours, shownUnits(summary)];
  const shownIn = { Saturation: { unit: '', factor: 1 }, PorePressure: Pa, ArrivalTime: s }[field];
  const converted = (ends: number[]): [number, number] => [shownIn.factor * ends[0], shownIn.factor * ends[1]];
  // The solver's tolerance leaves traces far below any saturation that matters.
  const rounded = (value: number): number => (field === 'Saturation' ? Number(value.toFixed(4)) + 0 : value);
  const extremes = values.length > 0 ? robustRange(values).extremes.map(rounded) : [NaN, NaN];
  return {
    field,
    shownIn,
    map: view.colourMap,
    limits: converted(view.ranges[field] ?? automatic),
    extremes: converted(extremes),
  };
}
