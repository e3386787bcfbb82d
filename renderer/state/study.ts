import type { CaseDocument } from '../../app/api/types.ts';
import type { Case } from '../../app/model/case.ts';
import type { Vec3 } from '../../app/model/vec3.ts';
import {
  hasSolidWall,
  isFsiStudy,
  isOfKidneys,
  isPerfusion,
  isTwoPhase,
  isWallStudy,
} from '../../app/model/written-study.ts';

export { isOfKidneys, isPerfusion, isTwoPhase };

export type Study = Case['study'];

export const STUDIES: { value: Study; label: string }[] = [
  { value: 'flow', label: 'Flow in a vessel' },
  { value: 'wall', label: 'Wall stress' },
  { value: 'fsi', label: 'Flow in a moving wall' },
  { value: 'perfusion', label: 'Kidney perfusion' },
  { value: 'two-phase', label: 'Two-phase flow' },
];

export function studyOf(document: CaseDocument): Study {
  if (isTwoPhase(document)) return 'two-phase';
  return isPerfusion(document) ? 'perfusion' : isWallStudy(document) ? 'wall' : isFsiStudy(document) ? 'fsi' : 'flow';
}

export const solvesWall = (document: CaseDocument): boolean => hasSolidWall(document);

export const isMonolithic = (document: CaseDocument): boolean =>
  isFsiStudy(document) && document.fsi?.coupling === 'monolithic';

export const solvesFlow = (document: CaseDocument): boolean =>
  !isWallStudy(document) || document.wall?.pressure === 'flow';

export const MOST_KIDNEYS = 3;

/** The keys of an entry of `kidneys` that the window looks into. */
export interface WrittenKidney {
  at?: Vec3;
  seeds?: Vec3[];
  label?: number;
  clamp?: string[];
}

export const kidneysOf = ({ kidneys }: CaseDocument): WrittenKidney[] => (kidneys as WrittenKidney[] | undefined) ?? [];

/** What a study finds in its source. */
export const subjectOf = (document: CaseDocument): 'kidney' | 'medium' | 'vessel' =>
  isOfKidneys(document) ? 'kidney' : isTwoPhase(document) ? 'medium' : 'vessel';

/** Studies count as one if they share their anatomy. */
export const haveSameStudy = (a: CaseDocument, b: CaseDocument): boolean => subjectOf(a) === subjectOf(b);

/** Whether there are kidneys, and each can be found in the scan. */
export const isMarked = (kidneys: WrittenKidney[]): boolean =>
  kidneys.length > 0 && kidneys.every(({ at, seeds, label }) => at ?? label ?? seeds?.length);
