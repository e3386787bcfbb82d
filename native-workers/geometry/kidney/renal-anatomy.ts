import type { VesselGrowth } from '../../../app/model/case-kidneys.ts';
import { InputError } from '../../../app/model/errors.ts';
import {
  VESSEL_KINDS,
  type RenalAnatomy,
  type RenalVessel,
  type ScannedKidney,
  type VesselKind,
} from '../../../app/model/kidney.ts';
import type { ReportProgress } from '../../../app/model/progress.ts';
import type { Vec3 } from '../../../app/model/vec3.ts';
import { clamp } from '../../imaging/statistics.ts';
import { growTrees, type TreePlan } from './grow-trees.ts';
import { findHilum } from './hilum.ts';
import { centerlinesOf, limbOf } from './limbs.ts';
import { crowdingChecks, describeGrowth, requireApart, requireUncrossed, tipCountChecks } from './renal-checks.ts';
import { lumenOfTree, wallOf } from './renal-wall.ts';
import { scannedVessel, type ScannedVessel } from './scanned-vessel.ts';
import { THINNEST } from './sprout.ts';
import { narrowTrunk, STENOSIS_LENGTH } from './stenosis.ts';
import { withAllAfter, type Stretch } from './stretch.ts';
import { TissueShape } from './tissue-shape.ts';

export interface RenalPlan extends Record<VesselKind, VesselGrowth> {
  hilum?: Vec3;
}

const DEFAULT_TIPS = 8;
/** The trunks of a typical kidney: the diameter in mm, and the length outside in diameters. */
const TRUNKS = { artery: { diameter: 5, length: 7 }, vein: { diameter: 7, length: 4 } };
/** In mm. */
const SHORTEST_TRUNK = 26;
const LONGEST_STENOSIS = 60;
/** With flow in proportion to volume, Murray's law scales a trunk like its kidney. It does so within these bounds. */
const TRUNK_SCALES = [0.6, 1.3] as const;

const perVessel = <Value>(value: (kind: VesselKind) => Value): Record<VesselKind, Value> => ({
  artery: value('artery'),
  vein: value('vein'),
});

function planTree(kind: VesselKind, growth: VesselGrowth, tissue: TissueShape, scanned?: ScannedVessel): TreePlan {
  const {
    diameter = TRUNKS[kind].diameter * clamp(tissue.scale, ...TRUNK_SCALES),
    tips = DEFAULT_TIPS,
    stenosis,
  } = growth;
  if (diameter < 2 * THINNEST)
    throw new InputError(`${kind}.diameter is ${diameter} mm, too thin to grow. Give ${2 * THINNEST} mm or more.`);
  const narrowed = stenosis?.length ?? 0;
  if (narrowed > LONGEST_STENOSIS) {
    throw new InputError(
      `${kind}.stenosis.length is ${narrowed} mm, longer than a renal artery. Give ${LONGEST_STENOSIS} mm or less.`,
    );
  }
  const length =
    Math.max(SHORTEST_TRUNK, TRUNKS[kind].length * diameter) + Math.max(0, narrowed - STENOSIS_LENGTH * diameter);
  return { scanned: scanned?.tree, radius: diameter / 2, length, tips: growth.grow || !scanned ? tips : 0 };
}

function finishVessel(
  kind: VesselKind,
  tree: Stretch,
  { stenosis }: VesselGrowth,
  scanned?: ScannedVessel,
): { vessel: RenalVessel; assumptions: string[] } {
  const healthy = limbOf(tree, kind);
  const whole = wallOf(healthy, scanned?.wall);
  if (scanned && whole !== scanned.wall) requireUncrossed(kind, whole);
  const narrowed = stenosis && stenosis.degree > 0 ? narrowTrunk(healthy, whole, stenosis) : undefined;
  const { trunk, wall } = narrowed ?? { trunk: healthy, wall: whole };
  const lumen = lumenOfTree(trunk, wall);
  return {
    vessel: {
      lumen,
      centerlines: centerlinesOf(trunk, lumen),
      grown: withAllAfter(trunk).map(({ grown }) => grown.length > 0),
    },
    assumptions: narrowed ? [narrowed.assumption] : [],
  };
}

/** The artery and vein of a kidney: as far as the scan shows them, and grown into its shape from there. */
export function buildRenalAnatomy(kidney: ScannedKidney, plan: RenalPlan, progress: ReportProgress): RenalAnatomy {
  progress(0, 'Finding the hilum');
  const tissue = new TissueShape(kidney.surface);
  const scanned = perVessel((kind) => kidney[kind] && scannedVessel(kind, kidney[kind], tissue, plan[kind].grow));
  if (scanned.artery && scanned.vein) requireApart(scanned.artery.wall, scanned.vein.wall);
  const hilum = findHilum(tissue, plan.hilum, (scanned.artery ?? scanned.vein)?.entry);

  progress(0.3, 'Growing the vessels');
  const plans = perVessel((kind) => planTree(kind, plan[kind], tissue, scanned[kind]));
  const { trees, crowding } = growTrees(tissue, hilum, plans);

  progress(0.6, 'Making the vessels’ walls');
  const finished = perVessel((kind) => finishVessel(kind, trees[kind], plan[kind], scanned[kind]));
  const vessels = perVessel((kind) => finished[kind].vessel);
  const growth = describeGrowth(vessels, (kind) => scanned[kind] !== undefined);
  if ((scanned.artery ?? scanned.vein) && growth.checks.length > 0)
    requireApart(vessels.artery.lumen.wall, vessels.vein.lumen.wall);
  progress(1);
  return {
    surface: kidney.surface,
    hilum: plan.hilum ?? hilum.point,
    ...vessels,
    checks: [
      ...VESSEL_KINDS.flatMap((kind) => scanned[kind]?.checks ?? []),
      ...hilum.checks,
      ...crowdingChecks(crowding),
      ...VESSEL_KINDS.flatMap((kind) => tipCountChecks(kind, vessels[kind], plans[kind].tips, plan[kind].tips)),
      ...growth.checks,
    ],
    assumptions: [...growth.assumptions, ...VESSEL_KINDS.flatMap((kind) => finished[kind].assumptions)],
  };
}
