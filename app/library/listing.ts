import { isDeepStrictEqual } from 'node:util';
import type { Database } from 'better-sqlite3';
import { parseCase } from '../model/case.ts';
import { wallShapeFields } from '../model/case-wall-shape.ts';
import { hasSolidWall, isFsiStudy, isOfKidneys, isTwoPhase } from '../model/written-study.ts';
import type { CaseDocument } from './document.ts';

/** Text as it is searched: without case or accents. */
export const folded = (text: string): string => text.normalize('NFKD').replace(/\p{M}/gu, '').toLowerCase();

export const searchWords = (text = ''): string[] =>
  folded(text)
    .split(/[\s^,]+/)
    .filter(Boolean);

/** What a document means, whatever its name, units and spelling. One that cannot be run is taken as it is written. */
function meaningOf(document: object): unknown {
  const rounded = (_key: string, value: unknown): unknown =>
    typeof value === 'number' ? value.toPrecision(10) : value;
  let meaning = document;
  try {
    meaning = { ...parseCase(document), defaults: undefined };
  } catch {
    // It is still being edited.
  }
  return JSON.parse(JSON.stringify({ ...meaning, name: undefined }, rounded));
}

/** What shapes the kidneys of a perfusion study. A clamp only marks territories, which come with the solution. */
const kidneyAnatomy = ({ kidneys, tissue }: CaseDocument, until: string | null): object => ({
  study: 'perfusion',
  kidneys: kidneys?.map((kidney) => ({ ...kidney, clamp: undefined })),
  tissue: until === 'mesh' ? { interface: tissue?.interface } : undefined,
});

/** What shapes a wall, and whether a lumen is meshed with it. */
const wallAnatomy = (document: CaseDocument): object => {
  const { wall = {}, fsi = {} } = document;
  const shape = Object.fromEntries(Object.keys(wallShapeFields).map((key) => [key, wall[key]]));
  const { coupling, refinements, depth } = fsi;
  if (isFsiStudy(document)) return { study: 'fsi', wall: shape, fsi: { coupling, refinements, depth } };
  return { study: 'wall', wall: { ...shape, pressure: wall.pressure === 'flow' ? 'flow' : undefined } };
};

/** Whether two documents give the same results in a run that stops at `until`. */
export function giveSameResults(a: CaseDocument, b: CaseDocument, until: string | null): boolean {
  const [first, second] = [a, b].map((document) => {
    const { format, source, segmentation, trim, aneurysms, mesh, repairs } = document;
    const anatomy = { format, source, segmentation, trim, aneurysms, mesh: until === 'mesh' ? mesh : undefined };
    const repaired = (until === 'regions' || until === 'mesh') && { repairs };
    const kidneys = isOfKidneys(document) && kidneyAnatomy(document, until);
    const wall = until === 'mesh' && hasSolidWall(document) && wallAnatomy(document);
    // A scanned kidney is found as for perfusion, and only its mesh is this study's own.
    const { porosity, permeability, regions } = document.twoPhase ?? {};
    const isMeshed = isTwoPhase(document) && (until === 'mesh' || !source.scan);
    const medium = isMeshed && { study: 'two-phase', tissue: undefined, twoPhase: { porosity, permeability, regions } };
    return until === null
      ? document
      : (JSON.parse(JSON.stringify({ ...anatomy, ...repaired, ...kidneys, ...wall, ...medium })) as object);
  });
  return isDeepStrictEqual(first, second) || isDeepStrictEqual(meaningOf(first), meaningOf(second));
}

/** Works out anew what the list shows of a case, so that a search need read no document. */
export function refreshListing(database: Database, caseId: string): void {
  const found = database
    .prepare<[string], { document: string; text: string }>(
      `SELECT document, concat_ws(' ', cases.name, patients.name, code, notes,
         (SELECT group_concat(tag, ' ') FROM case_tags WHERE case_id = cases.id)) AS text
       FROM cases LEFT JOIN patients ON patients.id = patient_id WHERE cases.id = ?`,
    )
    .get(caseId);
  if (!found) return;
  const run = database
    .prepare<[string], { id: string; document: string; until: string | null }>(
      `SELECT id, document, until_stage AS until FROM runs INDEXED BY runs_by_case WHERE case_id = ? AND state = 'done'
       ORDER BY until_stage IS NOT NULL, rowid DESC LIMIT 1`,
    )
    .get(caseId);
  const isOutdated =
    run !== undefined && !giveSameResults(JSON.parse(run.document), JSON.parse(found.document), run.until);
  database
    .prepare('REPLACE INTO case_listing (case_id, run_id, has_flow, is_outdated, search_text) VALUES (?, ?, ?, ?, ?)')
    .run(caseId, run?.id ?? null, Number(run?.until === null), Number(isOutdated), folded(found.text));
}

export function listUnlistedCases(database: Database): void {
  const unlisted = database
    .prepare<[], string>('SELECT id FROM cases WHERE id NOT IN (SELECT case_id FROM case_listing)')
    .pluck()
    .all();
  if (unlisted.length === 0) return;
  database.transaction(() => unlisted.forEach((id) => refreshListing(database, id))).immediate();
}
