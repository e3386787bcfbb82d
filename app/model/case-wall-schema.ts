import { z } from 'zod';
import { choice, cuffReading, flag, number, quantity, section, text } from './case-fields.ts';
import { materialFields, materialSchema } from './case-materials.ts';
import { wallShapeFields } from './case-wall-shape.ts';

/** Chooses the schema by the value, so that a refusal speaks of the form that was meant. */
const either = <Value>(choose: (given: unknown) => z.ZodType<Value>): z.ZodType<Value> =>
  z.unknown().transform((given, context) => {
    const { data, error } = choose(given).safeParse(given);
    for (const { message, path } of error?.issues ?? [])
      context.issues.push({ code: 'custom', message, path, input: given });
    return data as Value;
  });

export type Cuff = z.output<typeof cuffReading>;

const pressure = either<number | Cuff | 'flow'>((given) => {
  if (given === 'flow') return z.literal('flow');
  return typeof given === 'object' || /^\s*[\d.]+\s*\/\s*\d/.test(String(given))
    ? cuffReading
    : quantity('pressure', 'any');
});

export const wallMechanicsSchema = section({
  ...materialFields,
  ...wallShapeFields,
  media: materialSchema.optional(),
  adventitia: materialSchema.optional(),
  lipid: materialSchema.optional(),
  calcification: materialSchema.optional(),
  clot: materialSchema.optional(),
  density: quantity('density').optional(),
  pressure: pressure.optional(),
  load: choice(['follower', 'fixed']).optional(),
  prestress: either<boolean | number>((given) => (typeof given === 'boolean' ? flag : quantity('pressure'))).optional(),
  ends: choice(['axial', 'clamped']).optional(),
  support: quantity('support stiffness', 'not negative').optional(),
  dynamic: flag.optional(),
  waveform: text.optional(),
  period: quantity('time').optional(),
  scheme: choice(['bdf2', 'bdf3', 'newmark']).optional(),
  viscoelastic: section({
    order: number('from 0, which is elastic, to 1', (order) => order >= 0 && order <= 1).optional(),
    strainTime: quantity('time').optional(),
    stressTime: quantity('time').optional(),
    method: choice(['fast', 'grunwald-letnikov']).optional(),
  }).optional(),
  nonlinearSolver: choice(['nepin', 'two-level-nepin', 'newton']).optional(),
});

export type WrittenWall = z.output<typeof wallMechanicsSchema>;
