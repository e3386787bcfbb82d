import type { ConditionSummary } from './summary.ts';
import { inUnit } from './units.ts';

const rounded = (value: number): number => Number(value.toPrecision(3));
const written = (value: number, unit: string): string => `${rounded(inUnit(value, unit))} ${unit}`;

/** An outlet's condition in words, with units that a case file accepts. */
export function describeCondition(condition: ConditionSummary): string {
  if (condition.kind === 'pressure') {
    const swing = condition.amplitude_Pa ? `, plus a sine of amplitude ${written(condition.amplitude_Pa, 'mmHg')}` : '';
    return `Pressure ${written(condition.pressure_Pa, 'mmHg')}${swing}`;
  }
  if (condition.kind === 'flowFraction') return `${rounded(100 * condition.flowFraction)} % of the inflow`;
  const resistance = (value: number): string => written(value, 'mmHg s/mL');
  const beyond = `draining to ${written(condition.distalPressure_Pa, 'mmHg')}`;
  if (condition.kind === 'resistance') return `Resistance ${resistance(condition.resistance_Pa_s_m3)}, ${beyond}`;
  return (
    `RCR: proximal ${resistance(condition.proximal_Pa_s_m3)}, ` +
    `capacitance ${written(condition.capacitance_m3_Pa, 'mL/mmHg')}, ` +
    `distal ${resistance(condition.distal_Pa_s_m3)}, ${beyond}`
  );
}
