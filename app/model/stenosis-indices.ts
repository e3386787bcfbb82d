import type { FfrSummary, RepairState, RepairSummary, StenosisSummary } from './summary-stenosis.ts';
import { inUnit } from './units.ts';

export interface Index<Subject> {
  title: string;
  unit: string;
  /** Nothing where the run has no such figure. */
  read: (subject: Subject) => number | undefined;
}

const inMmHg = (pascals: number | undefined): number | undefined => pascals && inUnit(pascals, 'mmHg');

/** A stenosis's figures, as the report, the library and the command line name them. */
export const STENOSIS_INDICES = {
  degree_percent: { title: 'Degree', unit: '%', read: (stenosis) => stenosis.degree_percent },
  areaDegree_percent: { title: 'By area', unit: '%', read: (stenosis) => stenosis.areaDegree_percent },
  minDiameter_mm: { title: 'Least diameter', unit: 'mm', read: (stenosis) => stenosis.minDiameter_mm },
  referenceDiameter_mm: { title: 'Reference diameter', unit: 'mm', read: (stenosis) => stenosis.referenceDiameter_mm },
  length_mm: { title: 'Length', unit: 'mm', read: (stenosis) => stenosis.length_mm },
  pressureDrop_mmHg: { title: 'Pressure drop', unit: 'mmHg', read: (stenosis) => inMmHg(stenosis.pressureDrop_Pa) },
  ffr: { title: 'FFR', unit: '', read: (stenosis) => stenosis.ffr },
} satisfies Record<string, Index<StenosisSummary>>;

export const FLOW_STATES: Record<FfrSummary['state'], string> = { rest: 'at rest', hyperaemia: 'in hyperaemia' };

const PRESSURE_SOURCES: Record<FfrSummary['aorticPressureSource'], string> = {
  solved: 'as solved from the outlet conditions',
  given: 'as the case gives it',
  assumed: 'which is assumed: give "indices.aorticPressure" if it was measured',
};

/** A pressure ratio means nothing without the flow at which it was found, and the pressure to which it refers. */
export function describeFlowState({ state, flowFactor, aorticPressure_Pa, aorticPressureSource }: FfrSummary): string {
  const flow =
    state === 'rest'
      ? 'The flow is at rest, so FFR here is the resting ratio Pd/Pa, which is higher than a clinical FFR in hyperaemia.'
      : `All figures are in hyperaemia, at ${Number(flowFactor.toPrecision(3))} times the case’s inflow.`;
  const pressure = inUnit(aorticPressure_Pa, 'mmHg').toFixed(1);
  return `${flow} FFR refers to a mean aortic pressure of ${pressure} mmHg at the inlet, ${PRESSURE_SOURCES[aorticPressureSource]}.`;
}

/** A figure before the repairs and after them. */
export interface Comparison {
  title: string;
  unit: string;
  before: number;
  after: number;
}

const compare = ({ before, after }: RepairSummary, indices: Index<RepairState>[]): Comparison[] =>
  indices.flatMap(({ title, unit, read }) => {
    const [first, second] = [read(before), read(after)];
    return first === undefined || second === undefined ? [] : [{ title, unit, before: first, after: second }];
  });

/** Of the whole vessel. Here and below, a figure that the run has not reached is left out. */
export const compareWhole = (repair: RepairSummary): Comparison[] =>
  compare(repair, [
    { title: 'Pressure drop, flow-weighted', unit: 'mmHg', read: (state) => inMmHg(state.pressureDrop_Pa) },
    { title: 'Lowest FFR', unit: '', read: (state) => state.lowestFfr },
    { title: 'Mean TAWSS', unit: 'Pa', read: (state) => state.wall?.tawss_Pa.mean },
    { title: 'Lumen volume', unit: 'mL', read: (state) => state.lumenVolume_mL },
  ]);

/** Of the stretch of vessel that one repair changes. */
export function compareSite(repair: RepairSummary, entry: number): Comparison[] {
  const { diameterBefore_mm, diameterAfter_mm } = repair.repairs[entry];
  return [
    { title: 'Least diameter', unit: 'mm', before: diameterBefore_mm, after: diameterAfter_mm },
    ...compare(repair, [
      { title: 'Pressure drop', unit: 'mmHg', read: ({ sites }) => inMmHg(sites?.[entry].pressureDrop_Pa) },
      { title: 'Mean TAWSS', unit: 'Pa', read: ({ sites }) => sites?.[entry].meanTawss_Pa },
      { title: 'Greatest TAWSS', unit: 'Pa', read: ({ sites }) => sites?.[entry].maxTawss_Pa },
    ]),
  ];
}

export function compareOutlet(repair: RepairSummary, name: string): Comparison[] {
  const outlet = ({ outlets }: RepairState): NonNullable<typeof outlets>[number] | undefined =>
    outlets?.find((each) => each.name === name);
  return compare(repair, [
    { title: 'Mean flow', unit: 'mL/s', read: (state) => outlet(state)?.meanFlow_mL_s },
    { title: 'FFR', unit: '', read: (state) => outlet(state)?.ffr },
  ]);
}
