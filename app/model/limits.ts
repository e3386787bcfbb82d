import { InputError } from './errors.ts';

/** The most that Hemodesk takes of each thing, and the way out for whoever brings more. docs/limits.md lists them. */
export const LIMITS = {
  voxels: { most: 2 ** 31, of: 'voxels in a volume', wayOut: 'Crop or resample the scan' },
  side: { most: 16_384, of: 'voxels along one axis', wayOut: 'Crop or resample the scan' },
  volumes: { most: 10_000, of: 'volumes in a file', wayOut: 'Save the wanted volume alone' },
  images: { most: 200_000, of: 'images in a DICOM file', wayOut: 'Export the wanted volume alone' },
  // A Map, which numbers a Gmsh file's nodes, holds 2²⁴ entries.
  points: { most: 16e6, of: 'points', wayOut: 'Crop it, or make it coarser' },
  triangles: { most: 20e6, of: 'triangles', wayOut: 'Crop or decimate the surface' },
  corners: { most: 5000, of: 'corners in a polygon', wayOut: 'Save the surface as triangles' },
  elements: { most: 20e6, of: 'elements', wayOut: 'Crop the mesh, or make it coarser' },
  values: { most: 200e6, of: 'values in an array', wayOut: 'Save it without that array, or make it coarser' },
  steps: { most: 2e6, of: 'time steps', wayOut: 'Lower cycles or stepsPerCycle' },
  frames: { most: 1000, of: 'frames', wayOut: 'Ask for fewer' },
  entries: { most: 500_000, of: 'files', wayOut: 'Give only the files of one study' },
  archiveBytes: { most: 200e9, of: 'bytes in all', wayOut: 'Give only the files of one study' },
  fileBytes: { most: 2 ** 31 - 1, of: 'bytes in a file that is read whole', wayOut: 'Unpack or crop it first' },
  // V8's longest string has 2²⁹ characters.
  textBytes: { most: 500e6, of: 'bytes of text', wayOut: 'Save it in binary form' },
  jsonBytes: { most: 64e6, of: 'bytes of JSON', wayOut: 'Check that this is the right file' },
  jsonValues: { most: 1e6, of: 'values of JSON', wayOut: 'Check that this is the right file' },
  tableBytes: { most: 16e6, of: 'bytes in a waveform file', wayOut: 'Keep one cycle, with its time and flow alone' },
  rows: { most: 200_000, of: 'rows in a table', wayOut: 'Keep one cycle, or fewer samples' },
  cells: { most: 2e6, of: 'cells in a table', wayOut: 'Keep one cycle, with its time and flow alone' },
  lineLength: { most: 10_000, of: 'characters in a line of a table', wayOut: 'Give each sample a line of its own' },
  workbookBytes: { most: 32e6, of: 'bytes in an unpacked workbook', wayOut: 'Save the one sheet as CSV' },
  workbookTags: { most: 1e6, of: 'XML tags in a workbook', wayOut: 'Save the one sheet as CSV' },
  nesting: { most: 64, of: 'levels of nesting', wayOut: 'Check that this is the right file' },
};

export type Limit = keyof typeof LIMITS;

const grouped = (count: number): string => (count < 1e18 ? count.toLocaleString('en-US') : count.toPrecision(3));

/** The sentences that refuse `count`, to follow a subject such as "It has"; undefined if it is within the limit. */
export function pastLimit(limit: Limit, count: number): string | undefined {
  const { most, of, wayOut } = LIMITS[limit];
  return count > most ? `${grouped(count)} ${of}, and the limit is ${grouped(most)}. ${wayOut}.` : undefined;
}

/** `place` is the file or field that the refusal names, unless the caller adds that. */
export function requireWithin(limit: Limit, count: number, place?: string): void {
  const excess = pastLimit(limit, count);
  if (excess) throw new InputError(`${place === undefined ? '' : `${place}: `}it has ${excess}`);
}

/** Refuses JSON, with or without comments, that is too long or too deep for parsers that recurse. */
export function requireModestJson(text: string, place?: string): void {
  requireWithin('jsonBytes', text.length, place);
  const after = (closer: string, from: number): number => (text.indexOf(closer, from) + 1 || Infinity) - 1;
  let [depth, deepest] = [0, 0];
  for (let at = 0; at < text.length; at++) {
    const character = text[at];
    if (character === '[' || character === '{') deepest = Math.max(deepest, ++depth);
    else if (character === ']' || character === '}') depth = Math.max(0, depth - 1);
    else if (character === '/' && text[at + 1] === '/') at = after('\n', at);
    else if (character === '/' && text[at + 1] === '*') at = after('*/', at + 2) + 1;
    else if (character === '"') {
      for (at++; at < text.length && text[at] !== '"' && text[at] !== '\n'; at++) if (text[at] === '\\') at++;
    }
  }
  requireWithin('nesting', deepest, place);
}
