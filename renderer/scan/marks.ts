// What is drawn on a scan and stored in its case: seeds, exclusion seeds, edits and aneurysm points. Changes can be undone.
import { create } from 'zustand';
import type { CaseDocument } from '../../app/api/types.ts';
import { editSchema, readEdit, type WrittenEdit } from '../../app/model/case-edits.ts';
import { CaseReader } from '../../app/model/case-reader.ts';
import type { Edit } from '../../app/model/segmentation-edit.ts';
import { areAlike, valueOf, type Field } from '../state/document.ts';
import { edit, useOpenCase } from '../state/open-case.ts';

export const editsOf = (document: CaseDocument): WrittenEdit[] => (document.segmentation?.edits as WrittenEdit[]) ?? [];

/** In mm, LPS; undefined if the case file's reader would refuse it. */
export function placedEdit(document: CaseDocument, written: WrittenEdit): Edit | undefined {
  try {
    return readEdit(editSchema.parse(written), 0, new CaseReader(document.source, String));
  } catch {
    return undefined;
  }
}

/** How many of a case's edits, from the first, an earlier version of it had too. */
export function sharedEditCount(document: CaseDocument, earlier?: CaseDocument): number {
  const [edits, before] = [editsOf(document), earlier ? editsOf(earlier) : []];
  const first = edits.findIndex((written, at) => !areAlike(written, before[at]));
  return first < 0 ? edits.length : first;
}

interface Change {
  field: Field;
  from: unknown[];
  to: unknown[];
}

type Direction = 'undo' | 'redo';
type History = Record<Direction, Change[]> & { caseId?: string };

const NO_HISTORY: History = { undo: [], redo: [] };
const useHistory = create<History>(() => NO_HISTORY);

const listAt = (field: Field): unknown[] =>
  (valueOf(useOpenCase.getState().detail!.document, field) as unknown[] | undefined) ?? [];

function changeList(field: Field, change: (list: unknown[]) => unknown[]): void {
  const caseId = useOpenCase.getState().detail!.id;
  const history = useHistory.getState();
  const [from, to] = [listAt(field), change(listAt(field))];
  const earlier = history.caseId === caseId ? history.undo : [];
  useHistory.setState({ caseId, undo: [...earlier, { field, from: to, to: from }], redo: [] });
  edit({ [field]: to });
}

export const addMark = (field: Field, mark: unknown): void => changeList(field, (list) => [...list, mark]);
export const removeMark = (field: Field, index: number): void => changeList(field, (list) => list.toSpliced(index, 1));

/** A change whose list was since altered elsewhere is passed over, or it would wipe that out. */
const openChanges = (history: History, direction: Direction): Change[] => {
  if (history.caseId !== useOpenCase.getState().detail?.id) return [];
  const last = history[direction].findLastIndex(({ field, from }) => areAlike(listAt(field), from));
  return history[direction].slice(0, last + 1);
};

export const useCanStep = (direction: Direction): boolean => openChanges(useHistory(), direction).length > 0;

export function step(direction: Direction): void {
  const history = useHistory.getState();
  const changes = openChanges(history, direction);
  if (changes.length === 0) return;
  const { field, from, to } = changes.at(-1)!;
  const opposite = direction === 'undo' ? 'redo' : 'undo';
  useHistory.setState({
    [direction]: changes.slice(0, -1),
    [opposite]: [...history[opposite], { field, from: to, to: from }],
  });
  edit({ [field]: to });
}
