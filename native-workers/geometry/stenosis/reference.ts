import { clamp, quantile } from '../../imaging/statistics.ts';
import type { Vessel } from './vessels.ts';

/** In radii: how far from a throat its vessel may recover, and how much healthy vessel is measured beyond. */
const SEARCH = 30;
const HEALTHY_LENGTH = 12;
/** A throat this many radii from its vessel's origin, or from a cut end, may have no healthy part on that side. */
const NEAR_END = 5;
/** The share of a narrowing's depth that is regained at its shoulder. */
const RECOVERY = 0.85;
/** A vessel that does not widen by this ratio on both sides has only stepped down. */
const LEAST_WIDENING = 1.25;
/** With no healthy section on either side it must widen by this, which is more than a fork does. */
const BARE_WIDENING = 2;
/** A plateau is this many radii long, varies by less than this ratio, and is wider than the throat by the same. */
const [PLATEAU_LENGTH, PLATEAU_RATIO] = [5, 1.12];
/** A stretch is dilated if it is this much wider than the vessel beyond it suggests. */
const DILATED = 1.35;
/** The most that a healthy radius falls, and rises, over a unit of length. */
const STEEPEST_TAPER = 0.03;
const STEEPEST_FLARE = 0.01;
const ROUNDS = 4;

interface Level {
  along: number;
  width: number;
}

/** The width that a vessel would have, by the distance along it. */
export type Reference = (along: number) => number;

/** A slope that no healthy vessel has comes from a dilatation on the wider side, which is lowered. */
function lineThrough(before: Level, after: Level): Reference {
  const span = after.along - before.along;
  const first = Math.min(before.width, after.width + STEEPEST_TAPER * span);
  const second = Math.min(after.width, before.width + STEEPEST_FLARE * span);
  return (along) => first + (second - first) * clamp((along - before.along) / span, 0, 1);
}

const widthsOf = (sections: Level[]): number[] => sections.map(({ width }) => width);
const apart = (a: Level, b: Level): number => Math.abs(a.along - b.along);

const levelOf = (sections: Level[], share: number): Level => ({
  along: sections[sections.length >> 1].along,
  width: quantile(widthsOf(sections), share),
});

/** The greatest width on one side of a throat, up to the end of the first plateau. */
function rimOf(side: Level[], throat: Level, radius: number): number {
  let rim = 0;
  for (const [place, section] of side.entries()) {
    if (apart(section, throat) > SEARCH * radius) break;
    rim = Math.max(rim, section.width);
    const start = side.findLastIndex((other, i) => i < place && apart(other, section) >= PLATEAU_LENGTH * radius);
    if (start < 0) continue;
    const stretch = widthsOf(side.slice(start, place + 1));
    if (Math.min(...stretch) * PLATEAU_RATIO > Math.max(...stretch, PLATEAU_RATIO ** 2 * throat.width)) break;
  }
  return rim;
}

/**
 * The level of the sections that follow a shoulder. If they are dilated it is that of the vessel farther on, or the
 * `opposite` side's if that is more.
 */
function levelBeyond(sections: Level[], radius: number, share: number, opposite: number): Level {
  const length = HEALTHY_LENGTH * radius;
  const within = (from: number, to: number): Level[] =>
    sections.filter((section) => apart(section, sections[0]) >= from && apart(section, sections[0]) < to);
  const near = levelOf(within(0, length), share);
  const farther = [within(length, 1.75 * length), within(1.75 * length, 2.5 * length)];
  if (farther.some((part) => part.length === 0)) return near;
  const [middle, far] = farther.map((part) => levelOf(part, share));
  const slope = clamp((middle.width - far.width) / apart(middle, far), 0, STEEPEST_TAPER);
  const width = Math.max(middle.width, far.width) + slope * apart(middle, near);
  return near.width > DILATED * width ? { along: near.along, width: clamp(opposite, width, near.width) } : near;
}

/**
 * The line through the healthy vessel on either side of a throat, or nothing if one side never widens. A side's level is
 * the quantile `share` of the widths past its shoulder, which a sac hardly moves. The shoulders depend on the levels, so
 * both are found in turn, from the widest that they could be.
 */
export function referenceAround(
  { along, widths, gains }: Vessel,
  place: number,
  isHealthy: boolean[],
  share: number,
): Reference | undefined {
  const all = widths.map((width, i) => ({ width, along: along[i] }));
  const throat = all[place];
  const healthy = all.filter((_, i) => isHealthy[i]);
  const radius = Math.max(levelOf([throat, ...healthy], 0.7).width, throat.width) / gains[place];
  const least = LEAST_WIDENING * throat.width;
  const wholeSides = [all.slice(0, place).reverse(), all.slice(place + 1)];
  if (wholeSides.some((side) => side.every(({ width }) => width < least))) return undefined;
  const sides = [
    healthy.filter((s) => s.along < throat.along).reverse(),
    healthy.filter((s) => s.along > throat.along),
  ];
  const isShort = sides.map(
    (side, i) =>
      apart(wholeSides[i].at(-1)!, throat) < NEAR_END * radius ||
      side.length === 0 ||
      apart(side[0], side.at(-1)!) < radius,
  );

  let rims = sides.map((side) => rimOf(side, throat, radius));
  if (Math.max(...rims) < least) {
    const width = Math.min(...wholeSides.map((side) => Math.max(...widthsOf(side))));
    return width >= BARE_WIDENING * throat.width ? (): number => width : undefined;
  }
  let levels: Level[] = [];
  for (let round = 0; round < ROUNDS; round++) {
    // The few sections of a short side count only if they are as wide as the other side's.
    const counted = [0, 1].filter((side) => !isShort[side] || rims[side] >= rims[1 - side]);
    const rim = Math.min(...counted.map((side) => rims[side]));
    if (rim < least) return undefined;
    const shoulder = throat.width + RECOVERY * (rim - throat.width);
    levels = counted.map((side) =>
      levelBeyond(
        sides[side].slice(sides[side].findIndex(({ width }) => width >= shoulder)),
        radius,
        share,
        counted.length === 2 ? rims[1 - side] : 0,
      ),
    );
    rims = rims.map((width, side) => levels[counted.indexOf(side)]?.width ?? width);
  }
  return levels.length === 2 ? lineThrough(levels[0], levels[1]) : (): number => levels[0].width;
}
