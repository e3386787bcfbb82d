import { z } from 'zod';
import { choice, number, quantity, section } from './case-fields.ts';
import { quoted } from './quoted.ts';
import { inUnit } from './units.ts';

/** The edge lengths of the three meshes, finest first, as powers of the ratio. 0 is the case's own mesh. */
export const MESH_LEVELS = { coarser: [0, 1, 2], around: [-1, 0, 1], finer: [-2, -1, 0] };

/** A cause that is false is left out. */
export interface ErrorBarSettings {
  /** How far the wall is moved each way (mm). The source decides where absent. */
  wall?: number | false;
  /** The share by which the inflow is lowered and raised. */
  inflow: number | false;
  mesh: keyof typeof MESH_LEVELS | false;
  /** Of the edge lengths of one mesh and the next. */
  meshRatio: number;
}

export const DEFAULT_ERROR_BARS = { inflow: 0.25, mesh: 'coarser', meshRatio: 1.3 } satisfies ErrorBarSettings;

const share = z.unknown().transform((input, context): number => {
  const percent = typeof input === 'string' && /^\s*±?\s*(\d*\.?\d+)\s*%\s*$/.exec(input.normalize('NFKC'));
  const value = percent ? Number(percent[1]) / 100 : input;
  if (typeof value === 'number' && value > 0 && value < 1) return value;
  const message = `${quoted(input)} cannot be used. Give a share between 0 and 100 %, as "25 %" or 0.25, or false.`;
  context.issues.push({ code: 'custom', message, input });
  return z.NEVER;
});

/** True asks for the default, and false for none. Unlike a union, this keeps the schema's own refusals. */
const switchable = <Value>(schema: z.ZodType<Value>): z.ZodType<Value | boolean> =>
  z.unknown().transform((input, context) => {
    if (typeof input === 'boolean') return input;
    const { data, error } = schema.safeParse(input);
    for (const { path, message } of error?.issues ?? []) context.issues.push({ code: 'custom', path, message, input });
    return data ?? z.NEVER;
  });

export const errorBarsSchema = switchable(
  section({
    wall: switchable(quantity('length')).optional(),
    inflow: switchable(share).optional(),
    mesh: switchable(choice(Object.keys(MESH_LEVELS) as (keyof typeof MESH_LEVELS)[])).optional(),
    meshRatio: number('from 1.2 to 2', (ratio) => ratio >= 1.2 && ratio <= 2).optional(),
  }),
);

export function readErrorBars(written?: z.output<typeof errorBarsSchema>): ErrorBarSettings | undefined {
  if (!written) return undefined;
  const { wall = true, inflow = true, mesh = true, meshRatio } = written === true ? {} : written;
  return {
    wall: wall === true ? undefined : wall && inUnit(wall, 'mm'),
    inflow: inflow === true ? DEFAULT_ERROR_BARS.inflow : inflow,
    mesh: mesh === true ? DEFAULT_ERROR_BARS.mesh : mesh,
    meshRatio: meshRatio ?? DEFAULT_ERROR_BARS.meshRatio,
  };
}
