import type { z } from 'zod';
import { list, number, point, quantity, section, text } from './case-fields.ts';
import { exactlyOne, fieldError, type CaseReader } from './case-reader.ts';
import { inUnit } from './units.ts';
import type { Vec3 } from './vec3.ts';

export const regionSchema = section({
  paint: list(section({ at: point, radius: quantity('length') })).optional(),
  from: point.optional(),
  to: point.optional(),
  name: text.optional(),
});

export const wallSchema = section({
  region: regionSchema.optional(),
  slip: quantity('slip coefficient', 'not negative').optional(),
  slipRatio: number('above 0 and below 1', (ratio) => ratio > 0 && ratio < 1).optional(),
  penetration: quantity('slip coefficient').optional(),
  outerPressure: quantity('pressure', 'any').optional(),
});

/** The wall within some balls (mm), around the centerline between two points, or of a mesh's named face. */
export type WallRegion = { paint: { at: Vec3; radius: number }[] } | { from: Vec3; to: Vec3 } | { name: string };

/** C_τ u_τ + μ ∂u_τ/∂n = 0 and C_n u_n + μ ∂u_n/∂n = p − outerPressure (Zhang et al., 2025). */
export interface WallCondition {
  /** All of the wall if absent. */
  region?: WallRegion;
  /** C_τ. With neither this nor `slipRatio`, blood does not slip. */
  slip?: number;
  /** Wall speed over peak speed in a straight tube, which gives C_τ from the local radius. */
  slipRatio?: number;
  /** C_n. Without it, the wall does not leak. */
  penetration?: number;
  outerPressure: number;
}

export function readRegion(written: z.output<typeof regionSchema>, field: string, reader: CaseReader): WallRegion {
  const { paint, from, to, name } = written;
  if ((from === undefined) !== (to === undefined))
    throw fieldError(field, 'a stretch of vessel needs both "from" and "to". Give both.');
  exactlyOne(field, written, ['paint', 'from', 'name']);
  if (name !== undefined) return { name };
  if (!paint) return { from: reader.place(from!), to: reader.place(to!) };
  if (paint.length === 0) throw fieldError(`${field}.paint`, 'nothing is painted. Give a ball, or remove the region.');
  return { paint: paint.map(({ at, radius }) => ({ at: reader.place(at), radius: inUnit(radius, 'mm') })) };
}

/** Where regions overlap, a later entry replaces what it gives of an earlier one. */
export const readWalls = (written: z.output<typeof wallSchema>[] = [], reader: CaseReader): WallCondition[] =>
  written.map(({ region: where, slip, slipRatio, penetration, outerPressure }, index) => {
    const field = `walls[${index}]`;
    if (slip !== undefined && slipRatio !== undefined)
      throw fieldError(field, 'slip and slipRatio exclude each other. Give one of them.');
    if ((slip ?? slipRatio ?? penetration) === undefined)
      throw fieldError(field, 'this changes nothing. Give "slip", "slipRatio" or "penetration".');
    if (penetration === undefined && outerPressure !== undefined)
      throw fieldError(`${field}.outerPressure`, 'this goes with "penetration". Add that, or remove it.');
    return {
      region: where && readRegion(where, `${field}.region`, reader),
      slip,
      slipRatio,
      penetration,
      outerPressure: penetration ? reader.quantityOr(`${field}.outerPressure`, outerPressure, '0 Pa', 'pressure') : 0,
    };
  });
