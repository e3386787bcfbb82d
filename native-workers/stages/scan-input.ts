import { needsScanToo, pointsOf } from '../../app/model/case-segmentation.ts';
import type { Case } from '../../app/model/case.ts';
import type { ReportProgress } from '../../app/model/progress.ts';
import type { Vec3 } from '../../app/model/vec3.ts';
import type { Grid, Volume } from '../../app/model/volume.ts';
import { readLabels } from '../formats/labels.ts';
import { readGrid } from '../formats/read-grid.ts';
import { openScan, readVoxels, type OpenScan } from '../formats/scan.ts';
import {
  containsIndex,
  intersectRanges,
  perAxis,
  pointToIndex,
  rangeOf,
  rangeSize,
  voxelCount,
  wholeRange,
  type IndexRange,
} from '../imaging/grid.ts';
import { cornersOf, type Box } from '../imaging/seeds.ts';
import { measureValues } from '../imaging/surroundings.ts';

/** A scan of no more voxels is read whole, whatever the box. */
const SMALL_SCAN = 2 ** 25;
/** Around a box, for the filters and for the tissue against which a vessel is judged. */
const MARGIN = { millimetres: 20, voxels: 16 };
const OVERVIEW_SIZE: Vec3 = [128, 128, 16];

/** The part of a grid that holds some points, with a margin in voxels. Undefined if they span none of it. */
export function rangeAround(grid: Grid, points: Vec3[], margin = 0): IndexRange | undefined {
  const range = intersectRanges(
    wholeRange(grid),
    rangeOf(
      points.map((point) => pointToIndex(grid, point)),
      margin,
    ),
  );
  return rangeSize(range).every((length) => length > 1) ? range : undefined;
}

/**
 * What a segmentation can reach; undefined for all. Each face of it is either the scan's own or lies outside the box,
 * so vessels are cut off where they would be in the whole scan.
 */
export function partToRead(grid: Grid, box: Box | undefined, points: Vec3[]): IndexRange | undefined {
  if (!box || voxelCount(grid) <= SMALL_SCAN) return undefined;
  // The refusal of a point outside the scan gives the whole scan's extent.
  if (!points.every((point) => containsIndex(grid, pointToIndex(grid, point)))) return undefined;
  const margin = Math.max(MARGIN.voxels, Math.ceil(MARGIN.millimetres / Math.min(...grid.spacing)));
  return rangeAround(grid, [...cornersOf(...box), ...points], margin);
}

/** Hounsfield units show by the air around the patient, which a part of the scan may lack. */
export async function holdsHounsfieldUnits(scan: OpenScan): Promise<boolean> {
  const step = perAxis((axis) => Math.ceil(scan.layout.grid.size[axis] / OVERVIEW_SIZE[axis]));
  return measureValues(await readGrid(scan, { step })).isCt;
}

export interface ScanInput {
  scan: OpenScan;
  /** The scan's values, unless labels make them needless. */
  values?: Volume;
  labels?: Volume;
  warnings: string[];
}

/** Reads as much of a case's scan and labels as its segmentation needs. */
export async function readScanInput({ source, segmentation }: Case, progress?: ReportProgress): Promise<ScanInput> {
  const settings = segmentation!;
  const scan = await openScan(source.path, source);
  const partOf = (grid: Grid): IndexRange | undefined => partToRead(grid, settings.box, pointsOf(settings));
  const labels = settings.labels && (await readLabels(settings.labels, scan, partOf));
  const range = partOf(scan.layout.grid);
  const read = !labels || needsScanToo(settings) ? await readVoxels(scan, { range, progress }) : undefined;
  return {
    scan,
    values: read && range ? { ...read.volume, isCt: await holdsHounsfieldUnits(scan) } : read?.volume,
    labels: labels?.volume,
    warnings: [...(read ?? scan).warnings, ...(labels?.warnings ?? [])],
  };
}
