import { FSI_INDICES } from './fsi-indices.ts';
import { WALL_INDICES, type Statistics } from './indices.ts';
import { KIDNEY_INDICES, type KidneyIndex } from './kidney-indices.ts';
import { STENOSIS_INDICES } from './stenosis-indices.ts';
import { MORPHOLOGY_INDICES, SAC_FLOW_INDICES, type AneurysmSummary } from './summary-aneurysm.ts';
import { syntheticNotice } from './summary-kidney.ts';
import type { OpeningSummary, Summary } from './summary.ts';
import { TWO_PHASE_INDICES } from './two-phase-indices.ts';
import { inUnit } from './units.ts';
import { inKilopascals, STRESS_INDICES } from './wall-indices.ts';

/** A number by which the library sorts, filters and plots. A new one needs only an entry in `LIBRARY_INDICES`. */
export interface LibraryIndex {
  key: string;
  group: string;
  /** With its unit. */
  label: string;
  /** One value for the run or, for an index of aneurysms or kidneys, one for each. */
  read: (summary: Summary) => (number | undefined)[];
}

/** What a run may have several of, each with indices of its own and so with a row of its own. */
export const PARTS = ['aneurysm', 'kidney'] as const;
export type Part = (typeof PARTS)[number];

/** Nothing for an index of the whole run. */
export const partOfIndex = (key: string): Part | undefined => PARTS.find((part) => key.startsWith(`${part}s.`));

export const isOfAneurysms = (key: string): boolean => partOfIndex(key) === 'aneurysm';

/** A perfusion run has no vessels until its trees are built, and a porous mesh has none. */
export const lumenOf = ({ lumen, kidneys, twoPhase, openings }: Summary): Summary['lumen'] | undefined =>
  (kidneys || twoPhase) && openings.length === 0 ? undefined : lumen;

const ofOpenings = (
  { openings }: Pick<Summary, 'openings'>,
  role: OpeningSummary['role'],
  key: 'meanFlow_mL_s' | 'meanPressure_Pa',
): number[] => openings.filter((opening) => opening.role === role).map((opening) => opening[key] ?? NaN);

export const inflowOf = (summary: Pick<Summary, 'openings' | 'wall'>): number =>
  summary.wall ? ofOpenings(summary, 'inlet', 'meanFlow_mL_s').reduce((sum, flow) => sum + flow, 0) : NaN;

/** From the highest mean pressure of an inlet to the lowest of an outlet (Pa). */
export const pressureDropOf = (summary: Pick<Summary, 'openings'>): number =>
  Math.max(...ofOpenings(summary, 'inlet', 'meanPressure_Pa')) -
  Math.min(...ofOpenings(summary, 'outlet', 'meanPressure_Pa'));

const withUnit = (title: string, unit: string): string => (unit ? `${title} (${unit})` : title);

const ofRun = (
  group: string,
  key: string,
  label: string,
  read: (summary: Summary) => number | undefined,
): LibraryIndex => ({
  key,
  group,
  label,
  read: (summary) => [read(summary)],
});

export const STATISTICS: Record<keyof Statistics, string> = {
  mean: 'Mean',
  median: 'Median',
  min: 'Least',
  max: 'Greatest',
  percentile5: '5th percentile of',
  percentile95: '95th percentile of',
};

const wallIndices = Object.entries(WALL_INDICES).flatMap(([name, { summaryKey, unit }]) =>
  (Object.keys(STATISTICS) as (keyof Statistics)[]).map((statistic) =>
    ofRun(
      'Wall',
      `wall.${summaryKey}.${statistic}`,
      withUnit(`${STATISTICS[statistic]} ${name}`, unit),
      ({ wall }) => wall?.[summaryKey]?.[statistic],
    ),
  ),
);

const aneurysmIndices = (group: string, texts: Record<string, { title: string; unit: string }>): LibraryIndex[] =>
  Object.entries(texts).map(([key, { title, unit }]) => ({
    key: `aneurysms.${key}`,
    group,
    label: withUnit(title, unit),
    read: ({ aneurysms = [] }) => aneurysms.map((sac) => sac[key as keyof AneurysmSummary] as number | undefined),
  }));

/** What a kidney's figures rest on, so that a cohort can be split by it. */
const KIDNEY_SETTINGS: Record<string, Omit<KidneyIndex, 'definition'>> = {
  permeability_cm3_s_g: {
    title: 'Permeability',
    unit: 'cm³ s/g',
    read: ({ permeability_m3_s_kg: value }) => value && inUnit(value, 'cm3 s/g'),
  },
  syntheticVessels: {
    title: 'Synthetic vessels',
    unit: '1 if any',
    read: (kidney) => kidney.artery && Number(syntheticNotice(kidney) !== undefined),
  },
  syntheticStenosis_percent: {
    title: 'Synthetic stenosis',
    unit: '%',
    read: ({ artery }) => artery && (artery.syntheticStenosis_percent ?? 0),
  },
};

const kidneyIndices = Object.entries({ ...KIDNEY_INDICES, ...KIDNEY_SETTINGS }).map(
  ([key, { title, unit, read }]): LibraryIndex => ({
    key: `kidneys.${key}`,
    group: 'Kidney',
    label: withUnit(title, unit),
    read: ({ kidneys = [] }) => kidneys.map(read),
  }),
);

const TIGHTEST: [keyof typeof STENOSIS_INDICES, label: string][] = [
  ['degree_percent', 'Tightest stenosis (%)'],
  ['length_mm', 'Tightest stenosis’s length (mm)'],
  ['pressureDrop_mmHg', 'Tightest stenosis’s drop (mmHg)'],
];

const stenosisIndices = [
  ofRun('Stenosis', 'stenosisCount', 'Stenoses found', ({ stenoses }) => stenoses?.length),
  ...TIGHTEST.map(([key, label]) =>
    ofRun(
      'Stenosis',
      `stenosis.${key}`,
      label,
      ({ stenoses }) => stenoses?.[0] && STENOSIS_INDICES[key].read(stenoses[0]),
    ),
  ),
  ofRun('Stenosis', 'ffr.lowest', 'Lowest FFR', ({ ffr }) => ffr?.lowest),
  ofRun('Stenosis', 'ffr.flowFactor', 'Hyperaemic flow factor (1 at rest)', ({ ffr }) => ffr?.flowFactor),
];

const stressIndices: LibraryIndex[] = [
  ...Object.entries(STRESS_INDICES).map(([key, { title, unit, read }]) =>
    ofRun(
      'Wall stress',
      `wallMechanics.${key}`,
      withUnit(title, unit),
      ({ wallMechanics }) => wallMechanics && read(wallMechanics),
    ),
  ),
  ofRun(
    'Wall stress',
    'wallMechanics.thickness_mm',
    'Mean wall thickness (mm)',
    ({ wallMechanics }) => wallMechanics?.thickness_mm.mean,
  ),
  {
    key: 'aneurysms.peakStress_kPa',
    group: 'Wall stress',
    label: 'Each sac’s peak stress (kPa)',
    read: ({ wallMechanics }) => wallMechanics?.aneurysms?.map((sac) => inKilopascals(sac.peakVonMises_Pa)) ?? [],
  },
];

const fsiIndices: LibraryIndex[] = [
  ...Object.entries(FSI_INDICES).map(([key, { title, unit, read }]) =>
    ofRun('Moving wall', `fsi.${key}`, withUnit(title, unit), ({ fsi }) => fsi && read(fsi)),
  ),
  ofRun('Moving wall', 'fsi.rigidTawss_Pa', 'Mean TAWSS, wall rigid (Pa)', ({ fsi }) => fsi?.rigid?.wall.tawss_Pa.mean),
  {
    key: 'aneurysms.volumeSwing_percent',
    group: 'Moving wall',
    label: 'Each sac’s change in volume (%)',
    read: ({ fsi }) => fsi?.sacVolumes.map(({ swing_percent }) => swing_percent) ?? [],
  },
  {
    key: 'aneurysms.rigidTawss_Pa',
    group: 'Moving wall',
    label: 'Each sac’s TAWSS, wall rigid (Pa)',
    read: ({ fsi }) => fsi?.rigid?.aneurysms.map(({ tawss_Pa }) => tawss_Pa) ?? [],
  },
];

const twoPhaseIndices = Object.entries(TWO_PHASE_INDICES).map(([key, { title, unit, read }]) =>
  ofRun(
    'Injected fluid',
    `twoPhase.${key}`,
    withUnit(title, unit),
    ({ twoPhase }) => twoPhase?.displacement && read(twoPhase.displacement),
  ),
);

export const LIBRARY_INDICES: LibraryIndex[] = [
  ofRun('Vessel', 'lumen.volume_mL', 'Lumen (mL)', (summary) => lumenOf(summary)?.volume_mL),
  ofRun('Vessel', 'lumen.area_mm2', 'Lumen’s wall (mm²)', (summary) => lumenOf(summary)?.area_mm2),
  ofRun('Vessel', 'centerlines.length_mm', 'Centerline length (mm)', ({ centerlines }) => centerlines?.length_mm),
  ofRun(
    'Vessel',
    'aneurysmCount',
    'Marked aneurysms',
    ({ aneurysms, until, kidneys, twoPhase }) => aneurysms?.length ?? (until || kidneys || twoPhase ? undefined : 0),
  ),
  ofRun('Vessel', 'mesh.tets', 'Tetrahedra', ({ mesh }) => mesh?.tets),
  ofRun('Flow', 'inflow_mL_s', 'Inflow (mL/s)', inflowOf),
  ofRun('Flow', 'pressureDrop_mmHg', 'Pressure drop (mmHg)', (summary) => inUnit(pressureDropOf(summary), 'mmHg')),
  ofRun('Flow', 'leakage.flow_mL_min', 'Leakage (mL/min)', ({ leakage }) => leakage?.flow_mL_min),
  ofRun('Flow', 'leakage.rate_percent', 'Leakage rate (%)', ({ leakage }) => leakage?.rate_percent),
  ...stenosisIndices,
  ...wallIndices,
  ...aneurysmIndices('Aneurysm flow', SAC_FLOW_INDICES),
  ...aneurysmIndices('Aneurysm shape', MORPHOLOGY_INDICES),
  ...kidneyIndices,
  ...stressIndices,
  ...fsiIndices,
  ...twoPhaseIndices,
];

export const labelOfIndex = (key: string): string => LIBRARY_INDICES.find((index) => index.key === key)?.label ?? key;
