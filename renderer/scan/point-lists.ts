// Where in a case the points that are placed on its scan are kept.
import type { CaseDocument } from '../../app/api/types.ts';
import type { Vec3 } from '../../app/model/vec3.ts';
import { valueOf, type Field } from '../state/document.ts';
import { isPerfusion, kidneysOf } from '../state/study.ts';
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
  if (ofKidney && isPerfusion(document))
    return listAt(document, ofKidney, Math.min(kidney, kidneysOf(document).length));
  return ofCase && listAt(document, ofCase);
}
