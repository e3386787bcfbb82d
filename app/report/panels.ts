import type { WallPanel, WallView } from '../model/report-figures.ts';
import { COLOURS, type Drawing } from './content.ts';
import { label, roughWidth } from './drawing.ts';
import { html, type Markup } from './html.ts';
import { formatTick, roundStep } from './numbers.ts';

const TEXT_SIZE = 18;
const GAP = 16;
/** Under each picture, for its scale bar and its side. */
const STRIP = 36;
const LEGEND = { width: 130, bar: 22, top: 44, height: 300, steps: 4 };
const SWATCH = { size: 20, rowHeight: 30 };

export interface Panel extends WallPanel {
  caption: string;
}

export interface ColourScale {
  /** Its lines. */
  title: string[];
  range: [number, number];
  isClipped: boolean;
  isClippedBelow?: boolean;
  palette: string[];
}

type Label = WallView['labels'][number];

const LABEL_HEIGHT = 22;
const halfWidthOf = (text: string): number => Math.round(roughWidth(text.padEnd(2), TEXT_SIZE) / 2);

/** Neighbours that would cover each other, as an artery's and a vein's do, each move aside by half the overlap. */
function spreadOut(labels: Label[]): Label[] {
  const spread = labels.map((each) => ({ ...each })).sort((a, b) => a.x - b.x);
  spread.forEach((left, place) => {
    const right = spread.slice(place + 1).find(({ y }) => Math.abs(y - left.y) < LABEL_HEIGHT);
    if (!right) return;
    const overlap = Math.max(0, halfWidthOf(left.text) + halfWidthOf(right.text) - (right.x - left.x));
    left.x -= overlap / 2;
    right.x += overlap / 2;
  });
  return spread;
}

/** On a pale ground, so that it can be read over the picture, and kept within it. */
function placeLabel({ text, x, y }: Label, pictureWidth: number): Markup {
  const half = halfWidthOf(text);
  const middle = Math.round(Math.max(Math.min(x, pictureWidth - half), half));
  const outline = `M${middle - half} ${Math.round(y) - LABEL_HEIGHT / 2}h${2 * half}v${LABEL_HEIGHT}h${-2 * half}z`;
  return html`<path d="${outline}" fill="#fff" fill-opacity="0.8" />${label(text, middle, y, TEXT_SIZE, 'middle')}`;
}

function view({ width, height, pixelsPerMillimetre, labels, image, caption }: Panel): Markup {
  const millimetres = roundStep(width / 14 / pixelsPerMillimetre);
  const length = millimetres < 1000 ? `${formatTick(millimetres)} mm` : `${formatTick(millimetres / 1000)} m`;
  const [bar, line] = [millimetres * pixelsPerMillimetre, height + STRIP / 2];
  return html`<image width="${width}" height="${height}" href="data:image/png;base64,${image}" />
    ${spreadOut(labels).map((each) => placeLabel(each, width))}
    <path d="M0 ${line}h${bar.toFixed(1)}" stroke="${COLOURS.ink}" stroke-width="3" />
    ${label(length, bar + 8, line, TEXT_SIZE)} ${label(caption, width - GAP, line, TEXT_SIZE, 'end')}`;
}

function legend({ title, range: [low, high], isClipped, isClippedBelow, palette }: ColourScale): Markup {
  const { bar, height, steps } = LEGEND;
  const lineHeight = TEXT_SIZE + 4;
  const top = LEGEND.top + lineHeight * (title.length - 1);
  const stops = palette.map(
    (colour, stop) => html`<stop offset="${stop / (palette.length - 1)}" stop-color="${colour}" />`,
  );
  const ticks = Array.from({ length: steps + 1 }, (_, step) => {
    const sign = step === 0 && isClipped ? '≥ ' : step === steps && isClippedBelow ? '≤ ' : '';
    const value = ((steps - step) * high + step * low) / steps;
    return label(sign + formatTick(value), bar + 8, top + (height * step) / steps, TEXT_SIZE);
  });
  return html`<linearGradient id="palette" x1="0" y1="1" x2="0" y2="0">${stops}</linearGradient>
    <rect y="${top}" width="${bar}" height="${height}" fill="url(#palette)" />
    ${title.map((line, row) => label(line, 0, 14 + lineHeight * row, TEXT_SIZE))} ${ticks}`;
}

/** Pictures of one size in a row, with a scale of colours after them if they have one. */
export function panelRow(subject: string, panels: Panel[], scale?: ColourScale): Drawing {
  const [{ width, height }] = panels;
  const parts = [...panels.map(view), ...(scale ? [legend(scale)] : [])];
  return {
    label: subject,
    width: panels.length * (width + GAP) + LEGEND.width,
    height: height + STRIP,
    shapes: html`${parts.map((part, place) => html`<g transform="translate(${place * (width + GAP)})">${part}</g>`)}`,
  };
}

/** The drawing with a key to its colours below it. */
export function withKey(drawing: Drawing, key: { text: string; colour: string; isStriped?: boolean }[]): Drawing {
  const { size, rowHeight } = SWATCH;
  const entryWidth = Math.max(...key.map(({ text }) => roughWidth(text, TEXT_SIZE))) + size + 2 * GAP;
  const perRow = Math.max(1, Math.floor(drawing.width / entryWidth));
  const entries = key.map(({ text, colour, isStriped }, entry) => {
    const x = Math.round(entryWidth * (entry % perRow));
    const y = drawing.height + 8 + rowHeight * Math.floor(entry / perRow);
    const stripes = `M${x} ${y + 12}l12 -12M${x} ${y + 20}l20 -20M${x + 8} ${y + 20}l12 -12`;
    return html`<rect x="${x}" y="${y}" width="${size}" height="${size}" fill="${colour}" />
      ${isStriped && html`<path d="${stripes}" stroke="#fff" stroke-width="2" />`}
      ${label(text, x + size + 8, y + size / 2, TEXT_SIZE)}`;
  });
  const height = drawing.height + 8 + rowHeight * Math.ceil(key.length / perRow);
  return { ...drawing, height, shapes: html`${drawing.shapes}${entries}` };
}
