import type { Check } from '../../app/model/check.ts';
import type { FfrSummary, StenosisSummary } from '../../app/model/summary-stenosis.ts';
import { inUnit } from '../../app/model/units.ts';

/** Under this FFR, the bed beyond would draw much less than the flow that was prescribed. */
const LEAST_PASSABLE = 0.5;
/** Across a throat. */
const FEWEST_CELLS = 8;

export interface FfrEvidence {
  ffr: FfrSummary;
  stenoses: StenosisSummary[];
  /** Across the throat of each. */
  throatCells: number[];
  /** The greatest fall in mean pressure from an inlet to an outlet (Pa). */
  drop: number;
  isInflowGuessed: boolean;
}

const millimetres = (pressure: number): string => `${inUnit(pressure, 'mmHg').toFixed(0)} mmHg`;

export function pressureAssumptions({ aorticPressure_Pa, aorticPressureSource }: FfrSummary): string[] {
  if (aorticPressureSource === 'solved') return [];
  const origin = aorticPressureSource === 'given' ? 'from indices.aorticPressure' : 'assumed';
  return [
    `The outlets set no arterial pressure, so FFR is 1 − the pressure drop over a mean of ${millimetres(aorticPressure_Pa)}, ${origin}.`,
  ];
}

export function ffrChecks({ ffr, stenoses, throatCells, drop, isInflowGuessed }: FfrEvidence): Check[] {
  const checks: Check[] = [];
  const warn = (name: string, message: string): number => checks.push({ name, level: 'warning', message });
  if (stenoses.length === 0) return checks;
  if (ffr.state === 'rest') {
    warn(
      'ffr-at-rest',
      `The lowest pressure ratio, ${ffr.lowest.toFixed(2)}, is at rest. FFR's threshold of 0.80 holds only in hyperaemia, ` +
        'where the ratio is lower. Give "hyperaemia", unless the inflow is already that of hyperaemia.',
    );
  }
  if (isInflowGuessed) {
    warn(
      'ffr-inflow',
      "The inflow is guessed from the inlet's size, and a stenosis's pressure drop grows up to its square. " +
        'Give the inlet a "flow" before relying on the drop or on FFR.',
    );
  }
  if (ffr.lowest < LEAST_PASSABLE) {
    warn(
      'ffr-drop',
      `The prescribed flow needs a drop of ${millimetres(drop)}, of ${millimetres(ffr.aorticPressure_Pa)} at the inlet. ` +
        'In a patient less would pass, so the drop is overstated and FFR understated. Lower the flow, or hyperaemia.flowFactor.',
    );
  }
  const coarse = stenoses.flatMap(({ name }, i) =>
    throatCells[i] < FEWEST_CELLS ? `${name} is about ${Math.floor(throatCells[i])} cells wide` : [],
  );
  if (coarse.length > 0) {
    warn(
      'stenosis-cells',
      `At its throat, ${coarse.join(', ')}, and its pressure drop needs ${FEWEST_CELLS} or more. Use a finer mesh.`,
    );
  }
  return checks;
}
