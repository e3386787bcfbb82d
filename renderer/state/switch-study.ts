import type { CaseDocument } from '../../app/api/types.ts';
import { valueOf, type Field } from './document.ts';
import { studyOf, type Study } from './study.ts';

const OF_VESSEL_OR_KIDNEY = [
  ...['segmentation', 'trim', 'aneurysms', 'indices', 'kidneys', 'tissue'],
  ...['inlets', 'outlets', 'bloodPressure', 'totalResistance', 'solver.coarseSpace'],
  ...['walls', 'hyperaemia', 'solver.steadyMethod', 'solver.stabilisation'],
];
const OF_ONE_STUDY = ['repairs', 'wall'];

/** Values by their owner, which is a study or the studies of a vessel, and then by field. */
export type SetAside = Record<string, Record<Field, unknown>>;

const ownersIn = (study: Study): [owner: string, fields: Field[]][] => [
  [study === 'perfusion' ? 'kidney' : 'vessel', OF_VESSEL_OR_KIDNEY],
  [study, OF_ONE_STUDY],
];

/** Sets aside what means something else in another study, or nothing, and gives that study back what it had. */
export function switchStudy(
  document: CaseDocument,
  study: Study,
  before: SetAside = {},
): { values: Record<Field, unknown>; setAside: SetAside } {
  const setAside = { ...before };
  for (const [owner, fields] of ownersIn(studyOf(document)))
    setAside[owner] = Object.fromEntries(fields.map((field) => [field, valueOf(document, field)]));
  const restored = ownersIn(study).flatMap(([owner, fields]) =>
    fields.map((field) => [field, setAside[owner]?.[field]]),
  );
  return { values: { ...Object.fromEntries(restored), study: study === 'flow' ? undefined : study }, setAside };
}
