import { basename } from 'node:path';
import { readableName } from '../../model/library-query.ts';
import type { Summary } from '../../model/summary.ts';
import type { CaseRecord } from '../cases.ts';
import { mapPaths, sourcePath, type CaseDocument } from '../document.ts';

/** Such a warning quotes other series or files, of which the library knows nothing, so no part of it is kept. */
const QUOTES_THE_SCAN = /["“\\]|\S\/\S*\.\w|passed over|files? w\w+ left out/i;
const WITHHELD = 'A warning about the scan was withheld, as it names files or series. Ask whoever exported this case.';

const NAME_WITHHELD = '(name withheld)';
/** The names that Hemodesk itself gives to a wall's faces. One with no name goes by its tag's number. */
const OWN_FACE = /^(wall|untagged|\d{1,4})$/;

/** A wall region's name is kept only if it is one of the mesh's `faces`: any other is free text, which no run accepts. */
export function withKnownFaces(document: CaseDocument, faces: string[]): CaseDocument {
  const isFace = (name: string): boolean => faces.includes(name) || OWN_FACE.test(name);
  const withhold = (key: string, value: unknown): unknown =>
    key !== 'name' || isFace(String(value)) ? value : NAME_WITHHELD;
  const { walls, wall, twoPhase } = document;
  const withheld = (parts: object): object => JSON.parse(JSON.stringify(parts), withhold);
  const { boundaries, regions } = twoPhase ?? {};
  return {
    ...document,
    ...withheld({ walls, wall }),
    ...(twoPhase && { twoPhase: { ...twoPhase, ...withheld({ boundaries, regions }) } }),
  };
}

const anyOf = (texts: string[], before: string, after: string): RegExp => {
  const escaped = texts
    .toSorted((a, b) => b.length - a.length)
    .map((text) => text.replace(/[$()*+.?[\\\]^{|}]/g, '\\$&'));
  return new RegExp(texts.length > 0 ? `${before}(?:${escaped.join('|')})${after}` : '(?!)', 'giu');
};

export type Whose = Pick<CaseRecord, 'patientName' | 'patientCode'>;

/** Takes out of Hemodesk's own sentences whatever they quote from a case. */
export class Scrubber {
  private readonly quoted: RegExp;
  private readonly personal: RegExp;

  constructor({ patientName, patientCode }: Whose, documents: CaseDocument[]) {
    const files: string[] = [];
    for (const document of documents) mapPaths(document, (path) => (files.push(basename(path)), path));
    const name = readableName(patientName ?? '');
    const isTelling = (text?: string | null): text is string => Boolean(text && text.length > 2);
    // A folder may be called "scan", and a sentence that uses the word does not quote it.
    const quotable = [...files, patientName, name, patientCode]
      .filter(isTelling)
      .filter((text) => !/^[a-z]+$/.test(text));
    this.quoted = new RegExp(anyOf(quotable, '(?<![\\p{L}\\d])', '(?![\\p{L}\\d])').source, 'gu');
    this.personal = anyOf([...name.split(' '), patientCode].filter(isTelling), '(?<!\\p{L})', '(?!\\p{L})');
  }

  namesThePatient(text: string): boolean {
    return text.search(this.personal) >= 0;
  }

  sentence(text: string): string {
    return text.replace(this.quoted, NAME_WITHHELD);
  }

  scanWarning(text: string): string {
    return QUOTES_THE_SCAN.test(text) ? WITHHELD : this.sentence(text);
  }

  /** Its numbers, and the levels of its checks, stay as they are. `document` is the de-identified one. */
  summary(summary: Summary, document: CaseDocument, files: string[]): Summary {
    return {
      ...summary,
      name: document.name!,
      source: {
        ...summary.source,
        file: summary.source.kind in document.source ? basename(sourcePath(document)) : 'left out of this export',
      },
      checks: summary.checks.map((check) => ({
        ...check,
        message: check.name === 'scan' ? this.scanWarning(check.message) : this.sentence(check.message),
      })),
      assumptions: summary.assumptions.map((text) => this.sentence(text)),
      files,
    };
  }
}
