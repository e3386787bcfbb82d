import { randomBytes } from 'node:crypto';
import type { JobQueue } from '../../jobs/queue.ts';
import { InputError } from '../../model/errors.ts';
import type { CaseDocument } from '../document.ts';
import type { FoundSurface, PlainInputs } from './plain-inputs.ts';
import { Scrubber, withKnownFaces, type Whose } from './scrub.ts';

/** De-identifies the documents of one case, and writes the plain copies that they then name. */
export async function plainDocuments(
  whose: Whose,
  originals: CaseDocument[],
  inputs: PlainInputs,
  queue: JobQueue,
  surfaces?: FoundSurface[],
): Promise<{ documents: CaseDocument[]; warnings: string[]; scrubber: Scrubber }> {
  const name = `Case ${randomBytes(3).toString('hex').toUpperCase()}`;
  const rewritten = originals.map((original) => ({ ...inputs.rewrite(original, surfaces), name }));
  const { warnings, names } = await queue.submit('plainCopies', { copies: inputs.copies }).result;
  for (const map of inputs.labelMaps) warnings.push(...(await queue.submit('plainLabelMap', map).result));
  const scrubber = new Scrubber(whose, originals);
  const telling = names.find((face) => scrubber.namesThePatient(face));
  if (telling) {
    throw new InputError(
      `The mesh's part "${telling}" is named after the patient, and results keep such names. Rename it in the mesh, and open that.`,
    );
  }
  const wells = originals.flatMap(({ twoPhase }) => twoPhase?.wells ?? []);
  const well = wells.find((each) => scrubber.namesThePatient(each.name ?? ''));
  if (well)
    throw new InputError(
      `The well "${well.name}" is named after the patient, and results keep such names. Rename it in a duplicate of the case, and export that.`,
    );
  return { documents: rewritten.map((each) => withKnownFaces(each, names)), warnings, scrubber };
}
