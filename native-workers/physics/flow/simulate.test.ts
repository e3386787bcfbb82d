import { describe, expect, it } from 'vitest';
import { ComputationError, InputError } from '../../../app/model/errors.ts';
import { dot, normalize, pointAt, addScaled } from '../../../app/model/vec3.ts';
import { relativeMiss } from '../../algebra/dense.fixture.ts';
import { pack, unpack } from '../../stages/container.ts';
import { complex } from '../complex.ts';
import { constant, scaleSignal, valueAt } from '../harmonics.ts';
import { coarseFork } from './fork.fixture.ts';
import { refuseIfTooLarge } from './memory.ts';
import { fixedPressure } from './problem.ts';
import { simulateFlow } from './simulate.ts';

const { lumen, mesh, extended } = coarseFork();
const meanFlow = 0.1 * Math.PI * (1e-3 * lumen.openings[0].radius) ** 2;
const pulse = { period: 0.8, amplitudes: [complex(meanFlow), complex(0, -2 * meanFlow)] };
const resistance = 12_000 / meanFlow;
const rcr = { proximal: 0.2 * resistance, distal: 1.8 * resistance, capacitance: 1 / resistance, distalPressure: 500 };
const fork = {
  mesh,
  centerlines: extended,
  blood: { density: 1060, viscosity: 0.0035 },
  inlets: [{ opening: 0, flow: pulse, profile: 'womersley' }],
  outlets: [1, 2].map((opening) => ({ opening, condition: rcr })),
};
const withOutlets = (...conditions) => ({ outlets: conditions.map((condition, i) => ({ opening: i + 1, condition })) });
const solve = (changes = {}, options = {}) =>
  simulateFlow({
    problem: { ...fork, ...changes },
    time: { cycles: 1, stepsPerCycle: 60 },
    anatomy: lumen.openings,
    threads: 1,
    ...options,
  });
const checkOf = ({ checks }, name) => checks.find((check) => check.name === name);
const pressureDrop = ({ openings }) => openings[0].pressure.map((value, i) => value - openings[1].pressure[i]);
const sortedShear = ({ wallShear }) => wallShear.meanMagnitude.toSorted();

const usual = await solve();

const CHECKPOINTS = [37, 60, 95];
let unbroken;

async function solveWithCheckpoints() {
  const [time, states] = [{ cycles: 2, stepsPerCycle: 60 }, new Map()];
  let step = 0;
  const offer = (state) => CHECKPOINTS.includes(++step) && states.set(step, Buffer.concat(pack(state())));
  return { time, states, whole: await solve({}, { time, checkpoints: { load: () => undefined, offer } }) };
}

function expectSameFlow(solution, expected = usual) {
  expect(relativeMiss(pressureDrop(solution), pressureDrop(expected))).toBeLessThan(0.01);
  expect(relativeMiss(solution.openings[1].flow, expected.openings[1].flow)).toBeLessThan(0.002);
  expect(relativeMiss(sortedShear(solution), sortedShear(expected))).toBeLessThan(0.005);
}

describe('a pulsatile flow with reverse flow through RCR outlets', () => {
  it('keeps its mass, and needs about one solve a step', () => {
    expect(Math.min(...usual.openings[1].flow)).toBeLessThan(-0.2 * meanFlow);
    expect(checkOf(usual, 'mass-balance').level).toBe('ok');
    expect(usual.statistics.solvesPerStep).toBeLessThan(1.2);
    expect(usual.frames).toHaveLength(20);
  });

  it.each(CHECKPOINTS)('goes on from a checkpoint at step %i of 120 to the same result', async (step) => {
    const { time, whole, states } = await (unbroken ??= solveWithCheckpoints());
    const stored = states.get(step);
    const steps = [];
    const progress = (_, __, sample) => sample && steps.push(sample.step);
    const resumed = await solve({}, { time, progress, checkpoints: { load: () => unpack(stored), offer: () => {} } });
    expect([steps[0], steps.length]).toEqual([step + 1, 120 - step]);
    expect(resumed.times).toEqual(whole.times);
    expect(resumed.frames.map(({ time }) => time)).toEqual(whole.frames.map(({ time }) => time));
    expect(relativeMiss(pressureDrop(resumed), pressureDrop(whole))).toBeLessThan(0.005);
    expect(relativeMiss(resumed.openings[1].pressure, whole.openings[1].pressure)).toBeLessThan(1e-4);
    expect(relativeMiss(resumed.wallShear.meanMagnitude, whole.wallShear.meanMagnitude)).toBeLessThan(0.002);
  });

  it('warns of one cycle and of a coarse mesh', () => {
    expect(checkOf(usual, 'cycle-change').level).toBe('warning');
    expect(checkOf(usual, 'resolution').message).toMatch(/cells across/);
    expect(checkOf(usual, 'reynolds').level).toBe('ok');
  });

  it.each([
    ["Newton's method", { solver: { method: 'newton' } }],
    ['double precision', { solver: { precision: 'double' } }],
    ['the 0D space', { solver: { coarseSpace: '0d' } }],
    [
      'the 3D space, 9 subdomains, wider overlap and fill',
      { solver: { coarseSpace: '3d', subdomains: 9, overlap: 2, fill: 1 } },
    ],
  ])('is the same with %s', async (_, options) => expectSameFlow(await solve({}, options)));

  it('is the same with three threads', async () => {
    // Threads that outnumber the free cores wait long for each other, so this flow is gentle and has few steps.
    const time = { cycles: 1, stepsPerCycle: 20 };
    const gentle = { inlets: [{ ...fork.inlets[0], flow: scaleSignal(pulse, 0.25) }] };
    expectSameFlow(await solve(gentle, { time, threads: 3 }), await solve(gentle, { time }));
  });

  it('is the same with its outlets reordered', async () =>
    expectSameFlow(await solve({ outlets: fork.outlets.toReversed() })));

  it.each([
    ['mirrored', [[1, 2, 3]]],
    [
      'rotated',
      [
        [1, 2, 3],
        [-2, 1, 1],
      ],
    ],
  ])('is the same %s', async (_, mirrors) => {
    const reflect = (point) =>
      mirrors.map(normalize).reduce((p, normal) => addScaled(p, normal, -2 * dot(p, normal)), point);
    const moved = (points) => points.map((_, i) => reflect(pointAt(points, Math.floor(i / 3)))[i % 3]);
    const reordered = (corners, size) =>
      corners.map((node, i) => (mirrors.length % 2 && i % size < 2 ? corners[i + 1 - 2 * (i % size)] : node));
    const changes = {
      mesh: { ...mesh, points: moved(mesh.points), tets: reordered(mesh.tets, 4), faces: reordered(mesh.faces, 3) },
      centerlines: {
        ...extended,
        branches: extended.branches.map((branch) => ({ ...branch, points: moved(branch.points) })),
      },
    };
    const anatomy = lumen.openings.map((opening) => ({
      ...opening,
      center: reflect(opening.center),
      normal: reflect(opening.normal),
    }));
    expectSameFlow(await solve(changes, { anatomy }));
  });

  it('starts near its periodic state, which a start from rest is far from', async () => {
    const time = { cycles: 2, stepsPerCycle: 40 };
    expect(checkOf(await solve({}, { time }), 'cycle-change').level).toBe('ok');
    expect(checkOf(await solve({}, { time, solver: { initialGuess: 'rest' } }), 'cycle-change').level).toBe('warning');
  });
});

describe('outlets', () => {
  it('hold a flow fraction and a resistance at every step', async () => {
    const { times, openings } = await solve(
      withOutlets({ fraction: 0.3 }, { ...fixedPressure(1000), proximal: 0.1 * resistance }),
    );
    expect(
      relativeMiss(
        openings[1].flow,
        times.map((time) => 0.3 * valueAt(pulse, time)),
      ),
    ).toBeLessThan(0.001);
    expect(
      relativeMiss(
        openings[2].boundaryPressure,
        openings[2].flow.map((flow) => 1000 + 0.1 * resistance * flow),
      ),
    ).toBeLessThan(0.01);
  });

  it('take the flow of several inlets, steady and pulsatile', async () => {
    const inlets = [
      { opening: 1, flow: scaleSignal(pulse, 0.5), profile: 'plug' },
      { opening: 2, flow: constant(meanFlow / 4), profile: 'parabolic' },
    ];
    const { times, openings } = await solve({ inlets, outlets: [{ opening: 0, condition: fixedPressure(0) }] });
    expect(
      relativeMiss(
        openings[0].flow,
        times.map((time) => valueAt(pulse, time) / 2 + meanFlow / 4),
      ),
    ).toBeLessThan(0.001);
  });
});

describe('a steady flow', () => {
  const inlets = [{ opening: 0, flow: constant(meanFlow), profile: 'parabolic' }];

  it('fills the capacitors, and needs far fewer iterations with a coarse space', async () => {
    const [twoLevel, oneLevel] = [
      await solve({ inlets }),
      await solve({ inlets }, { solver: { coarseSpace: 'none' } }),
    ];
    const { flow, boundaryPressure } = twoLevel.openings[1];
    expect(checkOf(twoLevel, 'convergence').level).toBe('ok');
    expect(boundaryPressure[0] / (500 + 2 * resistance * flow[0])).toBeCloseTo(1, 3);
    expect(twoLevel.statistics.linearIterationsPerSolve).toBeLessThan(oneLevel.statistics.linearIterationsPerSolve / 2);
  });

  it('fails its check if the tolerance is never met', async () => {
    expect(checkOf(await solve({ inlets }, { solver: { nonlinearTolerance: 1e-30 } }), 'convergence').level).toBe(
      'failed',
    );
  });
});

describe('a flow that is too much', () => {
  const fast = { inlets: [{ ...fork.inlets[0], flow: scaleSignal(pulse, 8) }] };

  it("turns to Newton's method or shorter steps by itself, and warns of its Reynolds number", async () => {
    const solution = await solve(fast, { time: { cycles: 1, stepsPerCycle: 12 } });
    expect(solution.statistics.solvesPerStep).toBeGreaterThan(1);
    expect(checkOf(solution, 'mass-balance').level).toBe('ok');
    expect(checkOf(solution, 'reynolds').level).toBe('warning');
  });

  it('stops with its time, place and cause when it cannot converge', async () => {
    const failure = await solve(fast, {
      solver: { maxLinearIterations: 1, maxNewtonIterations: 1, coarseSpace: 'none' },
    }).catch((error) => error);
    expect(failure).toBeInstanceOf(ComputationError);
    expect(failure.message).toMatch(/diverged at t = .* linear solver did not converge.* mm \(LPS\)/);
  });

  it('is refused beforehand if it cannot fit in memory', () => {
    const size = { fill: 0, precision: 'single', frames: 20 };
    expect(() => refuseIfTooLarge({ ...size, nodes: 2e6, tets: 1e7 })).toThrow(InputError);
    expect(() => refuseIfTooLarge({ ...size, nodes: 2e4, tets: 1e5 })).not.toThrow();
  });
});
