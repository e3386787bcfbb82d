import type { Surface } from '../../app/model/anatomy.ts';
import { requireWithin } from '../../app/model/limits.ts';
import { damagedFile, readFileStart, readInputFile, sizeOfFile } from './files.ts';
import { NumberStream } from './number-stream.ts';
import { decodeText } from './text.ts';
import { weldPoints } from './weld.ts';

const HEADER_BYTES = 84;
const FACET_BYTES = 50;

/** STL repeats each point in every triangle; equal points come back as one. */
export function readStl(path: string): Surface {
  const [header, size] = [readFileStart(path, HEADER_BYTES), sizeOfFile(path)];
  const facets = header.length === HEADER_BYTES ? header.readUInt32LE(80) : Infinity;
  // Binary files may start with "solid" too. Text read as a count always asks for more bytes than there are.
  const isBinary = facets > 0 && size >= HEADER_BYTES + FACET_BYTES * facets;
  requireWithin(isBinary ? 'triangles' : 'textBytes', isBinary ? facets : size, path);
  const bytes = readInputFile(path);
  const { points, newIndex } = weldPoints(isBinary ? binaryCorners(bytes, facets) : textCorners(path, bytes));
  return { points, triangles: newIndex };
}

function binaryCorners(bytes: Buffer, facets: number): Float64Array {
  return new Float64Array(9 * facets).map((_, index) =>
    bytes.readFloatLE(HEADER_BYTES + FACET_BYTES * Math.floor(index / 9) + 12 + 4 * (index % 9)),
  );
}

function textCorners(path: string, bytes: Buffer): number[] {
  const text = decodeText(bytes).toLowerCase().replaceAll('end solid', 'endsolid');
  if (!text.trimStart().startsWith('solid') || !text.slice(-1024).includes('endsolid')) {
    throw damagedFile(path, 'it is neither a whole binary STL nor text from "solid" to "endsolid"');
  }
  const stream = new NumberStream(path, Buffer.from(`${text}\n`));
  const corners: number[] = [];
  let isClosed = false;
  for (let word = stream.word(); word !== ''; word = stream.word()) {
    // A file may hold several solids, so an "endsolid" near its end need not close the last.
    if (word === 'solid' || word === 'facet') isClosed = false;
    if (word.startsWith('endsolid')) isClosed = true;
    if (word === 'solid' || word === 'endsolid') stream.line();
    if (word === 'vertex') corners.push(stream.next('Float64'), stream.next('Float64'), stream.next('Float64'));
    if (word === 'endloop' && corners.length % 9 !== 0) break;
  }
  if (corners.length % 9 !== 0) throw damagedFile(path, 'a facet lacks three vertices');
  if (!isClosed) throw damagedFile(path, 'its last solid does not end');
  return corners;
}
