import type { VesselSeeding } from '../../app/model/case-kidneys.ts';
import type { KidneySegmentation } from '../../app/model/case-perfusion.ts';
import type { Check } from '../../app/model/check.ts';
import { InputError } from '../../app/model/errors.ts';
import type { ScannedKidney, VesselKind } from '../../app/model/kidney.ts';
import type { ReportProgress } from '../../app/model/progress.ts';
import { distance, type Vec3 } from '../../app/model/vec3.ts';
import type { Segmentation, Volume } from '../../app/model/volume.ts';
import { voxelPoint } from '../imaging/grid.ts';
import {
  findKidney,
  kidneyOfLabel,
  labelAt,
  type FoundKidney,
  type KidneyPlan,
} from '../imaging/kidney/find-kidney.ts';
import { checkKidney } from '../imaging/kidney/kidney-checks.ts';
import type { Seed } from '../imaging/kidney/kidney-seeds.ts';
import { fieldOf, valueAt, voxelsAbove, type Occupancy } from '../imaging/kidney/occupancy.ts';
import { findRenalVessels } from '../imaging/kidney/renal-vessels.ts';
import { limitsOf } from '../imaging/region.ts';
import { indexOfLeast } from './medial-graph.ts';
import { organSurface } from './organ-surface.ts';

export interface KidneyImages {
  /** The scan's values, unless labels make them needless. */
  values?: Volume;
  /** The label map, or an image for each segment that is needed of a DICOM segmentation. Empty with no labels. */
  labels: Volume[];
}

/** All that a case says of where its kidneys and their vessels are. */
export interface KidneySeeding extends Omit<KidneySegmentation, 'labels'> {
  kidneys: ({ seeds: Vec3[]; label?: number } & Record<VesselKind, VesselSeeding>)[];
}

export interface ScannedKidneys {
  kidneys: ScannedKidney[];
  /** What each surface encloses. */
  tissues: Segmentation[];
  checks: Check[];
}

/** Two that share more of either than this are one kidney. */
const MOST_OVERLAP = 0.2;

/** A kidney's own points, and those of `segmentation.seeds` that are nearest to it. */
function seedsOf({ kidneys, seeds }: KidneySeeding, index: number): Seed[] {
  const own = kidneys[index].seeds;
  const ownerOf = (point: Vec3): number =>
    Math.max(
      0,
      indexOfLeast(kidneys, ({ seeds: [first] }) => (first ? distance(first, point) : Infinity)),
    );
  return [
    ...own.map((at, n) => ({ at, field: `kidneys[${index}].${n === 0 ? 'at' : 'seeds'}` })),
    ...seeds
      .filter((at) => ownerOf(at) === index && !own.some((other) => distance(at, other) === 0))
      .map((at) => ({ at, field: 'segmentation.seeds' })),
  ];
}

const imageWith = (labels: Volume[], label: number): Volume =>
  labels.find(({ values }) => values.includes(label)) ?? labels[0];

function fromLabels(labels: Volume[], given: number | undefined, plan: KidneyPlan, field: string): FoundKidney {
  const label = given ?? Math.max(...labels.map((image) => labelAt(image, plan.seeds[0].at)));
  try {
    return kidneyOfLabel(imageWith(labels, label), label, plan);
  } catch (error) {
    throw error instanceof InputError
      ? new InputError(error.message.replace(/^segmentation\.label:/, `${field}.label:`))
      : error;
  }
}

function shareWithin(one: Occupancy, other: Occupancy): number {
  const voxels = voxelsAbove(one);
  return voxels.filter((voxel) => valueAt(other, voxelPoint(one, voxel)) > 0.5).length / voxels.length;
}

/** What a scan, or its labels, show of each kidney. */
export function scanKidneys(
  { values, labels }: KidneyImages,
  seeding: KidneySeeding,
  progress: ReportProgress,
): ScannedKidneys {
  const { exclude, window, box } = seeding;
  const result: ScannedKidneys = { kidneys: [], tissues: [], checks: [] };
  const solids: Occupancy[] = [];
  for (const [index, kidney] of seeding.kidneys.entries()) {
    const field = `kidneys[${index}]`;
    progress(index / seeding.kidneys.length, `Outlining kidney ${index + 1}`);
    const plan = { seeds: seedsOf(seeding, index), exclude, window, box };
    const found = labels.length > 0 ? fromLabels(labels, kidney.label, plan, field) : findKidney(values!, plan);
    const organ = organSurface(found.occupancy);
    if (!organ)
      throw new InputError(
        `${field}: what was found there is too thin for a kidney, or is a ring. Check the point or the label.`,
      );
    const { surface, solid } = organ;
    const twin = solids.findIndex(
      (other) => Math.max(shareWithin(solid, other), shareWithin(other, solid)) > MOST_OVERLAP,
    );
    if (twin >= 0)
      throw new InputError(
        `${field}: this is the same kidney as kidneys[${twin}]. Give each kidney one entry, with any further points in its "seeds".`,
      );
    solids.push(solid);

    progress((index + 0.5) / seeding.kidneys.length);
    const source = { scan: values, labelled: (label: number): Volume => imageWith(labels, label) };
    const { checks: vesselChecks, ...vessels } = findRenalVessels(source, solid, kidney, field);
    const image = labels[0] ?? values!;
    const checks = [...checkKidney(solid, found, plan, limitsOf(image, box)), ...vesselChecks];
    result.kidneys.push({ surface, ...vessels });
    result.tissues.push({ field: fieldOf(solid), limits: [], scanSpacing: image.spacing });
    result.checks.push(...checks.map((check) => ({ ...check, message: `Kidney ${index + 1}: ${check.message}` })));
  }
  return result;
}
