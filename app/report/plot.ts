import { COLOURS, type Drawing } from './content.ts';
import { label, roughWidth } from './drawing.ts';
import { html, type Markup } from './html.ts';
import { formatTick, ticksAround } from './numbers.ts';

const [WIDTH, HEIGHT] = [480, 290];
const AREA = { left: 56, right: WIDTH - 18, top: 30, bottom: HEIGHT - 46 };
const TEXT_SIZE = 13;
const KEY = { line: 22, gap: 6, rowHeight: 20 };
const MARK = { colour: '#f0e442', width: 9, gap: 14 };

/** Told apart with the common kinds of colour blindness. Past the last, the colours repeat with dashes. */
const LINE_COLOURS = [COLOURS.ink, '#0072b2', '#d55e00', '#009e73', '#cc79a7', '#e69f00', '#56b4e9'];
const DASHES = ['none', '6 3', '2 2'];

export const PLAIN_LINES = LINE_COLOURS.length;

/** Style `n + PLAIN_LINES` is style `n`, dashed. */
const stroke = (style: number): Markup =>
  html`fill="none" stroke-width="1.8" stroke="${LINE_COLOURS[style % PLAIN_LINES]}"
  stroke-dasharray="${DASHES[Math.floor(style / PLAIN_LINES) % DASHES.length]}"`;

export interface Line {
  name: string;
  style: number;
  x: number[];
  /** Stretches of `x` to highlight. Lines that share a name of a stretch have it written once. */
  marks?: { name: string; from: number; to: number }[];
}

export interface Plot {
  title: string;
  /** One for each line. */
  series: number[][];
  /** Values that the upright axis reaches in any case. */
  reaches?: number[];
}

const extent = (lists: number[][]): [number, number] => [
  Math.min(...lists.map((values) => Math.min(...values))),
  Math.max(...lists.map((values) => Math.max(...values))),
];

const polyline = (points: number[][], look: Markup): Markup =>
  html`<polyline points="${points.map(([x, y]) => `${x.toFixed(1)},${y.toFixed(1)}`).join(' ')}" ${look} />`;

/** `drawn` has each line's points on the page. */
function highlights(lines: Line[], drawn: number[][][]): { under: Markup[]; names: Markup[] } {
  const stretches = lines
    .flatMap(({ x, marks = [] }, line) =>
      marks.map(({ name, from, to }) => ({ name, points: drawn[line].filter((_, i) => x[i] >= from && x[i] <= to) })),
    )
    .filter(({ points }) => points.length > 0);
  const look = html`fill="none" stroke="${MARK.colour}" stroke-width="${MARK.width}" stroke-linejoin="round"`;
  const names = [...Map.groupBy(stretches, ({ name }) => name)].map(([name, [{ points }]]) => {
    const [x, y] = points[points.length >> 1];
    const fits = x + MARK.gap + roughWidth(name, TEXT_SIZE) < WIDTH;
    return label(name, fits ? x + MARK.gap : x - MARK.gap, y, TEXT_SIZE, fits ? 'start' : 'end');
  });
  return { under: stretches.map(({ points }) => polyline(points, look)), names };
}

function axesAndLines(axis: string, lines: Line[], { title, series, reaches = [] }: Plot): Markup {
  const [start, end] = extent(lines.map((line) => line.x));
  const yTicks = ticksAround(...extent([...series, reaches]), 6);
  const xTicks = ticksAround(start, end, 7).filter((tick) => tick >= start - 1e-9 && tick <= end + 1e-9);
  const x = (value: number): number => AREA.left + ((AREA.right - AREA.left) * (value - start)) / (end - start);
  const y = (value: number): number =>
    AREA.bottom - ((AREA.bottom - AREA.top) * (value - yTicks[0])) / (yTicks.at(-1)! - yTicks[0]);
  const drawn = series.map((values, line) => values.map((value, step) => [x(lines[line].x[step]), y(value)]));
  const { under, names } = highlights(lines, drawn);
  const grid = [
    ...yTicks.map((value) => `M${AREA.left} ${y(value).toFixed(1)}H${AREA.right}`),
    ...xTicks.map((tick) => `M${x(tick).toFixed(1)} ${AREA.top}V${AREA.bottom}`),
  ];
  const middle = (AREA.left + AREA.right) / 2;
  return html`<path d="${grid}" fill="none" stroke="${COLOURS.rule}" />
    ${label(title, middle, 12, TEXT_SIZE + 2, 'middle')} ${label(axis, middle, HEIGHT - 14, TEXT_SIZE, 'middle')}
    ${yTicks.map((value) => label(formatTick(value), AREA.left - 8, y(value), TEXT_SIZE, 'end'))}
    ${xTicks.map((tick) => label(formatTick(tick), x(tick), AREA.bottom + 14, TEXT_SIZE, 'middle'))} ${under}
    ${drawn.map((points, line) => polyline(points, stroke(lines[line].style)))} ${names}`;
}

/** Plots side by side against the quantity that `axis` names, each with all the lines, above one key. */
export function linePlots(axis: string, lines: Line[], plots: Plot[]): Drawing {
  const width = WIDTH * plots.length;
  const entryWidth = Math.max(...lines.map(({ name }) => roughWidth(name, TEXT_SIZE))) + KEY.line + 4 * KEY.gap;
  const perRow = Math.max(1, Math.floor((width - AREA.left) / entryWidth));
  const key = lines.map(({ name, style }, entry) => {
    const x = Math.round(AREA.left + entryWidth * (entry % perRow));
    const y = HEIGHT + KEY.rowHeight * (Math.floor(entry / perRow) + 0.5);
    return html`<path d="M${x} ${y}h${KEY.line}" ${stroke(style)} />
      ${label(name, x + KEY.line + KEY.gap, y, TEXT_SIZE)}`;
  });
  const panels = plots.map(
    (plot, place) => html`<g transform="translate(${WIDTH * place})">${axesAndLines(axis, lines, plot)}</g>`,
  );
  return {
    label: `${plots.map(({ title }) => title).join(' and ')} against ${axis.toLowerCase()}`,
    width,
    height: HEIGHT + KEY.rowHeight * Math.ceil(lines.length / perRow),
    shapes: html`${panels}${key}`,
  };
}
