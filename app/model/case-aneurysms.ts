import { z } from 'zod';
import { direction, point, quantity, section } from './case-fields.ts';
import type { CaseReader } from './case-reader.ts';
import { quoted } from './quoted.ts';
import { inUnit } from './units.ts';
import type { Vec3 } from './vec3.ts';

export const aneurysmSchema = section({
  at: point,
  neck: section({
    at: point.optional(),
    normal: direction.optional(),
    shift: quantity('length', 'any').optional(),
  }).optional(),
});

export const LOW_SHEAR_RULES = {
  'parent-deviation': 'below the parent’s mean less one standard deviation',
  'parent-tenth': 'below 10 % of the parent’s mean',
};

/** A rule's name, or a fixed level in Pa. */
export type LowShearRule = keyof typeof LOW_SHEAR_RULES | number;

const lowShear = z.unknown().transform((input, context): LowShearRule => {
  if (typeof input === 'string' && Object.hasOwn(LOW_SHEAR_RULES, input)) return input as LowShearRule;
  const level = quantity('pressure').safeParse(input).data;
  if (level !== undefined) return level;
  const message = `${quoted(input)} cannot be used. Give "parent-deviation", "parent-tenth" or a level such as "0.4 Pa".`;
  context.issues.push({ code: 'custom', message, input });
  return z.NEVER;
});

export const indicesSchema = section({
  lowShear: lowShear.optional(),
  aorticPressure: quantity('pressure').optional(),
});

/** What is given replaces that part of the neck found. `shift` (mm) then moves the plane toward the dome. */
export interface NeckAdjustment {
  at?: Vec3;
  normal?: Vec3;
  shift?: number;
}

export interface MarkedAneurysm {
  at: Vec3;
  neck?: NeckAdjustment;
}

export const readAneurysms = (written: z.output<typeof aneurysmSchema>[] = [], reader: CaseReader): MarkedAneurysm[] =>
  written.map(({ at, neck }) => ({
    at: reader.place(at),
    ...(neck && {
      neck: {
        at: neck.at && reader.place(neck.at),
        normal: neck.normal && reader.turn(neck.normal),
        shift: neck.shift && inUnit(neck.shift, 'mm'),
      },
    }),
  }));
