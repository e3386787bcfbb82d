import { describe, expect, it } from 'vitest';
import { pointAt } from '../../../app/model/vec3.ts';
import { relativeMiss } from '../../algebra/dense.fixture.ts';
import { Boundary } from '../../fem/boundary.ts';
import { meshPipe } from '../../verification/pipe.ts';
import { complex, over, plus, scaled } from '../complex.ts';
import { constant, responseTo, valueAt } from '../harmonics.ts';
import { impedancePerLength, wallShearPerFlow } from '../network/womersley.ts';
import { DuctProfiles } from './duct-profile.ts';
import { ductMesh, ductProblem, THINNING_BLOOD } from './duct.fixture.ts';
import { viscosityAt } from './problem.ts';
import { simulateFlow } from './simulate.ts';

const mean = (values) => values.reduce((sum, value) => sum + value) / values.length;
const [RADIUS, LENGTH] = [2e-3, 12e-3];
const pipe = meshPipe(1e3 * RADIUS, 1e3 * LENGTH, { quality: 'preview' });

describe('oscillating flow in a 4 × 2 mm rectangle', () => {
  const [width, height] = [4e-3, 2e-3];
  const { mesh, inlet } = ductMesh([1, 32, 16], (x, y, z) => [5 * x, 4 * y, 2 * z]);
  const section = Boundary.ofOpening(mesh, inlet);
  const onWall = Boundary.ofWalls(mesh).flags(mesh.points.length / 3);

  it.each([0, 1e7])('has the profile of its sine series at ω/ν = %d', (k) => {
    const odd = Array.from({ length: 40 }, (_, i) => 2 * i + 1);
    const exact = Array.from(section.nodes, (node) => {
      const [, y, z] = pointAt(mesh.points, node);
      const terms = odd.flatMap((m) =>
        odd.map((n) => {
          const mode =
            (16 / (Math.PI ** 2 * m * n)) * Math.sin((m * Math.PI * y) / 4) * Math.sin((n * Math.PI * z) / 2);
          return scaled(over(complex(1), complex(Math.PI ** 2 * ((m / width) ** 2 + (n / height) ** 2), k)), mode);
        }),
      );
      return terms.reduce(plus);
    });
    const { re, im } = new DuctProfiles(
      section,
      Float64Array.from(section.nodes, (node) => (onWall[node] ? Infinity : 0)),
    ).solve(k);
    expect(relativeMiss([...re, ...im], [...exact.map((w) => w.re), ...exact.map((w) => w.im)])).toBeLessThan(0.01);
  });
});

describe('flow in a tube', () => {
  it("has Womersley's pressure drop and wall shear through a cycle with reverse flow", async () => {
    const flow = { period: 1, amplitudes: [complex(0.5e-6), complex(0, -1.5e-6)] };
    const { times, openings, wallShear } = await simulateFlow({
      problem: ductProblem(pipe, { flow }),
      time: { stepsPerCycle: 100 },
      threads: 1,
    });
    const tube = { radius: RADIUS, density: 1060, viscosity: 0.0035 };
    const cycleOf = (perFlow) =>
      [...times.subarray(100)].map((time) =>
        valueAt(
          responseTo(flow, (frequency) => perFlow(tube, frequency)),
          time,
        ),
      );
    const gradients = openings[pipe.inlet].pressure.map(
      (value, i) => (value - openings[pipe.outlet].pressure[i]) / LENGTH,
    );
    expect(relativeMiss(gradients.subarray(100), cycleOf(impedancePerLength))).toBeLessThan(0.04);
    expect(mean(wallShear.meanMagnitude) / mean(cycleOf(wallShearPerFlow).map(Math.abs))).toBeCloseTo(1, 1);
  });

  it('has the wall shear of the Rabinowitsch-Mooney relation for Carreau-Yasuda blood', async () => {
    // Q = (πR³/τ³) ∫ γ̇ τ² dτ, at a wall shear rate where the viscosity is twice its limit.
    const stressAt = (rate) => rate * viscosityAt(THINNING_BLOOD, rate);
    const rates = Array.from({ length: 2000 }, (_, i) => (i + 0.5) * 0.01);
    const integral = rates.reduce(
      (sum, rate) => sum + rate * stressAt(rate) ** 2 * (stressAt(rate + 0.005) - stressAt(rate - 0.005)),
      0,
    );
    const flow = constant((Math.PI * RADIUS ** 3 * integral) / stressAt(20) ** 3);
    const { openings, wallShear } = await simulateFlow({
      problem: ductProblem(pipe, { flow, blood: THINNING_BLOOD }),
      threads: 1,
    });
    expect(mean(wallShear.meanMagnitude) / stressAt(20)).toBeCloseTo(1, 1);
    expect((openings[pipe.inlet].pressure[0] * RADIUS) / (2 * LENGTH * stressAt(20))).toBeCloseTo(1, 1);
  });
});
