import { addScaled, distance, dot, normalize, perpendicularPair, scale, type Vec3 } from '../../../app/model/vec3.ts';
import { areaVector, triangleCenter } from '../measure.ts';
import type { Ball } from '../medial-graph.ts';
import { depthFor, gapBeside, straightStretch, type Stretch } from './stretch.ts';
import type { TissueShape } from './tissue-shape.ts';

export interface TrunkPlan {
  radius: number;
  /** Its least length outside the kidney. */
  length: number;
  /** Where it should cross the capsule, and the direction from there to its root. */
  aim: Vec3;
  outward: Vec3;
}

/** Lengths are mm in a typical kidney: how far from its aim a trunk may enter, and what a radian of tilt counts for. */
const FARTHEST = 35;
const TILT_COST = 12;
/** Near the capsule, the axis gains at least this much depth for each unit of length. */
const STEEPNESS = 0.72;
/** All round, the wall meets the capsule within 50° of its normal. */
const RIM_COSINE = Math.cos((50 * Math.PI) / 180);
/** The way is kept clear this many radii beyond the root, for a flow extension. */
export const BEYOND_ROOT = 8;
/** The root lies this far from the kidney (mm in a typical one), which takes it out of a deep sinus. */
const ROOT_DISTANCE = 16;

function crossesSteeply({ capsule }: TissueShape, gate: Vec3, inward: Vec3, radius: number): boolean {
  const [u, v] = perpendicularPair(inward);
  const start = addScaled(gate, inward, -2 * radius);
  return Array.from({ length: 12 }, (_, k) => (k * Math.PI) / 6).every((angle) => {
    const onWall = addScaled(addScaled(start, u, 1.25 * radius * Math.cos(angle)), v, 1.25 * radius * Math.sin(angle));
    const hit = capsule.castRay(onWall, inward, 4 * radius);
    return hit !== undefined && -dot(normalize(areaVector(capsule.surface, hit.triangle)), inward) > RIM_COSINE;
  });
}

function trunkThrough(
  tissue: TissueShape,
  gate: Vec3,
  inward: Vec3,
  { radius, length }: TrunkPlan,
  others: Ball[],
): Stretch | undefined {
  const wanted = depthFor(radius);
  const at = (along: number): Vec3 => addScaled(gate, inward, along);
  const isClear = (along: number): boolean => {
    const point = at(along);
    return (
      others.every(
        (other) => distance(other.center, point) > radius + other.radius + gapBeside(Math.min(radius, other.radius)),
      ) && Math.sign(along) * tissue.depth(point) >= Math.min(wanted, STEEPNESS * Math.abs(along))
    );
  };
  let inside = radius;
  for (; ; inside += 0.25 * radius) {
    if (!isClear(inside)) return undefined;
    if (tissue.depth(at(inside)) >= wanted) break;
  }
  // The first fork needs room too.
  if (tissue.depth(at(inside + radius)) < wanted || !crossesSteeply(tissue, gate, inward, radius)) return undefined;
  while (isClear(-length) && tissue.depth(at(-length)) > -ROOT_DISTANCE * tissue.scale) length += 0.5 * radius;
  for (let along = 0; along < length + BEYOND_ROOT * radius; along += 0.5 * radius)
    if (!isClear(-along)) return undefined;
  return straightStretch(at(-length), inward, length + inside, radius);
}

/** The straight trunk nearest to the plan that crosses the capsule once, steeply, and clear of `others`. */
export function placeTrunk(tissue: TissueShape, plan: TrunkPlan, others: Ball[]): Stretch | undefined {
  const { surface } = tissue.capsule;
  const near = tissue.capsule.within(plan.aim, FARTHEST * tissue.scale);
  const spots = Map.groupBy(near, (t) =>
    triangleCenter(surface, t)
      .map((x) => Math.round((2 * x) / plan.radius))
      .join(),
  );
  const candidates = [...spots.values()].flatMap(([triangle]) => {
    const gate = triangleCenter(surface, triangle);
    const normal = normalize(areaVector(surface, triangle));
    return [0, 0.3, 0.6, 1]
      .map((share) => normalize(addScaled(scale(plan.outward, 1 - share), normal, share)))
      .filter((outward) => dot(outward, normal) > STEEPNESS)
      .map((outward) => {
        const tilt = distance(outward, plan.outward) + 2 * (1 - dot(outward, normal));
        const cost = distance(gate, plan.aim) + TILT_COST * tissue.scale * tilt;
        return { gate, inward: scale(outward, -1), cost };
      });
  });
  for (const { gate, inward } of candidates.sort((a, b) => a.cost - b.cost)) {
    const trunk = trunkThrough(tissue, gate, inward, plan, others);
    if (trunk) return trunk;
  }
  return undefined;
}
