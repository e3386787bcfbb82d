import type { Material } from '../../app/model/case-materials.ts';
import { dot, pointAt } from '../../app/model/vec3.ts';
import type { Figure } from '../../app/model/verification.ts';
import { simulateWall, type WallSolverSettings } from '../physics/wall/simulate.ts';
import { below, reported, within, type Verification } from './problem.ts';
import { solidTube, type Tube } from './solid-tube.ts';
import { EVERY_LAW, tangentError } from './tangents.ts';

const TUBE: Tube = { inner: 2, outer: 3, length: 1, cells: [6, 36, 2] };
const YOUNG_MODULUS = 1e6;
const SHEAR_MODULUS = YOUNG_MODULUS / 3;

interface Inflation {
  pressure: number;
  prestress?: number;
  threads: number;
  tube?: Tube;
  solver?: WallSolverSettings;
}

/** Means over the inner surface: the outward displacement (mm), and the von Mises and hoop stresses. */
export async function inflate(
  material: Material,
  { pressure, prestress, threads, tube = TUBE, solver }: Inflation,
): Promise<Record<'displacement' | 'vonMises' | 'hoop' | 'iterations', number>> {
  const problem = solidTube(tube, material);
  const uniform = (value: number): Float64Array => new Float64Array(problem.mesh.points.length / 3).fill(value);
  const load = { pressure: uniform(pressure), prestress: prestress ? uniform(prestress) : undefined };
  const { frames, statistics } = await simulateWall({ problem, ...load, threads, solver });
  const { displacement, vonMises, principal } = frames.at(-1)!;
  const { inner } = problem.mesh;
  const mean = (valueAt: (node: number) => number): number =>
    inner.reduce((sum, node) => sum + valueAt(node), 0) / inner.length;
  return {
    displacement: 1000 * mean((node) => dot(pointAt(displacement, node), problem.radialAt(node))),
    vonMises: mean((node) => vonMises[node]),
    hoop: mean((node) => principal[node]),
    iterations: statistics.linearIterationsPerSolve,
  };
}

/** Lamé's solution in plane strain, at the inner surface. */
export function lame(
  { inner: a, outer: b }: Tube,
  poissonRatio: number,
  pressure: number,
): Record<'displacement' | 'vonMises' | 'hoop', number> {
  const mean = (pressure * a * a) / (b * b - a * a);
  const [hoop, radial, axial] = [mean * (1 + (b / a) ** 2), -pressure, 2 * poissonRatio * mean];
  return {
    displacement: ((1 + poissonRatio) / YOUNG_MODULUS) * mean * ((1 - 2 * poissonRatio) * a + (b * b) / a),
    vonMises: Math.sqrt(((hoop - radial) ** 2 + (radial - axial) ** 2 + (axial - hoop) ** 2) / 2),
    hoop,
  };
}

/**
 * An incompressible neo-Hookean tube in plane strain whose inner surface is stretched by λ. With λ_b that of the outer,
 * p = μ (ln(λ/λ_b) + ½ (λ_b⁻² − λ⁻²)), and σ_θ = μ (λ² − λ⁻²) − p.
 */
export function neoHookeanTube({ inner: a, outer: b }: Tube, stretch: number): Record<'pressure' | 'hoop', number> {
  const outer = Math.sqrt(1 + (stretch ** 2 - 1) * (a / b) ** 2);
  const pressure = SHEAR_MODULUS * (Math.log(stretch / outer) + (outer ** -2 - stretch ** -2) / 2);
  return { pressure, hoop: SHEAR_MODULUS * (stretch ** 2 - stretch ** -2) - pressure };
}

export const RUBBER: Material = { law: 'neo-hookean', youngModulus: YOUNG_MODULUS, poissonRatio: 0.5 };

async function smallStrain(poissonRatio: number, threads: number): Promise<Figure[]> {
  const pressure = 1e4;
  const computed = await inflate({ law: 'linear', youngModulus: YOUNG_MODULUS, poissonRatio }, { pressure, threads });
  const exact = lame(TUBE, poissonRatio, pressure);
  const label = `Lamé, ν = ${poissonRatio}:`;
  return [
    within(`${label} inner displacement (mm)`, computed.displacement, exact.displacement, 0.01),
    within(`${label} von Mises stress (Pa)`, computed.vonMises, exact.vonMises, 0.01),
    within(`${label} hoop stress (Pa)`, computed.hoop, exact.hoop, 0.01),
  ];
}

/** The second tube is the first as a scan would show it under load, and must go on to the same state. */
async function largeStrain(threads: number): Promise<Figure[]> {
  const [scanned, full] = [1.15, 1.5];
  const { pressure, hoop } = neoHookeanTube(TUBE, full);
  const computed = await inflate(RUBBER, { pressure, threads });
  const inner = scanned * TUBE.inner;
  const tube = { ...TUBE, inner, outer: Math.sqrt(TUBE.outer ** 2 + inner ** 2 - TUBE.inner ** 2) };
  const prestressed = await inflate(RUBBER, {
    pressure,
    prestress: neoHookeanTube(TUBE, scanned).pressure,
    tube,
    threads,
  });
  return [
    within(
      'Neo-Hookean, widened by half: inner displacement (mm)',
      computed.displacement,
      (full - 1) * TUBE.inner,
      0.02,
    ),
    within('Neo-Hookean, widened by half: hoop stress (Pa)', computed.hoop, hoop, 0.02),
    within(
      'The same from a prestressed shape: inner displacement (mm)',
      prestressed.displacement,
      full * TUBE.inner - inner,
      0.02,
    ),
    within('The same from a prestressed shape: hoop stress (Pa)', prestressed.hoop, hoop, 0.02),
  ];
}

async function schwarz(threads: number): Promise<Figure[]> {
  const tube: Tube = { inner: 2, outer: 3, length: 60, cells: [1, 12, 60] };
  const iterations: number[] = [];
  for (const coarseSpace of ['auto', 'none']) {
    const solver = { subdomains: 32, overlap: 1, coarseSpace };
    iterations.push((await inflate(EVERY_LAW.linear, { pressure: 1e4, threads, tube, solver })).iterations);
  }
  return [
    reported(
      'A long tube in 32 subdomains: iterations with the rigid-body coarse space, and without',
      iterations[0],
      iterations[1],
    ),
  ];
}

/** A thick tube under inner pressure, with its ends held axially; and each law's tangent. */
export const thickCylinder: Verification = async ({ threads, progress }) => {
  const parts = [
    () => smallStrain(0.3, threads),
    () => smallStrain(0.5, threads),
    () => largeStrain(threads),
    () => schwarz(threads),
    ...Object.entries(EVERY_LAW).map(([name, material]) => async () => [
      below(`Tangent against finite differences: ${name}`, await tangentError(material), 1e-6),
    ]),
  ];
  const figures: Figure[] = [];
  for (const [i, part] of parts.entries()) {
    progress(i / parts.length);
    figures.push(...(await part()));
  }
  return figures;
};
