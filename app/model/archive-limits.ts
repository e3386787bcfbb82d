import { InputError } from './errors.ts';
import { requireWithin } from './limits.ts';

/** Scans and results pack some fivefold. Only an archive that unpacks to more than `FREE_BYTES` is held to this. */
const MOST_EXPANSION = 200;
const FREE_BYTES = 4e9;

interface ListedEntry {
  fileName: string;
  uncompressedSize: number;
}

/**
 * Gives the check for each entry in a zip archive's directory, so that the archive is refused before any is unpacked.
 * Whoever unpacks one must stop at the size that the directory states.
 */
export function zipLimits(zip: { entryCount: number; fileSize: number }, place?: string): (entry: ListedEntry) => void {
  requireWithin('entries', zip.entryCount, place);
  let unpacked = 0;
  return ({ fileName, uncompressedSize }) => {
    requireWithin('nesting', fileName.split('/').length, place);
    requireWithin('archiveBytes', (unpacked += uncompressedSize), place);
    if (unpacked <= Math.max(FREE_BYTES, MOST_EXPANSION * zip.fileSize)) return;
    throw new InputError(
      `${place === undefined ? '' : `${place}: `}it unpacks to over ${FREE_BYTES / 1e9} GB, where the limit is ` +
        `${MOST_EXPANSION} times an archive's own size. If you trust it, unpack it first.`,
    );
  };
}
