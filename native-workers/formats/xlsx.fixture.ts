import { buffer } from 'node:stream/consumers';
import { ZipFile } from 'yazl';

const RELATION = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships';

export function zipped(parts) {
  const zip = new ZipFile();
  for (const [name, content] of Object.entries(parts)) zip.addBuffer(Buffer.from(content), name);
  zip.end();
  return buffer(zip.outputStream);
}

/** An .xlsx file from rows by sheet name. A cell is a number, text, null, or `{ xml }` for what follows its reference. */
export function workbook(sheets, { isInline = false, hidden = [], settings = '' } = {}) {
  const strings = [];
  function cellXml(cell) {
    if (typeof cell === 'number') return `><v>${cell}</v>`;
    if (typeof cell !== 'string') return cell.xml;
    const text = `<t>${cell.replace(/[^ -%(-;]/gu, (letter) => `&#${letter.codePointAt(0)};`)}</t>`;
    return isInline ? `t="inlineStr"><is>${text}</is>` : `t="s"><v>${strings.push(`<si><r>${text}</r></si>`) - 1}</v>`;
  }
  const rowXml = (cells, row) =>
    `<row r="${row + 1}">${cells.map((cell, at) => (cell === null ? '' : `<c r="${'ABCDEFGH'[at]}${row + 1}" ${cellXml(cell)}</c>`)).join('')}</row>`;
  const names = Object.keys(sheets);
  const link = (id, kind, target) => `<Relationship Id="${id}" Type="${RELATION}/${kind}" Target="${target}"/>`;
  const entry = (name, at) =>
    `<sheet name="${name}" r:id="s${at}" state="${hidden.includes(name) ? 'hidden' : 'visible'}"/>`;
  const sheetParts = Object.values(sheets).map((rows, at) => [
    `xl/worksheets/sheet${at}.xml`,
    `<worksheet><sheetData>${rows.map(rowXml).join('')}</sheetData></worksheet>`,
  ]);
  const links = [
    ...names.map((_, at) => link(`s${at}`, 'worksheet', `worksheets/sheet${at}.xml`)),
    link('text', 'sharedStrings', '/xl/sharedStrings.xml'),
    link('look', 'styles', 'styles.xml'),
  ];
  return zipped({
    'xl/workbook.xml': `<workbook xmlns:r="${RELATION}"><sheets>${names.map(entry).join('')}</sheets>${settings}</workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships>${links.join('')}</Relationships>`,
    'xl/sharedStrings.xml': `<sst>${strings.join('')}</sst>`,
    // Style 1 shows a day and a month, and style 2 a number with its unit.
    'xl/styles.xml':
      '<styleSheet><numFmts><numFmt numFmtId="164" formatCode="0.0 &quot;ms&quot;"/></numFmts><cellXfs><xf numFmtId="0"/><xf numFmtId="16"/><xf numFmtId="164"/></cellXfs></styleSheet>',
    ...Object.fromEntries(sheetParts),
  });
}
