import { requireWithin } from '../../../app/model/limits.ts';
import { addScaled, cross, distance, dot, subtract, type Vec3 } from '../../../app/model/vec3.ts';
import { damagedFile, fileError } from '../files.ts';
import { gridProblem } from '../scan-limits.ts';
import type { RowRange, SliceSource } from '../scan-types.ts';
import { layOutStack, type SliceStack } from '../slice-stack.ts';
import { binaryOf, codeOf, itemsOf, parseDicomFile } from './dataset.ts';
import { textOf } from './dcmjs.ts';
import type { DicomFile, DicomFrame } from './header.ts';
import { readStored } from './pixels.ts';
import { isPlaced, mismatchOf } from './placement.ts';
import { TAG } from './tags.ts';
import { byPlace } from './volumes.ts';

export interface DicomSegmentation {
  /** Each segment's name by its number. */
  names: Map<number, string>;
  /** Its number where a segment is, and 0 elsewhere. Segments may overlap, so each is an image of its own. */
  imageOf(segment: number): SliceSource;
}

/** Empty slices at each end, so that a segment closes there and is not taken to be cut off. */
const BLANK_SLICES = 3;
/** Of a gap. */
const TOLERANCE = 0.05;
const MOST_SLICES = 20_000;

/** Heights at even steps that meet all of `heights`, of which empty slices are missing. */
function evenHeights(heights: number[], statedGap?: number): number[] | undefined {
  const gaps = heights.slice(1).map((height, at) => height - heights[at]);
  const depth = heights.at(-1)! - heights[0];
  for (const guess of [statedGap, Math.min(...gaps)]) {
    if (!guess || !Number.isFinite(guess) || depth / guess > MOST_SLICES) continue;
    if (!gaps.every((gap) => gap > guess / 2 && Math.abs(gap / guess - Math.round(gap / guess)) < TOLERANCE)) continue;
    const steps = gaps.reduce((sum, gap) => sum + Math.round(gap / guess), 0);
    const step = depth / steps || guess;
    return Array.from({ length: steps + 1 + 2 * BLANK_SLICES }, (_, at) => heights[0] + (at - BLANK_SLICES) * step);
  }
  return undefined;
}

/**
 * The heights of all slices, of which a segmentation stores only those that are not empty. They are the scan's if it
 * was drawn on those, and otherwise evenly spaced.
 */
function allHeights(stored: number[], ofScan: number[], statedGap?: number): number[] {
  const slices = stored.map((height) => ofScan.findIndex((other) => Math.abs(other - height) < 0.02));
  const isOnScan = !slices.includes(-1);
  const isCoarser = slices.length > 1 && !slices.some((slice, at) => slice === slices[at - 1] + 1);
  if (isOnScan && !isCoarser)
    return ofScan.slice(Math.max(0, slices[0] - BLANK_SLICES), slices.at(-1)! + 1 + BLANK_SLICES);
  const isWithinScan = (height: number): boolean =>
    ofScan.length === 0 || (height > ofScan[0] - 0.02 && height < ofScan.at(-1)! + 0.02);
  const isStored = (height: number): boolean => height > stored[0] - 0.02 && height < stored.at(-1)! + 0.02;
  return evenHeights(stored, statedGap)?.filter((height) => isStored(height) || isWithinScan(height)) ?? stored;
}

/** A stack of all slices, and the frames in each. */
function placeSlices(frames: DicomFrame[], scan: SliceStack): { stack: SliceStack; framesIn: DicomFrame[][] } {
  const [{ axes, spacing, statedGap, file }] = frames;
  const normal = cross(...axes!);
  const places = byPlace(frames);
  requireWithin('side', places.length, file.stored.path);
  const stored = places.map(([{ position }]) => dot(position!, normal));
  const isParallelToScan = Math.abs(dot(normal, cross(...scan.axes))) > 1 - 1e-6;
  const ofScan = isParallelToScan ? scan.positions.map((position) => dot(position, normal)).sort((a, b) => a - b) : [];
  const heights = allHeights(stored, ofScan, statedGap);
  const framesIn = heights.map((): DicomFrame[] => []);
  let slice = 0;
  places.forEach((here, place) => {
    while (Math.abs(heights[slice + 1] - stored[place]) < Math.abs(heights[slice] - stored[place])) slice++;
    framesIn[slice].push(...here);
  });
  // Empty slices carry on the line through the others, which a gantry tilt sets at an angle to the normal.
  const start = places[0][0].position!;
  const run = places.length > 1 ? subtract(places.at(-1)![0].position!, start) : normal;
  const positions = heights.map(
    (height, at): Vec3 => framesIn[at][0]?.position ?? addScaled(start, run, (height - stored[0]) / dot(run, normal)),
  );
  return { stack: { size: file.encoding.size, spacing: spacing!, axes: axes!, positions }, framesIn };
}

/** A binary, fractional or label-map segmentation, placed by its own geometry. */
export function readDicomSegmentation(file: DicomFile, scan: SliceStack): DicomSegmentation {
  const { stored, frames, encoding } = file;
  if (encoding.place === undefined) throw damagedFile(stored.path, 'its pixels end early');
  const unplaced = frames.some((frame) => !isPlaced(frame) || !frame.spacing);
  const problem =
    file.unsupported ??
    (unplaced ? 'Its frames give no position or pixel spacing. Export it again.' : mismatchOf(frames));
  if (problem) throw fileError(stored.path, problem);
  const { stack, framesIn } = placeSlices(frames, scan);
  if (framesIn.length < 2) throw fileError(stored.path, 'it covers a single slice. Give a 3D segmentation.');
  if (
    framesIn.some((here) =>
      here.some(({ position }) => distance(position!, here[0].position!) > 0.1 * stack.spacing[0]),
    )
  ) {
    throw fileError(stored.path, 'its frames are tiles of larger slices. Export it as a NIfTI or NRRD label map.');
  }
  const layout = layOutStack(stack);
  const unusable = gridProblem(layout.grid);
  if (unusable) throw fileError(stored.path, unusable);

  const { dataset } = parseDicomFile(stored);
  const kind = codeOf(dataset, TAG.segmentationType);
  const least = kind === 'FRACTIONAL' ? (binaryOf(dataset, TAG.fullFraction) ?? 255) / 2 : 1;
  const segments = itemsOf(dataset, TAG.segments).map((item, at): [number, string] => [
    binaryOf(item, TAG.segmentNumber) ?? at + 1,
    textOf(dataset, TAG.segmentLabel, item) ?? '',
  ]);

  async function* readSegment(
    segment: number,
    slices: number[],
    rows: RowRange,
  ): AsyncGenerator<Uint8Array | Uint16Array> {
    const shown = slices.map((slice) =>
      framesIn[slice].filter((frame) => kind === 'LABELMAP' || (frame.segment ?? 1) === segment),
    );
    const decoded = readStored(shown.flat(), rows);
    for (const { length } of shown) {
      const values = new (segment < 256 ? Uint8Array : Uint16Array)((rows[1] - rows[0] + 1) * stack.size[0]);
      for (let frame = 0; frame < length; frame++) {
        const { value: pixels } = await decoded.next();
        const [low, high] = kind === 'LABELMAP' ? [segment, segment] : [least, Infinity];
        for (let at = 0; at < values.length; at++) if (pixels[at] >= low && pixels[at] <= high) values[at] = segment;
      }
      yield values;
    }
  }
  return {
    names: new Map(segments.filter(([number]) => number > 0)),
    imageOf: (segment) => ({ stack, layout, readSlices: (slices, rows) => readSegment(segment, slices, rows) }),
  };
}
