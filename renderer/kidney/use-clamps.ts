import type { CaseDocument, RunRecord } from '../../app/api/types.ts';
import { changeView, useActivity, useView } from '../result/view-store.ts';
import { haveSameAnatomy } from '../state/document.ts';
import { edit, useCase } from '../state/open-case.ts';
import { kidneysOf } from '../state/study.ts';
import { isSameClamp, type Clamp } from './clamp.ts';

export interface Clamps {
  /** In the case. */
  kept: Clamp[];
  /** Only looked at. */
  tried?: Clamp;
  all: Clamp[];
}

export const clampsOf = (document: CaseDocument): Clamp[] =>
  kidneysOf(document).flatMap(({ clamp = [] }, kidney) => clamp.map((name) => ({ kidney, name })));

/** Writes those of some clamps that are on one kidney into the case, in place of its own. */
export function keepClamps(kidney: number, clamps: Clamp[]): void {
  edit({ [`kidneys[${kidney}].clamp`]: clamps.filter((clamp) => clamp.kidney === kidney).map(({ name }) => name) });
  useActivity.setState({ clamp: undefined });
}

/** A branch's name holds only for the anatomy that it was chosen in, so a run of another keeps its own clamps. */
export function useClamps(run: RunRecord): Clamps {
  const { document } = useCase();
  const kept = clampsOf(haveSameAnatomy(run.document, document) ? document : run.document);
  const tried = useActivity((activity) => activity.clamp);
  return { kept, tried, all: !tried || kept.some((clamp) => isSameClamp(clamp, tried)) ? kept : [...kept, tried] };
}

/** Shows what a clamp would cut off, together with those that the case keeps. */
export function tryClamp(clamp: Clamp | undefined): void {
  useActivity.setState({ clamp });
  changeView({ tissueColours: 'Clamp', part: useView.getState().part === 'tissue' ? 'tissue' : 'kidney' });
}
