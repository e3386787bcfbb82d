import type { Check } from '../model/check.ts';
import type { Markup } from './html.ts';

/** Elements of SVG that carry their own attributes, so that the page and the PDF draw them alike. */
export interface Drawing {
  /** What it shows, for those who cannot see it. */
  label: string;
  width: number;
  height: number;
  shapes: Markup;
}

export type Cell = string | { note: string } | { level: Check['level'] };

export interface Table {
  kind: 'table';
  head: string[];
  rows: Cell[][];
  /** The first column names the row. In a `numeric` table the others are set to the right; in `text`, the last wraps. */
  style: 'numeric' | 'text';
}

export type Block =
  | { kind: 'heading' | 'subheading' | 'note' | 'notice' | 'alert'; text: string }
  | { kind: 'list'; items: string[] }
  | { kind: 'tiles'; tiles: { label: string; value: string; unit: string }[] }
  | { kind: 'figure'; title: string; caption: string; drawing: Drawing }
  | Table;

export type Tile = [label: string, value: number | undefined, unit: string];

/** Everything that a report says. Each format only lays it out, so they cannot disagree. */
export interface Report {
  title: string;
  blocks: Block[];
  footer: string;
}

export const heading = (text: string): Block => ({ kind: 'heading', text });
export const subheading = (text: string): Block => ({ kind: 'subheading', text });
export const note = (text: string): Block => ({ kind: 'note', text });

/** Nothing if there are no rows. */
export const table = (head: string[], rows: Cell[][], style: Table['style'] = 'numeric'): Block[] =>
  rows.length > 0 ? [{ kind: 'table', head, rows, style }] : [];

export const withUnit = (name: string, unit: string): string => (unit ? `${name} (${unit})` : name);

export const COLOURS = { ink: '#1b2733', soft: '#586574', rule: '#dde2e8', shade: '#f2f4f7' };

export const LEVEL_COLOURS: Record<Check['level'], { text: string; ground: string }> = {
  ok: { text: '#17714a', ground: '#e2f4eb' },
  warning: { text: '#8f5a00', ground: '#fff1d2' },
  failed: { text: '#ffffff', ground: '#b3261e' },
};
