import { flowSettings, waveformFiles, type FlowSettings } from '../../app/model/case.ts';
import type { AssignedOpening } from '../../app/model/openings.ts';
import type { Checkpoints, ReportProgress } from '../../app/model/progress.ts';
import type { FlowSolution } from '../../app/model/solution.ts';
import { resolveCirculation } from '../physics/circulation/circulation.ts';
import { throughExtensions } from '../physics/flow/extended-centerlines.ts';
import { simulateFlow, type SimulationState } from '../physics/flow/simulate.ts';
import { wallLawOf, wallRegions } from '../physics/flow/wall-law.ts';
import { solveOnRanks } from './on-ranks.ts';
import type { SolutionInputs, Stage } from './stage.ts';
import { leakCheck, measureWallConditions } from './wall-condition-results.ts';

/** The solver knows openings by number. */
export const withNames =
  (progress: ReportProgress, openings: AssignedOpening[]): ReportProgress =>
  (fraction, detail, sample) => {
    const pressures = sample?.pressures_Pa;
    const pressures_Pa =
      pressures && Object.fromEntries(openings.map(({ name }, opening) => [name, pressures[opening]]));
    progress(fraction, detail, sample && { ...sample, pressures_Pa });
  };

export const solutionStage: Stage<FlowSettings, SolutionInputs, FlowSolution> = {
  name: 'solution',
  version: 3,
  settings: flowSettings,
  files: waveformFiles,
  async compute(settings, { lumen, centerlines, sacs, mesh, openings }, context): Promise<FlowSolution> {
    const { assumptions, tuning, ...circulation } = resolveCirculation(settings, {
      openings: lumen.openings,
      centerlines,
      roles: openings,
    });
    const { walls } = settings;
    const regions = walls.length ? wallRegions(walls, mesh, centerlines) : [];
    const wallLaw = walls.length
      ? wallLawOf(walls, regions, mesh, centerlines, circulation.blood.viscosity)
      : undefined;
    const problem = { ...circulation, mesh, wallLaw, centerlines: throughExtensions(centerlines, mesh), sacs };
    const { time, solver } = settings;
    const simulation = { problem, tuning, time, solver, anatomy: lumen.openings };
    const named = { ...context, progress: withNames(context.progress, openings) };
    const solution = await (solver.engine === 'petsc'
      ? solveOnRanks<FlowSolution>('flow', simulation, named, ({ statistics }) => statistics)
      : simulateFlow({ ...simulation, ...named, checkpoints: context.checkpoints as Checkpoints<SimulationState> }));
    if (wallLaw) {
      solution.wallConditions = measureWallConditions(walls, regions, wallLaw, problem.inlets, solution);
      const { leakage } = solution.wallConditions;
      if (leakage) solution.checks.push(leakCheck(leakage, problem.inlets, solution));
      assumptions.push(
        'The reduced model’s estimate has walls that neither slip nor leak; the solved flow has the case’s.',
      );
    }
    return { ...solution, assumptions: [...assumptions, ...solution.assumptions] };
  },
};
