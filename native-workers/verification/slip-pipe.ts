import type { MeshSettings } from '../../app/model/mesh.ts';
import { METRES_PER_MM } from '../../app/model/scale.ts';
import type { Figure } from '../../app/model/verification.ts';
import { vertexAreas } from '../geometry/measure.ts';
import { weightedMean } from '../indices/statistics.ts';
import { fixedPressure } from '../physics/flow/problem.ts';
import type { SolverSettings } from '../physics/flow/settings.ts';
import { simulateFlow } from '../physics/flow/simulate.ts';
import { uniformWallLaw } from '../physics/flow/wall-law.ts';
import { constant } from '../physics/harmonics.ts';
import { BLOOD, meshPipe } from './pipe.ts';
import { partOf, reported, within, type VerificationContext } from './problem.ts';

const [RADIUS_MM, LENGTH_MM] = [2, 24];
/** Re = 386. */
const FLOW = 4e-6;
const SLIPS = [10, 100, 1000];
/** The paper's stand-in for no slip and no leak. */
const [LARGE_SLIP, LARGE_PENETRATION] = [1e6, 1e9];

/** Steady flow in a tube that slips: Q = G (πR⁴/(8μ) + πR³/(2C_τ)) for the gradient G, and the wall moves at GR/(2C_τ). */
export async function slipPipe(
  context: VerificationContext,
  settings: Omit<MeshSettings, 'extensions'> = { quality: 'standard' },
): Promise<Figure[]> {
  const { mesh, centerlines, inlet, outlet } = meshPipe(RADIUS_MM, LENGTH_MM, settings);
  const inlets = [{ opening: inlet, flow: constant(FLOW), profile: 'parabolic' as const }];
  const outlets = [{ opening: outlet, condition: fixedPressure(0) }];
  let runs = 0;
  const solve = async (
    slip?: number,
    penetration?: number,
    solver?: Partial<SolverSettings>,
  ): Promise<Record<'gradient' | 'speed' | 'shear', number>> => {
    const wallLaw = slip === undefined ? undefined : uniformWallLaw(mesh.points.length / 3, slip, penetration);
    const problem = { mesh, centerlines, blood: BLOOD, inlets, outlets, wallLaw };
    const { openings, wallFlow, wallShear } = await simulateFlow({
      problem,
      solver,
      ...partOf(context, runs++, SLIPS.length + 3),
    });
    return {
      gradient: (openings[inlet].pressure[0] - openings[outlet].pressure[0]) / (LENGTH_MM * METRES_PER_MM),
      speed: wallFlow ? weightedMean(wallFlow.slipSpeeds, wallFlow.areas) : 0,
      shear: weightedMean(wallShear.meanMagnitude, vertexAreas(wallShear.wall)),
    };
  };
  const radius = RADIUS_MM * METRES_PER_MM;
  const againstExact = (
    label: string,
    slip: number,
    { gradient, speed }: Record<'gradient' | 'speed', number>,
  ): Figure[] => {
    const exact = FLOW / ((Math.PI * radius ** 4) / (8 * BLOOD.viscosity) + (Math.PI * radius ** 3) / (2 * slip));
    return [
      within(`${label}: pressure gradient (Pa/m)`, gradient, exact, 0.03),
      within(`${label}: slip velocity (m/s)`, speed, (exact * radius) / (2 * slip), 0.03),
    ];
  };
  const figures: Figure[] = [];
  for (const slip of SLIPS) figures.push(...againstExact(`C_τ = ${slip} Pa s/m`, slip, await solve(slip)));
  const projected = await solve(SLIPS[0], undefined, { stabilisation: 'projection' });
  figures.push(reported(`${figures[0].label}, with pressure projection`, projected.gradient, figures[0].reference));
  const [stiff, noSlip] = [await solve(LARGE_SLIP, LARGE_PENETRATION), await solve()];
  return [
    ...figures,
    within('very large coefficients: pressure gradient, against no slip (Pa/m)', stiff.gradient, noSlip.gradient, 0.01),
    within('very large coefficients: wall shear, against no slip (Pa)', stiff.shear, noSlip.shear, 0.01),
  ];
}
