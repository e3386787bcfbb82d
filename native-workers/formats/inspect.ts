import { extname } from 'node:path';
import { InputError } from '../../app/model/errors.ts';
import type { ScanListing } from '../../app/model/scan-listing.ts';
import type { Vec3 } from '../../app/model/vec3.ts';
import { perAxis } from '../imaging/grid.ts';
import { fileError, isFolder } from './files.ts';
import { listScans } from './list-scans.ts';
import { isMeshPath, readMesh } from './mesh.ts';
import { AS_STORED } from './placement.ts';
import { isImageFile, isScanPath } from './scan.ts';
import { isSurfacePath, readSurface } from './surface.ts';
import { readVtp } from './vtp.ts';
import { cycleMean, readWaveform } from './waveform.ts';
import { isSpreadsheetPath } from './xlsx.ts';

/** The lowest and highest corner, in the file's own units and frame. */
type Bounds = [Vec3, Vec3];

interface Tag {
  tag: number;
  name: string | null;
  cells: number;
}

export type Inspection =
  | ({ kind: 'scan' } & ScanListing)
  | { kind: 'surface'; points: number; triangles: number; bounds: Bounds; faces: Tag[] }
  | { kind: 'lines'; points: number; lines: number; bounds: Bounds; pointArrays: string[] }
  | { kind: 'mesh'; nodes: number; tets: number; bounds: Bounds; faces: Tag[]; volumes: Tag[] }
  | { kind: 'waveform'; samples: number; period_s: number; peakToMean: number; meanFlow_mL_s: number | null };

function boundsOf(points: Float64Array): Bounds {
  const extreme = (pick: (a: number, b: number) => number): Vec3 =>
    perAxis((axis) => points.reduce((best, value, at) => (at % 3 === axis ? pick(best, value) : best), points[axis]));
  return [extreme(Math.min), extreme(Math.max)];
}

function countTags(tags: Iterable<number> = [], names: Record<number, string> = {}): Tag[] {
  const counts = new Map<number, number>();
  for (const tag of tags) counts.set(tag, (counts.get(tag) ?? 0) + 1);
  return [...counts].sort(([a], [b]) => a - b).map(([tag, cells]) => ({ tag, name: names[tag] ?? null, cells }));
}

/** An image file holds one scan, so one that cannot be used is refused and not listed. */
async function inspectScan(path: string, sums: boolean): Promise<Inspection> {
  const isAlone = isImageFile(path);
  const listing = await listScans(path, sums || isAlone);
  const { problem } = listing.series[0];
  if (isAlone && problem) throw problem.startsWith(path) ? new InputError(problem) : fileError(path, problem);
  return { kind: 'scan', ...listing };
}

async function inspectSurface(path: string): Promise<Inspection> {
  const polyData = extname(path).toLowerCase() === '.vtp' ? readVtp(path) : undefined;
  if (polyData?.triangles.length === 0 && polyData.lines.length > 0) {
    const { points, lines, pointData } = polyData;
    return {
      kind: 'lines',
      points: points.length / 3,
      lines: lines.length,
      bounds: boundsOf(points),
      pointArrays: Object.keys(pointData),
    };
  }
  const { points, triangles, faceIds } = await readSurface(path, AS_STORED);
  return {
    kind: 'surface',
    points: points.length / 3,
    triangles: triangles.length / 3,
    bounds: boundsOf(points),
    faces: countTags(faceIds),
  };
}

async function inspectMesh(path: string): Promise<Inspection> {
  const { points, tets, faceTags, tagNames, tetTags, tetTagNames } = await readMesh(path, AS_STORED);
  const [faces, volumes] = [countTags(faceTags, tagNames), countTags(tetTags, tetTagNames)];
  return { kind: 'mesh', nodes: points.length / 3, tets: tets.length / 4, bounds: boundsOf(points), faces, volumes };
}

function inspectWaveform(path: string): Inspection {
  const waveform = readWaveform(path);
  const mean = cycleMean(waveform);
  return {
    kind: 'waveform',
    samples: waveform.times.length,
    period_s: waveform.period,
    peakToMean: waveform.values.reduce((peak, value) => Math.max(peak, value)) / mean,
    meanFlow_mL_s: waveform.hasFlowUnit ? mean * 1e6 : null,
  };
}

const WAVEFORM_ENDINGS = ['', '.csv', '.tsv', '.txt', '.dat', '.flow', '.prn'];

/** Says what a file or folder holds. `sums` reads a DICOM series' pixels too. */
export async function inspect(path: string, sums = false): Promise<Inspection> {
  if (isMeshPath(path)) return inspectMesh(path);
  if (!isFolder(path) && isSurfacePath(path)) return inspectSurface(path);
  // A workbook is a zip archive, as a scan may be.
  if (!isFolder(path) && isSpreadsheetPath(path)) return inspectWaveform(path);
  if (isScanPath(path)) return inspectScan(path, sums);
  if (WAVEFORM_ENDINGS.includes(extname(path).toLowerCase())) return inspectWaveform(path);
  throw fileError(
    path,
    'this kind of file cannot be read. Give a scan (DICOM, .zip, .nii, .nii.gz, .nrrd, .mha), a surface (.stl, .vtp, .ply), a mesh (.msh, .vtu) or a waveform (.csv, .txt, .xlsx, .flow).',
  );
}
