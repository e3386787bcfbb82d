import { z } from 'zod';
import {
  box,
  choice,
  flag,
  interval,
  list,
  number,
  point,
  quantity,
  section,
  text,
  wholeNumber,
} from './case-fields.ts';
import { fieldError, type CaseReader } from './case-reader.ts';
import { readBox } from './case-segmentation.ts';
import { inUnit } from './units.ts';
import type { Vec3 } from './vec3.ts';

const vesselKeys = {
  seeds: list(point).optional(),
  exclude: list(point).optional(),
  window: interval.optional(),
  box: box.optional(),
  label: wholeNumber(1, 2 ** 31 - 1).optional(),
  grow: flag.optional(),
  tips: wholeNumber(1, 64).optional(),
  diameter: quantity('length').optional(),
};

const stenosis = section({
  degree: number('from 0 to 0.9, as 0.7 for 70 % of the diameter', (share) => share >= 0 && share <= 0.9),
  length: quantity('length').optional(),
});

export const kidneySchema = section({
  at: point.optional(),
  seeds: list(point).optional(),
  label: wholeNumber(1, 2 ** 31 - 1).optional(),
  hilum: point.optional(),
  artery: section({ ...vesselKeys, stenosis: stenosis.optional() }).optional(),
  vein: section(vesselKeys).optional(),
  clamp: list(text).optional(),
});

/** How a renal vessel is found in the scan. With neither seeds nor a label it is not looked for. */
export interface VesselSeeding {
  seeds: Vec3[];
  exclude: Vec3[];
  window?: [number, number];
  /** The lowest corner and the highest. */
  box?: [Vec3, Vec3];
  /** In the case's label image. */
  label?: number;
}

/** How a renal vessel is carried on into the kidney. Lengths are mm. */
export interface VesselGrowth {
  grow: boolean;
  /** How many ends the tree should have. */
  tips?: number;
  /** Of a trunk that is grown. */
  diameter?: number;
  /** A synthetic narrowing of the trunk, by this share of its diameter. */
  stenosis?: { degree: number; length?: number };
}

export interface MarkedKidney {
  /** Points inside the kidney, `at` first. Empty only with a label, or if the source is a mesh. */
  seeds: Vec3[];
  /** In the case's label image. */
  label?: number;
  hilum?: Vec3;
  artery: { seeding: VesselSeeding; growth: VesselGrowth };
  vein: { seeding: VesselSeeding; growth: VesselGrowth };
  /** Names of arterial branches. */
  clamp: string[];
}

type Written = z.output<typeof kidneySchema>;

function readVessel(written: Written['artery'] = {}, reader: CaseReader): MarkedKidney['artery'] {
  const { seeds = [], exclude = [], window, label, grow = true, tips, diameter, stenosis: narrowing } = written;
  const place = (at: Vec3): Vec3 => reader.place(at);
  const inMillimetres = (length?: number): number | undefined => length && inUnit(length, 'mm');
  return {
    seeding: { seeds: seeds.map(place), exclude: exclude.map(place), window, box: readBox(written.box, reader), label },
    growth: {
      grow,
      tips,
      diameter: inMillimetres(diameter),
      stenosis: narrowing && { degree: narrowing.degree, length: inMillimetres(narrowing.length) },
    },
  };
}

export const isSeeded = ({ seeds, label }: VesselSeeding): boolean => seeds.length > 0 || label !== undefined;

function checkScanned(kidney: MarkedKidney, field: string, hasLabels: boolean): void {
  if (kidney.seeds.length === 0 && kidney.label === undefined)
    throw fieldError(`${field}.at`, 'a kidney needs a point inside it. Give "at": [x, y, z].');
  const labelled = { label: kidney, 'artery.label': kidney.artery.seeding, 'vein.label': kidney.vein.seeding };
  for (const [key, { label }] of Object.entries(labelled)) {
    if (label !== undefined && !hasLabels)
      throw fieldError(`${field}.${key}`, 'this needs segmentation.labels, the path of a label image. Add that.');
  }
  for (const kind of ['artery', 'vein'] as const) {
    if (!kidney[kind].growth.grow && !isSeeded(kidney[kind].seeding))
      throw fieldError(
        `${field}.${kind}.grow`,
        `the ${kind} is neither seeded nor grown. Give "seeds", or remove this.`,
      );
  }
}

/** Of a perfusion study. `labels` is present if the case has a label image, with the label that it names, if any. */
export function readKidneys(
  written: Written[] = [],
  isScan: boolean,
  labels: { label?: number } | undefined,
  reader: CaseReader,
): MarkedKidney[] {
  if (!isScan) {
    const stray = Object.keys(written[0] ?? {}).find((key) => key !== 'at' && key !== 'clamp');
    if (stray) throw fieldError(`kidneys[0].${stray}`, 'a mesh is used as it is. Remove this key, or give a scan.');
    if (written.length > 1) throw fieldError('kidneys', 'a mesh is solved as one kidney. Give one entry at most.');
  }
  const entries = written.length > 0 || (isScan && labels?.label === undefined) ? written : [{}];
  if (entries.length === 0)
    throw fieldError(
      'kidneys',
      'a perfusion study needs a point inside a kidney. Give "kidneys": [{"at": [x, y, z]}].',
    );
  if (entries.length > 3)
    throw fieldError(
      'kidneys',
      `${entries.length} kidneys are listed. Give each one entry, with any further points in its "seeds".`,
    );
  return entries.map(({ at, seeds = [], label, hilum, artery, vein, clamp = [] }, index) => {
    const kidney = {
      seeds: [...(at ? [at] : []), ...seeds].map((seed) => reader.place(seed)),
      label: label ?? (entries.length === 1 ? labels?.label : undefined),
      hilum: hilum && reader.place(hilum),
      artery: readVessel(artery, reader),
      vein: readVessel(vein, reader),
      clamp,
    };
    if (isScan) checkScanned(kidney, `kidneys[${index}]`, labels !== undefined);
    return kidney;
  });
}

export const INTERFACE_KINDS = ['tips', 'wall'] as const;
export type InterfaceKind = (typeof INTERFACE_KINDS)[number];
export const interfaceSchema = choice([...INTERFACE_KINDS]);
