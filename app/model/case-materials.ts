import type { z } from 'zod';
import { choice, number, quantity, section } from './case-fields.ts';
import { fieldError, type CaseReader } from './case-reader.ts';
import type { WallTissue } from './wall-mesh.ts';

const ELASTIC_LAWS = ['saint-venant-kirchhoff', 'linear', 'neo-hookean', 'mooney-rivlin'] as const;
export const MATERIAL_LAWS = [...ELASTIC_LAWS, 'fibre-reinforced', 'lipid', 'calcification'] as const;

export type MaterialLaw = (typeof MATERIAL_LAWS)[number];

/** c₁ (I₁/I₃^⅓ − 3) + ε₁ (I₃^ε₂ + I₃^−ε₂ − 2) */
interface Matrix {
  c1: number;
  epsilon1: number;
  epsilon2: number;
}

/** SI. The last three laws are those of Gong and Cai (2019), with their symbols. */
export type Material =
  | {
      law: (typeof ELASTIC_LAWS)[number];
      youngModulus: number;
      poissonRatio: number;
      /** Mooney-Rivlin's C₂ / (C₁ + C₂). */
      secondShare?: number;
    }
  /** The matrix, and α₁ ⟨I₁J₄ − J₅ − 2⟩^α₂ for two fibres at ± `fibreAngle` degrees from the circumference. */
  | ({ law: 'fibre-reinforced'; alpha1: number; alpha2: number; fibreAngle: number } & Matrix)
  | ({ law: 'lipid' } & Matrix)
  /** β₁ I₁ + η₁ I₂ + δ₁ I₃ − (β₁ + 2η₁ + δ₁) ln I₃ */
  | { law: 'calcification'; beta1: number; eta1: number; delta1: number };

export const materialFields = {
  material: choice([...MATERIAL_LAWS]).optional(),
  youngModulus: quantity('pressure').optional(),
  poissonRatio: number('from 0 to 0.5, where 0.5 is incompressible', (ratio) => ratio >= 0 && ratio <= 0.5).optional(),
  secondShare: number('from 0 to 1', (share) => share >= 0 && share <= 1).optional(),
  c1: quantity('pressure').optional(),
  epsilon1: quantity('pressure').optional(),
  epsilon2: number('from 1 to 100', (power) => power >= 1 && power <= 100).optional(),
  alpha1: quantity('pressure', 'not negative').optional(),
  alpha2: number('from 2 to 20', (power) => power >= 2 && power <= 20).optional(),
  fibreAngle: number('of degrees from 0 to 90', (angle) => angle >= 0 && angle <= 90).optional(),
  beta1: quantity('pressure').optional(),
  eta1: quantity('pressure', 'not negative').optional(),
  delta1: quantity('pressure').optional(),
};

export const materialSchema = section(materialFields);

type WrittenMaterial = z.output<typeof materialSchema>;
export type MaterialConstant = Exclude<keyof WrittenMaterial, 'material'>;
type Presets = Partial<Record<MaterialConstant, string | number>>;

const LIPID = { c1: '17.5 kPa', epsilon1: '499.8 kPa', epsilon2: 2.4 };

/** The constants that a law takes, with their defaults. Gong and Cai's Table 2.1 gives no fibre angles. */
export function materialPresets(law: MaterialLaw, tissue: WallTissue): Presets {
  if (law === 'lipid') return LIPID;
  if (law === 'calcification') return { beta1: '80 kPa', eta1: '250 kPa', delta1: '2000 kPa' };
  if (law === 'fibre-reinforced')
    return tissue === 'adventitia'
      ? { c1: '6.6 kPa', epsilon1: '23.9 kPa', epsilon2: 10, alpha1: '1503 kPa', alpha2: 6.3, fibreAngle: 62 }
      : { ...LIPID, alpha1: '30001.9 kPa', alpha2: 5.1, fibreAngle: 29 };
  const youngModulus = tissue === 'clot' ? '3 kPa' : '1 MPa';
  if (law === 'mooney-rivlin') return { youngModulus, poissonRatio: 0.5, secondShare: 1 / 3 };
  return { youngModulus, poissonRatio: law === 'neo-hookean' ? 0.5 : 0.45 };
}

const OWN_LAWS = { lipid: 'lipid', calcification: 'calcification', clot: 'mooney-rivlin' } as const;

function refuseStrayConstants(written: WrittenMaterial, law: MaterialLaw, field: string): void {
  const taken = Object.keys(materialPresets(law, 'media'));
  const stray = (Object.keys(materialFields) as (keyof WrittenMaterial)[]).find(
    (key) => key !== 'material' && written[key] !== undefined && !taken.includes(key),
  );
  if (stray)
    throw fieldError(`${field}.${stray}`, `a ${law} material has no such constant. It takes ${taken.join(', ')}.`);
}

/** `shared` holds the keys of `wall` itself, which serve the media and the adventitia where their `own` are silent. */
export function readMaterial(
  tissue: WallTissue,
  own: WrittenMaterial | undefined,
  shared: WrittenMaterial,
  usualLaw: MaterialLaw,
  reader: CaseReader,
): Material {
  const isLayer = tissue === 'media' || tissue === 'adventitia';
  const sharedLaw = shared.material ?? usualLaw;
  refuseStrayConstants(shared, sharedLaw, 'wall');
  const law = isLayer
    ? (own?.material ?? reader.or('wall.material', shared.material, usualLaw))
    : reader.or(`wall.${tissue}.material`, own?.material, OWN_LAWS[tissue]);
  if (own) refuseStrayConstants(own, law, `wall.${tissue}`);
  const inherits = isLayer && law === sharedLaw;
  const field = inherits && law !== 'fibre-reinforced' ? 'wall' : `wall.${tissue}`;
  const constants = Object.entries(materialPresets(law, tissue)).map(([name, preset]) => {
    const key = name as MaterialConstant;
    const given = own?.[key] ?? (inherits ? shared[key] : undefined);
    return typeof preset === 'string'
      ? [key, reader.quantityOr(`${field}.${key}`, given, preset, 'pressure')]
      : [key, reader.or(`${field}.${key}`, given, preset)];
  });
  const material = { law, ...Object.fromEntries(constants) } as Material;
  if (material.law === 'saint-venant-kirchhoff' && material.poissonRatio === 0.5)
    throw fieldError(
      `${own?.poissonRatio === undefined ? field : `wall.${tissue}`}.poissonRatio`,
      'a saint-venant-kirchhoff material cannot be incompressible. Give less than 0.5, or "material": "neo-hookean".',
    );
  return material;
}
