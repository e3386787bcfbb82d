import type { Figure } from '../../app/model/verification.ts';
import { Pool } from '../parallel/pool.ts';
import { MonolithicSolver } from '../physics/fsi/monolithic/solver.ts';
import { atMost, within, type VerificationContext } from './problem.ts';
import { flagGauge, flagProblem, FSI1, type FlagFigures } from './turek-hron-flag.ts';

const REFERENCE: FlagFigures = { ux: 2.27e-5, uy: 8.209e-4, drag: 14.295, lift: 0.7638 };
const LABELS = { ux: 'ux at the tip (m)', uy: 'uy at the tip (m)', drag: 'drag (N/m)', lift: 'lift (N/m)' };
const QUANTITIES = ['ux', 'uy', 'drag', 'lift'] as const;

/** Turek and Hron's (2006) case FSI1: steady flow past a cylinder that holds an elastic flag, on two meshes. */
export async function turekHron({ threads, progress }: VerificationContext, refinements = [1, 2]): Promise<Figure[]> {
  const figures: Figure[] = [];
  const misses: number[] = [];
  for (const [done, refinement] of refinements.entries()) {
    progress(done / refinements.length, `mesh ${done + 1} of ${refinements.length}`);
    await Pool.with(threads, 'double', (pool) => {
      const solver = new MonolithicSolver(pool, flagProblem(FSI1, refinement));
      solver.solveSteady();
      const [found, mesh] = [flagGauge(solver)(), `${solver.statistics.unknowns.toLocaleString('en-US')} unknowns`];
      figures.push(...QUANTITIES.map((name) => within(`${LABELS[name]}, ${mesh}`, found[name], REFERENCE[name], 0.05)));
      misses.push(Math.max(...QUANTITIES.map((name) => Math.abs(found[name] / REFERENCE[name] - 1))));
    });
  }
  return [...figures, atMost('greatest miss, finer mesh over coarser', misses[1] / misses[0], 0.5)];
}
