import pdfmake from 'pdfmake';
import { COLOURS, note, type Report } from './content.ts';
import { layOutBlocks, PAGE } from './pdf-blocks.ts';
import { FONT_FILES, Lettering, LETTERING_NOTE } from './pdf-font.ts';

pdfmake.setFonts({ DejaVu: FONT_FILES });
pdfmake.setUrlAccessPolicy(() => false);
pdfmake.setLocalAccessPolicy((path) => Object.values(FONT_FILES).includes(path));

const EMBEDDED_PICTURE = /(?<=href=")data:[^"]+/g;

/** The report in letters that the font has, with its pictures named and set apart: parsing them as XML is slow. */
function prepare(report: Report): Report & { images: Record<string, string> } {
  const lettering = new Lettering();
  const images: Record<string, string> = {};
  const setApart = (picture: string): string => {
    const name = `picture-${Object.keys(images).length}`;
    images[name] = picture;
    return name;
  };
  const prepared: Report = JSON.parse(JSON.stringify(report), (key, value) => {
    if (typeof value !== 'string') return value;
    return lettering.printable(key === 'markup' ? value.replace(EMBEDDED_PICTURE, setApart) : value);
  });
  if (!lettering.isFaithful) prepared.blocks.unshift(note(LETTERING_NOTE));
  return { ...prepared, images };
}

/** The report on A4 pages, with its font embedded. This takes too long for a thread that answers requests. */
export function renderPdf(report: Report): Promise<Buffer> {
  const { title, blocks, footer, images } = prepare(report);
  const { margin, foot } = PAGE;
  return pdfmake
    .createPdf({
      info: { title: report.title, creator: 'Hemodesk' },
      images,
      language: 'en',
      pageSize: 'A4',
      pageMargins: [margin, margin, margin, foot],
      defaultStyle: { font: 'DejaVu', fontSize: 9, lineHeight: 1.15, color: COLOURS.ink },
      content: [{ text: title, fontSize: 19, bold: true }, ...layOutBlocks(blocks)],
      footer: (page, pages) => ({
        columns: [{ text: footer }, { text: `Page ${page} of ${pages}`, width: 'auto', noWrap: true }],
        columnGap: 12,
        fontSize: 7.5,
        color: COLOURS.soft,
        margin: [margin, 16, margin, 0],
      }),
    })
    .getBuffer();
}
