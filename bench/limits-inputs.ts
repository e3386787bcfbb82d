// An input past each limit. Large files are sparse, so they take no room on the disk.
import { truncateSync } from 'node:fs';
import { join } from 'node:path';
import { constants, deflateRawSync, gzipSync } from 'node:zlib';
import { straightTube } from '../native-workers/geometry/shapes.ts';
import { encodeVtp } from '../native-workers/formats/vtk-writer.ts';
import { exportedFiles, workbookParts } from './fuzz-documents.ts';
import { deflatedSlice, metaHeader, niftiFile, nrrdHeader, TINY_SERIES } from './fuzz-scans.ts';
import { bytesOf, writeFiles } from './fuzz-target.ts';
import { encodeSlice } from './synthetic-series.ts';
import { zipOf, type PackedEntry } from './synthetic-zip.ts';

export interface Excess {
  label: string;
  command: 'inspect' | 'import' | 'run';
  /** Gives the path that the command takes. */
  write(folder: string): string | Promise<string>;
  /** What the refusal must say. */
  says: RegExp;
}

type Content = string | ArrayBufferView;
const ZERO_BYTES = 1e6;

/** Deflated: `opening`, then so many zeros. Blocks that end in a full flush can be laid end to end. */
function deflatedZeros(count: number, opening: Buffer = Buffer.alloc(0)): Buffer {
  const [first, zeros] = [opening, Buffer.alloc(ZERO_BYTES)].map((bytes) =>
    deflateRawSync(bytes, { finishFlush: constants.Z_FULL_FLUSH }),
  );
  return Buffer.concat([first, ...Array(count / ZERO_BYTES).fill(zeros), deflateRawSync('')]);
}

const zeroEntry = (size: number): PackedEntry => ({ packed: deflatedZeros(size), size });
const zlibZeros = (count: number): Buffer => bytesOf(Uint8Array.of(0x78, 0x9c), deflatedZeros(count));

const through =
  (command: Excess['command']) =>
  (label: string, name: string, content: () => Content | Promise<Content>, says: RegExp, size?: number): Excess => ({
    label,
    command,
    says,
    async write(folder): Promise<string> {
      const path = writeFiles(folder, { [name]: bytesOf(await content()) });
      if (size) truncateSync(path, size);
      return path;
    },
  });
const [inspected, imported, run] = [through('inspect'), through('import'), through('run')];

async function niftiOf(...size: number[]): Promise<Buffer> {
  const bytes = await niftiFile();
  [size.length, ...size].forEach((length, at) => bytes.writeInt16LE(length, 40 + 2 * at));
  return bytes;
}

const dicomWith = (attributes: Record<string, unknown>, syntax?: string): Uint8Array =>
  encodeSlice({ ...TINY_SERIES, syntax, attributes: () => attributes }, 0);

const vtk = (type: string, counts: string, inside = ''): string =>
  `<VTKFile type="${type}" compressor="vtkZLibDataCompressor"><${type}><Piece ${counts}>${inside}</Piece></${type}></VTKFile>`;

function swollenPoints(components: number, packed: Buffer): string {
  const data = bytesOf(Uint32Array.of(1, 4e9, 0, packed.length), packed).toString('base64');
  const array = `<DataArray type="Float32" NumberOfComponents="${components}" format="binary">${data}</DataArray>`;
  return vtk('PolyData', 'NumberOfPoints="3"', `<Points>${array}</Points>`);
}

const ply = (vertices: number, body = ''): string =>
  `ply\nformat ascii 1.0\nelement vertex ${vertices}\nproperty float x\nproperty float y\nproperty float z\n` +
  `element face 1\nproperty list int int vertex_indices\nend_header\n${body}`;

/** The closing records of a ZIP64 archive, with no entry before them. */
const zipClaiming = (entries: number): Buffer =>
  bytesOf(
    'PK\x06\x06',
    BigUint64Array.from([44, 0], BigInt),
    new Uint32Array(1),
    BigUint64Array.from([entries, entries, 0, 0], BigInt),
    Uint32Array.of(0x07064b50, 0, 0, 0, 1),
    Uint32Array.of(0x06054b50, 0, -1, -1, -1),
    new Uint16Array(1),
  );

const TUBE_CASE = { format: 1, source: { surface: 'tube.vtp' } };
const nested = (depth: number): string => `{"name": ${'['.repeat(depth)}${']'.repeat(depth)}}`;
const exportWith = (files: Parameters<typeof zipOf>[0]): Buffer => zipOf({ ...exportedFiles(), ...files });
const workbookWith = (sheet: Buffer | PackedEntry): Buffer => zipOf({ ...workbookParts([]), 'xl/sheet.xml': sheet });
const manyOf = (count: number, entry: PackedEntry): Record<string, PackedEntry> =>
  Object.fromEntries(Array.from({ length: count }, (_, at) => [`inputs/${at}.raw`, entry]));

const VOXELS = /voxels in a volume, and the limit is/;
const NESTING = /levels of nesting, and the limit is 64/;
const SWOLLEN = /unpacks to far more than its header states/;

// prettier-ignore
export const EXCESSES: Excess[] = [
  inspected('Voxels: a NIfTI header claims 4000³', 'a.nii.gz', async () => gzipSync(await niftiOf(4000, 4000, 4000)), VOXELS),
  inspected('Voxels: a MetaImage holds 2000³', 'a.mha', () => metaHeader([2000, 2000, 2000]), VOXELS, 17e9),
  inspected('Voxels: an NRRD unpacks to 1500³', 'a.nrrd', () => bytesOf(nrrdHeader('gzip', '1500 1500 1500'), '\n', zlibZeros(675e7)), VOXELS),
  inspected('Voxels: an NRRD of 36 unpacks to 4 GB', 'a.nrrd', () => bytesOf(nrrdHeader('gzip'), '\n', zlibZeros(4e9)), SWOLLEN),
  inspected('Voxels: a DICOM slice unpacks to 4 GB', 'a.dcm', () => deflatedSlice(TINY_SERIES, 0, (data) => deflatedZeros(4e9, data)), SWOLLEN),
  inspected('Voxels: an NRRD of text claims 1000³', 'a.nrrd', () => `${nrrdHeader('text', '1000 1000 1000')}\n1 2 3`, /too small for its voxels/),
  inspected('Side: a NIfTI header claims 30,000', 'a.nii', () => niftiOf(30_000, 2, 2), /along one axis, and the limit/),
  inspected('Volumes: a NIfTI header claims 30,000', 'a.nii', () => niftiOf(2, 2, 2, 30_000), /volumes in a file, and the limit/),
  inspected('Images: a DICOM header claims 10⁹', 'a.dcm', () => dicomWith({ NumberOfFrames: 1e9 }), /images in a DICOM file, and the limit/),
  inspected('Triangles: an STL holds 40 million', 'a.stl', () => bytesOf(' '.repeat(80), Uint32Array.of(4e7)), /triangles, and the limit/, 84 + 2e9),
  inspected('Triangles: a VTP claims 10⁹', 'a.vtp', () => vtk('PolyData', 'NumberOfPolys="1000000000"'), /triangles, and the limit/),
  inspected('Points: a PLY claims 10⁹', 'a.ply', () => ply(1e9), /points, and the limit/),
  inspected('Points: 3 in a VTP unpack to 4 GB', 'a.vtp', () => swollenPoints(3, zlibZeros(4e9)), /do not unpack to their stated size/),
  inspected('Values: a VTP array claims 9 × 10⁸', 'a.vtp', () => swollenPoints(3e8, zlibZeros(4e9)), /values in an array, and the limit/),
  inspected('Corners: a PLY polygon has 10⁵', 'a.ply', () => ply(1, `0 0 0\n100000${' 0'.repeat(1e5)}\n`), /corners in a polygon, and the limit/),
  inspected('Elements: a VTU claims 10⁹', 'a.vtu', () => vtk('UnstructuredGrid', 'NumberOfCells="1000000000"'), /elements, and the limit/),
  inspected('Elements: a Gmsh file claims 10⁹', 'a.msh', () => '$MeshFormat\n4.1 0 8\n$EndMeshFormat\n$Elements\n1 1000000000 1 1\n', /elements, and the limit/),
  {
    label: 'Elements: mesh.size asks for billions',
    command: 'run',
    says: /million cells, and memory holds about/,
    write(folder): string {
      const tube = encodeVtp(straightTube({ start: [0, 0, 0], end: [0, 0, 20], radius: 2, around: 24 }));
      writeFiles(folder, { 'tube.vtp': bytesOf(tube), 'a.json': bytesOf(JSON.stringify({ ...TUBE_CASE, mesh: { size: '2 um' } })) });
      return join(folder, 'a.json');
    },
  },
  inspected('File: a Gmsh file of 3 GB', 'a.msh', () => '$MeshFormat\n', /read whole, and the limit/, 3e9),
  inspected('Text: an STL of 1 GB', 'a.stl', () => 'solid'.padEnd(100), /bytes of text, and the limit/, 1e9),
  run('Steps: 1000 cycles of 10⁶', 'a.json', () => JSON.stringify({ ...TUBE_CASE, time: { cycles: 1000, stepsPerCycle: 1e6 } }), /time steps, and the limit/),
  run('Frames: 10⁵', 'a.json', () => JSON.stringify({ ...TUBE_CASE, time: { frames: 1e5 } }), /frames.* from 1 to 1000/),
  inspected('Files: a zip claims 10⁹', 'a.zip', () => zipClaiming(1e9), /files, and the limit/),
  imported('Files: an export claims 10⁹', 'a.hemodesk', () => zipClaiming(1e9), /files, and the limit/),
  imported('Bytes: an export of 8 MB unpacks to 8 GB', 'a.hemodesk', () => exportWith(manyOf(2, zeroEntry(4e9))), /limit is 200 times/),
  inspected('Bytes: a zip of 8 MB unpacks to 8 GB', 'a.zip', () => zipOf(manyOf(2, zeroEntry(4e9))), /limit is 200 times/),
  inspected('Bytes: a zipped slice unpacks to 3 GB', 'a.zip', () => zipOf({ 'a.dcm': zeroEntry(3e9) }), /read whole, and the limit/),
  imported('Bytes: an entry understates its 4 GB', 'a.hemodesk', () => exportWith({ 'inputs/b': { ...zeroEntry(4e9), size: 9 } }), /too many bytes/),
  imported('JSON: a manifest of 1 GB', 'a.hemodesk', () => exportWith({ 'manifest.json': zeroEntry(1e9) }), /bytes of JSON, and the limit/),
  run('JSON: a case file of 1 GB', 'a.json', () => '{', /bytes of JSON, and the limit/, 1e9),
  run('JSON: 5 million values', 'a.json', () => `{"name": [${'0,'.repeat(5e6)}0]}`, /values of JSON, and the limit/),
  inspected('Table: a waveform of 1 GB', 'a.csv', () => '0,1\n', /bytes in a waveform file, and the limit/, 1e9),
  inspected('Table: a million rows', 'a.csv', () => '0,1\n'.repeat(1e6), /rows in a table, and the limit/),
  inspected('Table: 4 million cells', 'a.csv', () => `${'1,'.repeat(999)}1\n`.repeat(4000), /cells in a table, and the limit/),
  inspected('Table: a line of 10⁶ characters', 'a.csv', () => '1,'.repeat(5e5), /in a line of a table, and the limit/),
  inspected('Workbook: a sheet unpacks to 1 GB', 'a.xlsx', () => workbookWith(zeroEntry(1e9)), /unpacked workbook, and the limit/),
  inspected('Workbook: 5 million tags', 'a.xlsx', () => workbookWith(bytesOf('<c/>'.repeat(5e6))), /tags in a workbook, and the limit/),
  run('Nesting: a case file, 10⁵ deep', 'a.json', () => nested(1e5), NESTING),
  imported('Nesting: a manifest, 10⁵ deep', 'a.hemodesk', () => exportWith({ 'manifest.json': bytesOf(nested(1e5)) }), NESTING),
  inspected('Nesting: folders in a zip, 1000 deep', 'a.zip', () => zipOf({ [`${'a/'.repeat(999)}a`]: bytesOf('a') }), NESTING),
  inspected('Nesting: XML, 10⁵ deep', 'a.vtp', () => vtk('PolyData', '', '<a>'.repeat(1e5)), /past the limit of 64 levels/),
];
