import { ComputationError } from '../../../app/model/errors.ts';
import { inUnit } from '../../../app/model/units.ts';
import { METRES_PER_MM } from '../../../app/model/scale.ts';
import { addScaled, describePoint, distance, pointAt, type Vec3 } from '../../../app/model/vec3.ts';
import type { EnergyProblem } from '../../algebra/energy-newton.ts';
import { energyStep, solveNepin, type NepinSettings } from '../../algebra/nepin.ts';
import type { SolveResult } from '../../algebra/operator.ts';
import { cellCenter } from '../../fem/quadratic-geometry.ts';
import type { WallCorrector } from './corrector.ts';
import type { WallSystem } from './system.ts';

/** Of the residual, relative to the load. */
export const WALL_TOLERANCE = 1e-5;
const MOST_ITERATIONS = 25;
/** A load step that needs no more iterations than this is followed by a longer one. */
const EASY_STEP = 6;
/** A thin wall's first iterations raise the residual everywhere, and all is well. Eliminations wait for so many. */
const PATIENCE = 3;
/** Beyond the load that a wall can bear, Newton's method wanders, and its residual never gets back to where it began. */
const MOST_WITHOUT_GAIN = 8;
/** Of the whole change in load. A wall that has ballooned is not worth as many tries. */
const [SHORTEST_STEP, SHORTEST_BALLOONED] = [1 / 256, 1 / 32];
const BALLOONED_STRETCH = 2;

export interface NewtonLimits {
  tolerance?: number;
  maxIterations?: number;
  /** The tolerance is relative to the load, or to this `loadNorm` if it is greater. Give it if the load can be nothing. */
  typicalLoad?: number;
  /** Newton's method with nonlinear elimination, the default, or without it. */
  method?: 'nepin' | 'newton';
}

/** A state that can be brought into balance with the system's load. */
export interface Balancing {
  /** A state that `isInterpolated` from another mesh is wrong mostly in spots. */
  solve(isInterpolated?: boolean): SolveResult;
  /** Returns a function that goes back to the present state. */
  mark(): () => void;
  /** Guesses the state after a load step `ratio` times as long as the last. */
  predict?(ratio: number): void;
}

export function balance(
  system: WallSystem,
  problem: EnergyProblem,
  { tolerance = WALL_TOLERANCE, maxIterations = MOST_ITERATIONS, typicalLoad = 0 }: NewtonLimits,
  help: Pick<NepinSettings, 'elimination' | 'patience' | 'mostWithoutGain'> = {},
): SolveResult {
  const target = tolerance * Math.max(typicalLoad, system.loadNorm());
  return solveNepin(problem, energyStep(problem, target), { target, maxIterations, ...help });
}

export function meanPressure({ inner, pressure }: WallSystem): number {
  const areas = inner.areas();
  return areas.reduce((sum, area, node) => sum + area * pressure[node], 0) / areas.reduce((sum, area) => sum + area);
}

const describePressure = (pressure: number): string =>
  `${(pressure / 1000).toPrecision(3)} kPa (${inUnit(pressure, 'mmHg').toFixed(0)} mmHg)`;

/** Says where a failed solve went wrong: at an inverted cell, or else where its last step moved the wall most. */
export function stallError({ system, direction }: WallCorrector, when: string): ComputationError {
  const { mesh } = system.problem;
  const inverted = system.cells.invertedCell;
  const sizeAt = (node: number): number => Math.hypot(...direction.subarray(4 * node, 4 * node + 3));
  const worst = mesh.cells.reduce((best, node) => (sizeAt(node) > sizeAt(best) ? node : best));
  const cause =
    inverted === undefined
      ? `The wall's solve stalled ${when}, moving most at ${describePoint(pointAt(mesh.points, worst))}`
      : `A cell of the wall turned inside out at ${describePoint(cellCenter(mesh, inverted))}, ${when}`;
  return new ComputationError(
    `${cause}, under ${describePressure(meanPressure(system))}. The wall may balloon or buckle there. ` +
      'Check the pressure, the thickness and the material, or add wall.prestress or wall.support.',
  );
}

/** The wall's displacement as what is balanced. */
export class Displacing implements Balancing {
  private readonly corrector: WallCorrector;
  private readonly limits: NewtonLimits;
  /** What the last load step changed, and where the present one began. */
  private change?: Float64Array;
  private start?: Float64Array;

  constructor(corrector: WallCorrector, limits: NewtonLimits = {}) {
    this.corrector = corrector;
    this.limits = { typicalLoad: corrector.system.loadNorm(), ...limits };
  }

  solve(isInterpolated = false): SolveResult {
    const { corrector, start } = this;
    const elimination = this.limits.method === 'newton' ? undefined : corrector.elimination;
    const result = balance(corrector.system, corrector, this.limits, {
      elimination,
      patience: isInterpolated ? 0 : PATIENCE,
      mostWithoutGain: this.limits.maxIterations ? undefined : MOST_WITHOUT_GAIN,
    });
    this.change =
      result.reason === 'converged' && start ? corrector.system.state.map((x, i) => x - start[i]) : undefined;
    return result;
  }

  mark(): () => void {
    const { state } = this.corrector.system;
    const start = (this.start = state.slice());
    return () => state.set(start);
  }

  predict(ratio: number): void {
    const { corrector, change } = this;
    if (!change) return;
    const { state } = corrector.system;
    const before = corrector.residualNorm();
    for (let i = 0; i < state.length; i++) state[i] += ratio * change[i];
    // The volume of a sheared cell changes at second order, which raises the residual even of a good guess.
    if (!(corrector.residualNorm() < 30 * before)) state.set(this.start!);
  }
}

/** Whether an edge of the inner surface is stretched far beyond what any artery bears. */
function hasBallooned({ problem: { mesh }, state }: WallSystem): boolean {
  const own = (node: number): Vec3 => pointAt(mesh.points, node);
  const moved = (node: number): Vec3 => addScaled(own(node), pointAt(state.subarray(4 * node), 0), 1 / METRES_PER_MM);
  return mesh.inner.some((corner, at) => {
    if (at % 6 >= 3) return false;
    const middle = mesh.inner[at + 3];
    return distance(moved(corner), moved(middle)) > BALLOONED_STRETCH * distance(own(corner), own(middle));
  });
}

export interface LoadPath {
  /** The equal parts in which the load is applied. */
  stages?: number;
  /** Moves the state from the end of the stage before to near the end of this one, which is then tried in one step. */
  guess?: (stage: number) => void;
  afterStage?: (stage: number) => void;
  /** Is told the share of the load that each step tries. */
  trying?: (share: number) => void;
  /** For the message of a failure. */
  when?: string;
}

/** Takes the system's pressure to `target`. A step that fails is tried again shorter. */
export function applyLoad(
  corrector: WallCorrector,
  balancing: Balancing,
  target: Float64Array,
  { stages = 1, guess, afterStage, trying, when = 'on loading' }: LoadPath = {},
): void {
  const { pressure } = corrector.system;
  const from = pressure.slice();
  let [done, step, last] = [0, 1 / stages, 1];
  for (let stage = 1; stage <= stages; stage++) {
    for (let leap = guess; done < stage / stages; leap = undefined) {
      const share = leap || done + 1.01 * step > stage / stages ? stage / stages : done + step;
      trying?.(share);
      const goBack = balancing.mark();
      const shortest = hasBallooned(corrector.system) ? SHORTEST_BALLOONED : SHORTEST_STEP;
      from.forEach((start, node) => (pressure[node] = start + share * (target[node] - start)));
      if (leap) leap(stage);
      else balancing.predict?.((share - done) / last);
      const { reason, iterations } = balancing.solve(!!leap);
      if (reason === 'converged') {
        [last, done] = [share - done, share];
        if (iterations <= EASY_STEP) step = Math.min(2 * step, 1 / stages);
        continue;
      }
      if (!leap) step = (share - done) / 4;
      if (!leap && step < shortest) throw stallError(corrector, when);
      goBack();
      corrector.linear.invalidate();
    }
    afterStage?.(stage);
  }
}
