/** The share of the motion that its extrapolation may miss, as a mean over about so many steps. */
const [MOST_ROUGHNESS, STEPS_AVERAGED] = [0.2, 20];
/** Motion below this is rounding (m). */
const LEAST_MOTION = 1e-9;

/** The greatest difference between two states in a displacement, or in the pressure. */
export function greatestDifference(
  a: ArrayLike<number>,
  b: ArrayLike<number>,
  part: 'displacement' | 'pressure',
): number {
  let most = 0;
  for (let slot = 0; slot < a.length; slot++)
    if (((slot & 3) === 3) === (part === 'pressure')) most = Math.max(most, Math.abs(a[slot] - b[slot]));
  return most;
}

export interface Smoothness {
  /** The greatest displacement from the start so far (m). */
  motion: number;
  /** The running mean of the share of that by which a step missed its extrapolation. */
  roughness: number;
}

export const AT_REST: Smoothness = { motion: LEAST_MOTION, roughness: 0 };

export function smoothnessAfter(before: Smoothness, moved: number, missed: number): Smoothness {
  const motion = Math.max(before.motion, moved);
  return { motion, roughness: before.roughness + (Math.min(1, missed / motion) - before.roughness) / STEPS_AVERAGED };
}

/** Whether a vibration of a few steps a period has come to rival the whole motion. */
export const isOverrun = ({ roughness }: Smoothness): boolean => roughness > MOST_ROUGHNESS;
