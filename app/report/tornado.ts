import type { IndexRange } from '../model/summary-error-bars.ts';
import { tornadoOf } from '../model/tornado.ts';
import { COLOURS, withUnit, type Drawing } from './content.ts';
import { label } from './drawing.ts';
import { html, type Markup } from './html.ts';
import { formatNumber } from './numbers.ts';

const WIDTH = 480;
const COLUMNS = 2;
const AREA = { left: 170, width: 240, top: 36 };
const [ROW, BAR, GAP, TEXT_SIZE] = [22, 14, 16, 13];

function tornado(range: IndexRange): Markup {
  const { at, bars } = tornadoOf(range);
  const x = (place: number): number => Math.round(AREA.left + AREA.width * place);
  const rows = bars.map(({ title, colour, low, high, from, to, isComplete }, row) => {
    const y = AREA.top + ROW * (row + 0.5);
    return html`${label(isComplete ? title : `${title}*`, 10, y, TEXT_SIZE)}
      <rect x="${x(from)}" y="${y - BAR / 2}" width="${x(to) - x(from)}" height="${BAR}" fill="${colour}" />
      ${label(formatNumber(low), x(from) - 6, y, TEXT_SIZE, 'end')}
      ${label(formatNumber(high), x(to) + 6, y, TEXT_SIZE)}`;
  });
  const title = `${withUnit(range.title, range.unit)} = ${formatNumber(range.value)}`;
  return html`${label(title, 10, 18, TEXT_SIZE + 2)} ${rows}
    <path d="M${x(at)} ${AREA.top}v${ROW * bars.length}" stroke="${COLOURS.ink}" stroke-width="1.5" />`;
}

/** A chart for each index, each on its own scale. */
export function tornadoes(ranges: IndexRange[]): Drawing {
  const height = AREA.top + GAP + ROW * Math.max(...ranges.map((range) => tornadoOf(range).bars.length));
  const charts = ranges.map((range, place) => {
    const [column, row] = [place % COLUMNS, Math.floor(place / COLUMNS)];
    return html`<g transform="translate(${WIDTH * column} ${height * row})">${tornado(range)}</g>`;
  });
  return {
    label: 'How far each cause moves the leading indices',
    width: WIDTH * COLUMNS,
    height: height * Math.ceil(ranges.length / COLUMNS),
    shapes: html`${charts}`,
  };
}
