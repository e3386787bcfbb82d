import type { PerfusionSettings } from '../../app/model/case-perfusion.ts';
import type { Case } from '../../app/model/case.ts';
import { VESSEL_KINDS } from '../../app/model/kidney.ts';
import type { ReportProgress } from '../../app/model/progress.ts';
import type { Grid, Volume } from '../../app/model/volume.ts';
import { listLabels, readLabels } from '../formats/labels.ts';
import { openScan, readVoxels, type OpenScan } from '../formats/scan.ts';
import type { KidneyImages } from '../geometry/scan-kidneys.ts';
import type { IndexRange } from '../imaging/grid.ts';
import { KIDNEY_REACH, labelAt } from '../imaging/kidney/find-kidney.ts';
import { boxAround } from '../imaging/kidney/occupancy.ts';
import { holdsHounsfieldUnits, partToRead } from './scan-input.ts';

/** Undefined for the whole grid, which a kidney that is given only by its label needs. */
function partFor(grid: Grid, { kidneys, segmentation }: PerfusionSettings): IndexRange | undefined {
  if (kidneys.some(({ seeds }) => seeds.length === 0)) return undefined;
  const vessels = kidneys.flatMap((kidney) => VESSEL_KINDS.map((kind) => kidney[kind].seeding));
  const seeds = [...kidneys.flatMap((kidney) => kidney.seeds), ...segmentation.seeds];
  const others = [...segmentation.exclude, ...vessels.flatMap((vessel) => [...vessel.seeds, ...vessel.exclude])];
  const box = boxAround([...boxAround(seeds, KIDNEY_REACH), ...vessels.flatMap((vessel) => vessel.box ?? [])], 0);
  return partToRead(grid, box, [...seeds, ...others]);
}

async function readLabelImages(
  { source, perfusion }: Case,
  path: string,
  scan: OpenScan,
  warnings: string[],
): Promise<Volume[]> {
  const { kidneys } = perfusion!;
  const read = (label: number): ReturnType<typeof readLabels> =>
    readLabels({ path, label }, scan, (grid) => partFor(grid, perfusion!));
  const images: Volume[] = [];
  const keep = (found: Awaited<ReturnType<typeof read>>): void => {
    images.push(found.volume);
    warnings.push(...found.warnings);
  };
  const named = kidneys.flatMap(({ label, artery, vein }) => [label, artery.seeding.label, vein.seeding.label]);
  for (const label of new Set(named))
    if (label !== undefined && !images.some(({ values }) => values.includes(label))) keep(await read(label));
  const points = kidneys.flatMap(({ label, seeds }) => (label === undefined ? [seeds[0]] : []));
  const isOn = (image: Volume): boolean => points.some((point) => labelAt(image, point) !== 0);
  if (points.every((point) => images.some((image) => labelAt(image, point) !== 0))) return images;
  const { labels } = await listLabels(path, { path: source.path, choice: source });
  // Only segments have names, and an image each.
  for (const { label } of labels.filter(({ name }, at) => at === 0 || name !== undefined)) {
    const found = await read(label);
    if (images.length === 0 || isOn(found.volume)) keep(found);
  }
  return images;
}

/** Reads as much of a perfusion study's scan and labels as its kidneys need. */
export async function readKidneyInput(
  theCase: Case,
  progress?: ReportProgress,
): Promise<{ scan: OpenScan; images: KidneyImages; warnings: string[] }> {
  const { source } = theCase;
  const perfusion = theCase.perfusion!;
  const { labels: path } = perfusion.segmentation;
  const scan = await openScan(source.path, source);
  const warnings: string[] = [];
  const labels = path === undefined ? [] : await readLabelImages(theCase, path, scan, warnings);
  const hasSeededVessel = perfusion.kidneys.some((kidney) =>
    VESSEL_KINDS.some((kind) => kidney[kind].seeding.seeds.length > 0 && kidney[kind].seeding.label === undefined),
  );
  const range = partFor(scan.layout.grid, perfusion);
  const read = path === undefined || hasSeededVessel ? await readVoxels(scan, { range, progress }) : undefined;
  const values = read && (range ? { ...read.volume, isCt: await holdsHounsfieldUnits(scan) } : read.volume);
  return { scan, images: { values, labels }, warnings: [...new Set([...(read ?? scan).warnings, ...warnings])] };
}
