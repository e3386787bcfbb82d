// A two-phase study refuses most keys of the others. It is entered from, and left for, the study nearest to it.
import type { CaseDocument } from '../../app/api/types.ts';
import { caseSchema } from '../../app/model/case-schema.ts';
import { cleared, valueOf, type Field } from '../state/document.ts';
import { kidneysOf, type Study, type WrittenKidney } from '../state/study.ts';
import type { SetAside, Switched } from '../state/switched.ts';

export const nearestStudy = ({ source }: CaseDocument): Study => (source.scan ? 'perfusion' : 'flow');

const OWN = ['twoPhase', 'solver'];
const OF_SOURCE = ['format', 'name', 'source'];
const OF_SCAN = ['segmentation', 'kidneys', 'mesh'];
const OF_PERFUSED_KIDNEY = ['kidneys[0].clamp', 'kidneys[0].artery.stenosis'];

const valuesAt = (document: object, fields: Field[]): Record<Field, unknown> =>
  Object.fromEntries(fields.map((field) => [field, valueOf(document, field)]));

/** A first injection is into the blood of the study before it. */
function inherited(document: CaseDocument): Record<Field, unknown> {
  if (!document.source.scan) return {};
  return {
    'twoPhase.resident.viscosity': valueOf(document, 'blood.viscosity'),
    'twoPhase.resident.density': valueOf(document, 'blood.density'),
    'twoPhase.injection.renalFlow': kidneysOf(document).length === 1 ? document.inlets?.[0]?.flow : undefined,
  };
}

/** Of several kidneys, only the one at `place` stays. */
export function enterTwoPhase(document: CaseDocument, before: SetAside, place: number): Switched {
  const kidneys = document.source.scan ? kidneysOf(document) : [];
  const chosen = place < kidneys.length ? place : 0;
  const kept = [...OF_SOURCE, ...(document.source.scan ? OF_SCAN : [])];
  const fields = [
    ...Object.keys(caseSchema.shape).filter((key) => !kept.includes(key)),
    ...['mesh.layers', 'mesh.extensions'],
    // A loose seed belongs to the nearest kidney, which may be one that goes.
    ...(kidneys.length > 1 ? ['segmentation.seeds'] : []),
  ];
  const alone = kidneys.slice(chosen, chosen + 1);
  const ofKidney = alone.length > 0 ? valuesAt({ kidneys: alone }, OF_PERFUSED_KIDNEY) : {};
  const others = { before: kidneys.slice(0, chosen), after: kidneys.slice(chosen + 1) };
  return {
    values: {
      ...cleared(fields),
      ...(alone.length > 0 && { kidneys: alone, ...cleared(OF_PERFUSED_KIDNEY) }),
      ...(before['two-phase'] ?? inherited(document)),
      study: 'two-phase',
    },
    setAside: { ...before, 'not two-phase': valuesAt(document, fields), 'its kidney': ofKidney, 'its others': others },
  };
}

export function leaveTwoPhase(document: CaseDocument, before: SetAside): Switched {
  const others = (before['its others'] ?? { before: [], after: [] }) as Record<'before' | 'after', WrittenKidney[]>;
  const own = kidneysOf(document);
  const ofKidney = Object.entries(own.length > 0 ? (before['its kidney'] ?? {}) : {}).map(([field, value]) => [
    field.replace('[0]', `[${others.before.length}]`),
    value,
  ]);
  return {
    values: {
      ...cleared(OWN),
      kidneys: [...others.before, ...own, ...others.after],
      ...before['not two-phase'],
      ...Object.fromEntries(ofKidney),
      study: nearestStudy(document),
    },
    setAside: { ...before, 'two-phase': valuesAt(document, OWN) },
  };
}
