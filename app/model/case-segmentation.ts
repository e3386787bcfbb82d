import type { z } from 'zod';
import { editSchema, readEdit } from './case-edits.ts';
import { box, flag, interval, list, point, section, text, wholeNumber } from './case-fields.ts';
import { fieldError, type CaseReader } from './case-reader.ts';
import { beginsLumen, type Edit } from './segmentation-edit.ts';
import type { Vec3 } from './vec3.ts';

export const segmentationSchema = section({
  seeds: list(point).optional(),
  exclude: list(point).optional(),
  window: interval.optional(),
  box: box.optional(),
  labels: text.optional(),
  label: wholeNumber(1, 2 ** 31 - 1).optional(),
  fillSlices: flag.optional(),
  vesselness: flag.optional(),
  refine: flag.optional(),
  removeBone: flag.optional(),
  removeVeins: flag.optional(),
  edits: list(editSchema).optional(),
});

/** Steps that read a scan's brightness. */
export interface SegmentationSwitches {
  /** Follow faint vessels by their shape. */
  vesselness: boolean;
  /** Move the wall from the window's level to the edge. */
  refine: boolean;
  removeBone: boolean;
  removeVeins: boolean;
}

/** A window that the user gives is taken at its word. */
export const defaultSwitches = (hasWindow: boolean): SegmentationSwitches => ({
  vesselness: !hasWindow,
  refine: !hasWindow,
  removeBone: !hasWindow,
  removeVeins: false,
});

export interface SegmentationSettings extends Partial<SegmentationSwitches> {
  /** Empty only with `labels`, or if the first edit begins a lumen. */
  seeds: Vec3[];
  /** Points in what is not lumen. */
  exclude?: Vec3[];
  window?: [number, number];
  /** The lowest corner and the highest. */
  box?: [Vec3, Vec3];
  labels?: { path: string; label: number; fillSlices?: boolean };
  /** In the order in which they are applied. */
  edits?: Edit[];
}

type Written = z.output<typeof segmentationSchema>;

function refuseMisplacedKeys(written: Written): void {
  const [keys, problem]: [(keyof Written)[], string] =
    written.labels === undefined
      ? [['label', 'fillSlices'], 'this needs "labels", the path of a label image. Add that, or remove it.']
      : [
          ['window', 'vesselness', 'refine', 'removeBone', 'removeVeins'],
          'a label image already says which voxels are lumen. Remove this key.',
        ];
  const misplaced = keys.find((key) => written[key]);
  if (misplaced) throw fieldError(`segmentation.${misplaced}`, problem);
}

/** From any two opposite corners to the lowest and the highest. */
export function readBox(opposite: [Vec3, Vec3] | undefined, reader: CaseReader): [Vec3, Vec3] | undefined {
  if (!opposite) return undefined;
  const [a, b] = opposite.map((corner) => reader.place(corner));
  const extreme = (pick: typeof Math.min): Vec3 => a.map((coordinate, axis) => pick(coordinate, b[axis])) as Vec3;
  return [extreme(Math.min), extreme(Math.max)];
}

export function readSegmentation(written: Written = {}, reader: CaseReader): SegmentationSettings {
  refuseMisplacedKeys(written);
  const {
    seeds = [],
    exclude = [],
    labels,
    label,
    fillSlices,
    box: opposite,
    edits: writtenEdits,
    ...asWritten
  } = written;
  const edits = writtenEdits?.map((edit, index) => readEdit(edit, index, reader));
  if (labels === undefined && seeds.length === 0 && !beginsLumen(edits?.[0]?.kind)) {
    throw fieldError('segmentation.seeds', 'a scan needs a point inside the vessel. Give "seeds": [[x, y, z]].');
  }
  return {
    ...asWritten,
    seeds: seeds.map((seed) => reader.place(seed)),
    exclude: exclude.map((seed) => reader.place(seed)),
    box: readBox(opposite, reader),
    labels: labels
      ? { path: reader.resolvePath(labels), label: reader.or('segmentation.label', label, 1), fillSlices }
      : undefined,
    edits,
  };
}

const tracedPoints = ({ edits = [] }: SegmentationSettings): Vec3[] =>
  edits.flatMap(({ kind, points }) => (kind === 'trace' ? points : []));

/** The points at which the image is read, and which a crop of it must hold. */
export const pointsOf = (settings: SegmentationSettings): Vec3[] => [
  ...settings.seeds,
  ...(settings.exclude ?? []),
  ...tracedPoints(settings),
];

/** A trace follows the scan's brightness, even where the rest of the lumen comes from a label image. */
export const needsScanToo = (settings: SegmentationSettings): boolean =>
  settings.labels !== undefined && tracedPoints(settings).length > 0;
