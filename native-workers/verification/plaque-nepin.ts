import type { Figure } from '../../app/model/verification.ts';
import { backtrackingStep, energyStep, solveNepin } from '../algebra/nepin.ts';
import { Elimination, type EliminationSettings } from '../algebra/nepin-elimination.ts';
import { coarseGuess, type CoarseSolution } from '../physics/wall/coarse-guess.ts';
import { WallCorrector } from '../physics/wall/corrector.ts';
import { simulateWall, withWallPool } from '../physics/wall/simulate.ts';
import { WallSystem, type WallProblem } from '../physics/wall/system.ts';
import { plaqueSection, type SectionCells } from './plaque-section.ts';
import { atMost, below, reported, type Verification } from './problem.ts';

const PRESSURE = 24_000;
/** About 10,000, 20,000 and 100,000 unknowns. None is nested in another. */
const COARSE: SectionCells = { through: [1, 2, 1, 1, 1], around: 56, along: 1 };
const MEDIUM: SectionCells = { through: [1, 2, 1, 1, 1], around: 64, along: 2 };
const FINE: SectionCells = { through: [1, 3, 2, 1, 2], around: 184, along: 2 };

/** The paper's stopping rules, for the nonlinear and the linear iteration. */
const [TOLERANCE, FORCING, MOST_ITERATIONS] = [1e-6, 1e-5, 200];
/** Its Table 4.2 for 20,000 unknowns. */
const AS_PUBLISHED: EliminationSettings = {
  badShare: 0.9,
  overlap: 0,
  largestShare: 0.05,
  relativeTolerance: 0.1,
  rounds: 1,
};

type Method = 'nepin' | 'published' | 'newton' | 'energy';

interface Attempt {
  iterations: number;
  /** Of the processor. */
  seconds: number;
  /** The residual left, over the first. */
  reduction: number;
  state: Float64Array;
}

async function solveCoarse(problem: WallProblem, threads: number): Promise<CoarseSolution> {
  const pressure = new Float64Array(problem.mesh.points.length / 3).fill(PRESSURE);
  const { frames } = await simulateWall({ problem, pressure, threads });
  return { mesh: problem.mesh, frames };
}

function attempt(corrector: WallCorrector, method: Method): Attempt {
  const { system, factors } = corrector;
  corrector.linear.invalidate();
  const start = process.cpuUsage();
  const target = TOLERANCE * corrector.residualNorm();
  const step = method === 'energy' ? energyStep(corrector, target) : backtrackingStep(corrector, FORCING);
  const eliminations: Partial<Record<Method, Elimination>> = {
    nepin: corrector.elimination,
    published: new Elimination(system, factors, AS_PUBLISHED),
  };
  const settings = { target, maxIterations: MOST_ITERATIONS, elimination: eliminations[method] };
  const { iterations, initialNorm, finalNorm } = solveNepin(corrector, step, settings);
  const { user, system: kernel } = process.cpuUsage(start);
  return {
    iterations,
    seconds: (user + kernel) / 1e6,
    reduction: finalNorm / initialNorm,
    state: system.state.slice(),
  };
}

/** Each method starts at the full load from the same guess. */
const compare = (
  problem: WallProblem,
  coarse: CoarseSolution,
  methods: Method[],
  threads: number,
): Promise<{ label: string; attempts: Attempt[] }> =>
  withWallPool(threads, problem, (pool) => {
    const system = new WallSystem(pool, problem);
    const corrector = new WallCorrector(system);
    system.pressure.fill(PRESSURE);
    coarseGuess(system, coarse)(coarse.frames.length - 1, 0);
    const guess = system.state.slice();
    const attempts = methods.map((method) => {
      system.state.set(guess);
      return attempt(corrector, method);
    });
    return { label: `${system.unknowns.toLocaleString('en-US')} unknowns:`, attempts };
  });

const largest = (values: Float64Array): number => values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);

function judge(label: string, [nepin, newton]: Attempt[], paperNewton: number): Figure[] {
  const difference = largest(nepin.state.map((value, slot) => value - newton.state[slot])) / largest(newton.state);
  return [
    atMost(`${label} global iterations of NEPIN`, nepin.iterations, 30),
    reported(`${label} those of plain Newton, and the paper's`, newton.iterations, paperNewton),
    atMost(`${label} NEPIN's iterations over Newton's`, nepin.iterations / newton.iterations, 0.5),
    atMost(`${label} NEPIN's processor time over Newton's`, nepin.seconds / newton.seconds, 1),
    below(`${label} share of the residual that either leaves`, Math.max(nepin.reduction, newton.reduction), TOLERANCE),
    below(`${label} greatest difference in displacement, relative`, difference, 1e-4),
  ];
}

/** Gong and Cai's diseased artery under a fixed pressure, from a coarse mesh's solution, with and without nonlinear elimination. */
export const plaqueNepin: Verification = async ({ threads, progress }) => {
  progress(0, 'the coarse mesh');
  const coarse = await solveCoarse(plaqueSection(COARSE), threads);
  progress(0.05, 'the medium mesh');
  const medium = await compare(plaqueSection(MEDIUM), coarse, ['nepin', 'newton', 'energy', 'published'], threads);
  const [, , energy, published] = medium.attempts;
  progress(0.35, 'plane strain');
  const plane = await compare(
    plaqueSection(MEDIUM, 2),
    await solveCoarse(plaqueSection(COARSE, 2), threads),
    ['nepin', 'newton'],
    threads,
  );
  progress(0.4, 'the fine mesh');
  const fine = await compare(plaqueSection(FINE), coarse, ['nepin', 'newton'], threads);
  return [
    ...judge(medium.label, medium.attempts, 100),
    ...judge(fine.label, fine.attempts, 94),
    reported(
      `${medium.label} iterations with the energy line search alone, and NEPIN's`,
      energy.iterations,
      medium.attempts[0].iterations,
    ),
    reported(
      `${medium.label} with one elimination an iteration and the paper's settings, and the paper's`,
      published.iterations,
      21,
    ),
    reported(
      `Both faces held, ${plane.label} iterations of NEPIN, and of Newton`,
      plane.attempts[0].iterations,
      plane.attempts[1].iterations,
    ),
  ];
};
