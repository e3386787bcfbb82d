import { extname, posix } from 'node:path';
import { LIMITS, requireWithin } from '../../app/model/limits.ts';
import { damagedFile, fileError, readFileStart, readInputFile, sizeOfFile } from './files.ts';
import { plainCell } from './number-table.ts';
import { filledCells, type Cell, type Row, type Table } from './table.ts';
import { countOf, decodeText } from './text.ts';
import { elementParser, type Element } from './xml.ts';
import { partsOfZip } from './zip-parts.ts';

export interface Sheet extends Table {
  name: string;
}

const parser = elementParser({ removeNSPrefix: true, trimValues: false, htmlEntities: true });

const SAVE_AGAIN = 'Save it as .xlsx or CSV.';
/** Of an OLE compound file: an .xls workbook, or an encrypted .xlsx. */
const COMPOUND_FILE = 'd0cf11e0';
const ZIP = '504b0304';

const signatureOf = (path: string): string => readFileStart(path, 4).toString('hex');

export const isSpreadsheetPath = (path: string): boolean => /\.(xls[xmb]?|ods|numbers)$/i.test(path);

/** By its content, since instruments name plain text ".xls". */
export const isWorkbook = (path: string): boolean => [COMPOUND_FILE, ZIP].includes(signatureOf(path));

/** The elements at the end of a path of names. */
const within = (element: Element | undefined, ...names: string[]): Element[] =>
  names.reduce((found, name) => found.flatMap((parent) => parent[name] ?? []), element ? [element] : []);

const attribute = (element: Element | undefined, name: string): string => String(element?.attributes?.[name] ?? '');

/** A string is one piece of text, or runs in several styles. */
const stringOf = (item: Element | undefined): string =>
  [...within(item, 't'), ...within(item, 'r', 't')].map((piece) => piece['#text'] ?? '').join('');

const typedCell = (text: string): string =>
  plainCell(text.slice(0, LIMITS.lineLength.most).replaceAll('_x000D_', '')).replace(/\s+/g, ' ').trim();

/** Gives each XML part by its name. All of them together may unpack to no more than the limit. */
function openParts(path: string): (name: string) => Element {
  if (signatureOf(path) === COMPOUND_FILE) {
    throw fileError(
      path,
      `this is an old Excel workbook (.xls), or one with a password, which cannot be read. ${SAVE_AGAIN}`,
    );
  }
  requireWithin('tableBytes', sizeOfFile(path), path);
  const parts = partsOfZip(path, readInputFile(path));
  if (!parts.has('xl/workbook.xml')) {
    const kind = parts.has('content.xml') ? 'an OpenDocument file (.ods)' : `this kind of ${extname(path)} file`;
    throw fileError(path, `${kind} cannot be read. ${SAVE_AGAIN}`);
  }
  let [unpacked, tags] = [0, 0];
  return (name) => {
    const part = parts.get(name.toLowerCase());
    if (!part) throw damagedFile(path, `it lacks ${name}`);
    unpacked += part.size();
    requireWithin('workbookBytes', unpacked, path);
    const xml = decodeText(part.read(0, part.size()));
    tags += countOf('<', xml);
    requireWithin('workbookTags', tags, path);
    // No workbook declares entities, which could expand without bound.
    if (xml.includes('<!DOCTYPE')) throw damagedFile(path, `${name} declares a document type`);
    try {
      return parser.parse(xml, true) as Element;
    } catch {
      throw damagedFile(path, `${name} is not well formed`);
    }
  };
}

/** Whether each cell style shows a date or a time of day. The numbered formats are those built into Excel. */
function dateStyles(styles: Element | undefined): boolean[] {
  const codes = new Map(
    within(styles, 'styleSheet', 'numFmts', 'numFmt').map((format) => [
      Number(attribute(format, 'numFmtId')),
      /[dmyhs]/i.test(
        attribute(format, 'formatCode')
          .slice(0, 255)
          .replace(/"[^"]*"|\[[^\]]*\]|[\\_*].|standard/gi, ''),
      ),
    ]),
  );
  return within(styles, 'styleSheet', 'cellXfs', 'xf').map((style) => {
    const id = Number(attribute(style, 'numFmtId'));
    return (
      codes.get(id) ??
      ((id >= 14 && id <= 22) || (id >= 27 && id <= 36) || (id >= 45 && id <= 47) || (id >= 50 && id <= 58))
    );
  });
}

interface Workbook {
  strings: string[];
  isDate: boolean[];
  /** A script wrote it, with 0 for the value of every formula. */
  isUncalculated: boolean;
  /** Of the sheets read so far, with the gaps in their rows. */
  cellCount: number;
}

function cellOf(cell: Element, { strings, isDate, isUncalculated }: Workbook): Cell {
  const [type, value] = [attribute(cell, 't'), cell.v?.[0]['#text']?.trim() ?? ''];
  if (type === 'inlineStr') return typedCell(stringOf(cell.is?.[0]));
  if (type === 'str') return typedCell(value);
  if (cell.f && (value === '' || (value === '0' && isUncalculated))) {
    return { holds: 'a formula with no saved value (open the workbook and save it again)' };
  }
  if (value === '') return '';
  if (type === 's') return strings[Number(value)] ?? { holds: 'text that the workbook has lost' };
  if (type === 'e') return { holds: `the error ${value.slice(0, 20)}` };
  if (type === 'b') return { holds: 'TRUE or FALSE' };
  // Where the decimal mark is a comma, Excel takes a pasted 1.5 for the first of May.
  if (type === 'd' || isDate[Number(attribute(cell, 's'))]) return { holds: 'a date or a time of day' };
  return Number(value);
}

/** "C7" is in column 2. */
const columnOf = (reference: string): number =>
  [.../^[A-Z]{0,3}/.exec(reference)![0]].reduce((column, letter) => 26 * column + letter.charCodeAt(0) - 64, 0) - 1;

function rowsOf(path: string, sheet: Element, name: string, workbook: Workbook): Row[] {
  const rows: Row[] = [];
  let number = 0;
  for (const row of within(sheet, 'worksheet', 'sheetData', 'row')) {
    number = Number(attribute(row, 'r')) || number + 1;
    const cells: Cell[] = [];
    let column = -1;
    for (const cell of within(row, 'c')) {
      column = Math.max(column + 1, columnOf(attribute(cell, 'r')));
      const content = cellOf(cell, workbook);
      if (content === '') continue;
      while (cells.length < column) cells.push('');
      cells.push(content);
    }
    workbook.cellCount += cells.length;
    requireWithin('cells', workbook.cellCount, path);
    const isComment = typeof cells[0] === 'string' && /^(# |% |\/\/)/.test(cells[0]);
    rows.push({ place: `row ${number} of sheet "${name}"`, cells, isComment });
  }
  const filled = rows.filter((row) => filledCells(row).length > 0);
  requireWithin('rows', filled.length, path);
  return filled;
}

/** The visible sheets of an .xlsx workbook. A formula gives the value that was saved with it. */
export function readSheets(path: string): Sheet[] {
  const part = openParts(path);
  const [book] = within(part('xl/workbook.xml'), 'workbook');
  const links = within(part('xl/_rels/workbook.xml.rels'), 'Relationships', 'Relationship');
  const follow = (link: Element): Element => part(posix.resolve('/xl', attribute(link, 'Target')).slice(1));
  const linked = (kind: string): Element | undefined =>
    links
      .filter((link) => attribute(link, 'Type').endsWith(`/${kind}`))
      .slice(0, 1)
      .map(follow)[0];
  const workbook = {
    strings: within(linked('sharedStrings'), 'sst', 'si').map((item) => typedCell(stringOf(item))),
    cellCount: 0,
    isDate: dateStyles(linked('styles')),
    isUncalculated: /^(1|true)$/.test(attribute(book?.calcPr?.[0], 'fullCalcOnLoad')),
  };
  const byId = new Map(links.map((link) => [attribute(link, 'Id'), link]));
  const sheets = within(book, 'sheets', 'sheet').filter((sheet) => !/hidden/i.test(attribute(sheet, 'state')));
  return sheets.map((sheet) => {
    const [name, link] = [attribute(sheet, 'name').slice(0, 40), byId.get(attribute(sheet, 'id'))];
    if (!link) throw damagedFile(path, `it lacks sheet "${name}"`);
    return { name, rows: rowsOf(path, follow(link), name, workbook) };
  });
}
