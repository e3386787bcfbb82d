import type { z } from 'zod';
import { choice, interval, list, number, quantity, section, text, wholeNumber } from './case-fields.ts';
import { exactlyOne, fieldError, type CaseReader } from './case-reader.ts';
import type { Source } from './case-source.ts';
import { readRegion, regionSchema, type WallRegion } from './case-walls.ts';
import { inUnit } from './units.ts';

const plaqueSchema = section({
  tissue: choice(['lipid', 'calcification']),
  region: regionSchema.optional(),
  labels: text.optional(),
  label: wholeNumber(1, 65_535).optional(),
  window: interval.optional(),
  thickness: quantity('length').optional(),
  cap: quantity('length').optional(),
});

const share = (form: string, most: number): z.ZodOptional<z.ZodType<number>> =>
  number(form, (value) => value > 0 && value <= most).optional();

export const wallShapeFields = {
  thickness: quantity('length').optional(),
  thicknessRatio: share('above 0 and at most 1: the thickness over the radius', 1),
  sacThickness: quantity('length').optional(),
  sacThicknessRatio: share('above 0 and at most 1: the thickness on a sac over that of the wall around it', 1),
  mediaShare: share('above 0 and at most 0.9', 0.9),
  plaques: list(plaqueSchema).max(50, 'a wall takes at most 50 plaques.').optional(),
};

/** Lengths are mm. A painted plaque lies under `cap` and is `thickness` deep; an image gives both, with `cap` as the least. */
export type Plaque = { tissue: 'lipid' | 'calcification'; cap: number } & (
  | { region: Exclude<WallRegion, { name: string }>; thickness: number }
  | { labels: string; label?: number }
  /** The scan's values within which a voxel next to the lumen is this tissue. */
  | { window: [number, number] }
);

/** Lengths are mm. A ratio is to the local radius, or on a sac to the thickness that the wall would otherwise have. */
export interface WallShape {
  thickness: { length: number } | { ratio: number };
  sacThickness: { length: number } | { ratio: number };
  /** Of a healthy wall's thickness; the rest is adventitia. */
  mediaShare: number;
  plaques: Plaque[];
}

type WrittenShape = z.output<ReturnType<typeof section<typeof wallShapeFields>>>;

function readPlaque(written: z.output<typeof plaqueSchema>, field: string, source: Source, reader: CaseReader): Plaque {
  const { tissue, region, labels, label, window, thickness } = written;
  const length = (key: 'cap' | 'thickness', fallback: string): number =>
    inUnit(reader.quantityOr(`${field}.${key}`, written[key], fallback, 'length'), 'mm');
  exactlyOne(field, written, ['region', 'labels', 'window']);
  if (label !== undefined && !labels)
    throw fieldError(`${field}.label`, 'this needs "labels". Add that, or remove it.');
  const cap = length('cap', '0.2 mm');
  if (region) {
    const place = readRegion(region, `${field}.region`, reader);
    if ('name' in place)
      throw fieldError(`${field}.region.name`, 'a face cannot place a plaque. Give "paint", or "from" and "to".');
    return { tissue, cap, region: place, thickness: length('thickness', '1 mm') };
  }
  if (thickness !== undefined)
    throw fieldError(`${field}.thickness`, 'the image gives the thickness. Remove this key.');
  if (labels) return { tissue, cap, labels: reader.resolvePath(labels), label };
  if (source.kind !== 'scan')
    throw fieldError(`${field}.window`, `a ${source.kind} has no scan values. Give "region" or "labels".`);
  return { tissue, cap, window: window! };
}

export function readWallShape(written: WrittenShape, source: Source, hasSacs: boolean, reader: CaseReader): WallShape {
  const lengthOrRatio = (key: 'thickness' | 'sacThickness', usual: number, isUsed = true): WallShape['thickness'] => {
    const [length, ratio] = [written[key], written[`${key}Ratio`]];
    if (length === undefined) return { ratio: isUsed ? reader.or(`wall.${key}Ratio`, ratio, usual) : (ratio ?? usual) };
    exactlyOne('wall', written, [key, `${key}Ratio`]);
    return { length: inUnit(length, 'mm') };
  };
  return {
    thickness: lengthOrRatio('thickness', 0.15),
    sacThickness: lengthOrRatio('sacThickness', 0.6, hasSacs),
    // Gong and Cai's media is 1.32 mm thick, and their adventitia 0.96 mm.
    mediaShare: reader.or('wall.mediaShare', written.mediaShare, 0.58),
    plaques: (written.plaques ?? []).map((plaque, i) => readPlaque(plaque, `wall.plaques[${i}]`, source, reader)),
  };
}
