// The parts of a two-phase case's document that the window looks into.
import type { CaseDocument } from '../../app/api/types.ts';
import type { Vec3 } from '../../app/model/vec3.ts';
import { entriesOf, toWorld, valueOf, type Field } from '../state/document.ts';
import { isTwoPhase } from '../state/study.ts';

export const [BOUNDARIES, WELLS, INJECTION] = ['twoPhase.boundaries', 'twoPhase.wells', 'twoPhase.injection'];

export interface WrittenPort {
  name?: string;
  flow?: string;
  pressure?: string;
  from?: Vec3;
  to?: Vec3;
}

export const portsOf = (document: CaseDocument, list: Field): WrittenPort[] => entriesOf(document, list);

export const withBranch = (name?: string): Record<Field, unknown> => ({
  [`${INJECTION}.branch`]: name,
  [`${INJECTION}.at`]: undefined,
});

/** The first boundary or well takes a flow, and the next a pressure, which some port must set. */
export function nextCondition(document: CaseDocument): WrittenPort {
  const ports = [BOUNDARIES, WELLS].flatMap((list) => portsOf(document, list));
  return ports.some(({ flow }) => flow !== undefined) ? { pressure: '' } : { flow: '' };
}

/** In mm, LPS. A well whose ends are still being typed is left out. */
export const wellLines = (document: CaseDocument): { name: string; ends: Vec3[] }[] =>
  portsOf(document, WELLS).flatMap(({ name, from, to }, place) =>
    [from, to].flat().every(Number.isFinite)
      ? [{ name: name ?? `well-${place + 1}`, ends: [from!, to!].map((end) => toWorld(document, end)) }]
      : [],
  );

/** The next thing to give before a two-phase case can be solved. Its anatomy can be found without. */
export function stepBeforeSolving(document: CaseDocument): string | undefined {
  if (!isTwoPhase(document)) return undefined;
  const gives = (...keys: string[]): boolean => keys.some((key) => valueOf(document, `twoPhase.${key}`) !== undefined);
  const ports = [BOUNDARIES, WELLS].flatMap((list) => portsOf(document, list));
  if (document.source.scan && !gives('injection.branch', 'injection.at')) return 'Choose the branch to inject into.';
  if (!document.source.scan && ports.every(({ pressure }) => pressure === undefined))
    return 'Give a boundary or a well a pressure.';
  return gives('duration', 'injectedVolume', 'stopTime') ? undefined : 'Give a duration, or a volume to inject.';
}
