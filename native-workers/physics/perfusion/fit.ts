import { fieldError } from '../../../app/model/case-reader.ts';
import { inUnit } from '../../../app/model/units.ts';

/** What is scaled until the artery's inlet has this mean pressure. */
export interface Fit {
  of: 'permeability' | 'flow';
  pressure: number;
}

/** Cycle means along the blood's way. */
export interface PressureLevels {
  inlet: number;
  /** Where it enters the tissue, and where it leaves. */
  arterial: number;
  venous: number;
  /** Beyond the veins' outlets, where no flow changes it. */
  distal: number;
}

export const describePressure = (pressure: number): string => `${inUnit(pressure, 'mmHg').toFixed(1)} mmHg`;

/**
 * The factor by which to scale what is fitted. The tissue's drop goes as flow over permeability. The artery's goes as the
 * flow in Stokes flow, and otherwise as about its square.
 */
export function fitFactor(
  { of, pressure }: Fit,
  { inlet, arterial, venous, distal }: PressureLevels,
  stokes: boolean,
): number {
  if (pressure <= distal) {
    const cause = `its mean, ${describePressure(pressure)}, is not above the vein's ${describePressure(distal)}`;
    throw fieldError('bloodPressure', `${cause}, so no blood would flow. Check both.`);
  }
  const inTissue = arterial - venous;
  if (of === 'flow') {
    const quadratic = stokes ? 0 : Math.max(0, inlet - arterial);
    const linear = inlet - distal - quadratic;
    return (2 * (pressure - distal)) / (linear + Math.sqrt(linear ** 2 + 4 * quadratic * (pressure - distal)));
  }
  const left = pressure - (inlet - inTissue);
  if (left > 0.02 * (pressure - distal)) return inTissue / left;
  throw fieldError(
    'inlets',
    `at this flow the vessels alone take up ${describePressure(inlet - inTissue - distal)} of the ${describePressure(pressure - distal)} ` +
      'between artery and vein, so no permeability fits. Lower the flow, or leave it out and give tissue.permeability.',
  );
}
