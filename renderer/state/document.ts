import type { CaseDocument } from '../../app/api/types.ts';
import { materialFields } from '../../app/model/case-materials.ts';
import { wallShapeFields } from '../../app/model/case-wall-shape.ts';
import { parseCase } from '../../app/model/case.ts';
import { keysOf, valueOf, withValues, type Field } from '../../app/model/fields.ts';
import { beginsLumen, type EditKind } from '../../app/model/segmentation-edit.ts';
import { MILLIMETRES_PER } from '../../app/model/units.ts';
import { scale, type Vec3 } from '../../app/model/vec3.ts';
import { inFormSpelling } from './spellings.ts';
import { isMarked, isMonolithic, isOfKidneys, isPerfusion, isTwoPhase, kidneysOf, subjectOf } from './study.ts';

export { valueOf, withValues, type Field };

/** The values that remove some fields. */
export const cleared = (fields: Field[]): Record<Field, undefined> =>
  Object.fromEntries(fields.map((field) => [field, undefined]));

export const entriesOf = (document: CaseDocument, list: Field): object[] =>
  (valueOf(document, list) as object[] | undefined) ?? [];

export function needsSeed(document: CaseDocument): boolean {
  const { source, segmentation } = document;
  if (isOfKidneys(document)) return source.scan !== undefined && !isMarked(kidneysOf(document));
  const [firstEdit] = (segmentation?.edits as object[] | undefined) ?? [];
  const isBegun = (Object.keys(firstEdit ?? {}) as EditKind[]).some(beginsLumen);
  return source.scan !== undefined && !segmentation?.labels && !segmentation?.seeds?.length && !isBegun;
}

function withStandInSeeds(document: CaseDocument): CaseDocument {
  const seeds: Vec3[] = [[0, 0, 0]];
  if (!isOfKidneys(document)) return withValues(document, { 'segmentation.seeds': seeds });
  const [first = {}, ...others] = kidneysOf(document);
  return { ...document, kidneys: [first, ...others].map((kidney) => ({ ...kidney, seeds })) };
}

/** The file cannot be opened here. A wall's shape is given only for a mesh that holds none. */
const mayHoldSolid = (document: CaseDocument): boolean =>
  isMonolithic(document) && Object.keys(wallShapeFields).every((key) => document.wall?.[key] === undefined);

/** What the case file's own reader would refuse, by field. A missing seed is a step to take and not a mistake. */
export function problemsOf(document: CaseDocument): Map<Field, string> {
  try {
    parseCase(needsSeed(document) ? withStandInSeeds(document) : document, undefined, () => mayHoldSolid(document));
    return new Map();
  } catch (error) {
    const lines = (error as Error).message.split('\n');
    return new Map(
      lines.map((line) => (/^([\w.[\]]+): (.*)$/.exec(line)?.slice(1) ?? ['case', line]) as [Field, string]),
    );
  }
}

/** The values that the case file's reader fills in. */
export const DEFAULTS = Object.fromEntries(
  [{}, { model: 'carreau-yasuda' }]
    .flatMap((blood) => Object.entries(parseCase({ format: 1, source: { surface: '-' }, blood }).defaults))
    .map(([field, value]) => [field, String(value)]),
);

const PERFUSION_DEFAULTS = parseCase({ format: 1, source: { mesh: '-' }, study: 'perfusion' }).defaults;

const [MEDIUM_DEFAULTS, INJECTION_DEFAULTS] = [
  { source: { mesh: '-' } },
  { source: { scan: '-' }, kidneys: [{ at: [0, 0, 0] }] },
].map((keys) => parseCase({ format: 1, study: 'two-phase', ...keys }).defaults);

const MONOLITHIC_DEFAULTS = parseCase(
  { format: 1, source: { mesh: '-' }, study: 'fsi' },
  undefined,
  () => true,
).defaults;

const { defaults: EVERY_WALL_DEFAULT } = parseCase({
  format: 1,
  source: { surface: '-' },
  aneurysms: [{ at: [0, 0, 0] }],
  wall: {
    viscoelastic: {},
    plaques: ['lipid', 'calcification'].map((tissue) => ({ tissue, region: { from: [0, 0, 0], to: [0, 0, 1] } })),
  },
});

/** Those that depend on other keys are left to their fields. */
function wallDefault(field: Field): string | undefined {
  const key = keysOf(field).at(-1)!;
  if (['load', 'pressure', 'prestress'].includes(key) || (key !== 'material' && key in materialFields))
    return undefined;
  return EVERY_WALL_DEFAULT[field.replace(/\[\d+]/, '[0]')]?.toString();
}

/** As `DEFAULTS`, for the document's own study. */
export function defaultOf(document: CaseDocument, field: Field): string | undefined {
  // It follows the residual saturations.
  if (field === 'twoPhase.reachedSaturation') return undefined;
  if (isTwoPhase(document) && /^(twoPhase|solver)\./.test(field))
    return (document.source.scan ? INJECTION_DEFAULTS : MEDIUM_DEFAULTS)[field]?.toString();
  if (field === 'fsi.meshStiffening' && document.fsi?.stiffestAt) return 'distance';
  if (isMonolithic(document) && field.endsWith('.material')) return MONOLITHIC_DEFAULTS[field]?.toString();
  if (field.startsWith('wall.')) return wallDefault(field);
  return (isPerfusion(document) ? PERFUSION_DEFAULTS[field]?.toString() : undefined) ?? DEFAULTS[field];
}

const flipped = ([x, y, z]: Vec3, { source }: CaseDocument): Vec3 => (source.frame === 'RAS' ? [-x, -y, z] : [x, y, z]);
const millimetresPerUnit = ({ source }: CaseDocument): number => MILLIMETRES_PER[source.units ?? 'mm'];

/** From the document's units and frame to mm, LPS. */
export const toWorld = (document: CaseDocument, point: Vec3): Vec3 =>
  scale(flipped(point, document), millimetresPerUnit(document));

export const fromWorld = (document: CaseDocument, point: Vec3): Vec3 =>
  flipped(point, document).map((x) =>
    Number((Number(x.toFixed(3)) / millimetresPerUnit(document)).toPrecision(9)),
  ) as Vec3;

const sortKeys = (_key: string, value: unknown): unknown =>
  value && typeof value === 'object' && !Array.isArray(value)
    ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => a.localeCompare(b)))
    : value;

export const areAlike = (a: unknown, b: unknown): boolean =>
  JSON.stringify(a, sortKeys) === JSON.stringify(b, sortKeys);

/** A clamp changes neither the anatomy nor the flow. */
export function withoutClamps(document: CaseDocument): CaseDocument {
  const kidneys = kidneysOf(document).map(({ clamp, ...kidney }) => kidney);
  return { ...document, kidneys: kidneys.some((kidney) => Object.keys(kidney).length > 0) ? kidneys : undefined };
}

function anatomyOf(document: CaseDocument): unknown[] {
  const { source, segmentation, trim, kidneys } = withoutClamps(inFormSpelling(document));
  return [subjectOf(document), source, segmentation, trim, kidneys];
}

export const haveSameAnatomy = (a: CaseDocument, b: CaseDocument): boolean => areAlike(anatomyOf(a), anatomyOf(b));

/** Leaves out the keys that only say how a kidney's vessels are grown. */
function outlineOf(document: CaseDocument): unknown[] {
  const growth = ['artery', 'vein'].flatMap((kind) =>
    ['grow', 'tips', 'diameter', 'stenosis'].map((key) => `${kind}.${key}`),
  );
  const fields = kidneysOf(document).flatMap((_, at) => ['hilum', ...growth].map((key) => `kidneys[${at}].${key}`));
  return anatomyOf(withValues(document, cleared(fields)));
}

export const haveSameOutline = (a: CaseDocument, b: CaseDocument): boolean => areAlike(outlineOf(a), outlineOf(b));

export const haveSameSettings = (a: CaseDocument, b: CaseDocument): boolean =>
  areAlike({ ...inFormSpelling(a), name: undefined }, { ...inFormSpelling(b), name: undefined });
