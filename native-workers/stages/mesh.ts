import type { Lumen, VesselTree } from '../../app/model/anatomy.ts';
import type { FlowSettings } from '../../app/model/case.ts';
import type { MeshSettings } from '../../app/model/mesh.ts';
import type { Sac } from '../../app/model/sac.ts';
import { meshLumen, type MeshedLumen } from '../meshing/mesh-lumen.ts';
import { refuseIfTooLarge, type SolveSize } from '../physics/flow/memory.ts';
import { defaultSolverSettings } from '../physics/flow/settings.ts';
import type { Stage } from './stage.ts';

/** Typical of meshes with boundary layers. */
const TETS_PER_NODE = 5.3;

/** Of a solve on a mesh that may not have been made yet. */
export const solveSizeOf = ({ solver, time }: FlowSettings, tets: number, nodes = tets / TETS_PER_NODE): SolveSize => ({
  nodes,
  tets: Math.round(tets),
  fill: solver.fill ?? defaultSolverSettings.fill,
  precision: solver.precision === 'double' ? 'double' : 'single',
  frames: time.frames,
  // However many ranks there will be, this is what each must hold.
  ranks: solver.engine === 'petsc' ? Infinity : undefined,
});

type MeshStage = Stage<MeshSettings, { lumen: Lumen; centerlines: VesselTree; sacs: Sac[] }, MeshedLumen>;

/** If a flow is to be solved on the mesh, one that would be too large for that is refused before it is made. */
export const meshStage = (toSolve?: FlowSettings): MeshStage => ({
  name: 'mesh',
  version: 2,
  settings: ({ mesh }) => mesh,
  compute: (settings, { lumen, centerlines, sacs }, { progress }) =>
    meshLumen(
      lumen,
      centerlines,
      { ...settings, sacs },
      progress,
      (tets) => toSolve && refuseIfTooLarge(solveSizeOf(toSolve, tets)),
    ),
});
