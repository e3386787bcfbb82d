import { existsSync, mkdirSync, readFileSync, rmSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { parseCase, waveformFiles } from '../../app/model/case.ts';
import type { ExampleName } from '../../app/model/examples.ts';
import type { FsiMesh } from '../../app/model/fsi-mesh.ts';
import { PRIVATE_FOLDER, type JobResult } from '../../app/model/job.ts';
import { packageFile } from '../../app/model/package-root.ts';
import type { Volume } from '../../app/model/volume.ts';
import { writeFailure } from '../../app/model/write-failure.ts';
import { fileError } from '../formats/files.ts';
import { groupedMeshChunks } from '../formats/grouped-mesh.ts';
import { gmshChunks } from '../formats/plain-writers.ts';
import { writeScan } from '../formats/scan.ts';
import { encodeVtp } from '../formats/vtk-writer.ts';
import { withGroupNames } from '../meshing/fsi/group-names.ts';
import { writeDurably } from './durable-file.ts';

const angiogram = async (): Promise<{ volume: Volume }> => (await import('../imaging/phantom.ts')).syntheticAngiogram();

async function tube(): Promise<Uint8Array> {
  const { straightTube } = await import('../geometry/shapes.ts');
  return encodeVtp(straightTube({ start: [0, 0, 0], end: [0, 0, 4], radius: 1 }));
}

const kidney = async (): Promise<{ volume: Volume }> =>
  (await import('../imaging/kidney/phantom.ts')).syntheticKidneyScan();

/** In metres. */
async function fiveSpot(): Promise<string> {
  const { boxMesh } = await import('../fem/box-mesh.ts');
  const { facePatches, patches, ...cells } = boxMesh([250, 250, 20], [20, 20, 1]);
  const tagNames = Object.fromEntries(patches.map(({ name }, patch) => [patch + 1, name]));
  return [...gmshChunks({ ...cells, faceTags: facePatches.map((patch) => patch + 1), tagNames })].join('');
}

const meshText = (mesh: FsiMesh): string => [...groupedMeshChunks(withGroupNames(mesh))].join('');

/** A scan, or the contents of a surface's or a mesh's file. */
const SOURCES: Record<ExampleName, () => Promise<{ volume: Volume } | Uint8Array | string>> = {
  aneurysm: angiogram,
  'aneurysm-wall': angiogram,
  plaque: async () => (await import('../imaging/plaque-phantom.ts')).syntheticPlaqueScan(),
  kidney,
  'kidney-injection': kidney,
  'five-spot': fiveSpot,
  stenosis: async () => (await import('../imaging/stenosis-phantom.ts')).syntheticStenosisScan(),
  'compliant-tube': tube,
  'aneurysm-2d': async () => meshText((await import('../meshing/fsi/aneurysm-2d.ts')).aneurysm2dMesh()),
  'venous-valve': async () => meshText((await import('../meshing/fsi/venous-valve.ts')).venousValveMesh()),
  'aortic-aneurysm': async () =>
    meshText((await import('../meshing/fsi/aortic-aneurysm.ts')).aorticAneurysmMesh(false)),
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

/** Writes a bundled case, its synthetic source, and any waveform files that it names, which are bundled beside it. */
export async function writeExample(dir: string, name: ExampleName = 'aneurysm'): Promise<JobResult<'example'>> {
  const bundled = (file: string): Buffer => readFileSync(packageFile('assets', 'examples', file));
  const caseText = bundled(`synthetic-${name}.json`);
  const theCase = parseCase(JSON.parse(caseText.toString()));
  const [caseFile, scanFile] = [join(dir, 'case.json'), join(dir, theCase.source.path)];
  refuseToReplace(caseFile, caseText);
  const source = await SOURCES[name]();
  const scratchFile = join(dir, PRIVATE_FOLDER, `partial-${process.pid}.nii.gz`);
  const inputs = new Map(waveformFiles(theCase).map((file) => [join(dir, file), bundled(file)]));
  const isScan = typeof source === 'object' && 'volume' in source;
  inputs.set(scanFile, isScan ? await encodeScan(source.volume, scratchFile) : Buffer.from(source));
  for (const [path, content] of inputs) refuseToReplace(path, content);
  for (const [path, content] of inputs.set(caseFile, caseText))
    for (const copy of [path, copyOf(path)]) writeDurably(copy, [content]);
  return { caseFile, scanFile };
}
