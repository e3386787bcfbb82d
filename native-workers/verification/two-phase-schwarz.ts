import type { Figure } from '../../app/model/verification.ts';
import { boxMesh } from '../fem/box-mesh.ts';
import { cellCenter } from '../meshing/tetrahedra.ts';
import type { TwoPhaseSolverSettings } from '../physics/two-phase/settings.ts';
import { simulateTwoPhase } from '../physics/two-phase/simulate.ts';
import { atMost, partOf, reported, type VerificationContext } from './problem.ts';
import { BAR, DAY, flooded, isotropicMedium, MILLIDARCY, waterIntoOil } from './two-phase-media.ts';

/** As the paper averages its two-level counts. */
const [STEPS, TIME_STEP] = [5, 0.05 * DAY];

/** GMRES iterations a Newton iteration, over the first steps of the displacement problem of Luo et al. (2020), section 4.2. */
export async function twoPhaseSchwarz(context: VerificationContext): Promise<Figure[]> {
  const mesh = boxMesh([80e3, 400e3, 160e3], [3, 15, 6]);
  // A synthetic field over the paper's range, 7 to 453 mD.
  const medium = isotropicMedium(mesh, (cell) => {
    const [x, y, z] = cellCenter(mesh.points, mesh.tets, cell).map((mm) => mm / 1000);
    return 56 * MILLIDARCY * 8 ** (Math.sin(x / 17 + y / 41) * Math.cos(z / 19 - y / 29));
  });
  const fluids = { ...waterIntoOil(3, 10 * BAR), gravity: [0, 0, -9.81] as [number, number, number] };
  // As in the paper, water already fills the inlet's end, so there is a front: here the first layer of bricks.
  const initialSaturation = medium.porosity.map((_, cell) =>
    Number(cellCenter(mesh.points, mesh.tets, cell)[1] < 400e3 / 15),
  );
  let runs = 0;
  const iterations = async (
    coarseSpace: TwoPhaseSolverSettings['coarseSpace'],
    subdomains: number,
  ): Promise<number> => {
    const { statistics } = await simulateTwoPhase({
      ...partOf(context, runs++, 6),
      problem: { ...medium, degree: 1, fluids, ports: flooded('y', 2000 / DAY, 5 * BAR) },
      refinements: 1,
      initialSaturation,
      duration: STEPS * TIME_STEP,
      timeStep: TIME_STEP,
      frames: 1,
      reachedLevel: 0.1,
      solver: { coarseSpace, subdomains, overlap: 1, fill: 1, nonlinearTolerance: 1e-6 },
    });
    return statistics.linearIterationsPerSolve;
  };
  const [fewAlone, manyAlone] = [await iterations('none', 8), await iterations('none', 128)];
  const figures = [
    reported('one level, 8 subdomains (paper at 256 as reference)', fewAlone, 13.8),
    reported('one level, 128 subdomains (paper at 8,192 as reference)', manyAlone, 37.9),
  ];
  for (const space of ['nested', 'continuous'] as const) {
    const [few, many] = [await iterations(space, 8), await iterations(space, 128)];
    const title = `two levels, ${space}`;
    figures.push(
      reported(`${title}, 8 subdomains (paper at 256 as reference)`, few, 9.7),
      reported(`${title}, 128 subdomains (paper at 8,192 as reference)`, many, 9.2),
      atMost(`${title}: 128 subdomains over 8`, many / few, 1.3),
      atMost(`${title}: over one level, at 128 subdomains`, many / manyAlone, 0.5),
    );
  }
  return figures;
}
