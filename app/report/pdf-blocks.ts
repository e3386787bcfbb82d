import type { Content, ContentText, CustomTableLayout, TableCell } from 'pdfmake/interfaces.js';
import { COLOURS, LEVEL_COLOURS, type Block, type Cell, type Table } from './content.ts';
import { svgOf } from './drawing.ts';

/** A4, in points. */
export const PAGE = { width: 595.28, height: 841.89, margin: 42, foot: 52 };
const TEXT_WIDTH = PAGE.width - 2 * PAGE.margin;
const TILES_IN_A_ROW = 6;
const NOTE = { fontSize: 8, color: COLOURS.soft };
/** A table no longer than this is kept on one page. */
const SHORT_TABLE = 12;
/** A word of more letters than this may be broken anywhere, lest it push its table off the page. */
const LONG_WORD = /\S{28}/;
/** A cell of no more letters than this stays on one line. */
const SHORT_CELL = 27;

/** Of fewer letters than a page holds even in a narrow column. */
const fitsOnPage = (texts: object): boolean => JSON.stringify(texts).length < 2000;

const RULED: CustomTableLayout = {
  hLineWidth: (line) => (line === 0 ? 0 : 0.5),
  vLineWidth: () => 0,
  hLineColor: () => COLOURS.rule,
  paddingRight: () => 6,
  paddingTop: () => 2.5,
  paddingBottom: () => 1.5,
};

const words = (text: string): { text: string; wordBreak: 'break-all' | 'normal' } => ({
  text,
  wordBreak: LONG_WORD.test(text) ? 'break-all' : 'normal',
});

function cell(content: Cell): ContentText & { text: string } {
  if (typeof content === 'string') return words(content);
  if ('note' in content) return { text: content.note, ...NOTE };
  const { text, ground } = LEVEL_COLOURS[content.level];
  return { text: content.level, bold: true, color: text, fillColor: ground };
}

function table({ head, rows, style }: Table): Content {
  const align = (content: { text: string }, column: number): TableCell => ({
    ...content,
    alignment: style === 'numeric' && column > 0 ? 'right' : 'left',
    noWrap: widths[column] === 'auto' && content.text.length <= SHORT_CELL,
  });
  // A long title over short numbers wraps.
  const widthOf = (title: string, column: number): string | number => {
    if (style === 'numeric') return column === 0 ? 'auto' : '*';
    return column === head.length - 1 ? '*' : title.length > 20 ? 84 : 'auto';
  };
  const widths = head.map(widthOf);
  const titles = head.map((text) => ({ text, bold: true, ...NOTE })).map(align);
  const body = [titles, ...rows.map((row) => row.map(cell).map(align))];
  return {
    table: { headerRows: 1, keepWithHeaderRows: 1, dontBreakRows: rows.every(fitsOnPage), widths, body },
    layout: RULED,
    margin: [0, 4, 0, 6],
  };
}

function tileRows(tiles: Extract<Block, { kind: 'tiles' }>['tiles']): Content[] {
  if (tiles.length === 0) return [];
  const row = tiles.slice(0, TILES_IN_A_ROW).map(({ label, value, unit }): TableCell => ({
    stack: [{ text: label, ...NOTE }, { text: [{ text: value, fontSize: 14, bold: true }, ` ${unit}`] }],
    margin: [3, 4, 0, 2],
  }));
  const layout: CustomTableLayout = { hLineColor: COLOURS.rule, vLineColor: COLOURS.rule };
  return [
    { table: { widths: row.map(() => '*'), body: [row] }, layout, margin: [0, 3, 0, 3] },
    ...tileRows(tiles.slice(TILES_IN_A_ROW)),
  ];
}

const box = (content: ContentText): Content => ({
  table: { widths: ['*'], body: [[{ ...content, margin: [6, 4, 6, 2] }]] },
  layout: 'noBorders',
  margin: [0, 2, 0, 4],
});

function layOut(block: Block): Content {
  switch (block.kind) {
    case 'heading':
      return [
        { text: block.text, fontSize: 13, bold: true, margin: [0, 14, 0, 1], outline: true },
        { canvas: [{ type: 'line', x1: 0, y1: 0, x2: TEXT_WIDTH, y2: 0, lineColor: COLOURS.ink }], marginBottom: 4 },
      ];
    case 'subheading':
      return { text: block.text, fontSize: 10, bold: true, marginTop: 6 };
    case 'note':
      return { ...words(block.text), ...NOTE, marginBottom: 4 };
    case 'notice':
      return box({ ...words(block.text), fillColor: COLOURS.shade });
    case 'alert':
      return box({ text: block.text, bold: true, fillColor: LEVEL_COLOURS.warning.ground });
    case 'list':
      return { ul: block.items.map((item) => ({ ...words(item), marginBottom: 2 })), margin: [0, 2, 0, 4] };
    case 'tiles':
      return tileRows(block.tiles);
    case 'figure':
      return [
        layOut({ kind: 'subheading', text: block.title }),
        layOut({ kind: 'note', text: block.caption }),
        { svg: svgOf(block.drawing).markup, fit: [TEXT_WIDTH, PAGE.height / 2], marginBottom: 4 },
      ];
    case 'table':
      return table(block);
  }
}

const isHeading = (block?: Block): boolean => block?.kind === 'heading' || block?.kind === 'subheading';

/** Whether it surely fits on a page. The library drops whatever overflows a group that may not be broken. */
function isShort(block: Block): boolean {
  if (block.kind === 'figure') return true;
  if (block.kind !== 'table') return fitsOnPage(block);
  const hasShortNames = block.rows.every(([name]) => cell(name).text.length <= SHORT_CELL);
  return block.rows.length <= SHORT_TABLE && hasShortNames && fitsOnPage(block);
}

/** A heading stays on the page of what follows it, and so does a figure's title, or a short table's first row. */
export function layOutBlocks(blocks: Block[]): Content[] {
  return blocks.flatMap((block, place): Content[] => {
    if (isHeading(block)) return [];
    const before = blocks[place - 1];
    return [{ stack: [isHeading(before) ? layOut(before) : [], layOut(block)], unbreakable: isShort(block) }];
  });
}
