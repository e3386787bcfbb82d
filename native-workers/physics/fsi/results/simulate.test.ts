import { expect, it } from 'vitest';
import { FLUID } from '../../../../app/model/fsi-mesh.ts';
import { StoppedCoupling } from '../../../../app/model/fsi-solution.ts';
import { evenly, line } from '../../../meshing/fsi/curves.ts';
import { planarMesh } from '../../../meshing/fsi/planar-mesh.ts';
import { FIXED_ENDS, INLET, OUTLET, regionOf } from '../../../meshing/fsi/tags.ts';
import { totalVolume } from '../../../meshing/tetrahedra.ts';
import { pack, unpack } from '../../../stages/container.ts';
import { constant } from '../../harmonics.ts';
import { buildCoupledMesh } from '../monolithic/mesh.ts';
import { bloodMeshOf } from './blood-mesh.ts';
import { simulateMonolithic } from './simulate.ts';
import { wallMeshOf } from './wall-mesh.ts';

/** A channel of 10 by 1 mm, in a slab 2 mm deep, under a clamped beam 0.1 mm thick. */
function channel(openings, refinements, more = {}) {
  const edge = ([x, y], [toX, toY], edges, patch) => evenly(line([x, y, 0], [toX, toY, 0]), edges, patch);
  const wet = edge([0, 1], [10, 1], 10);
  const [left, right] = [0, 10].map((x) => edge([x, 1], [x, 1.1], 1, FIXED_ENDS));
  const mesh = planarMesh([
    {
      region: FLUID,
      outline: [edge([0, 0], [0, 1], 2, INLET), wet, edge([10, 1], [10, 0], 2, OUTLET), edge([0, 0], [10, 0], 10)],
    },
    { region: regionOf('media'), outline: [left, wet, right, edge([0, 1.1], [10, 1.1], 10)] },
  ]);
  const materials = { media: { law: 'saint-venant-kirchhoff', youngModulus: 1e9, poissonRatio: 0 } };
  const problem = { mesh, refinements, openings, materials, density: 1000, blood: { density: 1000, viscosity: 0.004 } };
  const finest = buildCoupledMesh(problem);
  return simulateMonolithic({
    problem,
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
