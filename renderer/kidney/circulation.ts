// The inflow, pressures and permeability of a perfusion study, as changes of its document.
import type { CaseDocument } from '../../app/api/types.ts';
import type { Locator } from '../../app/model/case.ts';
import type { OpeningSummary } from '../../app/model/summary.ts';
import { distance } from '../../app/model/vec3.ts';
import { quantityExample } from '../../app/model/units.ts';
import { cleared, fromWorld, toWorld, valueOf, type Field } from '../state/document.ts';
import { kidneysOf } from '../state/study.ts';

/** One equation ties the three, so a case gives two and the run finds the third. */
export type Unknown = 'permeability' | 'pressure' | 'flow';

export function unknownOf(document: CaseDocument): Unknown {
  if (valueOf(document, 'tissue.fit') ?? valueOf(document, 'tissue.permeability') === undefined) return 'permeability';
  return document.bloodPressure === undefined ? 'pressure' : 'flow';
}

export const STARTING_PERMEABILITY = quantityExample('permeability');

export function withUnknown(document: CaseDocument, unknown: Unknown): Record<Field, unknown> {
  const permeability = valueOf(document, 'tissue.permeability');
  if (unknown === 'permeability') {
    // A tensor or regions keep their proportions, and are scaled.
    const hasShape = Array.isArray(permeability) || valueOf(document, 'tissue.regions') !== undefined;
    return hasShape ? { 'tissue.fit': true } : cleared(['tissue.fit', 'tissue.permeability']);
  }
  const given = { 'tissue.fit': undefined, 'tissue.permeability': permeability ?? STARTING_PERMEABILITY };
  if (unknown === 'pressure') return { ...given, bloodPressure: undefined };
  return {
    ...given,
    ...cleared((document.inlets ?? []).map((_, entry) => `inlets[${entry}].flow`)),
    bloodPressure: document.bloodPressure ?? { systolic: '120 mmHg', diastolic: '80 mmHg' },
  };
}

export interface RenalEnd {
  name: string;
  /** How a new entry names it. The root of a grown vessel moves with its settings, so a scan's ends go by name. */
  locator: Locator;
  /** Its place in the document's inlets or outlets, if it has one. */
  entry?: number;
}

const nameOf = (role: string, kidney: number): string => `${role}-${kidney + 1}`;

/** The arteries' inlets or the veins' outlets. A mesh has none until its `openings` are found. */
export function endsOf(
  document: CaseDocument,
  role: OpeningSummary['role'],
  openings: OpeningSummary[] = [],
): RenalEnd[] {
  const found = openings.filter((opening) => opening.role === role);
  const nearest = ({ at, name }: Locator): string | undefined => {
    const gaps = at ? found.map(({ center_mm }) => distance(center_mm, toWorld(document, at))) : [];
    return name ?? found[gaps.indexOf(Math.min(...gaps))]?.name;
  };
  const named = (document[`${role}s`] ?? []).map(nearest);
  const ends = document.source.scan
    ? Array.from({ length: kidneysOf(document).length || 1 }, (_, kidney) => nameOf(role, kidney)).map((name) => ({
        name,
        locator: { name },
      }))
    : found.map(({ name, center_mm }) => ({ name, locator: { at: fromWorld(document, center_mm) } }));
  return ends.map((end) => ({ ...end, entry: named.includes(end.name) ? named.indexOf(end.name) : undefined }));
}

/** Removes a kidney with its inlet and outlet, and renumbers those of the kidneys after it. */
export function withoutKidney(document: CaseDocument, removed: number): Record<Field, unknown> {
  const kidneys = kidneysOf(document);
  const renumbered = (role: OpeningSummary['role']): unknown[] =>
    (document[`${role}s`] ?? []).flatMap((end) => {
      const kidney = kidneys.findIndex((_, at) => nameOf(role, at) === end.name);
      return kidney === removed ? [] : [kidney > removed ? { ...end, name: nameOf(role, kidney - 1) } : end];
    });
  return { kidneys: kidneys.toSpliced(removed, 1), inlets: renumbered('inlet'), outlets: renumbered('outlet') };
}
