import type { CaseDocument } from '../../app/api/types.ts';
import type { Repair } from '../../app/model/case-stenoses.ts';
import type { StenosisSummary } from '../../app/model/summary-stenosis.ts';
import { distance, type Vec3 } from '../../app/model/vec3.ts';
import { toWorld } from '../state/document.ts';

/** An entry of `repairs`, whose point is in the case's own units and frame. */
export type WrittenRepair = Partial<Record<Repair['kind'], Vec3>>;

/** What can be repaired: a place (mm, LPS), and how far from it a repair may point. */
export interface Lesion {
  at: Vec3;
  reach: number;
}

export const repairsOf = ({ repairs }: CaseDocument): WrittenRepair[] => (repairs as WrittenRepair[] | undefined) ?? [];

export const asLesion = ({ at_mm, start_mm, end_mm, referenceDiameter_mm }: StenosisSummary): Lesion => ({
  at: at_mm,
  reach: Math.max(distance(at_mm, start_mm), distance(at_mm, end_mm)) + referenceDiameter_mm,
});

/** For each of the case's repairs, the nearest of some lesions of one kind that it reaches; -1 if there is none. */
export const lesionsRepaired = (document: CaseDocument, kind: Repair['kind'], lesions: Lesion[]): number[] =>
  repairsOf(document).map(({ [kind]: point }) => {
    const gaps = lesions
      .map(({ at }) => (point ? distance(toWorld(document, point), at) : Infinity))
      .map((gap, lesion) => (gap <= lesions[lesion].reach ? gap : Infinity));
    return gaps.some(Number.isFinite) ? gaps.indexOf(Math.min(...gaps)) : -1;
  });
