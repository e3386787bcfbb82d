import { isotropic } from '../../app/model/case-tissue.ts';
import { parseQuantity } from '../../app/model/units.ts';
import type { Figure } from '../../app/model/verification.ts';
import { Pool } from '../parallel/pool.ts';
import { fixedPressure } from '../physics/flow/problem.ts';
import { defaultSolverSettings, type SolverSettings } from '../physics/flow/settings.ts';
import { constant } from '../physics/harmonics.ts';
import { buildPerfusionSystem } from '../physics/perfusion/system.ts';
import { atMost, reported, type VerificationContext } from './problem.ts';
import { tubesAndBox } from './tubes-and-box.ts';

/** The settings of Qi et al., Example 2. */
const TIME_STEP = 0.02;
const TOLERANCE = 1e-9;
const PAPER: SolverSettings = {
  ...defaultSolverSettings,
  subdomains: 128,
  overlap: 1,
  fill: 1,
  maxLinearIterations: 600,
  restart: 100,
  longestRestart: 100,
};
const PERMEABILITY = 8e-6;
const PERMEABILITIES = [1e-3, 1e-4, 1e-5, 1e-6];

/** GMRES iterations for the first step from rest, with each coarse space and over a range of permeabilities. */
export async function kidneySchwarz({ threads, progress }: VerificationContext): Promise<Figure[]> {
  const mesh = tubesAndBox({ radius: 2.5, cells: 6, tube: 24, box: [20, 40, 20], outerCells: 6 });
  const problem = {
    mesh,
    stokes: true,
    blood: { density: 1000, viscosity: 0.0035 },
    inlets: [{ opening: 0, flow: constant(5e-6), profile: 'parabolic' as const }],
    outlets: [{ opening: 1, condition: fixedPressure(parseQuantity('10 mmHg', 'pressure')) }],
    permeability: { tensors: [isotropic(parseQuantity('1 cm3 s/g', 'permeability'))] },
    storativity: parseQuantity('1e-3 cm s2/g', 'storativity'),
  };
  let runs = 0;
  const iterations = (coarseSpace: SolverSettings['coarseSpace'], permeabilities: number[]): Promise<number[]> =>
    Pool.with(threads, 'double', (pool) => {
      const { system, darcy, corrector } = buildPerfusionSystem(pool, problem, TIME_STEP, { ...PAPER, coarseSpace });
      system.rateFactor = 1 / TIME_STEP;
      system.imposeInflow(0);
      return permeabilities.map((permeability) => {
        progress(runs++ / 8);
        darcy.rescale(permeability);
        corrector.begin('picard');
        corrector.linear.invalidate();
        const { reason, iterations: count } = corrector.findDirection(TOLERANCE);
        return reason === 'converged' ? count : PAPER.maxLinearIterations;
      });
    });

  const [mixed, ...overRange] = await iterations('mixed', [PERMEABILITY, ...PERMEABILITIES]);
  const [oneLevel] = await iterations('none', [PERMEABILITY]);
  const shared = mesh.tissuePointOf.filter((point) => point >= 0).length;
  return [
    atMost('GMRES iterations, 1D-3D', mixed, 70),
    atMost('1D-3D over one-level iterations', mixed / oneLevel, 0.2),
    atMost(
      'most over least iterations, k from 1e-3 to 1e-6 cm³ s/g',
      Math.max(...overRange) / Math.min(...overRange),
      1.3,
    ),
    reported(
      'nodes (paper as reference)',
      (mesh.vessels.points.length + mesh.tissue.points.length) / 3 - shared,
      98248,
    ),
    reported('GMRES iterations, one level (paper as reference)', oneLevel, 554),
    reported('GMRES iterations, 0D (paper as reference)', (await iterations('0d', [PERMEABILITY]))[0], 123),
    reported('GMRES iterations, 1D-0D (paper as reference)', (await iterations('1d-0d', [PERMEABILITY]))[0], 62),
    ...overRange.map((count, i) =>
      reported(`GMRES iterations, 1D-3D, k = ${PERMEABILITIES[i].toExponential(0)}`, count, mixed),
    ),
  ];
}
