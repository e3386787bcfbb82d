import { z } from 'zod';
import { InputError } from '../../model/errors.ts';
import { requireModestJson } from '../../model/limits.ts';
import { STOP_STAGES } from '../../model/stages.ts';
import { documentSchema } from '../document.ts';

export const ARCHIVE_FORMAT = 1;
export const MANIFEST_NAME = 'manifest.json';

/** Keys that it does not know are passed over, so a release may add some without a new format. */
const manifestSchema = z.object({
  format: z.literal(ARCHIVE_FORMAT),
  /** Of Hemodesk. */
  version: z.string(),
  deidentified: z.boolean(),
  patient: z.object({ name: z.string(), code: z.string().nullish() }).nullable(),
  notes: z.string(),
  tags: z.array(z.string()),
  /** Paths are within the archive, under `inputs/`. */
  case: documentSchema,
  /** Oldest first. The files of the nth are under `runs/n/`. */
  runs: z.array(
    z.object({
      case: documentSchema,
      until: z.enum(STOP_STAGES).nullable(),
      createdAt: z.iso.datetime(),
      finishedAt: z.iso.datetime(),
    }),
  ),
});

export type Manifest = z.output<typeof manifestSchema>;

export const runFolderName = (index: number): string => `runs/${index + 1}`;

export function parseManifest(text: string): Manifest {
  requireModestJson(text, MANIFEST_NAME);
  const json = JSON.parse(text);
  if (typeof json?.format === 'number' && json.format > ARCHIVE_FORMAT) {
    throw new InputError(
      `it has export format ${json.format}, and this Hemodesk knows formats up to ${ARCHIVE_FORMAT}. Update Hemodesk.`,
    );
  }
  const { data, error } = manifestSchema.safeParse(json);
  if (data) return data;
  const [{ path, message }] = error.issues;
  throw new InputError(`its ${MANIFEST_NAME} cannot be used (${path.join('.')}: ${message}). Export the case again.`);
}
