import { MECHANICS_FIELDS } from '../../app/model/review-wall.ts';
import { FIELDS, type ColourMapName, type FieldName, type View } from '../../app/model/review.ts';
import type { ShownUnit } from '../../app/model/two-phase-indices.ts';
import { significant } from '../components/format.ts';
import { FFR_THRESHOLD } from '../stenosis/ffr.ts';
import type { Colouring } from '../viewers/layer.ts';
import { robustRange, type ColourRange } from '../viewers/robust-range.ts';

/** The one scale of all that is shown, in the field's shown unit. */
export interface Scale extends ColourRange {
  field: FieldName;
  map: ColourMapName;
  /** The run's own unit, where it takes the place of the field's. */
  shownIn?: ShownUnit;
}

const LEAST_SPEED = 1e-6;
const ROUNDING = 1e-5;
/** Shear that hardly oscillates must not be stretched over the whole colour map. */
const LEAST_TOP: Partial<Record<FieldName, number>> = {
  OSI: 0.05,
  ECAP: 0.01,
  Speed: LEAST_SPEED,
  Displacement: 1e-4,
  TAWSSChange: 1e-6,
};
/** Nor must the rounding of an even pressure (mmHg). */
const LEAST_PRESSURE_SPAN = 0.001;
const NARROW_TAIL = 0.002;
const TICKS = [1, 0.75, 0.5, 0.25, 0];

function rangeOf(field: FieldName, values: ArrayLike<number>): ColourRange {
  const shown = Float64Array.from(values).map((value) => value * FIELDS[field].factor);
  if (field === 'FFR') {
    // Either way, the threshold is one of the ticks.
    const { limits, extremes } = robustRange(shown, -Infinity, 0);
    return { limits: [limits[0] < 0.6 ? 0.2 : 0.6, 1], extremes };
  }
  if (field === 'SlipSpeed' || field === 'LeakSpeed') {
    // Most of the wall may have none, or only rounding errors.
    const fastest = shown.reduce((most, speed) => Math.max(most, Math.abs(speed)), 0);
    const speeds = shown.map((speed) => (Math.abs(speed) > ROUNDING * fastest ? speed : 0));
    const [low, high] = robustRange(speeds.filter(Boolean), -Infinity, 0).limits;
    const { extremes } = robustRange(speeds);
    return { limits: [Math.min(low, 0), Math.max(high, low < 0 ? 0 : LEAST_SPEED)], extremes };
  }
  if (field === 'Pressure' || field === 'MeanPressure' || field === 'TissuePressure') {
    // Its differences matter, and they ride on a large common level.
    const { limits, extremes } = robustRange(shown, -Infinity, 0);
    return { limits: [limits[0], Math.max(limits[1], limits[0] + LEAST_PRESSURE_SPAN)], extremes };
  }
  if (field === 'TAWSSChange') return robustRange(shown, LEAST_TOP[field], 0);
  if (field in MECHANICS_FIELDS) {
    // The small places where stress gathers are what is looked for.
    const { limits, extremes } = robustRange(shown, LEAST_TOP[field], undefined, NARROW_TAIL);
    return { limits: [Math.min(limits[0], 0), limits[1]], extremes };
  }
  const { limits, extremes } = robustRange(shown, LEAST_TOP[field]);
  return { limits: [field === 'Speed' || field === 'DarcySpeed' ? 0 : limits[0], limits[1]], extremes };
}

/** Takes in the range of each of several frames or runs, whose values are SI. */
export function automaticRange(field: FieldName, parts: ArrayLike<number>[]): ColourRange {
  const ranges = parts.map((values) => rangeOf(field, values));
  const span = (key: keyof ColourRange): [number, number] => {
    const ends = ranges.flatMap((range) => range[key]);
    return [Math.min(...ends), Math.max(...ends)];
  };
  return { limits: span('limits'), extremes: span('extremes') };
}

/** The view's own range for a field takes the place of the automatic one. */
export const withOwnRange = (
  field: FieldName,
  { limits, extremes }: ColourRange,
  { ranges, colourMap }: View,
): Scale => ({
  field,
  map: colourMap,
  limits: ranges[field] ?? limits,
  extremes,
});

/** For an array whose values are SI. */
export function colouringOf({ field, limits, map, shownIn = FIELDS[field] }: Scale, array: string): Colouring {
  const [low, high] = limits.map((limit) => limit / shownIn.factor);
  return { array, limits: [low, high], map };
}

/** With digits enough to tell values within the limits apart. */
export function onScale(value: number, [low, high]: [number, number]): string {
  const level = Math.max(Math.abs(low), Math.abs(high));
  return significant(value, Math.min(8, 3 + Math.max(0, Math.floor(Math.log10(level / (high - low))))));
}

export const titleOf = (field: FieldName, { unit }: ShownUnit = FIELDS[field]): string =>
  field === 'FFR' || field === 'Saturation' ? field : `${FIELDS[field].label} (${unit || 'no unit'})`;

/** The share of an FFR scale's height at which the threshold lies, if it is on the scale. */
export function thresholdOn({ field, limits: [low, high] }: Scale): number | undefined {
  return field === 'FFR' && low <= FFR_THRESHOLD && FFR_THRESHOLD <= high
    ? (FFR_THRESHOLD - low) / (high - low)
    : undefined;
}

/** From the top down. */
export function ticksOf({
  field,
  limits,
  limits: [low, high],
  extremes: [least, greatest],
}: ColourRange & { field?: FieldName }): string[] {
  const beyond = (tick: number): string =>
    tick === 1 && greatest > high ? '≥ ' : tick === 0 && least < low ? '≤ ' : '';
  const text = (value: number): string =>
    field === 'FFR' && high - low > 0.1 ? value.toFixed(2) : onScale(value, limits);
  return TICKS.map((tick) => beyond(tick) + text(low + tick * (high - low)));
}
