import { z } from 'zod';
import { parseCase } from '../model/case.ts';
import type { ChosenScan } from '../model/scan-listing.ts';
import { waveformPresetNames } from '../model/waveform-presets.ts';

export const point = z.tuple([z.number(), z.number(), z.number()]);
const locator = { at: point.optional(), name: z.string().optional() };
const renalVessel = z.looseObject({ seeds: z.array(point).optional(), label: z.number().optional() });

/**
 * The parts of a case file that the library and the window look into. It is loose on purpose: a case is stored while
 * it is being edited, and `parseCase` judges it only when it is run.
 */
export const documentSchema = z.looseObject({
  format: z.number(),
  name: z.string().optional(),
  source: z.looseObject({
    scan: z.string().optional(),
    series: z.union([z.string(), z.number()]).optional(),
    volume: z.number().optional(),
    spacing: z.array(z.string()).optional(),
    surface: z.string().optional(),
    mesh: z.string().optional(),
    units: z.enum(['mm', 'cm', 'm']).optional(),
    frame: z.enum(['LPS', 'RAS']).optional(),
  }),
  segmentation: z
    .looseObject({
      seeds: z.array(point).optional(),
      box: z.tuple([point, point]).optional(),
      labels: z.string().optional(),
    })
    .optional(),
  trim: z.array(z.looseObject({ at: point.optional() })).optional(),
  aneurysms: z.array(z.looseObject({ at: point })).optional(),
  kidneys: z
    .array(renalVessel.extend({ at: point.optional(), artery: renalVessel.optional(), vein: renalVessel.optional() }))
    .optional(),
  tissue: z.looseObject({}).optional(),
  wall: z
    .looseObject({
      waveform: z.string().optional(),
      plaques: z.array(z.looseObject({ labels: z.string().optional(), label: z.number().optional() })).optional(),
    })
    .optional(),
  fsi: z.looseObject({}).optional(),
  twoPhase: z.looseObject({ wells: z.array(z.looseObject({ name: z.string().optional() })).optional() }).optional(),
  inlets: z.array(z.looseObject({ ...locator, waveform: z.string().optional() })).optional(),
  outlets: z.array(z.looseObject(locator)).optional(),
});

export type CaseDocument = z.output<typeof documentSchema>;

export const sourcePath = ({ source }: CaseDocument): string => source.scan ?? source.surface ?? source.mesh ?? '';

/** The scan that a document's source names; `locate` gives its absolute path. */
export function chosenScan({ source }: CaseDocument, locate: (written: string) => string): ChosenScan {
  const { path, series, volume, spacing } = parseCase(
    { format: 1, source, segmentation: { seeds: [[0, 0, 0]] } },
    locate,
  ).source;
  return { path, choice: { series, volume, spacing } };
}

/** A copy of a document with `change` applied to each path in it. */
export function mapPaths(original: CaseDocument, change: (path: string) => string): CaseDocument {
  const document = structuredClone(original);
  const { source, segmentation, inlets = [], wall } = document;
  for (const kind of ['scan', 'surface', 'mesh'] as const) source[kind] &&= change(source[kind]);
  if (segmentation?.labels) segmentation.labels = change(segmentation.labels);
  for (const plaque of wall?.plaques ?? []) if (plaque.labels) plaque.labels = change(plaque.labels);
  for (const pulsed of [...inlets, ...(wall ? [wall] : [])]) {
    if (pulsed.waveform && !['steady', ...waveformPresetNames].includes(pulsed.waveform)) {
      pulsed.waveform = change(pulsed.waveform);
    }
  }
  return document;
}
