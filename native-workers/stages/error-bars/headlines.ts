import { FSI_INDICES } from '../../../app/model/fsi-indices.ts';
import { WALL_INDICES, wallIndexNames } from '../../../app/model/indices.ts';
import { KIDNEY_INDICES } from '../../../app/model/kidney-indices.ts';
import { inflowOf, pressureDropOf, STATISTICS } from '../../../app/model/library-indices.ts';
import { STENOSIS_INDICES, type Index } from '../../../app/model/stenosis-indices.ts';
import { MORPHOLOGY_INDICES, SAC_FLOW_INDICES, type AneurysmSummary } from '../../../app/model/summary-aneurysm.ts';
import type { FsiSummary } from '../../../app/model/summary-fsi.ts';
import { inUnit } from '../../../app/model/units.ts';
import { distance } from '../../../app/model/vec3.ts';
import { inKilopascals, STRESS_INDICES } from '../../../app/model/wall-indices.ts';
import type { Findings } from '../study.ts';

/** An index that is given a range. `read` finds it in any variant of the run. */
export interface Headline extends Index<Findings> {
  key: string;
  /** What it is computed on. The `shape` depends on neither the inflow nor a mesh. */
  of: 'shape' | 'flow' | 'wall';
}

type Part<Subject> = (findings: Findings) => Subject | undefined;

const LEADING =
  /(tawss_Pa\.mean|osi\.mean|normalisedWss|\.tawss_Pa|^pressureDrop_mmHg|\.ffr|perfusion_\w+|renalFfr|peak\w*Stress_kPa)$/;

/** The least and the greatest value that an index can have, by the end of its key. */
const BOUNDS: [RegExp, number, number][] = [
  [/\bosi(\.\w+)?$/, 0, 0.5],
  [/(ffr|lowest|lowShearArea)$/, 0, 1],
  [/degree_percent$/i, 0, 100],
  [/(pressure\w*|flow_mL_\w+|_percent|resistiveIndex|nonSphericity|undulation)$/i, -Infinity, Infinity],
];

export const isLeading = ({ key }: Headline): boolean => LEADING.test(key);

export function boundsOf({ key }: Headline): [least: number, most: number] {
  const [, least = 0, most = Infinity] = BOUNDS.find(([ending]) => ending.test(key)) ?? [];
  return [least, most];
}

/** The indices of one part of a run, such as an aneurysm. */
function ofPart<Subject>(
  [path, name]: [path: string, name?: string],
  find: Part<Subject>,
  of: Headline['of'],
  indices: Record<string, Index<Subject>>,
): Headline[] {
  return Object.entries(indices).map(([key, { title, unit, read }]) => ({
    ...{ key: path ? `${path}.${key}` : key, title: name ? `${name}: ${title}` : title, unit, of },
    read(findings) {
      const subject = find(findings);
      return subject && read(subject);
    },
  }));
}

const only = <Value>(table: Record<string, Value>, ...keys: string[]): Record<string, Value> =>
  Object.fromEntries(keys.map((key) => [key, table[key]]));

/** A steady flow does not oscillate. */
const hasMeaning = (key: string, { period_s }: Findings): boolean =>
  Boolean(period_s) || !/\b(osi|ecap|sacSwing)/.test(key);

function ofAneurysm({ kind }: AneurysmSummary, entry: number): Headline[] {
  const part: [string, string] = [`aneurysms[${entry}]`, `Aneurysm ${entry + 1}`];
  // With a neck and without one, the same index measures different things.
  const find: Part<AneurysmSummary> = ({ aneurysms }) =>
    (aneurysms?.[entry].kind === 'fusiform') === (kind === 'fusiform') ? aneurysms?.[entry] : undefined;
  const readable = (texts: Record<string, Omit<Index<never>, 'read'>>): Record<string, Index<AneurysmSummary>> =>
    Object.fromEntries(
      Object.entries(texts).map(([key, text]) => [key, { ...text, read: (sac) => sac[key as 'osi'] }]),
    );
  const { lowShearLevel_Pa, ...ofFlow } = SAC_FLOW_INDICES;
  return [
    ...ofPart(part, find, 'flow', readable(ofFlow)),
    ...ofPart(part, ({ wallMechanics }) => wallMechanics?.aneurysms?.[entry], 'wall', {
      peakStress_kPa: { title: 'Peak stress', unit: 'kPa', read: (sac) => inKilopascals(sac.peakVonMises_Pa) },
    }),
    ...ofPart(part, find, 'shape', readable(MORPHOLOGY_INDICES)),
  ];
}

type Stenosis = NonNullable<Findings['stenoses']>[number];

function ofStenosis({ name, at_mm, length_mm }: Stenosis, entry: number): Headline[] {
  // Stenoses are numbered by degree, which a moved wall may reorder.
  const gap = (other: Stenosis): number => distance(other.at_mm, at_mm);
  const find: Part<Stenosis> = ({ stenoses = [] }) =>
    stenoses.filter((other) => gap(other) < length_mm / 2).sort((a, b) => gap(a) - gap(b))[0];
  const part: [string, string] = [`stenoses[${entry}]`, name];
  return [
    ...ofPart(part, find, 'flow', only(STENOSIS_INDICES, 'ffr', 'pressureDrop_mmHg')),
    ...ofPart(part, find, 'shape', only(STENOSIS_INDICES, 'degree_percent', 'minDiameter_mm')),
  ];
}

const OF_KIDNEY = only(
  KIDNEY_INDICES,
  ...['perfusion_mL_min_100g', 'renalFfr', 'inflow_mL_min', 'meanTissuePressure_mmHg', 'resistiveIndex'],
  'clampedVolume_mL',
);

const OF_MOVING_WALL = only<Index<FsiSummary>>(FSI_INDICES, 'tawssChange_percent', 'sacSwing_percent');

const ofWallShear = wallIndexNames.flatMap((name) =>
  (['mean', 'percentile5', 'median', 'percentile95'] as const).map((statistic): Headline => {
    const { summaryKey, unit } = WALL_INDICES[name];
    const [key, title] = [`wall.${summaryKey}.${statistic}`, `${STATISTICS[statistic]} ${name}`];
    return { key, title, unit, of: 'flow', read: ({ wall }) => wall?.[summaryKey][statistic] };
  }),
);

const OF_RUN: Record<string, Index<Findings>> = {
  pressureDrop_mmHg: { title: 'Pressure drop', unit: 'mmHg', read: (run) => inUnit(pressureDropOf(run), 'mmHg') },
  'ffr.lowest': { title: 'Lowest FFR', unit: '', read: ({ ffr }) => ffr?.lowest },
  'leakage.rate_percent': { title: 'Leakage rate', unit: '%', read: ({ leakage }) => leakage?.rate_percent },
  'fsi.volumeChange_mL': { title: 'Change of volume', unit: 'mL', read: ({ fsi }) => fsi?.volumeChange_mL },
};

function ofOutlets({ openings, kidneys }: Findings): Headline[] {
  const outlets = [...openings.entries()].filter(([, { role }]) => role === 'outlet');
  if (kidneys || outlets.length < 2) return [];
  return outlets.flatMap(([place, { name }]) => {
    const flow = (run: Findings): number => run.openings[place].meanFlow_mL_s ?? NaN;
    return ofPart([`openings[${place}]`, name], (run) => run, 'flow', {
      flowShare_percent: { title: 'Share of the flow', unit: '%', read: (run) => (100 * flow(run)) / inflowOf(run) },
      meanFlow_mL_s: { title: 'Mean flow', unit: 'mL/s', read: flow },
    });
  });
}

/** The indices that a run has, whatever its study. */
export function headlinesOf(findings: Findings): Headline[] {
  const { aneurysms = [], stenoses = [], kidneys = [] } = findings;
  const all: Headline[] = [
    ...ofPart(['wallMechanics'], ({ wallMechanics }) => wallMechanics, 'wall', STRESS_INDICES),
    ...ofPart(['fsi'], ({ fsi }) => fsi, 'flow', OF_MOVING_WALL),
    ...kidneys.flatMap(({ name }, k) => ofPart([`kidneys[${k}]`, name], (run) => run.kidneys?.[k], 'flow', OF_KIDNEY)),
    ...stenoses.flatMap(ofStenosis),
    ...aneurysms.flatMap(ofAneurysm),
    ...ofWallShear,
    // The drop across a kidney is that between the pressures which the case sets.
    ...(kidneys.length > 0 ? [] : ofPart([''], (run) => run, 'flow', OF_RUN)),
    ...ofOutlets(findings),
    { key: 'lumen.volume_mL', title: 'Lumen volume', unit: 'mL', of: 'shape', read: ({ lumen }) => lumen.volume_mL },
  ];
  return all.filter(({ key, read }) => hasMeaning(key, findings) && Number.isFinite(read(findings)));
}
