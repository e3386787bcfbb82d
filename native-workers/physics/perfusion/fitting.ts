import { parseQuantity } from '../../../app/model/units.ts';
import { weightedMean } from '../../indices/statistics.ts';
import { openingGauges, type Gauge } from '../flow/gauges.ts';
import { periodOf, type Inlet } from '../flow/problem.ts';
import { findSteadyFlow, settle } from '../flow/steady.ts';
import { constant, meanOf, scaleSignal } from '../harmonics.ts';
import { refit, type Factors, type Fit, type PressureLevels } from './fit.ts';
import { interfacePatches, interfacePressure, type InterfacePatch } from './interface.ts';
import type { PerfusionProblem } from './problem.ts';
import type { PerfusionSystem } from './system.ts';

const STARTING_TOLERANCE = 1e-5;
const MOST_STEADY_FITS = 6;
/** A first cycle that misses the pressure by more is run again. */
export const REFIT_MISS = parseQuantity('1 mmHg', 'pressure');

/** A perfusion system, and the factors by which it is fitted. */
export class Fitting {
  factors: Factors;
  readonly patches: InterfacePatch[];
  private readonly inlets: Gauge[];
  private readonly built: PerfusionSystem;
  private readonly problem: PerfusionProblem;
  private readonly fit?: Fit;

  constructor(built: PerfusionSystem, problem: PerfusionProblem, fit?: Fit) {
    this.built = built;
    this.problem = problem;
    this.fit = fit;
    // A jet is easier to come to from below.
    this.factors = { permeability: 1, flow: fit && fit.of !== 'permeability' && !problem.stokes ? 0.5 : 1 };
    this.patches = interfacePatches(built, problem.mesh);
    this.inlets = openingGauges(built.system, problem.mesh.openings).filter(({ sign }) => sign < 0);
  }

  /** Over the arteries' inlets, by their flows. */
  inletPressure(state: Float64Array): number {
    const of = (measure: (gauge: Gauge) => number): Float64Array => Float64Array.from(this.inlets, measure);
    return weightedMean(
      of(({ pressureIn }) => pressureIn(state)),
      of(({ boundary }) => -boundary.flux(state)),
    );
  }

  /** Gives the system the present factors, with its inflow at the mean or pulsing. */
  apply(inflow: 'mean' | 'pulsing'): void {
    const { system, darcy } = this.built;
    const { flow: scale, permeability } = this.factors;
    const scaled = ({ flow, ...inlet }: Inlet): Inlet => ({
      ...inlet,
      flow: scaleSignal(inflow === 'mean' ? constant(meanOf(flow)) : flow, scale),
    });
    system.replaceInlets(this.problem.inlets.map(scaled));
    if (darcy.scale !== permeability) darcy.rescale(permeability);
  }

  /** Corrects the factors if a mean state misses the pressure by more than `tolerance`, and says whether it did. */
  improve(state: Float64Array, tolerance: number): boolean {
    const { fit, patches, problem } = this;
    const levels: PressureLevels = {
      inlet: this.inletPressure(state),
      arterial: interfacePressure(patches, false, state),
      venous: interfacePressure(patches, true, state),
      distal: distalPressure(problem),
    };
    if (!fit || Math.abs(levels.inlet - fit.pressure) <= tolerance) return false;
    this.factors = refit(fit, this.factors, levels, problem.stokes);
    return true;
  }

  /** The steady flow at the mean inflow, which has the tissue near its periodic pressure, however much it stores. */
  solveMeanFlow(): void {
    const { system, corrector } = this.built;
    this.apply('mean');
    if (this.isStartExact) findSteadyFlow(system, corrector, STARTING_TOLERANCE, () => undefined);
    else settle(system, corrector, 0, 'full');
    for (const outlet of system.outlets) outlet.finishStep();
  }

  /** From still blood at the veins' pressure to the mean flow, fitted. */
  start(): void {
    const { state, free, flowRows } = this.built.system;
    const level = distalPressure(this.problem);
    free.forEach((isFree, slot) => (state[slot] = slot % 4 === 3 || slot >= 4 * flowRows ? isFree * level : 0));
    let passes = 0;
    do this.solveMeanFlow();
    while (
      ++passes < MOST_STEADY_FITS &&
      this.improve(state, passes === 1 ? 0 : (this.isStartExact ? 0.1 : 2) * REFIT_MISS)
    );
  }

  /** With inertia, a pulsing flow loses more than its mean flow would, so a rough start serves as well. */
  private get isStartExact(): boolean {
    return this.built.system.isLinear || periodOf(this.problem) === 0;
  }
}

const distalPressure = ({ outlets }: PerfusionProblem): number =>
  Math.min(...outlets.map(({ condition }) => ('fraction' in condition ? Infinity : condition.distalPressure)));
