import { existsSync, mkdirSync, readFileSync, rmSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import type { ExampleName } from '../../app/model/examples.ts';
import { PRIVATE_FOLDER, type JobResult } from '../../app/model/job.ts';
import { packageFile } from '../../app/model/package-root.ts';
import type { Volume } from '../../app/model/volume.ts';
import { writeFailure } from '../../app/model/write-failure.ts';
import { fileError } from '../formats/files.ts';
import { writeScan } from '../formats/scan.ts';
import { writeDurably } from './durable-file.ts';

const angiogram = async (): Promise<{ volume: Volume }> => (await import('../imaging/phantom.ts')).syntheticAngiogram();

const SCANS: Record<ExampleName, typeof angiogram> = {
  aneurysm: angiogram,
  'aneurysm-wall': angiogram,
  plaque: async () => (await import('../imaging/plaque-phantom.ts')).syntheticPlaqueScan(),
  kidney: async () => (await import('../imaging/kidney/phantom.ts')).syntheticKidneyScan(),
  stenosis: async () => (await import('../imaging/stenosis-phantom.ts')).syntheticStenosisScan(),
};

/** A copy of each file is kept, so that one from another version can be told from one that the user has changed. */
const copyOf = (path: string): string => join(dirname(path), PRIVATE_FOLDER, `example-${basename(path)}`);

function refuseToReplace(path: string, content: Buffer): void {
  if (!existsSync(path)) return;
  const present = readFileSync(path);
  if (present.equals(content) || (existsSync(copyOf(path)) && present.equals(readFileSync(copyOf(path))))) return;
  throw fileError(
    path,
    'the example would replace this file, which differs from it. Move it, or choose another folder.',
  );
}

/** The scan writer takes a path, and the format from its ending. */
async function encodeScan(volume: Volume, scratchFile: string): Promise<Buffer> {
  try {
    mkdirSync(dirname(scratchFile), { recursive: true });
    await writeScan(scratchFile, volume);
    const bytes = readFileSync(scratchFile);
    rmSync(scratchFile);
    return bytes;
  } catch (error) {
    throw writeFailure(dirname(dirname(scratchFile)), error);
  }
}

/** Writes a bundled case and its synthetic scan. */
export async function writeExample(dir: string, name: ExampleName = 'aneurysm'): Promise<JobResult<'example'>> {
  const caseText = readFileSync(packageFile('assets', 'examples', `synthetic-${name}.json`));
  const caseFile = join(dir, 'case.json');
  const scanFile = join(dir, JSON.parse(caseText.toString()).source.scan);
  refuseToReplace(caseFile, caseText);
  const { volume } = await SCANS[name]();
  const scan = await encodeScan(volume, join(dir, PRIVATE_FOLDER, `partial-${process.pid}.nii.gz`));
  refuseToReplace(scanFile, scan);
  for (const path of [scanFile, copyOf(scanFile)]) writeDurably(path, [scan]);
  for (const path of [caseFile, copyOf(caseFile)]) writeDurably(path, [caseText]);
  return { caseFile, scanFile };
}
