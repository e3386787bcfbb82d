import type { TimeScheme } from '../../../app/model/case-wall.ts';
import type { Check } from '../../../app/model/check.ts';
import { percent } from '../flow/checks/wording.ts';
import { greatestDifference } from './growth.ts';

const MOMENTS = 8;
const [CHANGE_WARNING, GROWTH_FAILURE] = [0.02, 0.2];

const ADVICE: Record<TimeScheme, string> = {
  bdf2: 'The wall has not settled into its cycle, or it vibrates: raise time.cycles, or add wall.support.',
  bdf3: '"bdf3" makes slow vibrations of a wall grow, so this motion may be false. Set wall.scheme to "bdf2".',
  newmark: '"newmark" damps no vibration, not even one that the start set off. Set wall.scheme to "bdf2".',
};

/** How the last cycle differs from the one before. */
export interface Repetition {
  /** The states of the cycle before that are still to be compared, oldest first. */
  earlier: Float32Array[];
  /** The greatest changes anywhere (m, Pa), and the greatest pressure within the material. */
  displacement: number;
  pressure: number;
  greatestPressure: number;
}

export const noRepetition = (): Repetition => ({ earlier: [], displacement: 0, pressure: 0, greatestPressure: 0 });

/**
 * Notes the state after step `phase`, from 1, of one of the last two cycles. The moments compared lie in the second half,
 * where the start has faded and any growth is greatest, and are uneven, so that no vibration hides between them.
 */
export function noteRepetition(
  repetition: Repetition,
  state: Float64Array,
  { phase, stepsPerCycle, isLast }: { phase: number; stepsPerCycle: number; isLast: boolean },
): void {
  const moments = Array.from(
    { length: MOMENTS },
    (_, i) => stepsPerCycle - Math.floor((stepsPerCycle / 2) * (i / MOMENTS) ** 2),
  );
  if (!moments.includes(phase)) return;
  if (!isLast) return void repetition.earlier.push(Float32Array.from(state));
  const earlier = repetition.earlier.shift();
  if (!earlier) return;
  for (const field of ['displacement', 'pressure'] as const)
    repetition[field] = Math.max(repetition[field], greatestDifference(state, earlier, field));
  for (let slot = 3; slot < state.length; slot += 4)
    repetition.greatestPressure = Math.max(repetition.greatestPressure, Math.abs(state[slot]));
}

/** `motion` is the greatest displacement from the start. */
export function repetitionCheck(
  { displacement, pressure, greatestPressure }: Repetition,
  motion: number,
  { cycles, scheme }: { cycles: number; scheme: TimeScheme },
): Check {
  const name = 'wall-cycle-change';
  if (cycles < 2) {
    const message = "Only one cycle was run, so nothing shows that the wall's motion repeats.";
    return { name, level: 'warning', message: `${message} Set time.cycles to 2 or more.` };
  }
  const change = Math.max(displacement / motion, pressure / (greatestPressure || 1));
  const message = `From the cycle before to the last one, the wall changed by ${percent(change)} of its pulse at most.`;
  if (change <= CHANGE_WARNING) return { name, level: 'ok', message };
  const level = scheme === 'bdf3' && change > GROWTH_FAILURE ? 'failed' : 'warning';
  return { name, level, message: `${message} ${ADVICE[scheme]}` };
}
