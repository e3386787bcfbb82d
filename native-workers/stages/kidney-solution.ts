import type { TissueSettings } from '../../app/model/case-tissue.ts';
import type { FlowSettings } from '../../app/model/case.ts';
import type { KidneyMesh } from '../../app/model/kidney.ts';
import type { AssignedOpening } from '../../app/model/openings.ts';
import type { PerfusionSolution } from '../../app/model/perfusion-solution.ts';
import type { Checkpoints } from '../../app/model/progress.ts';
import type { Circulation } from '../physics/flow/problem.ts';
import { stokesCheck } from '../physics/perfusion/checks.ts';
import type { Fit } from '../physics/perfusion/fit.ts';
import type { Permeability } from '../physics/perfusion/problem.ts';
import { simulatePerfusion, type PerfusionState } from '../physics/perfusion/simulate.ts';
import { notableNarrowing } from '../physics/perfusion/trunk.ts';
import { solveOnRanks } from './on-ranks.ts';
import { withNames } from './solution.ts';
import type { Stage } from './stage.ts';

type Settings = Pick<FlowSettings, 'time' | 'solver'> &
  Pick<TissueSettings, 'storativity' | 'slipCoefficient' | 'vesselFlow' | 'interface'>;

export interface KidneyConditions {
  circulation: Circulation;
  permeability: Permeability;
  fit?: Fit;
  roles: AssignedOpening[];
}

export const kidneySolutionStage: Stage<
  Settings,
  { mesh: KidneyMesh; conditions: KidneyConditions },
  PerfusionSolution
> = {
  name: 'solution',
  version: 1,
  settings({ time, solver, perfusion }) {
    const { storativity, slipCoefficient, vesselFlow, interface: kind } = perfusion!.tissue;
    return { time, solver, storativity, slipCoefficient, vesselFlow, interface: kind };
  },
  async compute({ time, solver, vesselFlow, interface: kind, ...tissue }, { mesh, conditions }, context) {
    const { circulation, permeability, fit, roles } = conditions;
    const narrowing = notableNarrowing(mesh);
    const stokes = vesselFlow === 'auto' ? narrowing === 0 : vesselFlow === 'stokes';
    const problem = { ...circulation, ...tissue, mesh, permeability, stokes, porousWall: kind === 'wall' };
    const simulation = { problem, fit, time, solver };
    const named = { ...context, progress: withNames(context.progress, roles) };
    const solution = await (solver.engine === 'petsc'
      ? solveOnRanks<PerfusionSolution>('perfusion', simulation, named, ({ vessels }) => vessels.statistics)
      : simulatePerfusion({
          ...simulation,
          ...named,
          checkpoints: context.checkpoints as Checkpoints<PerfusionState>,
        }));
    if (stokes) solution.vessels.checks.push(stokesCheck(narrowing));
    return solution;
  },
};
