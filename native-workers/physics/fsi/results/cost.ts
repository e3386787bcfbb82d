import { ComputationError } from '../../../../app/model/errors.ts';
import { Pool } from '../../../parallel/pool.ts';
import { CoupledCorrector } from '../monolithic/corrector.ts';
import { CoupledSystem } from '../monolithic/system.ts';
import { scheduleOf, type RunSetup } from './run.ts';

/** On one core, with the rigid wall's share. A step's solves read the factors about twenty times. */
const SECONDS_PER_STEP_AND_BYTE = 5e-9;
const SECONDS_PER_OPERATION = 7e-11;
/** Of the whole matrix, or their like: the prestress, the first step and the rigid wall. */
const STARTING_FACTORISATIONS = 5;
/** Fewer steps a cycle save little, as each takes more iterations, or is cut. */
const LEAST_STEPS = 32;
/** A steady state costs about this many time steps. */
const STEADY_STEPS = 8;

export interface MonolithicCost {
  bytes: number;
  /** On one core. */
  seconds: number;
}

/** Lays the solver out without solving. Gives nothing if it does not fit in the heap. */
export const monolithicCost = (setup: RunSetup): Promise<MonolithicCost | undefined> =>
  Pool.with(1, 'double', (pool) => {
    try {
      const { preconditioner } = new CoupledCorrector(new CoupledSystem(pool, setup.problem), setup.settings ?? {});
      const { period, time, leadSteps } = scheduleOf(setup);
      const steps = period ? leadSteps + time.cycles * Math.max(LEAST_STEPS, time.stepsPerCycle) : STEADY_STEPS;
      const bytes = pool.heap.usedBytes;
      const start = STARTING_FACTORISATIONS * SECONDS_PER_OPERATION * preconditioner.operations;
      return { bytes, seconds: start + SECONDS_PER_STEP_AND_BYTE * steps * bytes };
    } catch (error) {
      if (error instanceof ComputationError) return undefined;
      throw error;
    }
  });
