import type { InterfaceKind } from '../../app/model/case-kidneys.ts';
import type { FlowSettings } from '../../app/model/case.ts';
import type { Check } from '../../app/model/check.ts';
import type { KidneyMesh, RenalAnatomy } from '../../app/model/kidney.ts';
import type { MeshSettings } from '../../app/model/mesh.ts';
import type { TaggedMesh } from '../../app/model/tagged-mesh.ts';
import type { AdoptOptions } from '../meshing/adopt-mesh.ts';
import { adoptKidneyMesh } from '../meshing/kidney/adopt-kidney-mesh.ts';
import { meshKidney } from '../meshing/kidney/mesh-kidney.ts';
import type { MeshFigures } from '../meshing/mesh-report.ts';
import { refuseIfTooLarge } from '../physics/flow/memory.ts';
import { solveSizeOf } from './mesh.ts';
import type { Stage } from './stage.ts';
import { surfaceOfMesh } from './surface.ts';

export interface MeshedKidney {
  mesh: KidneyMesh;
  /** Absent for an imported mesh. */
  quality?: MeshFigures;
  checks: Check[];
}

/** The tissue adds about this much to the size of the vessels' solve. */
const WITH_TISSUE = 1.5;

/** If the kidney is to be solved, a mesh that would be too large for that is refused before it is made. */
export const kidneyMeshStage = (
  toSolve?: FlowSettings,
): Stage<MeshSettings & { interface: InterfaceKind }, { anatomy: RenalAnatomy }, MeshedKidney> => ({
  name: 'mesh',
  version: 1,
  settings: ({ mesh, perfusion }) => ({ ...mesh, interface: perfusion!.tissue.interface }),
  compute: (settings, { anatomy }, { progress }) =>
    meshKidney(
      anatomy,
      settings,
      progress,
      (tets) => toSolve && refuseIfTooLarge(solveSizeOf(toSolve, WITH_TISSUE * tets)),
    ),
});

export const adoptKidneyStage: Stage<
  AdoptOptions & { interface?: InterfaceKind },
  { tagged: TaggedMesh },
  MeshedKidney
> = {
  name: 'surface',
  version: 1,
  settings(theCase) {
    const { openingNames, openingPoints } = surfaceOfMesh.settings(theCase);
    return {
      // These are the names that untagged openings are given.
      openingNames: openingNames?.filter((name) => !/^(in|out)let-\d+$/.test(name)),
      openingPoints,
      interface: 'tissue.interface' in theCase.defaults ? undefined : theCase.perfusion!.tissue.interface,
    };
  },
  compute: (options, { tagged }) => adoptKidneyMesh(tagged, options),
};
