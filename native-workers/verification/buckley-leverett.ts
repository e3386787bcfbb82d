import type { Figure } from '../../app/model/verification.ts';
import { boxMesh } from '../fem/box-mesh.ts';
import { mean } from '../indices/statistics.ts';
import { simulateTwoPhase } from '../physics/two-phase/simulate.ts';
import { partOf, within, type VerificationContext } from './problem.ts';
import { manufacturedOrders } from './two-phase-manufactured.ts';
import { auditFigures, flooded, isotropicMedium, waterIntoOil } from './two-phase-media.ts';

const VISCOSITY_RATIO = 3;
const [LOW, HIGH] = [0.1, 0.85];
/** In a column of 1 m. */
const PORE_VOLUMES = 0.35;
const DURATION = 1000;
const TOLERANCE = 1e-6;

/** With quadratic curves, Welge's tangent touches at sₑ = 1/√(1 + M), where M is the viscosity ratio. */
const SHOCK = 1 / Math.sqrt(1 + VISCOSITY_RATIO);
/** Where (m) the saturation sₑ has got to: x = V f′(sₑ) / span, with f = M sₑ² / (M sₑ² + (1 − sₑ)²). */
const placeOf = (s: number): number =>
  (PORE_VOLUMES * 2 * VISCOSITY_RATIO * s * (1 - s)) / (VISCOSITY_RATIO * s * s + (1 - s) ** 2) ** 2 / (HIGH - LOW);

/** Water floods a column of `bricks` cubes, without capillarity. */
export async function floodColumn(
  context: VerificationContext,
  degree: 1 | 2,
  bricks: number,
  steps: number,
): Promise<Figure[]> {
  const fluids = waterIntoOil(VISCOSITY_RATIO);
  fluids.injected.residual = LOW;
  fluids.resident.residual = 1 - HIGH;
  const medium = isotropicMedium(boxMesh([1000, 1000 / bricks, 1000 / bricks], [bricks, 1, 1]), () => 1e-12);
  const { frames, audit } = await simulateTwoPhase({
    ...context,
    problem: {
      ...medium,
      degree,
      fluids,
      ports: flooded('x', (PORE_VOLUMES * medium.porosity[0]) / bricks ** 2 / DURATION),
    },
    initialSaturation: LOW,
    duration: DURATION,
    timeStep: DURATION / steps,
    frames: 1,
    reachedLevel: 0.5,
    solver: { nonlinearTolerance: TOLERANCE },
  });
  const profile = Array.from(
    { length: bricks },
    (_, brick) =>
      (mean(Float64Array.from(frames[1].saturation.subarray(6 * brick, 6 * brick + 6))) - LOW) / (HIGH - LOW),
  );
  const crossing = (level: number): number => {
    const next = profile.findIndex((value) => value < level);
    return (next + 0.5 - (level - profile[next]) / (profile[next - 1] - profile[next])) / bricks;
  };
  const title = `degree ${degree}`;
  return [
    within(`${title}: front (m)`, crossing(SHOCK / 2), placeOf(SHOCK), 0.03),
    within(`${title}: place of sₑ = 0.7 behind it (m)`, crossing(0.7), placeOf(0.7), 0.05),
    ...auditFigures(title, audit, TOLERANCE),
  ];
}

export async function buckleyLeverett(context: VerificationContext): Promise<Figure[]> {
  return [
    ...(await floodColumn(partOf(context, 0, 4), 1, 100, 150)),
    ...(await floodColumn(partOf(context, 1, 4), 2, 50, 120)),
    ...(await manufacturedOrders(partOf(context, 2, 4), 1, [4, 6, 9])),
    ...(await manufacturedOrders(partOf(context, 3, 4), 2, [3, 4, 6])),
  ];
}
