import { describe, expect, it } from 'vitest';
import { inUnit, parseQuantity } from './units.ts';

const MMHG = 133.322387415;

describe('parseQuantity', () => {
  it.each([
    ['flow', 4e-6, ['4 mL/s', '240 mL/min', '0.24 L/min', '0.24 lpm', '4 cm³/s', '4cc/sec', '4000 µL/s', '4 ml s-1']],
    ['flow', 4e-6, ['4e-6 m^3/s', '4×10⁻⁶ m³·s⁻¹', '4000 mm3/s', '14.4 litres per hour', ' 4\u00a0ML/S ']],
    ['pressure', 90 * MMHG, ['90 mmHg', '90 mm Hg', '90mmhg', '9 cmHg']],
    ['pressure', -980.665, ['−10 cmH₂O', '-10 cm H2O', '-9806.65 dyn/cm²', '-0.980665 kPa', '-980.665 N/m2']],
    ['viscosity', 0.0035, ['3.5 cP', '3.5 mPa·s', '0.0035 Pa.s', '0.0035 Pa*s', '0.0035 Pa-s', '3.5 mPas', '.035 P']],
    ['viscosity', 0.0035, ['0.035 g/cm/s', '0.035 g/(cm s)', '0.0035 kg/m s', '0.035 dyn/cm2 s', '0.0035 N s/m^2']],
    ['density', 1060, ['1060 kg/m3', '1.06 g/cm³', '1.06 g/mL', '1060 kg m^-3', '1.06 kg/L']],
    [
      'resistance',
      1.5e8,
      ['1500 dyn s/cm5', '1500 dyn·s·cm⁻⁵', '1500 dynes-sec/cm^5', '1.5e8 Pa s/m3', '150 MPa s/m3'],
    ],
    ['resistance', 2 * MMHG * 6e4, ['2 Wood units', '2 WU', '2 mmHg/(L/min)', '2 mmHg/L/min', '0.12 mmHg s/mL']],
    ['capacitance', 1e-9, ['1e-4 cm5/dyn', '1e-9 m3/Pa', '1 mL/kPa', `${MMHG / 1000} mL/mmHg`]],
    ['length', 5e-4, ['0.5 mm', '500 µm', '500 μm', '500 um', '0.05 cm']],
    ['time', 0.8, ['0.8 s', '800 ms', '0.8 seconds']],
  ])('reads a %s of %d SI', (kind, expected, spellings) => {
    for (const text of spellings) expect(parseQuantity(text, kind) / expected, text).toBeCloseTo(1, 12);
  });

  it.each([
    [4, 'flow', /has no unit.*"4 mL\/s"/],
    ['4', 'flow', /has no unit/],
    ['4 mmHg', 'flow', /is a pressure, not a flow/],
    ['4 mL', 'flow', /is a volume, not a flow/],
    ['3.5 mm2/s', 'viscosity', /is not a viscosity/],
    ['1,500 dyn s/cm5', 'resistance', /ambiguous/],
    ['1 060 kg/m3', 'density', /ambiguous/],
    ['3 mpa', 'pressure', /unknown unit "mpa"/],
    ['4 mL/', 'flow', /unknown unit/],
    ['4 mL/(s', 'flow', /unknown unit/],
    ['4 mL/100 s', 'flow', /unknown unit/],
    ['4-5 mL/s', 'flow', /unknown unit/],
    ['10³ Pa', 'pressure', /unknown unit/],
    ['1e999 Pa', 'pressure', /too large/],
    ['fast', 'flow', /not a number/],
    [null, 'flow', /not a number/],
  ])('refuses %j as a %s', (text, kind, cause) => {
    expect(() => parseQuantity(text, kind)).toThrow(cause);
  });

  it('converts back', () => expect(inUnit(MMHG, 'mmHg')).toBeCloseTo(1, 12));
});
