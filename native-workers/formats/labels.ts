import { basename } from 'node:path';
import { InputError } from '../../app/model/errors.ts';
import type { ChosenScan, LabelListing } from '../../app/model/scan-listing.ts';
import { distance, scale } from '../../app/model/vec3.ts';
import type { Grid, Volume } from '../../app/model/volume.ts';
import { containsIndex, indexToPoint, pointToIndex, voxelPoint, wholeRange, type IndexRange } from '../imaging/grid.ts';
import { readDicomSegmentation } from './dicom/segmentation-reader.ts';
import { isDicomScan, isDicomSeries, type DicomSeries } from './dicom/series.ts';
import { fileError } from './files.ts';
import { readGrid } from './read-grid.ts';
import { isSegmentation } from './scan-choice.ts';
import type { OpenScan, SliceSource } from './scan-types.ts';
import { findSeries, openScan } from './scan.ts';

/** A label map, or a DICOM segmentation. */
interface LabelFile {
  /** Absent if only the voxels tell which labels there are. */
  names?: Map<number, string>;
  imageOf(label: number): SliceSource;
  warnings: string[];
}

const MOST_LABELS = 1000;
const VOXELS_TESTED = 100_000;

function openSegmentation(path: string, { files }: DicomSeries, scan: OpenScan): LabelFile {
  if (files.length > 1) throw fileError(path, `it holds ${files.length} segmentations. Give the file of one.`);
  const [file] = files;
  const ofScan = isDicomScan(scan) ? scan.frames[0].file : undefined;
  const differs = (a?: string, b?: string): boolean => Boolean(a && b && a !== b);
  const warnings = [
    differs(file.identity.patientId, ofScan?.identity.patientId) && "The segmentation's patient ID is not the scan's.",
    differs(file.frameOfReference, ofScan?.frameOfReference) &&
      'The segmentation was drawn on another scan (its frame of reference differs), so it may not lie where the vessel does.',
  ];
  return { ...readDicomSegmentation(file, scan.stack), warnings: warnings.filter((warning) => warning !== false) };
}

/** A label map of the scan's own size is meant to cover it exactly, though its axes may run the other way. */
function shiftWarnings(labels: Grid, scan: Grid): string[] {
  if (labels.size.toSorted().join() !== scan.size.toSorted().join()) return [];
  const [a, b] = [labels, scan].map((grid) => indexToPoint(grid, scale(wholeRange(grid).to, 0.5)));
  const [shift, stretch] = [distance(a, b), Math.abs(distance(a, labels.origin) - distance(b, scan.origin))];
  if (Math.max(shift, stretch) < 0.75 * Math.max(...scan.spacing)) return [];
  return [
    `The label map has as many voxels as the scan, but lies up to ${(shift + stretch).toFixed(1)} mm off it. It was used where its own header puts it; check that it was saved with the scan's origin and spacing.`,
  ];
}

async function openLabels(path: string, scan?: OpenScan): Promise<LabelFile> {
  const { series: all } = await findSeries(path);
  const [series] = all;
  if (all.length > 1 || (series.volumes.length > 1 && !isSegmentation(series))) {
    throw fileError(path, 'it holds several images. Give one label map, or the file of one DICOM segmentation.');
  }
  if (isSegmentation(series) && isDicomSeries(series)) {
    if (scan) return openSegmentation(path, series, scan);
    throw fileError(path, 'a DICOM segmentation is read with its scan, and this case has none. Give a label map.');
  }
  const map = series.open(0);
  if ('problem' in map) {
    throw fileError(path, map.needsSpacing ? "it gives no voxel size. Save it with the scan's geometry." : map.problem);
  }
  const warnings = [
    ...map.warnings.map((text) => `In the label map: ${text}`),
    ...(scan ? shiftWarnings(map.layout.grid, scan.layout.grid) : []),
  ];
  return { imageOf: () => map, warnings };
}

/** The share of a label's voxels that lie outside the scan; NaN if it has none. */
function shareOutside(labels: Volume, label: number, scan: Grid): number {
  const { values } = labels;
  let count = 0;
  for (let voxel = 0; voxel < values.length; voxel++) if (values[voxel] === label) count++;
  const stride = Math.ceil(count / VOXELS_TESTED);
  let [seen, outside] = [0, 0];
  for (let voxel = 0; voxel < values.length; voxel++) {
    if (values[voxel] !== label || seen++ % stride !== 0) continue;
    if (!containsIndex(scan, pointToIndex(scan, voxelPoint(labels, voxel)))) outside++;
  }
  return outside / Math.ceil(count / stride);
}

/** An image that has the value `label` where that label is, on its own grid or the part of it that `partOf` names. */
export async function readLabels(
  { path, label }: { path: string; label: number },
  scan: OpenScan | undefined,
  partOf?: (grid: Grid) => IndexRange | undefined,
): Promise<{ volume: Volume; warnings: string[] }> {
  const { names, imageOf, warnings } = await openLabels(path, scan);
  if (names && !names.has(label)) {
    const listed = [...names].map(([number, name]) => `${number} (${name})`).join(', ');
    throw new InputError(`segmentation.label: ${basename(path)} has no segment ${label}. Its segments are: ${listed}.`);
  }
  const image = imageOf(label);
  const volume = await readGrid(image, { range: partOf?.(image.layout.grid), nearest: true });
  const outside = scan ? shareOutside(volume, label, scan.layout.grid) : 0;
  const advice =
    'Check that it belongs to this scan, and that it was saved in mm with RAS and LPS the right way round.';
  if (outside > 0.5) {
    throw new InputError(
      `segmentation.labels: ${basename(path)} does not lie on the scan: ${Math.round(100 * outside)} % of label ${label} is outside it. ${advice}`,
    );
  }
  if (outside > 0.01) warnings.push(`${Math.round(100 * outside)} % of the label lies outside the scan. ${advice}`);
  return { volume, warnings };
}

async function valuesIn(path: string, { stack, readSlices }: SliceSource): Promise<number[]> {
  const found = new Set<number>();
  for await (const values of readSlices([...stack.positions.keys()], [0, stack.size[1] - 1])) {
    for (let at = 0; at < values.length; at++) if (values[at] !== values[at - 1] && values[at]) found.add(values[at]);
    if (found.size > MOST_LABELS || [...found].some((value) => !Number.isInteger(value) || value < 0)) {
      throw fileError(path, 'its values are those of a scan, not of labels. Give a label map or a DICOM segmentation.');
    }
  }
  return [...found].sort((a, b) => a - b);
}

/** Refuses a file that has no label, or whose first does not lie on the scan. */
export async function listLabels(path: string, chosen?: ChosenScan): Promise<LabelListing> {
  const scan = chosen && (await openScan(chosen.path, chosen.choice));
  const { names, imageOf } = await openLabels(path, scan);
  const labels = names
    ? [...names].map(([label, name]) => ({ label, name }))
    : (await valuesIn(path, imageOf(1))).map((label) => ({ label }));
  if (labels.length === 0) throw fileError(path, 'it has no label: every voxel is 0. Give another file.');
  return { labels, warnings: (await readLabels({ path, label: labels[0].label }, scan)).warnings };
}
