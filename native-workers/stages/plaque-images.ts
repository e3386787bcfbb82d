import { basename } from 'node:path';
import type { Lumen } from '../../app/model/anatomy.ts';
import type { Plaque } from '../../app/model/case-wall-shape.ts';
import type { Case } from '../../app/model/case.ts';
import { InputError } from '../../app/model/errors.ts';
import type { ChosenScan } from '../../app/model/scan-listing.ts';
import type { Grid, Volume } from '../../app/model/volume.ts';
import { listLabels, readLabels } from '../formats/labels.ts';
import { openScan, readVoxels } from '../formats/scan.ts';
import { boundingBox } from '../geometry/measure.ts';
import type { IndexRange } from '../imaging/grid.ts';
import { cornersOf } from '../imaging/seeds.ts';
import { IMAGE_REACH } from '../meshing/wall/image-depths.ts';
import { plaqueField } from '../meshing/wall/plaque-depths.ts';
import { refusingAtAsync } from './case-file.ts';
import { rangeAround } from './scan-input.ts';

type PartOf = (grid: Grid) => IndexRange;

async function onlyLabel(path: string, scan?: ChosenScan): Promise<number> {
  const labels = (await listLabels(path, scan)).labels.map(({ label }) => label);
  if (labels.length === 1) return labels[0];
  throw new InputError(
    `${basename(path)} has the labels ${labels.slice(0, 20).join(', ')}. Say which is the plaque with "label".`,
  );
}

async function readMask(
  { labels: path, label: given }: Extract<Plaque, { labels: string }>,
  { source }: Case,
  partOf: PartOf,
): Promise<{ volume: Volume; warnings: string[] }> {
  const scan = source.kind === 'scan' ? { path: source.path, choice: source } : undefined;
  try {
    const label = given ?? (await onlyLabel(path, scan));
    const { volume, warnings } = await readLabels(
      { path, label },
      scan && (await openScan(scan.path, scan.choice)),
      partOf,
    );
    const values = new Uint8Array(volume.values.length).map((_, voxel) => Number(volume.values[voxel] === label));
    return { volume: { ...volume, values }, warnings };
  } catch (error) {
    throw error instanceof InputError ? new InputError(error.message.replace(/^segmentation\.labels?: /, '')) : error;
  }
}

/** The part around a lumen of each plaque's image, as `WallAnatomy` takes them. */
export async function readPlaqueImages(
  theCase: Case,
  { wall }: Lumen,
): Promise<{ images: (Volume | undefined)[]; warnings: string[] }> {
  const partOf: PartOf = (grid) => {
    const margin = Math.ceil(IMAGE_REACH.labels.end / Math.min(...grid.spacing)) + 1;
    const range = rangeAround(grid, cornersOf(...boundingBox(wall.points)), margin);
    if (range) return range;
    throw new InputError('the image lies nowhere near the lumen. Check the file, source.frame and source.units.');
  };
  const { source } = theCase;
  const images: (Volume | undefined)[] = [];
  const warnings: string[] = [];
  let values: Volume | undefined;
  for (const [index, plaque] of theCase.wall!.shape.plaques.entries()) {
    if ('labels' in plaque) {
      const field = `${plaqueField(index)}.labels`;
      const mask = await refusingAtAsync(field, () => readMask(plaque, theCase, partOf));
      images.push(mask.volume);
      warnings.push(...mask.warnings.map((warning) => `${field}: ${warning}`));
      continue;
    }
    if ('window' in plaque && !values && source.kind === 'scan') {
      const scan = await openScan(source.path, source);
      values = (await readVoxels(scan, { range: partOf(scan.layout.grid) })).volume;
    }
    images.push('window' in plaque ? values : undefined);
  }
  return { images, warnings };
}
