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
/** A tube's peak principal stress is 2 % too high at this ratio, 11 % at 0.499 and 60 % at 0.4999. */
const MOST_UNMIXED_POISSON = 0.49;
/** Of the load. A step of a pulse changes it by little more. */
const LOOSEST_TOLERANCE = 1e-3;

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

/** This law has no pressure unknown to keep its cells from locking. */
function lockingChecks({ materials }: WallSettings): Check[] {
  const locks = (material: Material): boolean =>
    material.law === 'saint-venant-kirchhoff' && material.poissonRatio > MOST_UNMIXED_POISSON;
  if (!Object.values(materials).some(locks)) return [];
  const message = `With a Poisson ratio above ${MOST_UNMIXED_POISSON}, a saint-venant-kirchhoff wall’s peaks of stress come out too high. Give a lower ratio, or "material": "neo-hookean", which may be incompressible.`;
  return [warning('wall-material', message)];
}

/** The flow's pressure is the solved one or else the reduced model's, once there is either. */
function pressureChecks({ wall, fsi }: Case, { openings, reducedModel }: Findings): Check[] {
  const { pressure, prestress } = wall!;
  const orTuned = fsi?.coupling === 'monolithic' ? '' : ', or leave them out and give bloodPressure';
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
          `The flow’s mean pressure of ${describePressure(ofFlow)} ${unlike}, and the wall’s stress follows it. Give the outlets the true level${orTuned}.`,
        ]
      : []),
  ].map((message) => warning('wall-pressure', message));
}

/** What is doubtful in a wall's settings, as far as the run has come. */
export function wallDoubts(theCase: Case, findings: Findings): Check[] {
  const { wall, source, solver, fsi } = theCase;
  const checks = [...materialChecks(wall!), ...lockingChecks(wall!), ...pressureChecks(theCase, findings)];
  const thickness = findings.wallMechanics?.thickness_mm.mean;
  if (thickness !== undefined && isOutside(thickness, THICKNESS_MM)) {
    const message = `A wall ${short(thickness)} mm thick is unlike an artery’s (0.1 to 3 mm). Check wall.thickness and source.units.`;
    checks.push(warning('wall-thickness', message));
  }
  if (source.kind === 'scan' && !wall!.prestress) {
    const wayOut = fsi ? 'Set wall.prestress to true' : 'Give wall.pressure as "120/80 mmHg", or set wall.prestress';
    const message = `A scan shows the wall under pressure, but it is taken as unloaded, so it is inflated a second time and its displacement is too large. ${wayOut}.`;
    checks.push(warning('wall-prestress', message));
  }
  if (wall!.pressure !== 'flow' && (solver.nonlinearTolerance ?? 0) > LOOSEST_TOLERANCE) {
    const message = `solver.nonlinearTolerance leaves up to ${short(100 * solver.nonlinearTolerance!)} % of the load unbalanced, which can be much of the wall’s motion. Remove it, or give ${LOOSEST_TOLERANCE} or less.`;
    checks.push(warning('wall-tolerance', message));
  }
  return [...checks, ...(wall!.idle ?? []).map((message) => warning('unused-keys', message))];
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
