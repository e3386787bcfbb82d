import { create } from 'zustand';
import { viewSchema, type View } from '../../app/model/review.ts';
import type { Clamp } from '../kidney/clamp.ts';
import { api, json } from '../state/client.ts';

/** What a click on the picture does. */
export type Tool = 'probe' | 'ball' | 'cut';

/** Unlike the view, this is not saved. */
interface Activity {
  isPlaying: boolean;
  /** Streamlines are traced for one frame until another is asked for. */
  wantsAllFrames: boolean;
  tool?: Tool;
  /** An arterial branch whose clamping is being looked at. */
  clamp?: Clamp;
  tab: string;
  problem?: string;
}

const SAVE_DELAY_MS = 400;
const AT_REST: Activity = {
  isPlaying: false,
  wantsAllFrames: false,
  tool: undefined,
  clamp: undefined,
  tab: 'Numbers',
  problem: undefined,
};

export const useView = create<View>(() => viewSchema.parse({}));
export const useActivity = create<Activity>(() => AT_REST);

let caseId: string | undefined;
let timer: ReturnType<typeof setTimeout> | undefined;
let saving: Promise<unknown> = Promise.resolve();

export function reportProblem({ message }: Error): void {
  useActivity.setState({ problem: message });
}

/** Saves go one after another, so that the last is the one that stays. */
function saveNow(): void {
  if (timer === undefined) return;
  clearTimeout(timer);
  timer = undefined;
  const request = { param: { id: caseId! }, json: useView.getState() };
  saving = saving.then(() => api.cases[':id'].view.$put(request, { init: { keepalive: true } })).catch(reportProblem);
}
addEventListener('pagehide', saveNow);

export function changeView(changes: Partial<View>): void {
  useView.setState(changes);
  clearTimeout(timer);
  timer = setTimeout(saveNow, SAVE_DELAY_MS);
}

export async function openView(id: string): Promise<true> {
  saveNow();
  caseId = id;
  await saving;
  const view = (await json(api.cases[':id'].view.$get({ param: { id } }))) as View;
  if (caseId === id) {
    useView.setState(view, true);
    useActivity.setState({ ...AT_REST, tab: view.comparedRun ? 'Compare' : AT_REST.tab });
  }
  return true;
}

export const shownField = ({ picture, wallField, flowField }: View): View['wallField' | 'flowField'] =>
  picture === 'wall' ? wallField : flowField;

export const changesInTime = (view: View): boolean => view.picture !== 'wall' || view.wallField === 'Pressure';
