import type { z } from 'zod';
import { number, point, quantity, section } from './case-fields.ts';
import { exactlyOne, type CaseReader } from './case-reader.ts';
import { inUnit } from './units.ts';
import type { Vec3 } from './vec3.ts';

export const hyperaemiaSchema = section({
  flowFactor: number('from 1 to 10', (factor) => factor >= 1 && factor <= 10),
});

export const repairSchema = section({
  stenosis: point.optional(),
  aneurysm: point.optional(),
  diameter: quantity('length').optional(),
});

/** A virtual repair of the stenosis or the aneurysm at a point. */
export interface Repair {
  kind: 'stenosis' | 'aneurysm';
  at: Vec3;
  /** Of the restored vessel (mm); the reference diameter if absent. */
  diameter?: number;
}

export const readRepairs = (written: z.output<typeof repairSchema>[] = [], reader: CaseReader): Repair[] =>
  written.map((repair, index) => {
    const kind = exactlyOne(`repairs[${index}]`, repair, ['stenosis', 'aneurysm']);
    return { kind, at: reader.place(repair[kind]!), diameter: repair.diameter && inUnit(repair.diameter, 'mm') };
  });
