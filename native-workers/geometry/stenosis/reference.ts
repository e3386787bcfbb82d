import { clamp, quantile } from '../../imaging/statistics.ts';
import type { Vessel } from './vessels.ts';

/** In radii: how far from a throat its vessel may recover, and how much healthy vessel is measured beyond. */
const SEARCH = 30;
const HEALTHY_LENGTH = 12;
/** A throat this many radii from the vessel's origin may have no healthy part before it. */
const OSTIAL = 5;
/** The share of a narrowing's depth that is regained at its shoulder. */
const RECOVERY = 0.85;
/** The most that a healthy radius falls, and rises, over a unit of length. More is a dilatation on the wider side. */
const STEEPEST_TAPER = 0.04;
const STEEPEST_FLARE = 0.01;
const ROUNDS = 4;

interface Level {
  along: number;
  width: number;
}

/** The width that a vessel would have, by the distance along it. */
export type Reference = (along: number) => number;

function lineThrough(before: Level, after: Level): Reference {
  const span = after.along - before.along;
  const first = Math.min(before.width, after.width + STEEPEST_TAPER * span);
  const second = Math.min(after.width, before.width + STEEPEST_FLARE * span);
  return (along) => first + (second - first) * clamp((along - before.along) / span, 0, 1);
}

/**
 * The line through the healthy vessel on either side of a throat, or nothing if one side never widens. A side's level is
 * a quantile of the widths past its shoulder, which a sac or a short dilatation hardly moves. The shoulders depend on the
 * levels, so both are found in turn, from the widest that they could be.
 */
export function referenceAround(
  { along, widths, gains, isJoined }: Vessel,
  throat: number,
  isHealthy: boolean[],
  share: number,
): Reference | undefined {
  const healthy = [...widths.keys()].filter((i) => isHealthy[i]);
  if (healthy.length === 0) return undefined;
  const usual = quantile(
    healthy.map((i) => widths[i]),
    0.7,
  );
  const radius = Math.max(usual, widths[throat]) / gains[throat];
  const away = (i: number, from = throat): number => Math.abs(along[i] - along[from]) / radius;
  const near = healthy.filter((i) => away(i) < SEARCH);
  const sides = [near.filter((i) => i < throat).reverse(), near.filter((i) => i > throat)];
  const isOstial = [0, widths.length - 1].map((end, side) => isJoined[side] && away(end) < OSTIAL);

  let rims = sides.map((side) => Math.max(0, ...side.map((i) => widths[i])));
  let levels: Level[] = [];
  for (let round = 0; round < ROUNDS; round++) {
    // At an origin, the few sections before the throat count only if they are as wide as the vessel after it.
    const counted = [0, 1].filter((side) => !isOstial[side] || rims[side] >= rims[1 - side]);
    const rim = Math.min(...counted.map((side) => rims[side]));
    if (rim <= widths[throat]) return undefined;
    levels = counted.map((side) => {
      const shoulder = sides[side].findIndex((i) => widths[i] >= widths[throat] + RECOVERY * (rim - widths[throat]));
      const beyond = sides[side].slice(shoulder).filter((i) => away(i, sides[side][shoulder]) < HEALTHY_LENGTH);
      return {
        along: along[beyond[beyond.length >> 1]],
        width: quantile(
          beyond.map((i) => widths[i]),
          share,
        ),
      };
    });
    rims = rims.map((width, side) => levels[counted.indexOf(side)]?.width ?? width);
  }
  return levels.length === 2 ? lineThrough(levels[0], levels[1]) : (): number => levels[0].width;
}
