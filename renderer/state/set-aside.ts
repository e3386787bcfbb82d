import type { CaseDocument } from '../../app/api/types.ts';
import { edit, useOpenCase } from './open-case.ts';
import type { SetAside, Switched } from './switched.ts';

/** By case, the settings of the studies and couplings that it has left. They come back with those, while the window stays open. */
const setAsideOf = new Map<string, SetAside>();

export function switchTo<Choice>(
  choice: Choice,
  change: (document: CaseDocument, choice: Choice, before?: SetAside) => Switched,
): void {
  const { id, document } = useOpenCase.getState().detail!;
  const { values, setAside } = change(document, choice, setAsideOf.get(id));
  setAsideOf.set(id, setAside);
  edit(values);
}
