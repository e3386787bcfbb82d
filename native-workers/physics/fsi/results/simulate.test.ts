import { expect, it } from 'vitest';
import { StoppedCoupling } from '../../../../app/model/fsi-solution.ts';
import { channelMesh } from '../../../meshing/fsi/channel.fixture.ts';
import { totalVolume } from '../../../meshing/tetrahedra.ts';
import { pack, unpack } from '../../../stages/container.ts';
import { constant } from '../../harmonics.ts';
import { buildCoupledMesh } from '../monolithic/mesh.ts';
import { bloodMeshOf } from './blood-mesh.ts';
import { simulateMonolithic } from './simulate.ts';
import { wallMeshOf } from './wall-mesh.ts';

/** In a slab 2 mm deep. */
function channel(openings, refinements, more = {}, ofProblem = {}) {
  const mesh = channelMesh();
  const materials = { media: { law: 'saint-venant-kirchhoff', youngModulus: 1e9, poissonRatio: 0 } };
  const problem = { mesh, refinements, openings, materials, density: 1000, blood: { density: 1000, viscosity: 0.004 } };
  const finest = buildCoupledMesh(problem);
  return simulateMonolithic({
    problem: { ...problem, ...ofProblem },
    ends: ['inlet', 'outlet'].map((name) => ({ name, role: name })),
    time: { cycles: 1, stepsPerCycle: 8, frames: 4 },
    mesh: bloodMeshOf(finest, ['inlet', 'outlet'], 2),
    wall: wallMeshOf(mesh, finest, { radius: 0.5 }, 2),
    threads: 1,
    ...more,
  });
}

const mean = (values) => values.reduce((a, b) => a + b) / values.length;
const swinging = (amplitude) => ({
  pressure: {
    period: 1,
    amplitudes: [
      { re: 0, im: 0 },
      { re: 0, im: -amplitude },
    ],
  },
});

it('gives a slab Poiseuille’s shear, and the swept volume of a clamped beam', async () => {
  const openings = { inlet: { flow: constant(1e-6), profile: 'parabolic' }, outlet: { pressure: constant(10) } };
  const { mesh, wallMesh, solution, rigid } = await channel(openings, 1);
  expect(totalVolume(mesh.points, mesh.tets)).toBeCloseTo(20, 9);
  expect(mean(wallMesh.thickness)).toBeCloseTo(0.1, 6);
  expect(solution.wall.samples.volumes.reduce((a, b) => a + b) / 2e-9).toBeCloseTo(1, 4);
  expect(solution.flow.openings[1].flow[0] / 2e-9).toBeCloseTo(1, 3);
  // τ = 6μq/h²
  expect(mean(rigid.wallShear.meanMagnitude) / 0.024).toBeCloseTo(1, 1);
  // p L⁵ / (720 E t³/12), for each unit of depth
  const [{ pressure, volumeChange }] = solution.wall.loop;
  expect(pressure).toBeCloseTo(10.24, 1);
  expect(volumeChange / ((2e-3 * pressure * 1e-10) / (60 * 1e9 * 1e-12))).toBeCloseTo(1, 1);
});

it('resumes as if it had not stopped', async () => {
  const [openings, saved] = [{ inlet: swinging(5), outlet: { pressure: constant(0) } }, []];
  const offer = (state) => saved.push(Buffer.concat(pack(state())));
  const whole = await channel(openings, 0, { checkpoints: { load: () => undefined, offer } });
  const { solution } = await channel(openings, 0, { checkpoints: { load: () => unpack(saved.at(-4)), offer() {} } });
  const [flows, expected] = [solution, whole.solution].map(({ flow }) => flow.openings[0].flow);
  flows.forEach((flow, step) => expect(flow / expected[step]).toBeCloseTo(1, 3));
  expect(solution.wall.frames.map(({ time }) => time)).toEqual([0.25, 0.5, 0.75, 1]);
  expect(solution.flow.checks[0]).toMatchObject({ name: 'mass-balance', level: 'ok' });
});

it('stops where suction shuts the channel, and keeps its frames', async () => {
  const suction = {
    pressure: {
      period: 1,
      amplitudes: [
        { re: 0, im: 0 },
        { re: 0, im: 3e5 },
      ],
    },
  };
  const time = { cycles: 1, stepsPerCycle: 16, frames: 16 };
  const error = await channel({ inlet: suction, outlet: suction }, 0, { time }).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(StoppedCoupling);
  expect(error.message).toMatch(/ at \(.*\) mm \(LPS\), at t = 0\.\d+ s/);
  expect(error.frames.wall.length).toBeGreaterThan(0);
  expect(error.frames.flow).toHaveLength(error.frames.wall.length);
});

it('prestresses at the cycle’s start whatever the ramp, and peaks where the wall bears most', async () => {
  // 100 + 30 cos 2πt Pa, so the wall is farthest from its own shape halfway, where it bears least.
  const amplitudes = [100, 30].map((re) => ({ re, im: 0 }));
  const pressing = { pressure: { period: 1, amplitudes } };
  const { solution } = await channel({ inlet: pressing, outlet: pressing }, 0, {}, { prestress: true });
  const { prestress, frames, peakFrame } = solution.wall;
  expect(prestress).toBeCloseTo(130, 9);
  expect(frames[peakFrame].time).toBe(1);
});

it.each([
  [8, true],
  [20, false],
])('tells whether %i steps are too few for a sine', async (stepsPerCycle, areTooFew) => {
  const time = { cycles: 1, stepsPerCycle, frames: 1 };
  const { solution } = await channel({ inlet: swinging(5), outlet: { pressure: constant(0) } }, 0, { time });
  expect(solution.flow.checks.at(-1).message.includes('too few to follow')).toBe(areTooFew);
});

it.each([
  ['slow', 1e-6, 'ok'],
  ['fast', 2e-3, 'warning'],
])('tells whether sixteen cells across suit the shear of a %s plug of blood', async (_, flow, level) => {
  const openings = { inlet: { flow: constant(flow), profile: 'plug' }, outlet: { pressure: constant(0) } };
  const { rigid } = await channel(openings, 2);
  expect(rigid.checks.at(-1)).toMatchObject({ name: 'resolution', level });
});
