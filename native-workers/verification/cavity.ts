import { ComputationError } from '../../app/model/errors.ts';
import type { Figure } from '../../app/model/verification.ts';
import { Pool } from '../parallel/pool.ts';
import { Cavity } from './cavity-flow.ts';
import { atMost, below, partOf, reported, type VerificationContext } from './problem.ts';

const [SQUARES, COARSE_SQUARES] = [128, 40];
/** Only for the progress bar. */
const USUAL_ITERATIONS = 18;

/** Ghia, Ghia and Shin (1982) at Re 1,000: (y, u) along x = ½, and (x, v) along y = ½. */
const GHIA = {
  u: [
    [0, 0],
    [0.0547, -0.18109],
    [0.0625, -0.20196],
    [0.0703, -0.2222],
    [0.1016, -0.2973],
    [0.1719, -0.38289],
    [0.2813, -0.27805],
    [0.4531, -0.10648],
    [0.5, -0.0608],
    [0.6172, 0.05702],
    [0.7344, 0.18719],
    [0.8516, 0.33304],
    [0.9531, 0.46604],
    [0.9609, 0.51117],
    [0.9688, 0.57492],
    [0.9766, 0.65928],
    [1, 1],
  ],
  v: [
    [0, 0],
    [0.0625, 0.27485],
    [0.0703, 0.29012],
    [0.0781, 0.30353],
    [0.0938, 0.32627],
    [0.1563, 0.37095],
    [0.2266, 0.33075],
    [0.2344, 0.32235],
    [0.5, 0.02426],
    [0.8047, -0.31966],
    [0.8594, -0.42665],
    [0.9063, -0.5155],
    [0.9453, -0.39188],
    [0.9531, -0.33714],
    [0.9609, -0.27669],
    [0.9688, -0.21388],
    [1, 0],
  ],
};

/** The greatest miss of u and of v, as shares of the lid's speed. */
export const missesOfGhia = (cavity: Cavity): number[] => [
  Math.max(...GHIA.u.map(([y, u]) => Math.abs(cavity.velocityAt(0.5, y, 0) - u))),
  Math.max(...GHIA.v.map(([x, v]) => Math.abs(cavity.velocityAt(x, 0.5, 1) - v))),
];

interface Solved {
  misses: number[];
  velocity: Float64Array;
  iterations: number;
  linearIterations: number;
}

function solveByAspin(reynolds: number, levels: 1 | 2, { threads, progress }: VerificationContext): Promise<Solved> {
  const name = `Re ${reynolds} by ${levels === 1 ? 'one' : 'two'}-level ASPIN`;
  return Pool.with(threads, 'single', (pool) => {
    const cavity = new Cavity(pool, SQUARES, reynolds);
    const { reason, iterations, linearIterations } = cavity.solveByAspin(
      levels === 2 ? COARSE_SQUARES : undefined,
      ({ length }) => void progress(Math.min(1, length / USUAL_ITERATIONS), `${name}, iteration ${length}`),
    );
    if (reason !== 'converged') throw new ComputationError(`The cavity was not solved at ${name}: ${reason}.`);
    const velocity = cavity.state.filter((_, slot) => slot % 4 < 2);
    return { misses: missesOfGhia(cavity), velocity, iterations, linearIterations };
  });
}

/** The lid-driven cavity from rest, on triangles. The counts' references are Hwang and Cai's table 2. */
export async function cavity(context: VerificationContext): Promise<Figure[]> {
  const { misses } = await solveByAspin(1000, 2, partOf(context, 0, 3));
  const newton = await Pool.with(1, 'single', (pool) => new Cavity(pool, SQUARES, 10_000).solveByNewton());
  const two = await solveByAspin(10_000, 2, partOf(context, 1, 3));
  const one = await solveByAspin(10_000, 1, partOf(context, 2, 3));
  const [perTwo, perOne] = [two, one].map(({ linearIterations, iterations }) => linearIterations / iterations);
  const gap = two.velocity.reduce((most, value, i) => Math.max(most, Math.abs(value - one.velocity[i])), 0);
  return [
    below("Re 1,000: greatest miss of Ghia's u (lid speeds)", misses[0], 0.02),
    below("Re 1,000: greatest miss of Ghia's v (lid speeds)", misses[1], 0.02),
    atMost('Re 10,000: outer iterations, two levels', two.iterations, 15),
    reported('Re 10,000: outer iterations, one level', one.iterations, 18),
    reported('Re 10,000: linear iterations a step, two levels', perTwo, 60),
    reported('Re 10,000: linear iterations a step, one level', perOne, 140),
    atMost('Re 10,000: linear iterations a step, two levels over one', perTwo / perOne, 0.6),
    below('Re 10,000: greatest gap between the two solutions (lid speeds)', gap, 1e-4),
    reported(
      `Re 10,000: plain Newton's share of the first residual (${newton.reason} at iteration ${newton.iterations})`,
      newton.finalNorm / newton.initialNorm,
      1e-6,
    ),
  ];
}
