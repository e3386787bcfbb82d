import { flowSettings, waveformFiles, type FlowSettings } from '../../app/model/case.ts';
import type { WallSettings } from '../../app/model/case-wall.ts';
import type { FsiSolution } from '../../app/model/fsi-solution.ts';
import type { Checkpoints } from '../../app/model/progress.ts';
import type { FlowSolution } from '../../app/model/solution.ts';
import type { WallMesh } from '../../app/model/wall-mesh.ts';
import { resolveCirculation } from '../physics/circulation/circulation.ts';
import { throughExtensions } from '../physics/flow/extended-centerlines.ts';
import { toSolverCondition } from '../physics/flow/problem.ts';
import type { PartitionedState } from '../physics/fsi/partitioned.ts';
import type { CouplingSettings } from '../physics/fsi/problem.ts';
import { simulatePartitioned } from '../physics/fsi/simulate.ts';
import { withNames } from './solution.ts';
import type { SolutionInputs, Stage } from './stage.ts';
import { wallProblemOf } from './wall-solution.ts';

interface Settings extends FlowSettings {
  wall: WallSettings;
  coupling: CouplingSettings;
}

interface Upstream extends SolutionInputs {
  wallMesh: WallMesh;
  rigid: FlowSolution;
}

/** Goes on from the rigid wall's flow, with the outlets as that was solved. */
export const partitionedStage: Stage<Settings, Upstream, FsiSolution> = {
  name: 'fsi-solution',
  version: 2,
  settings(theCase) {
    const { tolerance, maxIterations, fictitiousMass, meshStiffening } = theCase.fsi!;
    const coupling = { tolerance, maxIterations, fictitiousMass, meshStiffening };
    return { ...flowSettings(theCase), wall: theCase.wall!, coupling };
  },
  files: waveformFiles,
  async compute(settings, upstream, { threads, progress, checkpoints }) {
    const { wall, time, solver, coupling } = settings;
    const { lumen, centerlines, sacs, mesh, openings, wallMesh, rigid } = upstream;
    const { blood, inlets, outlets } = resolveCirculation(settings, {
      openings: lumen.openings,
      centerlines,
      roles: openings,
    });
    const conditions = rigid.openings.map(({ condition }) => condition);
    const tuned = outlets.map(({ opening }) => ({ opening, condition: toSolverCondition(conditions[opening]!) }));
    const solution = await simulatePartitioned(
      {
        flow: { blood, inlets, outlets: tuned, mesh, centerlines: throughExtensions(centerlines, mesh), sacs },
        wall: wallProblemOf(wallMesh, wall),
        sacOf: wallMesh.sacOf,
        rigid,
        prestress: wall.prestress,
        scheme: wall.dynamics!.scheme,
        viscoelastic: wall.dynamics!.viscoelastic,
        anatomy: lumen.openings,
        time,
        solver,
        coupling,
        threads,
        progress: withNames(progress, openings),
      },
      checkpoints as Checkpoints<PartitionedState>,
    );
    const histories = solution.flow.openings.map((history, opening) => ({
      ...history,
      condition: conditions[opening],
    }));
    const assumptions = [...rigid.assumptions, ...solution.flow.assumptions];
    return { ...solution, flow: { ...solution.flow, openings: histories, assumptions } };
  },
};
