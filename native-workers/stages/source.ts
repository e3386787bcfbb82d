import type { Case } from '../../app/model/case.ts';
import type { Check } from '../../app/model/check.ts';
import type { EditSummary } from '../../app/model/segmentation-edit.ts';
import { readMesh } from '../formats/mesh.ts';
import { readSurface } from '../formats/surface.ts';
import { checkUnits } from '../geometry/units-check.ts';
import type { ResultFolder } from './result-folder.ts';
import { segmentationStage } from './segmentation.ts';
import { keyedByContent, partOf, type Artifact, type StageRunner } from './stage-runner.ts';
import { surfaceOfFile, surfaceOfMesh, surfaceOfScan, type BuiltSurface } from './surface.ts';

export interface Anatomy {
  surface: Artifact<BuiltSurface>;
  checks: Check[];
  modality?: string;
  window?: [number, number];
  edits?: EditSummary[];
  /** The mean side of a scan's voxel (mm). */
  voxelSize?: number;
}

async function anatomyOfScan(theCase: Case, runner: StageRunner, results: ResultFolder): Promise<Anatomy> {
  const { scan, images, warnings } = await runner.step('scan', async (progress) => {
    // Loading the image readers takes longer than reading a mesh does.
    const { values, labels, ...rest } = await (await import('./scan-input.ts')).readScanInput(theCase, progress);
    const image = keyedByContent(labels ?? values!);
    return { ...rest, images: { image, ...(labels && values && { scan: keyedByContent(values) }) } };
  });
  const segmented = await runner.run(segmentationStage, images);
  const { segmentation, window, edits } = segmented.value;
  await (await import('./lumen-export.ts')).exportLumen(results, segmentation, scan);
  const surface = await runner.run(surfaceOfScan, { segmentation: partOf(segmented, 'segmentation') });
  const scanChecks = warnings.map((message): Check => ({ name: 'scan', level: 'warning', message }));
  const checks = [...scanChecks, ...segmented.value.checks, ...surface.value.checks];
  const voxelSize = Math.cbrt(segmentation.scanSpacing.reduce((volume, side) => volume * side));
  return { surface, checks, modality: scan.identity.modality, window, edits, voxelSize };
}

/**
 * Takes any source as far as its lumen. The source is read on every run and keyed by what was read, so that a change
 * is seen in whichever of its files it lies.
 */
export async function buildAnatomy(theCase: Case, runner: StageRunner, results: ResultFolder): Promise<Anatomy> {
  const { source } = theCase;
  if (source.kind === 'scan') return anatomyOfScan(theCase, runner, results);
  const read = <Value>(reader: (path: string, placement: typeof source) => Promise<Value>): Promise<Artifact<Value>> =>
    runner.step('scan', async () => keyedByContent(await reader(source.path, source)));
  // An adopted mesh is keyed by content because listing another outlet reruns its stage but seldom changes it.
  const surface =
    source.kind === 'surface'
      ? await runner.run(surfaceOfFile, { surface: await read(readSurface) })
      : keyedByContent((await runner.run(surfaceOfMesh, { tagged: await read(readMesh) })).value);
  const units = checkUnits(surface.value.lumen, source.units, !('source.units' in theCase.defaults));
  return { surface, checks: [units, ...surface.value.checks] };
}
