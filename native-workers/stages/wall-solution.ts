import { pulseFiles, type Case, type FlowSettings } from '../../app/model/case.ts';
import type { WallSettings } from '../../app/model/case-wall.ts';
import { InputError } from '../../app/model/errors.ts';
import type { TetMesh } from '../../app/model/mesh.ts';
import type { FlowSolution } from '../../app/model/solution.ts';
import type { WallMesh } from '../../app/model/wall-mesh.ts';
import type { WallSolution } from '../../app/model/wall-solution.ts';
import { WALL_TOLERANCE } from '../physics/wall/loading.ts';
import { simulateWall, type WallSimulation, type WallSolverSettings } from '../physics/wall/simulate.ts';
import { endSupports } from '../physics/wall/supports.ts';
import type { WallProblem } from '../physics/wall/system.ts';
import type { Stage } from './stage.ts';
import { describePressure, flowLoad, givenLoad, type WallLoad } from './wall-load.ts';

interface Settings {
  wall: WallSettings;
  /** Present if the wall is followed over the cycle. */
  time?: FlowSettings['time'];
  solver: WallSolverSettings;
}

interface Upstream {
  mesh: WallMesh;
  /** The same wall for a first guess, or null. */
  coarse: WallMesh | null;
  /** Null if the pressure is given. */
  flow: { mesh: TetMesh; solution: FlowSolution } | null;
}

export const wallProblemOf = (
  mesh: WallMesh,
  { materials, density, load, support, ends }: WallSettings,
): WallProblem => ({
  mesh,
  materials,
  density,
  load,
  support,
  supports: endSupports(mesh.ends, ends),
});

function wallSolverOf({ solver, wall }: Case): WallSolverSettings {
  const { subdomains, overlap, coarseSpace, maxLinearIterations, nonlinearTolerance, maxNewtonIterations } = solver;
  // What suits a time step of the flow may be far too loose for the wall.
  const tolerance =
    wall!.pressure === 'flow' ? Math.min(nonlinearTolerance ?? Infinity, WALL_TOLERANCE) : nonlinearTolerance;
  const ofNewton = {
    method: wall!.nonlinearSolver === 'newton' ? ('newton' as const) : ('nepin' as const),
    tolerance,
    maxIterations: maxNewtonIterations,
  };
  return { subdomains, overlap, coarseSpace, maxLinearIterations, ...ofNewton };
}

function prestressOf({ prestress }: WallSettings, { lowest }: WallLoad): Float64Array | undefined {
  if (typeof prestress === 'number') return lowest.map(() => prestress);
  return prestress ? lowest : undefined;
}

export const describeState = ({ prestress }: WallSolution): string =>
  prestress
    ? `The lumen is taken as the shape that the wall has under ${describePressure(prestress)}. Stress includes that prestress, and displacement is measured from that shape. A scan does not tell how the wall is bent, so peaks at forks and necks may be low.`
    : 'The lumen is taken as the unloaded shape, free of stress.';

export const wallSolutionStage: Stage<Settings, Upstream, WallSolution> = {
  name: 'wall-solution',
  version: 2,
  settings: (theCase) => ({
    wall: theCase.wall!,
    time: theCase.wall!.dynamics && theCase.time,
    solver: wallSolverOf(theCase),
  }),
  files: pulseFiles,
  async compute({ wall, time, solver }, { mesh, coarse, flow }, { threads, progress, checkpoints }) {
    const { pressure, dynamics } = wall;
    const loadOn = (solid: WallMesh): WallLoad =>
      pressure === 'flow' ? flowLoad(solid, flow!.mesh, flow!.solution) : givenLoad(solid, pressure, dynamics);
    const loaded = (solid: WallMesh, load: WallLoad): NonNullable<WallSimulation['coarse']> => ({
      problem: wallProblemOf(solid, wall),
      prestress: prestressOf(wall, load),
      pressure: load.highest,
    });
    const load = loadOn(mesh);
    const { period, pressureAt } = load;
    if (dynamics && !period)
      throw new InputError('wall.dynamic: the flow is steady, so it has no pulse. Make the wall static.');
    const solution = await simulateWall({
      ...loaded(mesh, load),
      coarse: coarse ? loaded(coarse, loadOn(coarse)) : undefined,
      sacOf: mesh.sacOf,
      cycle: dynamics && { ...time!, period, pressureAt, scheme: dynamics.scheme, viscoelastic: dynamics.viscoelastic },
      checkpoints: checkpoints as WallSimulation['checkpoints'],
      solver,
      threads,
      progress,
    });
    return { ...solution, assumptions: [...load.assumptions, describeState(solution), ...solution.assumptions] };
  },
};
