import type { Case } from '../../app/model/case.ts';
import type { Material } from '../../app/model/case-materials.ts';
import type { WallSettings } from '../../app/model/case-wall.ts';
import type { Check } from '../../app/model/check.ts';
import { parseQuantity } from '../../app/model/units.ts';
import type { Findings } from './study.ts';
import { describePressure } from './wall-load.ts';

// Each range is wide enough for disease, and narrow enough to catch a wrong unit.
type Range = [least: number, most: number];
const LAYER_MODULUS: Range = [2e4, 5e7];
const PLAQUE_MODULUS: Range = [100, 5e10];
const THICKNESS_MM: Range = [0.02, 6];
const DENSITY: Range = [800, 2500];
const PRESSURE = ['25 mmHg', '300 mmHg'].map((text) => parseQuantity(text, 'pressure')) as Range;

const isOutside = (value: number, [least, most]: Range): boolean => value < least || value > most;
const warning = (name: string, message: string): Check => ({ name, level: 'warning', message });
const short = (value: number): number => Number(value.toPrecision(3));

/** At small strain, of an incompressible matrix, with any fibres slack. */
function modulusOf(material: Material): number {
  if ('youngModulus' in material) return material.youngModulus;
  return 6 * ('c1' in material ? material.c1 : material.beta1 + material.eta1);
}

function materialChecks({ materials, density }: WallSettings): Check[] {
  const odd = Object.entries(materials).flatMap(([tissue, material]) => {
    const isLayer = (tissue === 'media' || tissue === 'adventitia') && 'youngModulus' in material;
    const modulus = modulusOf(material);
    return isOutside(modulus, isLayer ? LAYER_MODULUS : PLAQUE_MODULUS)
      ? `${short(modulus / 1000)} kPa for the ${tissue}`
      : [];
  });
  const findings = [
    ...(odd.length > 0 ? [`A modulus of ${odd.join(' and ')} is unlike an artery’s (about 1000 kPa).`] : []),
    ...(isOutside(density, DENSITY)
      ? [`A density of ${short(density)} kg/m³ is unlike tissue (about 1100 kg/m³).`]
      : []),
  ];
  return findings.map((finding) =>
    warning('wall-material', `${finding} Check the unit, unless another material is meant.`),
  );
}

/** The flow's pressure is the solved one or else the reduced model's, once there is either. */
function pressureChecks({ pressure, prestress }: WallSettings, { openings, reducedModel }: Findings): Check[] {
  const given = typeof pressure === 'object' ? [pressure.diastolic, pressure.systolic] : [pressure];
  const odd = [...given, prestress].find((value) => typeof value === 'number' && isOutside(value, PRESSURE));
  const ofFlow =
    pressure === 'flow' ? (openings[0]?.meanPressure_Pa ?? reducedModel?.openings[0].meanPressure_Pa) : undefined;
  const unlike = 'is unlike an artery’s (about 100 mmHg, or 13 kPa)';
  return [
    ...(typeof odd === 'number'
      ? [`A pressure of ${describePressure(odd)} on the wall ${unlike}. Check the unit, unless this load is meant.`]
      : []),
    ...(ofFlow !== undefined && isOutside(ofFlow, PRESSURE)
      ? [
          `The flow’s mean pressure of ${describePressure(ofFlow)} ${unlike}, and the wall’s stress follows it. Give the outlets the true level, or leave them out and give bloodPressure.`,
        ]
      : []),
  ].map((message) => warning('wall-pressure', message));
}

/** What is doubtful in a wall's settings, as far as the run has come. */
export function wallDoubts({ wall, source }: Case, findings: Findings): Check[] {
  const checks = [...materialChecks(wall!), ...pressureChecks(wall!, findings)];
  const thickness = findings.wallMechanics?.thickness_mm.mean;
  if (thickness !== undefined && isOutside(thickness, THICKNESS_MM)) {
    const message = `A wall ${short(thickness)} mm thick is unlike an artery’s (0.1 to 3 mm). Check wall.thickness and source.units.`;
    checks.push(warning('wall-thickness', message));
  }
  if (source.kind === 'scan' && !wall!.prestress) {
    const message =
      'A scan shows the wall under pressure, but it is taken as unloaded, so it is inflated a second time and its displacement is too large. Give wall.pressure as "120/80 mmHg", or set wall.prestress.';
    checks.push(warning('wall-prestress', message));
  }
  return checks;
}

export function wallAssumptions({ wall, repairs, defaults }: Case): string[] {
  const { ends, support } = wall!;
  return [
    'The wall’s material is assumed, not measured. Displacement scales inversely with its stiffness, and a tissue’s stress grows with its stiffness beside the others’.',
    `The ends are ${ends === 'clamped' ? 'clamped' : 'held along the vessel and free to widen'}, and ${support ? 'springs stand for the tissue around the wall' : 'no tissue supports the wall'}. It has no residual stress or axial stretch.`,
    ...(defaults.bloodPressure
      ? [`The case sets no level of pressure, so a blood pressure of ${defaults.bloodPressure} is assumed.`]
      : []),
    ...(repairs.length > 0 ? ['The wall is that of the lumen before its repairs.'] : []),
  ];
}
