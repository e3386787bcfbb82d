import type { Case } from '../../app/model/case.ts';
import type { Check } from '../../app/model/check.ts';
import type { FsiSolution } from '../../app/model/fsi-solution.ts';
import type { TetMesh } from '../../app/model/mesh.ts';
import type { FlowSolution } from '../../app/model/solution.ts';
import { describeState } from './wall-solution.ts';

/** What is doubtful in the rigid wall's flow alone. */
export const rigidChecks = (rigid: FlowSolution, moving: FlowSolution): Check[] =>
  rigid.checks
    .filter(
      ({ name, level }) => level !== 'ok' && !moving.checks.some((own) => own.name === name && own.level === level),
    )
    .map(({ name, level, message }) => ({ name: `rigid-${name}`, level, message: `With a rigid wall: ${message}` }));

export function couplingAssumptions(
  { bloodPressure, wall, inlets, fsi }: Case,
  { flow, wall: solved }: FsiSolution,
  { mesh, depth }: { mesh: TetMesh; depth?: number },
): string[] {
  const hasExtensions = !fsi!.holdsSolid && mesh.patches.some(({ kind }) => kind === 'extension');
  const isFlowGiven = inlets.every(({ pressure }) => pressure === undefined);
  const sentences = [
    'The wall bears the blood’s pressure and shear, with no pressure outside it, and the blood moves with it.',
    describeState(solved),
    hasExtensions && 'The flow extensions are rigid.',
    bloodPressure &&
      flow.period > 0 &&
      'The outlets are tuned with the wall rigid, and then kept. A wall that gives stores some of each beat, so its pressures may differ from those asked for.',
    isFlowGiven && flow.period > 0 && 'The inflow is the same however the wall moves.',
    !flow.period && wall!.dynamics?.viscoelastic && 'The flow is steady, so the viscoelastic wall is fully relaxed.',
    depth &&
      `The mesh is plane, and its solid in plane strain. Flows and volumes are those of a slab ${depth} mm deep.`,
    flow.period > 0
      ? 'Wall shear is that on the moving wall, averaged at points that move with it. Its areas, and any sections for pressure and sac inflow, are those of the mesh at rest.'
      : 'Wall shear is that on the deformed wall. Its areas, and any sections for pressure and sac inflow, are those of the mesh at rest.',
  ];
  return sentences.filter((sentence): sentence is string => !!sentence);
}
