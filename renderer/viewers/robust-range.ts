export interface ColourRange {
  limits: [number, number];
  /** The least and greatest finite values, which may lie beyond the limits. */
  extremes: [number, number];
}

const TAIL = 0.02;
/** The scale spans at least this share of its top, so that numerical noise on an even field does not look like a pattern. */
const LEAST_SPAN = 0.5;

/** By default from the 2nd to the 98th percentile, so that a few extreme points do not wash out the rest. */
export function robustRange(values: ArrayLike<number>, leastTop = 0, leastSpan = LEAST_SPAN, tail = TAIL): ColourRange {
  const sorted = Float64Array.from(values).filter(Number.isFinite).sort();
  const at = (share: number): number => sorted[Math.round(share * (sorted.length - 1))] ?? 0;
  const high = Math.max(at(1 - tail), leastTop) || (leastSpan > 0 ? 1 : 0);
  return { limits: [Math.min(at(tail), high - leastSpan * Math.abs(high)), high], extremes: [at(0), at(1)] };
}
