import { existsSync, readdirSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { fileError } from '../formats/files.ts';

const LONGEST_PATH = 4096;
/** A key of the case file whose value is a path, up to the quote that ends it, even after a backslash. */
const PATH_VALUE = /("(?:scan|surface|mesh|labels|waveform)"\s*:\s*")([^"\n]{1,4096})(?="\s*(?:[,}]|\/[/*]))/g;

/**
 * A path pasted from Windows has single backslashes, and JSON would take "data\new\tube.stl" for a line break and a
 * tab. Each becomes a slash, which leaves lines and columns as they were.
 */
export const withPastedPathsMended = (json: string): string =>
  json.replace(PATH_VALUE, (whole, key: string, path: string) =>
    path.replace(/\\([\\/]|u[\da-f]{4})/gi, '').includes('\\') ? key + path.replaceAll('\\', '/') : whole,
  );

const folded = (name: string): string => name.normalize('NFC').toLowerCase();

function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder);
  } catch {
    return [];
  }
}

/** Windows and macOS overlook letter case, and macOS how accents are composed. So does this, if only one file fits. */
function asSpelledOnDisk(path: string): string {
  if (existsSync(path) || dirname(path) === path) return path;
  const [folder, name] = [asSpelledOnDisk(dirname(path)), basename(path)];
  const alike = namesIn(folder).filter((other) => folded(other) === folded(name));
  return join(folder, alike.length === 1 ? alike[0] : name);
}

/** A path typed on Windows is read with its backslashes as separators, unless a file has that very name. */
export function resolveFrom(folder: string, path: string): string {
  if (path.length > LONGEST_PATH) throw fileError(`${path.slice(0, 40)}…`, 'this is too long for a path. Correct it.');
  const literal = resolve(folder, path);
  if (existsSync(literal)) return literal;
  if (process.platform !== 'win32' && /^([a-z]:[\\/]|\\\\)/i.test(path)) {
    throw fileError(
      path,
      'this is a Windows drive or share, which this computer lacks. Give a path relative to the case file.',
    );
  }
  const slashed = resolve(folder, path.replaceAll('\\', '/'));
  const found = asSpelledOnDisk(slashed);
  return existsSync(found) ? found : slashed;
}
