import { fieldError } from '../../../app/model/case-reader.ts';
import { inUnit } from '../../../app/model/units.ts';

/**
 * What is scaled until the artery's inlet has this mean pressure. With `both`, the permeability is that which would pass the
 * given flow if the artery cost no pressure, and the flow is what the artery then lets through.
 */
export interface Fit {
  of: 'permeability' | 'flow' | 'both';
  pressure: number;
}

/** By which the problem's own are multiplied. */
export interface Factors {
  permeability: number;
  flow: number;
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

/** The tissue's drop goes as flow over permeability. */
function permeabilityFactor({ inlet, arterial, venous, distal }: PressureLevels, pressure: number): number {
  const inTissue = arterial - venous;
  const left = pressure - (inlet - inTissue);
  if (left > 0.02 * (pressure - distal)) return inTissue / left;
  throw fieldError(
    'inlets',
    `at this flow the vessels alone take up ${describePressure(inlet - inTissue - distal)} of the ${describePressure(pressure - distal)} ` +
      'between artery and vein, so no permeability fits. Lower the flow, or leave it out to have it found.',
  );
}

/** The artery's drop goes as the flow in Stokes flow, and otherwise as about its square. */
function flowFactor({ inlet, arterial, distal }: PressureLevels, pressure: number, stokes: boolean): number {
  const quadratic = stokes ? 0 : Math.max(0, inlet - arterial);
  const linear = inlet - distal - quadratic;
  return (2 * (pressure - distal)) / (linear + Math.sqrt(linear ** 2 + 4 * quadratic * (pressure - distal)));
}

/** Better factors, from the levels that the present ones give. */
export function refit({ of, pressure }: Fit, factors: Factors, levels: PressureLevels, stokes: boolean): Factors {
  const { inlet, arterial, venous, distal } = levels;
  if (pressure <= distal) {
    const cause = `its mean, ${describePressure(pressure)}, is not above the vein's ${describePressure(distal)}`;
    throw fieldError('bloodPressure', `${cause}, so no blood would flow. Check both.`);
  }
  if (of === 'permeability')
    return { ...factors, permeability: factors.permeability * permeabilityFactor(levels, pressure) };
  const atGivenFlow = (level: number): number => distal + (level - distal) / factors.flow;
  const unhindered = {
    inlet: atGivenFlow(arterial),
    arterial: atGivenFlow(arterial),
    venous: atGivenFlow(venous),
    distal,
  };
  const opened = of === 'both' ? permeabilityFactor(unhindered, pressure) : 1;
  const relief = (arterial - venous) * (1 - 1 / opened);
  return {
    permeability: factors.permeability * opened,
    flow:
      factors.flow * flowFactor({ ...levels, inlet: inlet - relief, arterial: arterial - relief }, pressure, stokes),
  };
}
