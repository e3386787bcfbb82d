import type { z } from 'zod';
import { choice, direction, number, quantity, section, wholeNumber } from './case-fields.ts';
import { keysByCell, mediumFields, readMedium, type MediumSettings } from './case-medium.ts';
import { portFields, readPorts, type PortSettings } from './case-ports.ts';
import { exactlyOne, fieldError, type CaseReader } from './case-reader.ts';
import type { Source } from './case-source.ts';
import { LIMITS, pastLimit } from './limits.ts';
import type { Fluids, Phase } from './fluids.ts';
import { scale } from './vec3.ts';

const phase = section({
  viscosity: quantity('viscosity').optional(),
  density: quantity('density').optional(),
  residualSaturation: number('of 0 or more and under 1', (value) => value >= 0 && value < 1).optional(),
});

export const twoPhaseSchema = section({
  injected: phase.optional(),
  resident: phase.optional(),
  wetting: choice(['injected', 'resident']).optional(),
  exponent: number('from 1 to 6', (value) => value >= 1 && value <= 6).optional(),
  capillaryPressure: quantity('pressure', 'not negative').optional(),
  gravity: direction.optional(),
  ...mediumFields,
  ...portFields,
  duration: quantity('time').optional(),
  injectedVolume: quantity('volume').optional(),
  stopTime: quantity('time').optional(),
  step: quantity('time').optional(),
  frames: wholeNumber(1, LIMITS.frames.most).optional(),
  reachedSaturation: number('between 0 and 1', (value) => value > 0 && value < 1).optional(),
  degree: wholeNumber(1, 2).optional(),
  refinements: wholeNumber(0, 3).optional(),
});

/** The case's `solver`. With no coarse space, the solver takes its own. */
interface SolverKeys<Space> {
  coarseSpace?: Space;
  subdomains?: number;
  overlap?: number;
  fill?: number;
  linearTolerance?: number;
  nonlinearTolerance?: number;
}

/** What only a solve needs may be absent, so that a run can stop early to show the faces or the branches. */
export interface TwoPhaseSettings extends PortSettings {
  fluids: Fluids;
  medium: MediumSettings;
  duration?: number;
  /** Either ends the injection. The resident fluid then enters in the agent's place. */
  injectedVolume?: number;
  stopTime?: number;
  /** The longest. */
  step?: number;
  frames: number;
  /** A cell is reached once the injected fluid fills this share of its pores. */
  reachedSaturation: number;
  degree: 1 | 2;
  refinements: number;
  solver: SolverKeys<'nested' | 'none'>;
}

type Written = z.output<typeof twoPhaseSchema>;

const GRAVITY = 9.80665;
/** An iodised oil at body heat, and blood. */
const USUAL = {
  injected: { viscosity: '25 cP', density: '1280 kg/m3' },
  resident: { viscosity: '3.5 cP', density: '1060 kg/m3' },
};

function readFluids(written: Written, reader: CaseReader): Fluids {
  const [injected, resident] = (['injected', 'resident'] as const).map((which): Phase => {
    const { viscosity, density, residualSaturation } = written[which] ?? {};
    const field = `twoPhase.${which}`;
    return {
      viscosity: reader.quantityOr(`${field}.viscosity`, viscosity, USUAL[which].viscosity, 'viscosity'),
      density: reader.quantityOr(`${field}.density`, density, USUAL[which].density, 'density'),
      residual: reader.or(`${field}.residualSaturation`, residualSaturation, 0),
    };
  });
  if (injected.residual + resident.residual >= 1)
    throw fieldError(
      'twoPhase.resident.residualSaturation',
      'the two residual saturations add up to 1 or more, so neither fluid could move. Lower them.',
    );
  if (!written.gravity) reader.or('twoPhase.gravity', undefined, 'none');
  return {
    injected,
    resident,
    wetting: reader.or('twoPhase.wetting', written.wetting, 'resident'),
    exponent: reader.or('twoPhase.exponent', written.exponent, 2),
    capillaryPressure: reader.quantityOr('twoPhase.capillaryPressure', written.capillaryPressure, '0 Pa', 'pressure'),
    gravity: written.gravity ? scale(reader.turn(written.gravity), GRAVITY) : [0, 0, 0],
  };
}

export function requireFewSteps(duration: number, step: number): void {
  if (pastLimit('steps', duration / step))
    throw fieldError('twoPhase.step', `this makes over ${LIMITS.steps.most} steps. Lengthen it, or check its unit.`);
}

function checkTimes(written: Written): void {
  const { duration, step, stopTime, injectedVolume } = written;
  if (stopTime && injectedVolume) exactlyOne('twoPhase', written, ['injectedVolume', 'stopTime']);
  if (!duration) return;
  const late = (['step', 'stopTime'] as const).find((key) => (written[key] ?? 0) > duration);
  if (late) throw fieldError(`twoPhase.${late}`, 'this is longer than the duration. Shorten it, or run for longer.');
  if (step) requireFewSteps(duration, step);
}

/** By default, a tenth of the way from what is there at the start, or cannot move, to the most that there can be. */
function readReachedLevel(written: Written, { injected, resident }: Fluids, reader: CaseReader): number {
  const { initialSaturation: initial, reachedSaturation } = written;
  const most = 1 - resident.residual;
  const start = Math.max(injected.residual, typeof initial === 'number' && initial < most ? initial : 0);
  const usual = Number((start + (most - start) / 10).toPrecision(9));
  if ((reachedSaturation ?? usual) < most) return reader.or('twoPhase.reachedSaturation', reachedSaturation, usual);
  throw fieldError(
    'twoPhase.reachedSaturation',
    'the resident fluid’s residual saturation keeps the injected fluid below this. Lower one of them.',
  );
}

function readSolver(
  { coarseSpace = 'auto', ...keys }: SolverKeys<string> = {},
  refinements: number,
): TwoPhaseSettings['solver'] {
  if (coarseSpace === 'auto') return keys;
  if (coarseSpace === 'none' || (coarseSpace === 'nested' && refinements > 0)) return { ...keys, coarseSpace };
  throw fieldError(
    'solver.coarseSpace',
    'a two-phase study takes "auto", "none", or "nested" with twoPhase.refinements of 1 or more.',
  );
}

export function readTwoPhase(
  written: Written = {},
  solver: SolverKeys<string> | undefined,
  source: Source,
  reader: CaseReader,
): TwoPhaseSettings {
  const isKidney = source.kind === 'scan';
  const [byCell] = keysByCell(written);
  if (isKidney && byCell)
    throw fieldError(`twoPhase.${byCell}`, 'only a mesh has cell arrays. Give one value, and any "regions".');
  checkTimes(written);
  const { duration, injectedVolume, stopTime, step } = written;
  const fluids = readFluids(written, reader);
  const medium = readMedium(written, fluids.resident.viscosity, reader);
  const refinements = reader.or('twoPhase.refinements', written.refinements, Number(isKidney));
  if (!step) reader.or('twoPhase.step', undefined, 'a fortieth of the duration');
  return {
    fluids,
    medium,
    ...readPorts(written, isKidney, reader),
    duration,
    injectedVolume,
    stopTime,
    step,
    frames: reader.or('twoPhase.frames', written.frames, 20),
    reachedSaturation: readReachedLevel(written, fluids, reader),
    degree: reader.or('twoPhase.degree', written.degree, 1) as 1 | 2,
    refinements,
    solver: readSolver(solver, refinements),
  };
}
