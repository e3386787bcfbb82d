import { realpathSync } from 'node:fs';
import { resolve } from 'node:path';
import type { Image } from 'itk-wasm';
import { dot, scale } from '../../app/model/vec3.ts';
import type { Grid, Volume, Voxels } from '../../app/model/volume.ts';
import { voxelCount } from '../imaging/grid.ts';
import { damagedFile, fileError } from './files.ts';
import { askForSpacing } from './given-spacing.ts';
import { checkMetaImage, checkNrrd, notGreyScale, type HeaderFindings, type ImageShape } from './image-headers.ts';
import { callItk, gridOf, imageOf, voxelsOf } from './itk.ts';
import { checkNifti } from './nifti-header.ts';
import { rescaled, sumOf } from './raw-values.ts';
import { readRuns, requireRoom, type VoxelRun } from './raw-voxels.ts';
import { gridProblem } from './scan-limits.ts';
import type { FoundSeries, Obstacle, RowRange, SliceSource } from './scan-types.ts';
import { layOutStack, slicesOf } from './slice-stack.ts';

export interface ImageFormat {
  name: string;
  ending: RegExp;
  checkHeader(path: string): HeaderFindings;
  reader: 'niftiReadImageNode' | 'nrrdReadImageNode' | 'metaReadImageNode';
}

export const IMAGE_FORMATS: ImageFormat[] = [
  { name: 'NIfTI', ending: /\.nii(\.gz)?$/i, checkHeader: checkNifti, reader: 'niftiReadImageNode' },
  { name: 'NRRD', ending: /\.(nrrd|nhdr)$/i, checkHeader: checkNrrd, reader: 'nrrdReadImageNode' },
  { name: 'MetaImage', ending: /\.mh[ad]$/i, checkHeader: checkMetaImage, reader: 'metaReadImageNode' },
];

async function decode(path: string, format: ImageFormat, informationOnly: boolean): Promise<Image> {
  const unreadable = (): Error =>
    fileError(
      path,
      `it cannot be read as ${format.name}: it is cut short or damaged, or its axes are sheared. Copy or export it again.`,
    );
  // itk-wasm sees only the file's own folder, so a link out of it would dangle; but it also goes by the ending.
  const target = realpathSync(path);
  const read = (await import('@itk-wasm/image-io'))[format.reader];
  const { couldRead, image } = await callItk(
    () => read(format.ending.test(target) ? target : resolve(path), { informationOnly }),
    unreadable,
  );
  if (!couldRead || !image || !(informationOnly || image.data)) throw unreadable();
  if (image.imageType.components !== 1) throw notGreyScale(path);
  return image;
}

function shapeOf(image: Image, millimetres = 1): ImageShape {
  const grid = gridOf(image);
  return {
    grid: { ...grid, spacing: scale(grid.spacing, millimetres), origin: scale(grid.origin, millimetres) },
    volumes: image.size.slice(3).reduce((product, length) => product * length, 1),
  };
}

/** Converters leave the slices of a scan with gantry tilt sheared. */
function stackOf(grid: Grid): Pick<SliceSource, 'stack' | 'layout'> | Obstacle {
  const { size, spacing } = grid;
  const [u, v, w] = grid.axes;
  if (size.includes(1)) return { problem: 'It holds a single slice. Give a 3D scan.' };
  const problem = gridProblem(grid);
  if (problem) return { problem };
  if (Math.abs(dot(u, v)) > 1e-3 || Math.hypot(dot(u, w), dot(v, w)) > 0.9) {
    return { problem: 'Its axes are not at right angles. Resample it to a rectangular grid.' };
  }
  const stack = slicesOf(grid);
  const isSheared = Math.max(Math.abs(dot(u, w)), Math.abs(dot(v, w))) >= 1e-4;
  const layout = isSheared ? layOutStack(stack) : { grid, gaps: [spacing[2]], tilt: 0, warnings: [] };
  const onceUpright = gridProblem(layout.grid);
  return onceUpright ? { problem: onceUpright } : { stack, layout };
}

export async function findImageFile(path: string, format: ImageFormat): Promise<FoundSeries> {
  const { raw, voxels, rescale, modality, warnings, ...header } = format.checkHeader(path);
  if (raw) requireRoom(raw, voxels);
  const image = header.shape && raw ? undefined : await decode(path, format, raw !== undefined);
  const { grid, volumes } = header.shape ?? shapeOf(image!, header.millimetres);
  const [width, height, depth] = grid.size;
  if (voxelCount(grid) * volumes !== voxels) throw damagedFile(path, 'its header gives two different sizes');

  async function* readStored(slices: number[], [top, bottom]: RowRange): AsyncGenerator<Voxels> {
    const runs = slices.map((slice): VoxelRun => [(slice * height + top) * width, (bottom - top + 1) * width]);
    if (raw) return yield* readRuns(raw, runs, voxels);
    const all = voxelsOf(image!);
    for (const [first, count] of runs) yield all.subarray(first, first + count);
  }
  const identity = { modality };
  return {
    identity,
    storedSize: grid.size,
    volumes: Array.from({ length: volumes }, (_, at) => (volumes > 1 ? `time point or echo ${at + 1}` : '')),
    warnings,
    sum: () => sumOf(readStored([...Array(depth * volumes).keys()], [0, height - 1])),
    open(volume, given) {
      if (header.unknownSpacing && !given) {
        return {
          problem: `Its voxel size is unknown (${header.unknownSpacing}). ${askForSpacing}`,
          needsSpacing: true,
        };
      }
      const placed = stackOf(header.unknownSpacing ? { ...grid, spacing: given! } : grid);
      if ('problem' in placed) return placed;
      async function* readSlices(slices: number[], rows: RowRange): AsyncGenerator<Voxels> {
        const inFile = slices.map((slice) => volume * depth + slice);
        const isRescaled = rescale && rescale.join() !== '1,0';
        for await (const stored of readStored(inFile, rows)) yield isRescaled ? rescaled(stored, rescale) : stored;
      }
      return { ...placed, identity, readSlices, warnings: [...warnings, ...placed.layout.warnings] };
    },
  };
}

/** The ending of `path` picks the format: .nii, .nii.gz, .nrrd or .mha. */
export async function writeImageFile(path: string, volume: Volume): Promise<void> {
  if (!/\.(nii|nii\.gz|nrrd|mha)$/.test(path))
    throw fileError(path, 'a scan is written as .nii, .nii.gz, .nrrd or .mha. Use one of these endings.');
  const { writeImageNode } = await import('@itk-wasm/image-io');
  await callItk(
    () => writeImageNode(imageOf(volume), resolve(path), { useCompression: true }),
    () => fileError(path, 'it cannot be written. Check that its folder exists and has room.'),
  );
}
