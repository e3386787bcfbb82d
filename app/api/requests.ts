import { zValidator } from '@hono/zod-validator';
import type { Env, MiddlewareHandler } from 'hono';
import { z } from 'zod';
import { documentSchema, point } from '../library/document.ts';
import { SOURCE_KINDS } from '../library/source-kind.ts';
import { InputError } from '../model/errors.ts';
import { EXAMPLE_NAMES } from '../model/examples.ts';
import { caseQuerySchema } from '../model/library-query.ts';
import { STOP_STAGES } from '../model/stages.ts';

/** Files that the user chose: where they are on this computer, or an upload of them. */
export const origin = z.union([z.strictObject({ path: z.string().min(1) }), z.strictObject({ upload: z.string() })]);

const newCase = z.strictObject({
  kind: z.enum(SOURCE_KINDS),
  origin,
  ...documentSchema.shape.source.pick({ units: true, frame: true, series: true, volume: true, spacing: true }).shape,
});

const line = z.string().trim().max(500);

const caseDetails = z
  .strictObject({
    name: line.min(1),
    patient: z
      .union([z.strictObject({ id: z.string() }), z.strictObject({ name: line, code: line.nullish() })])
      .nullable(),
    notes: z.string().max(100_000),
    tags: z.array(line.min(1)).max(100),
    inTrash: z.boolean(),
  })
  .partial();

function fromJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return text;
  }
}

export type Origin = z.output<typeof origin>;
export type NewCaseRequest = z.output<typeof newCase>;
export type SourceKind = NewCaseRequest['kind'];

export function refuseIfInvalid(result: { success: boolean; error?: z.core.$ZodError }): void {
  if (result.error) throw new InputError(`The request cannot be used.\n${z.prettifyError(result.error)}`);
}

const exampleChoice = z.strictObject({ name: z.enum(EXAMPLE_NAMES).optional() });
type ExampleChoice = z.output<typeof exampleChoice>;

/** The body may be empty whatever type the request states, which `zValidator` would refuse. */
const example: MiddlewareHandler<Env, string, { in: { json?: ExampleChoice }; out: { json: ExampleChoice } }> = async (
  c,
  next,
) => {
  const result = exampleChoice.safeParse(fromJson((await c.req.text()).trim() || '{}'));
  refuseIfInvalid(result);
  c.req.addValidatedData('json', result.data!);
  await next();
};

/** Middleware that checks, and gives the typed client, what each route takes. */
export const accepts = {
  example,
  pick: zValidator('json', z.strictObject({ kind: z.enum(['file', 'folder']) }), refuseIfInvalid),
  uploadedFile: zValidator('query', z.object({ name: z.string().min(1) }), refuseIfInvalid),
  caseInput: zValidator('query', z.object({ path: z.string().min(1) }), refuseIfInvalid),
  origin: zValidator('json', origin, refuseIfInvalid),
  newCase: zValidator('json', newCase, refuseIfInvalid),
  caseQuery: zValidator('json', caseQuerySchema, refuseIfInvalid),
  caseQueryInAddress: zValidator(
    'query',
    z.object({ query: z.string().transform(fromJson).pipe(caseQuerySchema) }),
    refuseIfInvalid,
  ),
  patientQuery: zValidator('json', caseQuerySchema.pick({ text: true, offset: true, limit: true }), refuseIfInvalid),
  caseDetails: zValidator('json', caseDetails, refuseIfInvalid),
  exportOptions: zValidator(
    'json',
    z.strictObject({ identified: z.boolean(), withoutScan: z.boolean() }).partial(),
    refuseIfInvalid,
  ),
  box: zValidator('json', z.strictObject({ box: z.tuple([point, point]) }), refuseIfInvalid),
  document: zValidator('json', documentSchema, refuseIfInvalid),
  newRun: zValidator('json', z.strictObject({ until: z.enum(STOP_STAGES).optional() }), refuseIfInvalid),
};
