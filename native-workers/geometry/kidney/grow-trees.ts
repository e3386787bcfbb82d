import { InputError } from '../../../app/model/errors.ts';
import { VESSEL_KINDS, type VesselKind } from '../../../app/model/kidney.ts';
import {
  addScaled,
  cross,
  describePoint,
  normalize,
  perpendicularPair,
  norm,
  scale,
  type Vec3,
} from '../../../app/model/vec3.ts';
import { arcLengths, resamplePath } from '../ball-path.ts';
import type { Ball } from '../medial-graph.ts';
import type { Hilum } from './hilum.ts';
import { principalAxes } from './point-sets.ts';
import { relax, type Crowding } from './relax.ts';
import { canSprout, isBuried, LEAD_IN, murrayRadius, sprout } from './sprout.ts';
import {
  depthFor,
  gapBeside,
  headingOf,
  isHeld,
  lastOf,
  leavesOf,
  straightStretch,
  TIP_ROOM,
  withAllAfter,
  type Stretch,
} from './stretch.ts';
import { placeTips, type TipDemand } from './tips.ts';
import type { TissueShape } from './tissue-shape.ts';
import { BEYOND_ROOT, placeTrunk } from './trunk.ts';

export interface TreePlan {
  /** What the scan shows. With none, a trunk is grown with this `radius`, and this `length` outside the kidney. */
  scanned?: Stretch;
  radius: number;
  length: number;
  /** 0 if the tree is not to be grown. */
  tips: number;
}

export interface Layout {
  trees: Record<VesselKind, Stretch>;
  crowding: Crowding;
  /** The branches' Σ length / radius, for each new tip. */
  cost: number;
}

/** Shares of the wanted clearance that may be lacking: in a good layout, and in one that can still be meshed. */
export const ROOMY = 0.25;
const TOLERABLE = 0.6;
/**
 * From one attempt to the next, the trunks `turn` about each other (degrees), the tips `give` way more, and a scanned end
 * needs more `room` to be grown on (both in radii).
 */
const ATTEMPTS = [
  { turn: 0, give: 1.5, room: 5 },
  { turn: 180, give: 2.25, room: 5 },
  { turn: 50, give: 3, room: 5 },
  { turn: 230, give: 3.75, room: 7 },
  { turn: 310, give: 4.5, room: 7 },
  { turn: 130, give: 5.25, room: 10 },
  { turn: 90, give: 6, room: 14 },
  { turn: 270, give: 6.75, room: 20 },
];
/** A layout that costs more than this is compared with others, up to so many attempts. */
const CHEAP = 15;
const ATTEMPTS_FOR_COST = 3;
/** No tip is aimed within this many radii of where a trunk forks. */
const TRUNK_ROOM = 4;

/** Balls that fill a tree, the flow extension at its root, and the straight way on from each scanned end. */
function spaceTakenBy(root: Stretch): Ball[] {
  const [{ center, radius }] = root.path;
  const onward = leavesOf(root).flatMap(({ mouth }) =>
    mouth ? straightStretch(mouth.center, mouth.normal, LEAD_IN * mouth.radius, mouth.radius) : [],
  );
  const extension = straightStretch(center, headingOf(root.path.toReversed()), BEYOND_ROOT * radius, radius);
  return [extension, ...withAllAfter(root), ...onward].flatMap(({ path, girth = 1 }) =>
    resamplePath(path, (width) => 0.5 * width).map((ball) => ({ center: ball.center, radius: girth * ball.radius })),
  );
}

/** The direction across the hilum from artery to vein. Unturned, it is the one that puts the vein in front, as in life. */
function sideways(tissue: TissueShape, { outward }: Hilum, degrees: number): Vec3 {
  const across = cross(principalAxes(tissue.samples.map(({ center }) => center))[0], outward);
  const front = norm(across) < 0.1 ? perpendicularPair(outward)[0] : scale(normalize(across), across[1] > 0 ? -1 : 1);
  const angle = (degrees * Math.PI) / 180;
  return addScaled(scale(front, Math.cos(angle)), cross(outward, front), Math.sin(angle));
}

function placeRoots(
  tissue: TissueShape,
  hilum: Hilum,
  plans: Record<VesselKind, TreePlan>,
  turn: number,
): Layout['trees'] | undefined {
  const roots = { artery: structuredClone(plans.artery.scanned), vein: structuredClone(plans.vein.scanned) };
  const side = sideways(tissue, hilum, turn);
  for (const kind of VESSEL_KINDS) {
    if (roots[kind]) continue;
    const { radius, length } = plans[kind];
    const aim = addScaled(hilum.point, side, (kind === 'vein' ? 1 : -1) * (radius + 0.6 * gapBeside(radius)));
    const others = Object.values(roots).flatMap((root) => (root ? spaceTakenBy(root) : []));
    roots[kind] = placeTrunk(tissue, { radius, length, aim, outward: hilum.outward }, others);
  }
  const { artery, vein } = roots;
  return artery && vein && { artery, vein };
}

/** Which of a tree's ends are grown on, and to how many tips. Every end that is not yet buried must be. */
function demandOf(
  tissue: TissueShape,
  root: Stretch,
  { tips }: TreePlan,
  room: number,
): TipDemand & { growing: Stretch[] } {
  const ends = leavesOf(root);
  const growing = ends.filter((end) =>
    tips > ends.length ? canSprout(tissue, end, room) : !(end.mouth && isBuried(tissue, end.mouth)),
  );
  const kept = ends.filter((end) => !growing.includes(end)).map(({ path }) => lastOf(path).center);
  return { growing, kept, count: growing.length > 0 ? Math.max(tips, ends.length) - kept.length : 0 };
}

/** Σ length / radius over the stretches that bend, with which the mesh grows. */
const meshCost = (root: Stretch): number =>
  withAllAfter(root).reduce(
    (sum, stretch) => sum + (isHeld(stretch) ? 0 : arcLengths(stretch.path).at(-1)! / stretch.path[0].radius),
    0,
  );

function layOut(
  tissue: TissueShape,
  trees: Layout['trees'],
  plans: Record<VesselKind, TreePlan>,
  { give, room }: (typeof ATTEMPTS)[number],
): Layout | undefined {
  const demands = {
    artery: demandOf(tissue, trees.artery, plans.artery, room),
    vein: demandOf(tissue, trees.vein, plans.vein, room),
  };
  const growing = VESSEL_KINDS.filter((kind) => demands[kind].count > 0);
  if (growing.length === 0) return { trees, crowding: { lack: 0, place: trees.artery.path[0].center }, cost: 0 };
  const ends = VESSEL_KINDS.flatMap((kind) => leavesOf(trees[kind]).map(({ path }) => lastOf(path)));
  const tipRadii = growing.map((kind) => {
    const flow = demands[kind].growing.reduce((sum, { path }) => sum + lastOf(path).radius ** 3, 0);
    return murrayRadius(Math.cbrt(flow), 1 / demands[kind].count);
  });
  const barred = ends.map(({ center, radius }) => ({ center, radius: TRUNK_ROOM * radius }));
  const tips = placeTips(tissue, demands, depthFor(TIP_ROOM * Math.max(...tipRadii)), barred);
  if (!tips) return undefined;
  for (const kind of growing) sprout(tissue, demands[kind].growing, tips[kind]);
  const crowding = relax(tissue, [trees.artery, trees.vein], give);
  return {
    trees,
    crowding,
    cost: (meshCost(trees.artery) + meshCost(trees.vein)) / (demands.artery.count + demands.vein.count),
  };
}

const isBetter = (a: Layout, b: Layout): boolean =>
  (Math.max(ROOMY, a.crowding.lack) - Math.max(ROOMY, b.crowding.lack) || a.cost - b.cost) < 0;

/** Lays out both trees in a kidney. The same input gives the same trees. */
export function growTrees(tissue: TissueShape, hilum: Hilum, plans: Record<VesselKind, TreePlan>): Layout {
  let best: Layout | undefined;
  let hasEntered = false;
  for (const [index, attempt] of ATTEMPTS.entries()) {
    const trees = placeRoots(tissue, hilum, plans, attempt.turn);
    hasEntered ||= trees !== undefined;
    const layout = trees && layOut(tissue, trees, plans, attempt);
    if (layout && (!best || isBetter(layout, best))) best = layout;
    if (best && best.crowding.lack <= ROOMY && (best.cost <= CHEAP || index + 1 >= ATTEMPTS_FOR_COST)) break;
  }
  if (best && best.crowding.lack <= TOLERABLE) return best;
  const kidney = `The kidney (${(tissue.volume / 1000).toPrecision(3)} mL)`;
  if (!hasEntered) {
    throw new InputError(
      `${kidney} is too small or thin near its hilum, at ${describePoint(hilum.point)}, for the trunks to enter. Check its segmentation, move "hilum", or lower artery.diameter and vein.diameter.`,
    );
  }
  const wanted = VESSEL_KINDS.filter((kind) => plans[kind].tips > 0).map(
    (kind) => `${plans[kind].tips} tips of the ${kind}`,
  );
  const advice =
    plans.artery.scanned || plans.vein.scanned ? 'end the scanned vessels sooner with their "box"' : 'their "diameter"';
  throw new InputError(
    `${kidney} is too small or thin for ${wanted.join(' and ')}: the branches find no room at ${describePoint(best?.crowding.place ?? hilum.point)}. Check its segmentation, or lower the vessels' "tips", or ${advice}.`,
  );
}
