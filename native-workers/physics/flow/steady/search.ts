import type { ReportProgress } from '../../../../app/model/progress.ts';
import type { Corrector } from '../corrector.ts';
import type { SolverSettings } from '../settings.ts';
import type { FlowSystem } from '../system.ts';

export type SteadyMethod = Exclude<SolverSettings['steadyMethod'], 'auto'>;

export const METHOD_NAMES: Record<SteadyMethod, string> = {
  newton: "Newton's method",
  'pseudo-time': 'pseudo-time stepping',
  aspin: 'ASPIN',
  'two-level-aspin': 'two-level ASPIN',
};

/** Why a method was left, as the words that follow its name. */
export type Setback = string;

/** The time in which blood travels about one inlet's width. */
export const transitTime = ({ inlets, typicalSpeed }: FlowSystem): number =>
  Math.sqrt(Math.min(...inlets.map(({ boundary }) => boundary.area))) / typicalSpeed;

/** Sets up a backward Euler step in pseudo-time from the present state, whose residual is therefore the steady one. */
export function beginStep(system: FlowSystem, length: number): void {
  system.rateFactor = 1 / length;
  system.space.combineStates([-1 / length], [system.state], system.history);
}

/** Finds the step's direction, and says whether it is fit to take. */
export function solveStep(
  corrector: Corrector,
  forcing: number,
  most?: number,
): { usable: boolean; iterations: number } {
  corrector.linear.invalidate();
  const { initialNorm, finalNorm, iterations } = corrector.findDirection(forcing, most);
  return { usable: finalNorm < 0.5 * initialNorm && corrector.directionSize() < 10, iterations };
}

export function startFromRest(system: FlowSystem, corrector: Corrector, time: number): void {
  beginStep(system, transitTime(system));
  system.imposeInflow(time);
  corrector.correctCoarsely();
}

/** Whether the last of these residuals is over `share` of the one so many iterations before. */
export const hasStalled = (norms: number[], patience: number, share = 0.5): boolean =>
  norms.length > patience && norms.at(-1)! > share * norms.at(-1 - patience)!;

/** What the methods of one search for a steady state share: its goal, its count of iterations and its log. */
export class SteadySearch {
  readonly system: FlowSystem;
  readonly corrector: Corrector;
  readonly firstNorm: number;
  readonly target: number;
  steps = 0;
  /** How the log names the method in hand. */
  label = '';
  /** Pseudo-time stepping converged only after a long unrest, as an unstable flow does. */
  wasRestless = false;
  /** The state with the least residual so far. */
  readonly bestState: Float64Array;
  bestNorm: number;
  private readonly progress: ReportProgress;

  constructor(system: FlowSystem, corrector: Corrector, tolerance: number, progress: ReportProgress) {
    this.system = system;
    this.corrector = corrector;
    this.progress = progress;
    startFromRest(system, corrector, 0);
    this.bestNorm = this.firstNorm = this.steadyNorm();
    this.bestState = system.state.slice();
    this.target = tolerance * this.firstNorm;
  }

  /** Takes pseudo-time out of the equations, and assembles them. */
  steadyNorm(): number {
    beginStep(this.system, Infinity);
    this.corrector.begin('picard');
    return this.corrector.residualNorm();
  }

  /** Call before each iteration, with the steady residual. */
  count(norm: number): void {
    const { firstNorm, target } = this;
    const residual = norm / firstNorm;
    if (norm < this.bestNorm) {
      this.bestNorm = norm;
      this.bestState.set(this.system.state);
    }
    this.progress(
      Math.log(this.bestNorm / firstNorm) / Math.log(target / firstNorm),
      `steady state by ${this.label}, residual ${residual.toExponential(1)}`,
      { step: ++this.steps, residual },
    );
  }
}
