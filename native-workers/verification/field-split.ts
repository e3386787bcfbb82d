import type { Material } from '../../app/model/case-materials.ts';
import type { Figure } from '../../app/model/verification.ts';
import { aneurysm2dMesh } from '../meshing/fsi/aneurysm-2d.ts';
import { aorticAneurysmMesh } from '../meshing/fsi/aortic-aneurysm.ts';
import { Pool } from '../parallel/pool.ts';
import { complex } from '../physics/complex.ts';
import type { MonolithicProblem, MonolithicStatistics } from '../physics/fsi/monolithic/problem.ts';
import { MonolithicSolver } from '../physics/fsi/monolithic/solver.ts';
import { constant, type Harmonics } from '../physics/harmonics.ts';
import { atLeast, atMost, reported, type Verification } from './problem.ts';

const SMOOTHERS = ['field-split', 'schwarz'] as const;
const REFINEMENTS = [1, 2, 3];
const STEPS = 2;
/** Calandrini's step. Their solves take about 9 iterations at a rate of 0.16, which is this reduction. */
const TIME_STEP = 1 / 32;
const TOLERANCE = 1e-7;

/** mean · (1 + swing · sin 2πt) */
const pulsing = (mean: number, swing: number): Harmonics => ({
  period: 1,
  amplitudes: [complex(mean), complex(0, -mean * swing)],
});

const rubber = (youngModulus: number): Material => ({
  law: 'mooney-rivlin',
  youngModulus,
  poissonRatio: 0.5,
  secondShare: 1 / 3,
});

const MATTER = {
  blood: { density: 1035, viscosity: 0.0035 },
  density: 1120,
  materials: { media: rubber(1e6), clot: rubber(3e3) },
};

/** The mean inflows have peaks of 0.05 m/s across 2 mm, and of 0.01 m/s on a radius of 12.5 mm. */
const brainAneurysm = (refinements: number): MonolithicProblem => ({
  ...MATTER,
  mesh: aneurysm2dMesh(),
  refinements,
  openings: {
    inlet: { flow: pulsing((2 / 3) * 0.05 * 0.002, 0.75), profile: 'parabolic' },
    outlet: { pressure: constant(0) },
  },
});

const aorticAneurysm = (): MonolithicProblem => ({
  ...MATTER,
  mesh: aorticAneurysmMesh(),
  refinements: 1,
  prestress: true,
  ramp: 0.25,
  openings: {
    inlet: { flow: pulsing((0.01 * Math.PI * 0.0125 ** 2) / 2, 0.75), profile: 'parabolic' },
    outlet: { pressure: pulsing(12500, 0.2) },
  },
});

interface Effort extends MonolithicStatistics {
  iterationsPerSolve: number;
  /** Of the steps, on one thread. */
  cpuSeconds: number;
}

function measure(problem: MonolithicProblem, linear: (typeof SMOOTHERS)[number]): Promise<Effort> {
  return Pool.with(1, 'double', (pool) => {
    const solver = new MonolithicSolver(pool, problem, { linear, linearTolerance: TOLERANCE, alwaysRefresh: true });
    const start = process.cpuUsage();
    for (let step = 1; step <= STEPS; step++) solver.stepTo(step * TIME_STEP);
    const { statistics } = solver;
    const iterationsPerSolve = statistics.linearIterations / statistics.newtonIterations;
    return { ...statistics, iterationsPerSolve, cpuSeconds: process.cpuUsage(start).user / 1e6 };
  });
}

function meshIndependence(smoother: string, efforts: Effort[]): Figure[] {
  const means = efforts.map(({ iterationsPerSolve }) => iterationsPerSolve);
  return [
    ...efforts.map(({ unknowns }, level) =>
      atMost(`2D, ${smoother}: GMRES iterations a solve to 1e-7, ${unknowns} unknowns`, means[level], 15),
    ),
    atMost(
      `2D, ${smoother}: iterations of the longest solve`,
      Math.max(...efforts.map((effort) => effort.mostLinearIterations)),
      15,
    ),
    atMost(`2D, ${smoother}: most over least iterations a solve`, Math.max(...means) / Math.min(...means), 1.3),
  ];
}

/** The multigrid's iterations on the 2D aneurysm as it is refined, and its two smoothers' times on the aortic aneurysm. */
export const fieldSplit: Verification = async ({ progress }) => {
  const problems = [...REFINEMENTS.map(brainAneurysm), aorticAneurysm()];
  const efforts: Effort[][] = [[], []];
  for (const [i, problem] of problems.entries()) {
    for (const [k, smoother] of SMOOTHERS.entries()) {
      progress((i + k / 2) / problems.length, smoother);
      efforts[k].push(await measure(problem, smoother));
    }
  }
  const [split, schwarz] = efforts.map((own) => own.pop()!);
  const [finestSplit, finestSchwarz] = efforts.map((own) => own.at(-1)!.cpuSeconds);
  return [
    ...SMOOTHERS.flatMap((smoother, k) => meshIndependence(smoother, efforts[k])),
    reported(
      "2D, finest: Schwarz's CPU time over field-split's (paper as reference)",
      finestSchwarz / finestSplit,
      1.22,
    ),
    atLeast("3D: Schwarz's CPU time over field-split's (paper: 2)", schwarz.cpuSeconds / split.cpuSeconds, 1),
    reported(
      `3D, ${split.unknowns} unknowns: field-split's iterations a solve, and Schwarz's`,
      split.iterationsPerSolve,
      schwarz.iterationsPerSolve,
    ),
    reported("3D: field-split's CPU seconds, and Schwarz's", split.cpuSeconds, schwarz.cpuSeconds),
  ];
};
