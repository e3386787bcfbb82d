import { isUtf8 } from 'node:buffer';
import { existsSync } from 'node:fs';
import { basename, dirname, extname } from 'node:path';
import { waveformAdvice } from '../../app/model/case-flow.ts';
import { parseCase, type Case, type WaveformChoice } from '../../app/model/case.ts';
import type { Check } from '../../app/model/check.ts';
import { InputError } from '../../app/model/errors.ts';
import type { JobResult } from '../../app/model/job.ts';
import { fileError, isFolder, readInputFile } from '../formats/files.ts';
import { readTextFile } from '../formats/text.ts';
import type { WaveformQuantity } from '../formats/waveform-columns.ts';
import { readWaveform } from '../formats/waveform.ts';
import { holdsBloodAndSolid } from '../meshing/fsi/group-names.ts';
import { parseJsonText } from './json-text.ts';
import { resolveFrom, withPastedPathsMended } from './typed-paths.ts';

function rethrowAt(place: string, error: unknown): never {
  if (!(error instanceof InputError)) throw error;
  throw new InputError(error.message.replace(/^(?=\S)/gm, () => `${place}: `));
}

/** Runs `work`, and puts `place` before each of its refusals. */
export function refusingAt<Value>(place: string, work: () => Value): Value {
  try {
    return work();
  } catch (error) {
    return rethrowAt(place, error);
  }
}

export const refusingAtAsync = <Value>(place: string, work: () => Promise<Value>): Promise<Value> =>
  work().catch((error) => rethrowAt(place, error));

function checkWaveform(waveform: WaveformChoice | undefined, of?: WaveformQuantity): void {
  if (waveform?.kind !== 'file') return;
  if (!existsSync(waveform.path) && extname(waveform.path) === '') {
    const name = basename(waveform.path);
    throw new InputError(`"${name}" is neither a preset nor a file. ${waveformAdvice(name)}`);
  }
  readWaveform(waveform.path, of);
}

function checkFiles({ source, segmentation, perfusion, inlets, wall }: Case): void {
  refusingAt(`source.${source.kind}`, () => isFolder(source.path));
  const labels = segmentation?.labels?.path ?? perfusion?.segmentation.labels;
  if (labels) refusingAt('segmentation.labels', () => isFolder(labels));
  inlets.forEach(({ waveform }, entry) => refusingAt(`inlets[${entry}].waveform`, () => checkWaveform(waveform)));
  refusingAt('wall.waveform', () => checkWaveform(wall?.dynamics?.waveform, 'pressure'));
  wall?.shape.plaques.forEach((plaque, entry) =>
    refusingAt(`wall.plaques[${entry}].labels`, () => 'labels' in plaque && isFolder(plaque.labels)),
  );
}

function readCaseJson(path: string): unknown {
  const text = readTextFile(path, 'jsonBytes');
  if (!/^\s*[{/]/.test(text)) throw fileError(path, 'this is not a case file. Give a JSON file that starts with "{".');
  return refusingAt(path, () => parseJsonText(withPastedPathsMended(text)));
}

/** A file in a legacy code page does not say which one. */
export function encodingChecks(path: string): Check[] {
  const bytes = readInputFile(path);
  if (isUtf8(bytes) || bytes.includes(0)) return [];
  const message =
    'The case file is not Unicode and was read as Windows-1252. If its name looks wrong, save it as UTF-8.';
  return [{ name: 'case-encoding', level: 'warning', message }];
}

/** A refusal that quotes garbled text says why it is garbled. */
function refusingInCase<Value>(path: string, work: () => Value): Value {
  return refusingAt(path, () => {
    try {
      return work();
    } catch (error) {
      const isGarbled = error instanceof InputError && /[\u0080-\u024f]/.test(error.message);
      if (!isGarbled || encodingChecks(path).length === 0) throw error;
      throw new InputError(
        `${error.message}\nthe file is not Unicode, so its letters may be misread. Save it as UTF-8.`,
      );
    }
  });
}

const holdsSolid = (mesh: string): boolean =>
  refusingAt('source.mesh', () => !isFolder(mesh) && holdsBloodAndSolid(mesh));

/** A case with absolute paths, all of which exist. */
export function readCaseFile(path: string): Case {
  const json = readCaseJson(path);
  return refusingInCase(path, () => {
    const theCase = parseCase(json, (given) => resolveFrom(dirname(path), given), holdsSolid);
    checkFiles(theCase);
    return theCase;
  });
}

/** A checked case as it is written, for the library to keep. The files that it names are not opened. */
export function readWrittenCase(path: string): JobResult<'readCase'> {
  const json = readCaseJson(path);
  const paths = new Map<string, string>();
  const note = (given: string): string => paths.set(given, resolveFrom(dirname(path), given)).get(given)!;
  const { name } = refusingInCase(path, () => parseCase(json, note));
  return { json, name, paths: [...paths] };
}
