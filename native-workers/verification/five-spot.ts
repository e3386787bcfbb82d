import type { Bore } from '../../app/model/two-phase.ts';
import type { Figure } from '../../app/model/verification.ts';
import { boxMesh } from '../fem/box-mesh.ts';
import { cellCenter } from '../meshing/tetrahedra.ts';
import { simulateTwoPhase, type AuditedSolution, type TwoPhaseSimulation } from '../physics/two-phase/simulate.ts';
import { atMost, below, partOf, reported, within, type VerificationContext } from './problem.ts';
import { auditFigures, BAR, DAY, isotropicMedium, MILLIDARCY, waterIntoOil } from './two-phase-media.ts';
import { floodSpe10 } from './two-phase-spe10.ts';

/** Luo et al. (2020), section 4.1. Lengths are in mm. */
const [SIDE, DEPTH, RADIUS] = [250e3, 20e3, 100];
const [FLOW, PERMEABILITY, TOLERANCE] = [0.025, 100 * MILLIDARCY, 1e-6];

const cornerBore = (at: number): Bore[] => [{ start: [at, at, 0], end: [at, at, DEPTH], radius: RADIUS }];

export const quarterFiveSpot = (bricks: number): Omit<TwoPhaseSimulation, 'threads'> => ({
  problem: {
    ...isotropicMedium(boxMesh([SIDE, SIDE, DEPTH], [bricks, bricks, 1]), () => PERMEABILITY),
    degree: 1,
    fluids: waterIntoOil(1, 10 * BAR),
    ports: [
      { name: 'injector', bores: cornerBore(0), condition: { flow: FLOW, injectedShare: 1 } },
      { name: 'producer', bores: cornerBore(SIDE), condition: { pressure: 10 * BAR, injectedShare: 0 } },
    ],
  },
  initialSaturation: 0,
  duration: 30 * DAY,
  timeStep: 0.2 * DAY,
  frames: 3,
  reachedLevel: 0.1,
  solver: { nonlinearTolerance: TOLERANCE },
});

/** The largest difference in saturation between a cell and its mirror image in x = y, in any frame. */
export function asymmetryOf({ mesh, frames }: AuditedSolution): number {
  const centers = Array.from(frames[0].saturation, (_, cell) =>
    cellCenter(mesh.points, mesh.tets, cell).map(Math.round),
  );
  const cells = new Map(centers.map((center, cell) => [center.join(), cell]));
  const mirrors = centers.map(([x, y, z]) => cells.get([y, x, z].join())!);
  return Math.max(
    ...frames.flatMap(({ saturation }) => mirrors.map((other, cell) => Math.abs(saturation[cell] - saturation[other]))),
  );
}

/** One fluid between two wells with given pressures, over Muskat's flow for a quarter of the pattern, π k h Δp / (4 μ (ln(d/r) − 0.619)). */
export async function flowOverMuskat(context: VerificationContext, bricks: number): Promise<number> {
  const simulation = quarterFiveSpot(bricks);
  simulation.problem.ports[0].condition = { pressure: 20 * BAR, injectedShare: 0 };
  const { ports } = await simulateTwoPhase({ ...simulation, ...context, duration: simulation.timeStep, frames: 1 });
  const exact = (Math.PI * PERMEABILITY * 20 * 10 * BAR) / (4e-3 * (Math.log((Math.SQRT2 * SIDE) / RADIUS) - 0.619));
  return ports[1].flow[0] / exact;
}

export async function fiveSpot(context: VerificationContext): Promise<Figure[]> {
  const solution = await simulateTwoPhase({ ...quarterFiveSpot(16), ...partOf(context, 0, 3) });
  const { solvesPerStep, shortenedSteps } = solution.statistics;
  return [
    below('largest difference in saturation across the diagonal', asymmetryOf(solution), 1e-4),
    { ...atMost('Newton iterations a step', solvesPerStep, 4), tolerance: 0.5 },
    reported('steps that were tried again', shortenedSteps, 0),
    ...auditFigures('five-spot', solution.audit, TOLERANCE),
    within(
      "flow of one fluid between the wells, over Muskat's",
      await flowOverMuskat(partOf(context, 1, 3), 16),
      1,
      0.02,
    ),
    ...(await floodSpe10(partOf(context, 2, 3))),
  ];
}
