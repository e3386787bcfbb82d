import 'uplot/dist/uPlot.min.css';
import { useComputedColorScheme } from '@mantine/core';
import { useElementSize, useMergedRef } from '@mantine/hooks';
import { useEffect, useRef, type ReactElement } from 'react';
import uPlot from 'uplot';
import { significant } from './format.ts';

/** Okabe and Ito's colours, which stay distinct to colour-blind eyes, in an order that suits both themes. */
export const SERIES_COLOURS = ['#0e8fd0', '#d55e00', '#009e73', '#cc79a7', '#e69f00', '#56b4e9', '#8a8a8a'];

const INKS = { light: { text: '#343a40', grid: '#e3e6e9' }, dark: { text: '#c9c9c9', grid: '#3b3b3b' } };
const FONT = '11px system-ui, sans-serif';

export interface Series {
  label: string;
  /** Null leaves a gap. */
  values: ArrayLike<number | null>;
  /** Where its values lie, if not at the chart's `x`. */
  x?: ArrayLike<number>;
}

interface Props {
  /** With units, such as "Time (s)". */
  xLabel: string;
  yLabel: string;
  /** Rising, unless `isPath`. */
  x: ArrayLike<number>;
  series: Series[];
  height?: number;
  logarithmic?: boolean;
  /** Draws an upright line at this x. */
  marker?: number;
  /** Stretches of x to shade. */
  bands?: [number, number][];
  /** Draws a dashed line at this y, which is kept in view. */
  level?: number;
  /** Joins the points of the one series in their order, which may turn back, as a loop does. */
  isPath?: boolean;
}

type Marks = Pick<Props, 'marker' | 'bands' | 'level'>;

function drawMarks(plot: uPlot, { marker, bands = [], level }: Marks, colour: string): void {
  const { ctx, bbox } = plot;
  const across = (x: number): number => plot.valToPos(x, 'x', true);
  const pixel = devicePixelRatio;
  ctx.save();
  ctx.fillStyle = colour;
  if (marker !== undefined) ctx.fillRect(across(marker), bbox.top, pixel, bbox.height);
  for (let dash = 0; level !== undefined && dash < bbox.width; dash += 8 * pixel)
    ctx.fillRect(bbox.left + dash, plot.valToPos(level, 'y', true), 4 * pixel, pixel);
  ctx.globalAlpha = 0.15;
  for (const [from, to] of bands) ctx.fillRect(across(from), bbox.top, across(to) - across(from), bbox.height);
  ctx.restore();
}

function pathThrough(plot: uPlot, { x, series: [{ values }] }: Props): uPlot.Series.Paths {
  const stroke = new Path2D();
  for (let at = 0; at < x.length; at++)
    stroke.lineTo(plot.valToPos(x[at], 'x', true), plot.valToPos(values[at]!, 'y', true));
  return { stroke };
}

const spanOf = (values: ArrayLike<number | null>): number[] =>
  [Math.min, Math.max].map((pick) => Array.from(values, Number).reduce((a, b) => pick(a, b)));

function dataOf({ x, series, isPath }: Props): uPlot.AlignedData {
  // uPlot needs a rising x, so of a path it is given only the corners, which set the axes.
  if (isPath) return [spanOf(x), spanOf(series[0].values)];
  return series.some((line) => line.x)
    ? uPlot.join(series.map((line) => [Array.from(line.x ?? x), Array.from(line.values)]))
    : ([x, ...series.map(({ values }) => values)] as uPlot.AlignedData);
}

/** A line chart that fills its width. */
export function Chart(props: Props): ReactElement {
  const { xLabel, yLabel, x, series, height = 150, logarithmic, level, isPath } = props;
  const { ref, width } = useElementSize<HTMLDivElement>();
  const host = useRef<HTMLDivElement>(null);
  const measuredHost = useMergedRef(ref, host);
  const plot = useRef<uPlot>(undefined);
  const latest = useRef(props);
  const ink = INKS[useComputedColorScheme('light')];
  const data = dataOf(props);
  const labels = JSON.stringify([xLabel, yLabel, ...series.map(({ label }) => label)]);

  useEffect(() => {
    if (width === 0) return;
    const axis = (label: string, size: number): uPlot.Axis => ({
      label,
      size,
      labelSize: 14,
      font: FONT,
      labelFont: FONT,
      stroke: ink.text,
      grid: { stroke: ink.grid, width: 1 },
      ticks: { show: false },
      space: size,
      values: (_, ticks) => ticks.map((tick) => (tick === null ? '' : significant(tick, 5).replace(/\.?0+e/, 'e'))),
    });
    const withLevel: uPlot.Range.Function = (_, low, high) =>
      uPlot.rangeNum(Math.min(low, level!), Math.max(high, level!), 0.1, true);
    const lines = series.map(({ label }, index): uPlot.Series => ({
      label,
      stroke: SERIES_COLOURS[index % SERIES_COLOURS.length],
      dash: index < SERIES_COLOURS.length ? undefined : [5, 3],
      width: 1.5,
      points: { show: x.length === 1 },
      ...(isPath && { paths: (drawn: uPlot) => pathThrough(drawn, latest.current) }),
    }));
    const created = new uPlot(
      {
        width,
        height,
        scales: {
          x: { time: false },
          y: { distr: logarithmic ? 3 : 1, ...(level !== undefined && { range: withLevel }) },
        },
        axes: [
          { ...axis(xLabel, 22), space: 50 },
          { ...axis(yLabel, 46), space: 24 },
        ],
        series: [{ label: xLabel }, ...lines],
        legend: { show: series.length > 1, live: false },
        cursor: { show: false },
        hooks: { draw: [(drawn): void => drawMarks(drawn, latest.current, ink.text)] },
      },
      data,
      host.current!,
    );
    plot.current = created;
    return () => {
      plot.current = undefined;
      created.destroy();
    };
  }, [width, height, labels, logarithmic, level, ink]);
  useEffect(() => {
    latest.current = props;
    plot.current?.setData(data);
  });

  return (
    <div
      ref={measuredHost}
      role="img"
      aria-label={`${yLabel} against ${xLabel}`}
      style={{ minHeight: height, overflow: 'hidden', fontSize: 11 }}
    />
  );
}
