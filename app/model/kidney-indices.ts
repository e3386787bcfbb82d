import { syntheticNotice, type KidneySummary } from './summary-kidney.ts';
import { inUnit } from './units.ts';

export interface KidneyIndex {
  title: string;
  unit: string;
  definition: string;
  /** Nothing where the run has no such figure. */
  read: (kidney: KidneySummary) => number | undefined;
}

const converted = (value: number | undefined, unit: string): number | undefined => value && inUnit(value, unit);

/** A kidney's figures, as the report, the library and the command line name them. */
export const KIDNEY_INDICES = {
  volume_mL: {
    title: 'Kidney volume',
    unit: 'mL',
    definition: 'Within the capsule, with the vessels that run inside it.',
    read: (kidney) => kidney.volume_mL,
  },
  inflow_mL_min: {
    title: 'Renal inflow',
    unit: 'mL/min',
    definition: 'The mean flow into the artery.',
    read: (kidney) => kidney.inflow_mL_min,
  },
  outflow_mL_min: {
    title: 'Venous outflow',
    unit: 'mL/min',
    definition: 'The mean flow out of the vein, which should equal the inflow.',
    read: (kidney) => kidney.outflow_mL_min,
  },
  perfusion_mL_min_100g: {
    title: 'Perfusion',
    unit: 'mL/min/100 g',
    definition: 'The inflow over the mass of the tissue.',
    read: (kidney) => kidney.perfusion_mL_min_100g,
  },
  meanTissuePressure_mmHg: {
    title: 'Tissue pressure',
    unit: 'mmHg',
    definition: 'The mean pressure of the blood in the tissue’s small vessels, which the model takes as pores.',
    read: (kidney) => converted(kidney.meanTissuePressure_Pa, 'mmHg'),
  },
  proximalPressure_mmHg: {
    title: 'Proximal pressure',
    unit: 'mmHg',
    definition: 'The mean at the artery’s inlet.',
    read: (kidney) => converted(kidney.proximalPressure_Pa, 'mmHg'),
  },
  distalPressure_mmHg: {
    title: 'Distal pressure',
    unit: 'mmHg',
    definition: 'The mean at the end of the artery’s trunk.',
    read: (kidney) => converted(kidney.distalPressure_Pa, 'mmHg'),
  },
  renalFfr: {
    title: 'Renal FFR',
    unit: '',
    definition:
      'Fractional flow reserve: mean distal over mean proximal pressure. It is 1 if the trunk loses no pressure.',
    read: (kidney) => kidney.renalFfr,
  },
  resistiveIndex: {
    title: 'Resistive index',
    unit: '',
    definition:
      '(Peak − end-diastolic flow) / peak flow in the artery, with the cycle’s least flow taken as end-diastolic. The walls are rigid, so it is set by the inflow’s waveform, and says little about the tissue.',
    read: (kidney) => kidney.resistiveIndex,
  },
  venousResistiveIndex: {
    title: 'Venous resistive index',
    unit: '',
    definition: 'The same ratio for the flow out of the vein.',
    read: (kidney) => kidney.venousResistiveIndex,
  },
  clampedVolume_mL: {
    title: 'Lost to the clamp',
    unit: 'mL',
    definition: 'The territories that the clamped branches feed.',
    read: (kidney) => kidney.clamp?.lostVolume_mL,
  },
} satisfies Record<string, KidneyIndex>;

/** What is said of a kidney first. */
export const KIDNEY_HEADLINE: KidneyIndex[] = (
  ['volume_mL', 'inflow_mL_min', 'perfusion_mL_min_100g', 'renalFfr', 'resistiveIndex', 'clampedVolume_mL'] as const
).map((key) => KIDNEY_INDICES[key]);

/** A pressure ratio means nothing without the flow at which it was found. */
export const FFR_FLOW_STATE =
  'Renal FFR holds for the inflow shown, which is taken as that at rest unless the case gives a hyperaemic one. A higher flow lowers it.';

const stenosisNotice = ({ artery }: KidneySummary): string | undefined =>
  artery?.syntheticStenosis_percent
    ? `Synthetic stenosis: the case narrows the artery by ${Number(artery.syntheticStenosis_percent.toFixed(1))} % of its diameter. It was not seen in the scan.`
    : undefined;

/** All that is synthetic in a kidney's anatomy, to be said wherever its results are. */
export const kidneyNotices = (kidney: KidneySummary): string[] =>
  [syntheticNotice(kidney), stenosisNotice(kidney)].filter((notice) => notice !== undefined);
