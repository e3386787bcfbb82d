import { totalmem } from 'node:os';
import type { Lumen, VesselTree } from '../../app/model/anatomy.ts';
import type { Case } from '../../app/model/case.ts';
import type { MeshSettings, TetMesh } from '../../app/model/mesh.ts';
import type { Sac } from '../../app/model/sac.ts';
import type { Forecast } from '../../app/model/summary.ts';
import { describePlace } from '../geometry/branch-measures.ts';
import { estimateCells } from '../meshing/cell-estimate.ts';
import { EditableSurface } from '../meshing/editable-surface.ts';
import { resolutionOf } from '../meshing/resolution.ts';
import { sizedSac } from '../meshing/sac-sizes.ts';
import { inscribedSpheres } from '../meshing/spheres.ts';
import { TroubleHistory } from '../meshing/trouble.ts';
import { TrueWall } from '../meshing/true-wall.ts';
import { QUALITIES } from '../meshing/wall/resolution.ts';
import { assignSizes, type WallPlan } from '../meshing/wall-sizes.ts';
import { estimateMemory, fitsInMemory } from '../physics/flow/memory.ts';
import { solveSizeOf } from './mesh.ts';
import { keyedByContent, type Artifacts, type StageRunner } from './stage-runner.ts';
import type { Stage } from './stage.ts';

const MESHING_SECONDS_PER_TET = 25e-6;
/** On one core. A plain shape takes about 0.4 µs and real anatomy up to twice that. */
const SECONDS_PER_STEP_AND_TET = 0.55e-6;
/** Amdahl's law with this share gives the measured 1.5 on two cores. */
const SERIAL_SHARE = 1 / 3;
export const shareOfTime = (threads: number): number => SERIAL_SHARE + (1 - SERIAL_SHARE) / threads;
/** The search for a steady state, and the start of a pulsatile run, cost about this many time steps. */
const [STEADY_STEPS, STARTING_STEPS] = [80, 20];
/** Coupled to a wall, the flow is solved again at six to ten times the cost. */
const COUPLED_COST = 8;
/** A wall has about as many unknowns as its lumen has cells, up to its quality's budget, and is factorised. */
const BYTES_PER_WALL_UNKNOWN = 7e3;

interface Shape {
  lumen: Lumen;
  centerlines: VesselTree;
  sacs: Sac[];
}

/** The mesher's own count. It is stored, as the window asks again after every change of an outlet. */
const cellCountStage: Stage<MeshSettings, Shape, { tets: number }> = {
  name: 'centerlines',
  version: 1,
  settings: ({ mesh }) => mesh,
  compute(settings, { lumen, centerlines, sacs }) {
    const plan: WallPlan = {
      lumen,
      sacs: sacs.map(sizedSac),
      spheres: inscribedSpheres(centerlines),
      trueWall: new TrueWall(lumen.wall),
      resolution: resolutionOf(settings),
      history: new TroubleHistory(),
      describe: (point) => describePlace(centerlines, point),
    };
    const wall = EditableSurface.ofLumen(lumen);
    assignSizes(wall, plan, { byCurvature: false });
    return { tets: Math.round(estimateCells(wall, plan)) };
  },
};

/** What a run that stops early has found. */
export interface Known extends Artifacts<Omit<Shape, 'sacs'>> {
  sacs?: Sac[];
  mesh?: TetMesh;
  /** 0 for a steady flow. */
  period: number;
  threads: number;
}

/** The size, time and memory of the whole run on this computer. */
export async function forecastRun(theCase: Case, runner: StageRunner, known: Known): Promise<Forecast> {
  const { time, fsi } = theCase;
  const { lumen, centerlines, sacs = [], mesh, period, threads } = known;
  const tets = mesh
    ? mesh.tets.length / 4
    : (await runner.run(cellCountStage, { lumen, centerlines, sacs: keyedByContent(sacs) })).value.tets;
  const size = { ...solveSizeOf(theCase, tets, mesh && mesh.points.length / 3), frames: period ? time.frames : 1 };
  const steps = period ? STARTING_STEPS + time.cycles * time.stepsPerCycle : STEADY_STEPS;
  const share = shareOfTime(threads);
  const wallBytes = fsi ? BYTES_PER_WALL_UNKNOWN * Math.min(tets, QUALITIES[theCase.mesh.quality].budget) : 0;
  const bytes = estimateMemory(size).total + wallBytes;
  return {
    tets,
    threads,
    meshTime_s: mesh ? 0 : Math.ceil(MESHING_SECONDS_PER_TET * tets),
    solveTime_s: Math.ceil(SECONDS_PER_STEP_AND_TET * share * steps * tets * (fsi ? 1 + COUPLED_COST : 1)),
    memory_MB: Math.round(bytes / 1e6),
    fitsInMemory: fitsInMemory(size) && bytes < totalmem(),
  };
}
