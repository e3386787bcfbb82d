import { fsiHeadline } from '../../app/model/fsi-indices.ts';
import { WALL_INDICES, wallIndexNames } from '../../app/model/indices.ts';
import { KIDNEY_INDICES } from '../../app/model/kidney-indices.ts';
import { MORPHOLOGY_INDICES, SAC_FLOW_INDICES, type AneurysmSummary } from '../../app/model/summary-aneurysm.ts';
import type { StressSummary, WallMechanicsSummary } from '../../app/model/summary-wall.ts';
import type { Summary } from '../../app/model/summary.ts';
import type { TwoPhaseSummary } from '../../app/model/summary-two-phase.ts';
import { shownUnits, twoPhaseHeadline } from '../../app/model/two-phase-indices.ts';
import { distance } from '../../app/model/vec3.ts';
import { inMmHg, significant } from '../components/format.ts';
import { notableFfr } from '../stenosis/ffr.ts';

type Figure = [name: string, value: number | undefined];

const withUnit = (name: string, unit: string): string => (unit ? `${name} (${unit})` : name);
const SAC_INDICES = {
  ...SAC_FLOW_INDICES,
  volume_mm3: MORPHOLOGY_INDICES.volume_mm3,
  aspectRatio: MORPHOLOGY_INDICES.aspectRatio,
};

function wallFigures({
  stress,
  maxDisplacement_mm,
  tissues,
  plaques,
  aneurysms = [],
  loop,
  load,
  mesh,
}: WallMechanicsSummary): Figure[] {
  const peak = (where: string, { peakVonMises_Pa = NaN }: Partial<StressSummary> = {}): Figure => [
    `Peak stress, ${where} (kPa)`,
    peakVonMises_Pa / 1000,
  ];
  return [
    peak('whole wall', stress),
    ...tissues.map((tissue) => peak(tissue.name, tissue)),
    ...plaques.map(({ cap }, entry) => peak(`cap ${entry + 1}`, cap)),
    ...aneurysms.map((sac, entry) => peak(`aneurysm ${entry + 1}`, sac)),
    ['Greatest displacement (mm)', maxDisplacement_mm],
    ['Hysteresis', load?.isDynamic ? loop?.hysteresis : undefined],
    ['Cells of the wall', mesh.cells],
  ];
}

/** In the units of `leading`, so that two runs have the same rows. */
function twoPhaseFigures({ displacement }: TwoPhaseSummary, leading: TwoPhaseSummary): Figure[] {
  const [run, { s, Pa }] = [displacement!, shownUnits(leading)];
  return [
    ...twoPhaseHeadline(leading).map(({ title, unit, read }): Figure => [withUnit(title, unit), read(run)]),
    [withUnit('Highest pressure', Pa.unit), Pa.factor * run.peakPressure_Pa],
    [withUnit('Duration', s.unit), s.factor * run.duration_s],
    ['Cells', run.cells],
  ];
}

function figuresOf(summary: Summary, withFfr: boolean): Figure[] {
  const { aneurysms = [], kidneys = [], stenoses = [], ffr, leakage, wall, openings, lumen, mesh } = summary;
  const pressures = (wanted: string): number[] =>
    openings.filter(({ role }) => role === wanted).map(({ meanPressure_Pa = NaN }) => inMmHg(meanPressure_Pa));
  return [
    ...fsiHeadline(summary).map(({ title, unit, read }): Figure => [
      withUnit(title, unit),
      summary.fsi && read(summary.fsi),
    ]),
    ...(summary.wallMechanics ? wallFigures(summary.wallMechanics) : []),
    ...aneurysms.flatMap((aneurysm, entry) =>
      Object.entries(SAC_INDICES).map(([key, { title, unit }]): Figure => [
        withUnit(entry > 0 ? `${title}, aneurysm ${entry + 1}` : title, unit),
        aneurysm[key as keyof typeof SAC_INDICES & keyof AneurysmSummary],
      ]),
    ),
    ...kidneys.flatMap((kidney, entry) =>
      Object.values(KIDNEY_INDICES).map(({ title, unit, read }): Figure => [
        withUnit(entry > 0 ? `${title}, kidney ${entry + 1}` : title, unit),
        read(kidney),
      ]),
    ),
    ['Lowest FFR', withFfr ? ffr?.lowest : undefined],
    ...stenoses.flatMap(({ name, degree_percent, pressureDrop_Pa = NaN, ffr: beyond }): Figure[] => [
      [`${name} degree (%)`, degree_percent],
      [`${name} drop (mmHg)`, inMmHg(pressureDrop_Pa)],
      [`${name} FFR`, beyond],
    ]),
    ['Leakage (%)', leakage?.rate_percent],
    ['Leakage (mL/min)', leakage?.flow_mL_min],
    ['Pressure drop (mmHg)', Math.max(...pressures('inlet')) - Math.min(...pressures('outlet'))],
    ...openings.flatMap(({ name, meanFlow_mL_s, meanPressure_Pa = NaN }): Figure[] => [
      [`${name} flow (mL/s)`, meanFlow_mL_s],
      [`${name} pressure (mmHg)`, inMmHg(meanPressure_Pa)],
    ]),
    ...wallIndexNames.map((name): Figure => [
      withUnit(`Mean ${name}`, WALL_INDICES[name].unit),
      wall?.[WALL_INDICES[name].summaryKey].mean,
    ]),
    ['Lumen (mL)', lumen.volume_mL],
    ['Cells', mesh?.tets],
  ];
}

/**
 * Outlets are numbered by how they are set, so one opening can have two names in two runs. Where every opening of `b`
 * lies at one of `a`, it takes that one's name.
 */
function namedAlike(a: Summary, b: Summary): Summary {
  const twins = b.openings.map(({ center_mm }) =>
    a.openings.find((opening) => distance(opening.center_mm, center_mm) < opening.radius_mm),
  );
  if (twins.includes(undefined) || new Set(twins).size < twins.length) return b;
  return { ...b, openings: b.openings.map((opening, place) => ({ ...opening, name: twins[place]!.name })) };
}

const signed = (value: number, digits: number): string => (value > 0 ? '+' : '') + significant(value, digits);

/** Rows of a figure's name, its two values, B − A, and that as a percentage of A. */
export function differingFigures(a: Summary, b: Summary): string[][] {
  const [first, second] = [a, namedAlike(a, b)].map(
    (summary) =>
      new Map(
        summary.twoPhase
          ? twoPhaseFigures(summary.twoPhase, a.twoPhase ?? summary.twoPhase)
          : figuresOf(summary, [a, b].some(notableFfr)),
      ),
  );
  return [...new Set([...first.keys(), ...second.keys()])].flatMap((name) => {
    const [from = NaN, to = NaN] = [first.get(name), second.get(name)];
    if (!Number.isFinite(from) && !Number.isFinite(to)) return [];
    const change = Math.abs(to - from) < 1e-6 * Math.abs(from) ? 0 : to - from;
    // A pressure's zero is arbitrary, so a percentage of it would mean nothing.
    const percent = / pressure \((mmHg|bar)\)$/.test(name) ? NaN : Number(((100 * change) / Math.abs(from)).toFixed(1));
    return [[name, significant(from, 4), significant(to, 4), signed(change, 3), signed(percent, 3)]];
  });
}

function flatten(value: unknown, path = ''): [string, string][] {
  const isLeaf = typeof value !== 'object' || value === null || (Array.isArray(value) && typeof value[0] === 'number');
  if (isLeaf)
    return [[path, Array.isArray(value) ? value.map((number) => significant(number)).join(', ') : String(value)]];
  return Object.entries(value).flatMap(([key, part]) =>
    flatten(part, Array.isArray(value) ? `${path}[${key}]` : path ? `${path}.${key}` : key),
  );
}

/** Rows of a case file's key and its two values. */
export function differingSettings(a: object, b: object): string[][] {
  const [first, second] = [a, b].map((document) => new Map(flatten(document)));
  return [...new Set([...first.keys(), ...second.keys()])]
    .filter((key) => key !== 'name' && first.get(key) !== second.get(key))
    .map((key) => [key, first.get(key) ?? 'not set', second.get(key) ?? 'not set']);
}
