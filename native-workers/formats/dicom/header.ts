import { requireWithin } from '../../../app/model/limits.ts';
import { normalize, pointAt, type Vec3 } from '../../../app/model/vec3.ts';
import type { ScanIdentity } from '../../../app/model/scan-listing.ts';
import { sizeProblem } from '../scan-limits.ts';
import type { StoredFile } from '../stored-file.ts';
import { COMPRESSED_SYNTAXES, LOSSY_SYNTAXES } from './codec.ts';
import { binaryOf, codeOf, itemsOf, numberOf, numbersOf, type Dataset, type ParsedFile } from './dataset.ts';
import { textOf } from './dcmjs.ts';
import { readEncoding, type PixelEncoding } from './encoding.ts';
import { TAG } from './tags.ts';
import { traitsOf, type Traits } from './traits.ts';

/** One image in a file. Geometry that the header lacks is absent, never assumed. */
export interface DicomFrame {
  file: DicomFile;
  /** Its place among the file's frames, from 0. */
  index: number;
  position?: Vec3;
  /** Along a row, then down a column. */
  axes?: [Vec3, Vec3];
  spacing?: [number, number];
  /** The distance between slices as the header states it, or else their thickness. */
  statedGap?: number;
  /** Slope and intercept. */
  rescale: [number, number];
  traits: Traits;
  /** In a segmentation, the segment that it shows. */
  segment?: number;
}

export interface DicomFile {
  stored: StoredFile;
  identity: ScanIdentity;
  sopClass?: string;
  instance?: string;
  instanceNumber?: number;
  frameOfReference?: string;
  encoding: PixelEncoding;
  /** The lowest and highest stored value that marks a pixel outside the field of view. */
  padding?: [number, number];
  isLowestWhite: boolean;
  isLossy: boolean;
  /** Why its pixels cannot be taken as a scan's values. */
  unsupported?: string;
  frames: DicomFrame[];
}

function frameOf(file: DicomFile, dataset: Dataset, groups: (Dataset | undefined)[], index: number): DicomFrame {
  // An enhanced file keeps these in sequences, for each frame or shared; a classic file keeps them at the top.
  const holder = (group: string, tag: string): Dataset =>
    groups.map((each) => itemsOf(each, group)[0]).find((item) => item?.elements[tag]) ?? dataset;
  const numbers = (group: string, tag: string, count = 1): number[] | undefined =>
    numbersOf(holder(group, tag), tag, count);
  const position = index === 0 || groups[0] ? numbers(TAG.positionGroup, TAG.position, 3) : undefined;
  const cosines = numbers(TAG.orientationGroup, TAG.orientation, 6);
  const spacing = numbers(TAG.measuresGroup, TAG.pixelSpacing, 2);
  const [gap, thickness] = [TAG.sliceSpacing, TAG.thickness].map((tag) => numbers(TAG.measuresGroup, tag)?.[0]);
  return {
    file,
    index,
    position: position && pointAt(position, 0),
    axes: cosines && [normalize(pointAt(cosines, 0)), normalize(pointAt(cosines, 1))],
    // DICOM gives the distance between rows first.
    spacing: spacing?.every((length) => length > 0) ? [spacing[1], spacing[0]] : undefined,
    statedGap: Math.abs(gap || thickness || 0) || undefined,
    rescale: [numbers(TAG.rescaleGroup, TAG.slope)?.[0] || 1, numbers(TAG.rescaleGroup, TAG.intercept)?.[0] ?? 0],
    traits: traitsOf(dataset, holder),
    segment: binaryOf(holder(TAG.segmentGroup, TAG.referencedSegment), TAG.referencedSegment),
  };
}

function whyUnsupported(dataset: Dataset, { bitsAllocated, place, size, syntax }: PixelEncoding): string | undefined {
  const photometric = codeOf(dataset, TAG.photometric) ?? 'MONOCHROME2';
  const isGrey = photometric.startsWith('MONOCHROME') || codeOf(dataset, TAG.segmentationType) === 'LABELMAP';
  if (!isGrey || (binaryOf(dataset, TAG.samplesPerPixel) ?? 1) !== 1) {
    return 'The images are in colour, as screenshots and renderings are. Choose a grey-scale series.';
  }
  if (/\bMOSAIC\b/.test(codeOf(dataset, TAG.imageType) ?? '')) {
    return 'Each image is a mosaic of several slices. Export one file a slice, or convert the series to NIfTI.';
  }
  if (itemsOf(dataset, TAG.modalityTable).length > 0) {
    return 'The values are rescaled by a table, which cannot be applied. Convert the series to NIfTI.';
  }
  if (![1, 8, 16, 32].includes(bitsAllocated)) {
    return `The pixels have ${bitsAllocated} bits each, which cannot be read. Convert the series to NIfTI.`;
  }
  if (Array.isArray(place) && (bitsAllocated === 1 || !COMPRESSED_SYNTAXES.includes(syntax))) {
    return `The images are compressed in a way that cannot be read (transfer syntax ${syntax}). Export them uncompressed.`;
  }
  return sizeProblem(size);
}

function paddingOf(dataset: Dataset, { isSigned }: PixelEncoding): DicomFile['padding'] {
  const [value, limit = value] = [TAG.padding, TAG.paddingLimit].map((tag) => binaryOf(dataset, tag));
  if (value === undefined) return undefined;
  const ends = [value, limit!].map((word) => (isSigned ? (word << 16) >> 16 : word));
  return [Math.min(...ends), Math.max(...ends)];
}

/** `frames` is empty for a report, a directory or another file with no image. */
export function describeFile(stored: StoredFile, parsed: ParsedFile): DicomFile {
  const { meta, dataset, syntax } = parsed;
  const isImage = Boolean(binaryOf(dataset, TAG.rows) && binaryOf(dataset, TAG.columns));
  const stated = Math.floor(numberOf(dataset, TAG.frames) ?? 1);
  requireWithin('images', stated, stored.path);
  const encoding = readEncoding(parsed, Math.max(1, stated));
  const frameCount = isImage ? (encoding.place !== undefined && stated > 0 ? stated : 1) : 0;
  const lossy = codeOf(dataset, TAG.lossy);
  const file: DicomFile = {
    stored,
    identity: {
      patientName: textOf(dataset, TAG.patientName)?.replace(/[\^=]+$/, '') || undefined,
      patientId: textOf(dataset, TAG.patientId),
      studyDate: codeOf(dataset, TAG.studyDate)?.replace(/^(\d{4})\.?(\d\d)\.?(\d\d)$/, '$1-$2-$3'),
      modality: codeOf(dataset, TAG.modality),
      description: textOf(dataset, TAG.description),
      seriesNumber: numberOf(dataset, TAG.seriesNumber),
      seriesUid: codeOf(dataset, TAG.series),
    },
    sopClass: codeOf(dataset, TAG.sopClass) ?? codeOf(meta, TAG.storedSopClass),
    instance: codeOf(dataset, TAG.instance) ?? codeOf(meta, TAG.storedInstance),
    instanceNumber: numberOf(dataset, TAG.instanceNumber),
    frameOfReference: codeOf(dataset, TAG.frameOfReference),
    encoding,
    padding: paddingOf(dataset, encoding),
    isLowestWhite: codeOf(dataset, TAG.photometric) === 'MONOCHROME1',
    isLossy: lossy ? lossy === '01' : LOSSY_SYNTAXES.includes(syntax),
    unsupported: whyUnsupported(dataset, encoding),
    frames: [],
  };
  const [[shared], perFrame] = [TAG.sharedGroups, TAG.frameGroups].map((tag) => itemsOf(dataset, tag));
  file.frames = Array.from({ length: frameCount }, (_, at) => frameOf(file, dataset, [perFrame[at], shared], at));
  return file;
}
