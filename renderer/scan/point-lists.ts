// Where in a case the points that are placed on its scan are kept.
import type { CaseDocument } from '../../app/api/types.ts';
import type { Vec3 } from '../../app/model/vec3.ts';
import { toWorld, valueOf, type Field } from '../state/document.ts';
import { isOfKidneys, kidneysOf, MOST_KIDNEYS } from '../state/study.ts';
import type { PointTool, Tool } from './scan-store.ts';

export interface PointList {
  tool: PointTool;
  /** Of each of its points. */
  name: string;
  field: Field;
  /** In the document's frame. */
  points: Vec3[];
  /** Absent if it belongs to no one kidney. */
  kidney?: number;
}

type Place = [tool: PointTool, name: string, field: Field];

const OF_CASE: Place[] = [
  ['seed', 'Seed', 'segmentation.seeds'],
  ['exclude', 'Exclusion', 'segmentation.exclude'],
  ['aneurysm', 'Aneurysm', 'aneurysms'],
];

const OF_KIDNEY: Place[] = [
  ['seed', 'Kidney seed', 'seeds'],
  ['artery', 'Artery seed', 'artery.seeds'],
  ['not-artery', 'Not artery', 'artery.exclude'],
  ['vein', 'Vein seed', 'vein.seeds'],
  ['not-vein', 'Not vein', 'vein.exclude'],
  ['hilum', 'Hilum', 'hilum'],
];

function listAt(document: CaseDocument, [tool, name, key]: Place, kidney?: number): PointList {
  const field = kidney === undefined ? key : `kidneys[${kidney}].${key}`;
  const value = valueOf(document, field);
  const entries = (value === undefined ? [] : tool === 'hilum' ? [value] : value) as (Vec3 | { at: Vec3 })[];
  return { tool, name, field, kidney, points: entries.map((entry) => ('length' in entry ? entry : entry.at)) };
}

export const pointLists = (document: CaseDocument): PointList[] => [
  ...kidneysOf(document).flatMap((_, kidney) => OF_KIDNEY.map((place) => listAt(document, place, kidney))),
  ...OF_CASE.map((place) => listAt(document, place)),
];

/** The list that a click with a tool adds to, if that tool places points. */
export function listFor(document: CaseDocument, tool: Tool, kidney: number): PointList | undefined {
  const [ofKidney, ofCase] = [OF_KIDNEY, OF_CASE].map((places) => places.find(([own]) => own === tool));
  if (ofKidney && isOfKidneys(document))
    return listAt(document, ofKidney, Math.min(kidney, kidneysOf(document).length));
  return ofCase && listAt(document, ofCase);
}

/** In mm. No kidney is this wide from left to right, and the two of a pair lie further apart. */
const WIDEST_KIDNEY = 80;

/** The kidney that a seed (mm, LPS) is meant for: the chosen one, unless that lies on the body's other side. */
export function kidneyFor(document: CaseDocument, [x]: Vec3, chosen: number): number {
  const isBeside = kidneysOf(document).map(
    ({ seeds: [first] = [] }) => first && Math.abs(toWorld(document, first)[0] - x) < WIDEST_KIDNEY,
  );
  if (isBeside[chosen] !== false) return chosen;
  if (isBeside.includes(true)) return isBeside.indexOf(true);
  return isBeside.length < MOST_KIDNEYS ? isBeside.length : chosen;
}
