import type { Material } from '../../../app/model/case-materials.ts';

/** In the order in which kernels/assembly/solid-law.ts reads them; its energy says what each is. */
const COEFFICIENTS = [
  'isLinear',
  'isMixed',
  'compliance',
  'density',
  'c1',
  'c2',
  'beta',
  'eta',
  'square',
  'delta1',
  'delta2',
  'epsilon1',
  'epsilon2',
  'kappa',
  'alpha1',
  'alpha2',
] as const;

type Coefficients = Partial<Record<(typeof COEFFICIENTS)[number], number>>;

/** Above this Poisson ratio displacements alone would lock, and the pressure is an unknown too (Taylor-Hood). */
const MOST_WITHOUT_PRESSURE = 0.46;

/** At small strain. */
export function shearModulus(material: Material): number {
  if ('youngModulus' in material) return material.youngModulus / (2 * (1 + material.poissonRatio));
  return 2 * (material.law === 'calcification' ? material.beta1 + material.eta1 : material.c1);
}

export const isMixed = (material: Material): boolean =>
  'poissonRatio' in material &&
  material.law !== 'saint-venant-kirchhoff' &&
  material.poissonRatio > MOST_WITHOUT_PRESSURE;

function coefficientsOf(material: Material): Coefficients {
  if (material.law === 'calcification') {
    const { beta1, eta1, delta1 } = material;
    return { beta: beta1, eta: eta1, delta1, delta2: beta1 + 2 * eta1 + delta1 };
  }
  if (material.law === 'lipid' || material.law === 'fibre-reinforced') return material;
  const { law, poissonRatio, secondShare = 0 } = material;
  const mu = shearModulus(material);
  const lambda = (2 * mu * poissonRatio) / (1 - 2 * poissonRatio);
  // ½ λ (tr E)² + μ E : E, in the invariants of C.
  if (law === 'saint-venant-kirchhoff')
    return { square: lambda / 8 + mu / 4, beta: -0.75 * lambda - mu / 2, eta: -mu / 2 };
  const bulk = law === 'linear' ? lambda : lambda + (2 * mu) / 3;
  const volumetric = isMixed(material) ? { isMixed: 1, compliance: 1 / bulk } : { kappa: bulk };
  if (law === 'linear') return { isLinear: 1, c1: mu, ...volumetric };
  return { c1: (mu / 2) * (1 - secondShare), c2: (mu / 2) * secondShare, ...volumetric };
}

export function packLaw(material: Material, density: number): number[] {
  const coefficients = { ...coefficientsOf(material), density };
  return COEFFICIENTS.map((name) => coefficients[name] ?? 0);
}
