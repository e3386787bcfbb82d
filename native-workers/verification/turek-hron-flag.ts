import { METRES_PER_MM } from '../../app/model/scale.ts';
import { distance, pointAt } from '../../app/model/vec3.ts';
import { CHANNEL, FLAG_TIP, turekHronMesh } from '../meshing/fsi/turek-hron.ts';
import type { MonolithicProblem } from '../physics/fsi/monolithic/problem.ts';
import { Readings } from '../physics/fsi/monolithic/readings.ts';
import type { MonolithicSolver } from '../physics/fsi/monolithic/solver.ts';
import { constant } from '../physics/harmonics.ts';

const POISSON_RATIO = 0.4;

/** The mean inflow (m/s) and the flag's shear modulus (Pa) of Turek and Hron (2006). */
export const FSI1 = { speed: 0.2, shearModulus: 0.5e6 };
export const FSI3 = { speed: 2, shearModulus: 2e6 };

/** The displacement of the flag's tip (m), and the force on cylinder and flag (N/m). */
export type FlagFigures = Record<'ux' | 'uy' | 'drag' | 'lift', number>;

export function flagProblem(
  { speed, shearModulus }: typeof FSI1,
  refinements: number,
  size?: number,
): MonolithicProblem {
  const youngModulus = 2 * shearModulus * (1 + POISSON_RATIO);
  return {
    mesh: turekHronMesh(size),
    refinements,
    blood: { density: 1000, viscosity: 1 },
    density: 1000,
    materials: { media: { law: 'saint-venant-kirchhoff', youngModulus, poissonRatio: POISSON_RATIO } },
    openings: {
      inlet: { flow: constant(speed * CHANNEL.height * METRES_PER_MM), profile: ([, y]) => y * (CHANNEL.height - y) },
      outlet: { pressure: constant(0) },
    },
  };
}

/** Reads the solver's present state each time it is called. */
export function flagGauge({ system, mesh: { points } }: MonolithicSolver): () => FlagFigures {
  const readings = new Readings(system);
  const tip = [...Array(points.length / 3).keys()].find((node) => distance(pointAt(points, node), FLAG_TIP) < 1e-6)!;
  return () => {
    const [ux, uy] = readings.displacementAt(tip);
    const [drag, lift] = readings.forceOn(([, y]) => y > 1 && y < CHANNEL.height - 1);
    return { ux, uy, drag, lift };
  };
}
