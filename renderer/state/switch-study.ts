import type { CaseDocument } from '../../app/api/types.ts';
import { materialFields } from '../../app/model/case-materials.ts';
import { wallShapeFields } from '../../app/model/case-wall-shape.ts';
import { switchCoupling } from '../fsi/written-coupling.ts';
import { enterTwoPhase, leaveTwoPhase, nearestStudy } from '../two-phase/switch-two-phase.ts';
import { LAYERS, PLAQUE_TISSUES } from '../wall/written-wall.ts';
import { cleared, valueOf, withValues, type Field } from './document.ts';
import { isMonolithic, isTwoPhase, studyOf, type Study } from './study.ts';
import type { SetAside, Switched } from './switched.ts';

const OF_VESSEL_OR_KIDNEY = [
  ...['segmentation', 'trim', 'aneurysms', 'indices', 'kidneys', 'tissue'],
  ...['inlets', 'outlets', 'bloodPressure', 'totalResistance', 'solver.coarseSpace'],
  ...['hyperaemia', 'solver.steadyMethod', 'solver.stabilisation'],
];
const OF_ONE_STUDY = ['repairs', 'wall', 'fsi'];
/** The keys of `wall` that say what it is, whatever loads it. */
const OF_ANY_WALL = [
  ...Object.keys({ ...wallShapeFields, ...materialFields }),
  ...LAYERS,
  ...PLAQUE_TISSUES,
  'density',
];

const ownersIn = (study: Study): [owner: string, fields: Field[]][] => [
  [study === 'perfusion' ? 'kidney' : 'vessel', OF_VESSEL_OR_KIDNEY],
  [study === 'flow' || study === 'wall' ? 'rigid walls' : `${study} walls`, ['walls']],
  [study, OF_ONE_STUDY],
];

/** The second study of a wall begins with the wall of the first. */
function inheritedWall(study: Study, setAside: SetAside): Record<Field, unknown> {
  if (setAside[study] || (study !== 'wall' && study !== 'fsi')) return {};
  const wall = (setAside[study === 'wall' ? 'fsi' : 'wall']?.wall ?? {}) as Record<string, unknown>;
  return Object.fromEntries(OF_ANY_WALL.map((key) => [`wall.${key}`, wall[key]]));
}

function switchOnePhase(written: CaseDocument, study: Study, before: SetAside): Switched {
  // The other studies take the openings of partitioned coupling.
  const left = isMonolithic(written)
    ? switchCoupling(written, 'partitioned', before)
    : { values: {}, setAside: before };
  const [document, setAside] = [withValues(written, left.values), { ...left.setAside }];
  for (const [owner, fields] of ownersIn(studyOf(document)))
    setAside[owner] = Object.fromEntries(fields.map((field) => [field, valueOf(document, field)]));
  const restored = ownersIn(study).flatMap(([owner, fields]) =>
    fields.map((field) => [field, setAside[owner]?.[field]]),
  );
  const values = { ...left.values, ...Object.fromEntries(restored) };
  const wall = withValues({ ...document, wall: values.wall }, inheritedWall(study, setAside)).wall;
  return { values: { ...values, wall, study: study === 'flow' ? undefined : study }, setAside };
}

/**
 * Sets aside what means something else in another study, or nothing, and gives that study back what it had. `kidney`
 * is the one that a two-phase study keeps.
 */
export function switchStudy(written: CaseDocument, study: Study, before: SetAside = {}, kidney = 0): Switched {
  if (study !== 'two-phase' && !isTwoPhase(written)) return switchOnePhase(written, study, before);
  const first = isTwoPhase(written)
    ? leaveTwoPhase(written, before)
    : switchOnePhase(written, nearestStudy(written), before);
  const between = withValues(written, first.values);
  const { values, setAside } =
    study === 'two-phase'
      ? enterTwoPhase(between, first.setAside, kidney)
      : switchOnePhase(between, study, first.setAside);
  // Whole keys, since the two steps may have set parts of one in either order.
  return { values: { ...cleared(Object.keys(written)), ...withValues(between, values) }, setAside };
}
