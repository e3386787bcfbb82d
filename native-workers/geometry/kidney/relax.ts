// Trees settle like elastic rods under tension, which push one another apart and shun the capsule.
import { distance, norm, normalize, subtract, type Vec3 } from '../../../app/model/vec3.ts';
import { findSpacers, threadBeads, type Bead, type Spacer } from './beads.ts';
import { coverOver, depthFor, gapBeside, isHeld, tubeThrough, type Stretch } from './stretch.ts';
import type { TissueShape } from './tissue-shape.ts';

/** Where a layout is tightest, and the share of the wanted clearance that it lacks there. */
export interface Crowding {
  lack: number;
  place: Vec3;
}

/** An energy ½ · stiffness · |Σ weightᵢ xᵢ − rest|². */
interface Spring {
  beads: Bead[];
  weights: number[];
  stiffness: number;
  rest?: Vec3;
}

const ROUNDS = 6;
const STEPS = 160;
const STEPS_A_SEARCH = 40;
const MOMENTUM = 0.94;
/** In radii. */
const LONGEST_STEP = 0.06;
/** Bending stiffness over tension, in radii²; and the share of it that acts across a fork. */
const BENDING = 5;
const FORK_BENDING = 0.15;
/** A contact's stiffness, in tensions a radius. */
const CONTACT = 15;
/** The depth that a vessel should gain for each unit of length as it crosses the capsule. */
const STEEPNESS = 0.85;
const SHARPEST_BEND = 0.4;

/** Tension r² would give the tree of least volume. A lower power forks later, which shortens the thin, costly branches. */
const tension = (radius: number): number => radius ** 1.5;
const contactStiffness = (radius: number): number => CONTACT * Math.sqrt(radius);

/** `give` is how many radii a tip is drawn from its target by the tension. */
function springsOf(beads: Bead[], give: number): Spring[] {
  return beads.flatMap((bead) => {
    const { before, radius, stretch } = bead;
    if (!before || isHeld(stretch)) return [];
    const pull = tension(radius);
    const lengthTo = (end: Bead): number => Math.max(0.4 * radius, end.arc - end.before!.arc);
    const length = lengthTo(bead);
    const springs: Spring[] = [{ beads: [before, bead], weights: [-1, 1], stiffness: pull / length }];
    if (before.before) {
      const earlier = lengthTo(before);
      const share = before.stretch !== stretch && before.stretch.next.length > 1 ? FORK_BENDING : 1;
      springs.push({
        beads: [before.before, before, bead],
        weights: [1 / earlier, -1 / earlier - 1 / length, 1 / length],
        stiffness: (2 * share * BENDING * pull * radius ** 2) / (earlier + length),
      });
    }
    if (bead.isTip)
      springs.push({ beads: [bead], weights: [1], stiffness: pull / (give * radius), rest: stretch.target });
    return springs;
  });
}

function pullSpring({ beads, weights, stiffness, rest }: Spring): void {
  for (let axis = 0; axis < 3; axis++) {
    let strain = rest ? -rest[axis] : 0;
    for (let i = 0; i < beads.length; i++) strain += weights[i] * beads[i].center[axis];
    for (let i = 0; i < beads.length; i++) beads[i].force[axis] -= stiffness * weights[i] * strain;
  }
}

/** Returns the share of the gap that is lacking. */
function pushApart({ a, b, reach, gap }: Spacer): number {
  const [p, q] = [a.center, b.center];
  const apart = Math.sqrt((p[0] - q[0]) ** 2 + (p[1] - q[1]) ** 2 + (p[2] - q[2]) ** 2);
  if (apart >= reach) return 0;
  const push = (contactStiffness(Math.min(a.radius, b.radius)) * (reach - apart)) / (apart || 1);
  for (let axis = 0; axis < 3; axis++) {
    a.force[axis] += push * (p[axis] - q[axis]);
    b.force[axis] -= push * (p[axis] - q[axis]);
  }
  return (reach - apart) / gap;
}

const [inward, inwardBefore]: Vec3[] = [
  [0, 0, 0],
  [0, 0, 0],
];

/** Keeps a bead under cover or, where its vessel enters, on a steep course. Returns the share of either that is lacking. */
function pushInward(tissue: TissueShape, bead: Bead, isEntering: boolean): number {
  const { center, radius, bulk } = bead;
  const push = ({ force }: Bead, direction: Vec3, by: number): void => {
    for (let axis = 0; axis < 3; axis++) force[axis] += contactStiffness(radius) * by * direction[axis];
  };
  const depth = tissue.depth(center, inward);
  if (!isEntering) {
    const short = Math.max(0, bulk + coverOver(radius) - depth);
    push(bead, inward, short);
    return short / coverOver(radius);
  }
  // 1 while the wall cuts the capsule, and 0 once it is as far off as it should be.
  const nearness = Math.min(1, (depthFor(radius) - Math.abs(depth)) / coverOver(radius));
  if (nearness <= 0) return 0;
  const before = bead.before!;
  const length = distance(center, before.center);
  const short = nearness * Math.max(0, STEEPNESS * length - depth + tissue.depth(before.center, inwardBefore));
  push(bead, inward, short);
  push(before, inwardBefore, -short);
  return short / length;
}

/** By how much the bend before a bead is too sharp, as curvature × radius. At 1 the wall would fold. */
function kinkAt({ center, radius, stretch, before }: Bead): number {
  if (!before?.before || (before.stretch !== stretch && before.stretch.next.length > 1)) return 0;
  const [earlier, later] = [subtract(before.center, before.before.center), subtract(center, before.center)];
  return (2 * radius * distance(normalize(earlier), normalize(later))) / (norm(earlier) + norm(later)) - SHARPEST_BEND;
}

/** Heavy-ball descent on one threading of the trees. A bead's mass bounds the stiffness on it, which keeps steps stable. */
function settle(tissue: TissueShape, roots: Stretch[], give: number): Crowding {
  const strings = threadBeads(roots);
  const beads = [...new Set([...strings.values()].flat())];
  const bending = [...strings].filter(([stretch]) => !isHeld(stretch));
  const springs = springsOf(beads, give);
  const struts = bending.map(([{ shortest = 0 }, string]): Spacer => {
    const b = string[string.length - 1];
    return { a: string[0], b, reach: shortest, gap: Math.max(shortest, gapBeside(b.radius)) };
  });
  const masses = new Map(beads.map((bead) => [bead, 3 * contactStiffness(bead.radius)]));
  for (const { beads: held, weights, stiffness } of springs) {
    const total = weights.reduce((sum, weight) => sum + Math.abs(weight), 0);
    held.forEach((bead, i) => masses.set(bead, masses.get(bead)! + stiffness * Math.abs(weights[i]) * total));
  }
  const movers = bending.flatMap(([{ course }, string]) =>
    string.slice(1).map((bead) => ({
      bead,
      mass: masses.get(bead)!,
      velocity: [0, 0, 0],
      isEntering: course === 'entering' && bead !== string.at(-1),
    })),
  );

  let spacers: Spacer[] = [];
  for (let step = 0; ; step++) {
    if (step % STEPS_A_SEARCH === 0) spacers = [...struts, ...findSpacers(beads, 1.5)];
    const worst: Crowding = { lack: 0, place: beads[0].center };
    const note = (lack: number, { center }: Bead): void => {
      if (lack > worst.lack) Object.assign(worst, { lack, place: center });
    };
    for (const { force } of beads) force[0] = force[1] = force[2] = 0;
    for (const spring of springs) pullSpring(spring);
    for (const spacer of spacers) note(pushApart(spacer), spacer.b);
    for (const { bead, isEntering } of movers) note(pushInward(tissue, bead, isEntering), bead);
    if (step === STEPS) {
      for (const { bead } of movers) note(kinkAt(bead), bead);
      for (const [stretch, string] of bending)
        stretch.path = tubeThrough(
          string.map(({ center }) => center),
          string[1].radius,
        );
      return worst;
    }
    for (const { bead, mass, velocity } of movers) {
      const most = LONGEST_STEP * bead.radius;
      for (let axis = 0; axis < 3; axis++) {
        velocity[axis] = Math.max(-most, Math.min(most, MOMENTUM * velocity[axis] + bead.force[axis] / mass));
        bead.center[axis] += velocity[axis];
      }
    }
  }
}

/** Moves the stretches that bend, in place, until they are smooth and clear of each other and of the capsule. */
export function relax(tissue: TissueShape, roots: Stretch[], give: number): Crowding {
  for (let round = 1; round < ROUNDS; round++) settle(tissue, roots, give);
  return settle(tissue, roots, give);
}
