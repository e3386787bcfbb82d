import { describe, expect, it } from 'vitest';
import { endSupports } from './supports.ts';
import { solidBlock } from '../../verification/solid-block.ts';
import { solidTube } from '../../verification/solid-tube.ts';
import { EVERY_LAW, tangentError } from '../../verification/tangents.ts';
import { inflate, lame, neoHookeanTube, RUBBER } from '../../verification/thick-cylinder.ts';
import { simulateWall } from './simulate.ts';

const tube = { inner: 2, outer: 3, length: 1, cells: [3, 16, 1] };
const even = ({ mesh }, value) => new Float64Array(mesh.points.length / 3).fill(value);

describe('a static wall', () => {
  it.each(Object.keys(EVERY_LAW))('has the tangent of its residual: %s', async (name) => {
    expect(await tangentError(EVERY_LAW[name])).toBeLessThan(1e-6);
  });

  it.each([
    [0.3, {}],
    [0.5, {}],
    [0.3, { subdomains: 4 }],
  ])('meets Lamé’s solution with ν = %f and %o', async (poissonRatio, solver) => {
    const material = { law: 'linear', youngModulus: 1e6, poissonRatio };
    const { displacement, vonMises } = await inflate(material, { pressure: 1e4, threads: 1, tube, solver });
    const exact = lame(tube, poissonRatio, 1e4);
    expect(displacement / exact.displacement).toBeCloseTo(1, 2);
    expect(vonMises / exact.vonMises).toBeCloseTo(1, 1);
  });

  it('meets the large inflation of an incompressible tube', async () => {
    const { displacement } = await inflate(RUBBER, { pressure: neoHookeanTube(tube, 1.5).pressure, threads: 1, tube });
    expect(displacement).toBeCloseTo(1, 2);
  });

  it('says where and at what load a tube bursts', async () => {
    // An incompressible neo-Hookean tube bears at most μ ln(b/a), which is 135 kPa.
    const burst = inflate(RUBBER, { pressure: 2e5, threads: 1, tube: { ...tube, cells: [1, 6, 1] } });
    await expect(burst).rejects.toThrow(/\(LPS\).*under 1[2-5]\d kPa/);
  });

  it('gives up on a tube that has ballooned within a few tries', async () => {
    const problem = solidTube({ ...tube, cells: [1, 6, 1] }, RUBBER);
    const tries = [];
    const progress = (_, detail) => detail.includes('load') && tries.push(detail);
    await expect(simulateWall({ problem, pressure: even(problem, 2e5), threads: 1, progress })).rejects.toThrow();
    expect(tries.length).toBeLessThan(9);
  });

  it('unloads a prestressed tube, whose stress is then that of no load', async () => {
    const problem = solidTube({ ...tube, cells: [2, 12, 1] }, EVERY_LAW['neo-Hookean']);
    const load = { pressure: even(problem, 0), prestress: even(problem, 1e4) };
    const { loop, samples } = await simulateWall({ problem, ...load, threads: 1 });
    const exact = lame(tube, 0.4, 1e4);
    expect((1000 * loop.at(-1).displacement) / exact.displacement).toBeCloseTo(-1, 1);
    expect(Math.max(...samples.vonMises)).toBeLessThan(0.05 * exact.vonMises);
  });

  it('bears a prestress without moving, with Lamé’s stress', async () => {
    const problem = solidTube(tube, EVERY_LAW['neo-Hookean']);
    const pressure = even(problem, 1e4);
    const { frames, prestress } = await simulateWall({ problem, pressure, prestress: pressure, threads: 1 });
    expect(prestress).toBeCloseTo(1e4);
    expect(frames[0].displacement.some(Boolean)).toBe(false);
    expect(frames[0].principal[problem.mesh.inner[0]] / lame(tube, 0.4, 1e4).hoop).toBeCloseTo(1, 1);
  });

  it('prestresses a thin oval tube about as its inflation would, and not by bending alone', async () => {
    const positionOf = ([i, j, k]) => [
      (2.2 + 0.1 * i) * Math.cos(j * (Math.PI / 12)),
      (1.8 + 0.1 * i) * Math.sin(j * (Math.PI / 12)),
      0.5 * k,
    ];
    const mesh = solidBlock({ cells: [1, 24, 1], isRing: true, positionOf });
    const supports = Array.from(even({ mesh }, 0), (_, node) => ({
      node,
      directions: [
        [1, 0, 0],
        [0, 1, 0],
      ],
    }));
    const problem = {
      mesh,
      supports,
      materials: { media: EVERY_LAW['Saint Venant-Kirchhoff'] },
      density: 1000,
      load: 'follower',
      support: 1e3,
    };
    const pressure = even(problem, 5e3);
    const { samples } = await simulateWall({ problem, pressure, prestress: pressure, threads: 1 });
    // Laplace gives p R / t = 100 kPa. Bending alone would need 6 p (a² − b²) / 4t² = 1,200 kPa.
    expect(Math.max(...samples.principal)).toBeGreaterThan(1e5);
    expect(Math.max(...samples.principal)).toBeLessThan(2e5);
  });

  it('warns that a thin tube under suction would buckle', async () => {
    // A ring buckles under E t³ / 4R³(1 − ν²), here 35 Pa.
    const problem = solidTube({ inner: 2, outer: 2.1, length: 60, cells: [1, 12, 12] }, EVERY_LAW['neo-Hookean']);
    const clamped = { ...problem, supports: endSupports(problem.mesh.ends, 'clamped') };
    const levelAt = async (pressure) =>
      (await simulateWall({ problem: clamped, pressure: even(problem, pressure), threads: 1 })).checks[0].level;
    expect([await levelAt(-10), await levelAt(-1000)]).toEqual(['ok', 'warning']);
  });
});
