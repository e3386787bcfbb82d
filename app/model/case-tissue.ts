import { z } from 'zod';
import { choice, flag, list, point, quantity, section, text } from './case-fields.ts';
import { interfaceSchema, type InterfaceKind } from './case-kidneys.ts';
import { exactlyOne, fieldError, type CaseReader } from './case-reader.ts';
import { inUnit, parseQuantity, type QuantityKind } from './units.ts';
import type { Vec3 } from './vec3.ts';

/** A symmetric tensor as xx, yy, zz, xy, xz, yz. */
export type SymmetricTensor = [number, number, number, number, number, number];

export const isotropic = (value: number): SymmetricTensor => [value, value, value, 0, 0, 0];

/** By Sylvester's criterion. */
export const isPositive = ([xx, yy, zz, xy, xz, yz]: SymmetricTensor): boolean =>
  xx > 0 && xx * yy > xy ** 2 && xx * (yy * zz - yz ** 2) - xy * (xy * zz - yz * xz) + xz * (xy * yz - yy * xz) > 0;

/** One value, three along the axes, or three rows of three. */
export const tensorOf = (kind: QuantityKind): z.ZodType<SymmetricTensor> =>
  z.unknown().transform((input, context): SymmetricTensor => {
    const refuse = (message: string): never => {
      context.issues.push({ code: 'custom', message, input });
      return z.NEVER;
    };
    const isTriple = (value: unknown): value is unknown[] => Array.isArray(value) && value.length === 3;
    const isMatrix = isTriple(input) && input.every(isTriple);
    if (Array.isArray(input) && !isTriple(input))
      return refuse('a tensor is three values, along x, y and z, or three rows of three values.');
    const entries = [input].flat(isMatrix ? 2 : 1);
    const { data: k, error } = z.array(quantity(kind, isMatrix ? 'any' : 'positive')).safeParse(entries);
    if (!k) return refuse(error.issues[0].message);
    if (!isMatrix) return k.length === 1 ? isotropic(k[0]) : [k[0], k[1], k[2], 0, 0, 0];
    const differ = (a: number, b: number): boolean => Math.abs(k[a] - k[b]) > 1e-6 * Math.abs(k[0]);
    if (differ(1, 3) || differ(2, 6) || differ(5, 7)) return refuse('this tensor is not symmetric. Make it so.');
    const tensor: SymmetricTensor = [k[0], k[4], k[8], k[1], k[2], k[5]];
    return isPositive(tensor)
      ? tensor
      : refuse('this tensor would let blood flow up the pressure. Make it positive definite.');
  });

const permeability = tensorOf('permeability');

const region = section({
  name: text.optional(),
  depth: quantity('length').optional(),
  at: point.optional(),
  radius: quantity('length').optional(),
  permeability,
});

export const tissueSchema = section({
  permeability: permeability.optional(),
  regions: list(region).optional(),
  fit: flag.optional(),
  storativity: quantity('storativity', 'not negative').optional(),
  slipCoefficient: quantity('slip coefficient', 'not negative').optional(),
  density: quantity('density').optional(),
  interface: interfaceSchema.optional(),
  vesselFlow: choice(['auto', 'stokes', 'navier-stokes']).optional(),
});

/** A mesh's named volume, the shell within `depth` of the capsule, or a ball. Lengths are mm. */
export type RegionPlace = { name: string } | { depth: number } | { at: Vec3; radius: number };

export type TissueRegion = { permeability: SymmetricTensor } & RegionPlace;

export interface TissueSettings {
  /** K in u = −K∇p. Where the permeability is fitted, this and the regions' are scaled by one factor. */
  permeability: SymmetricTensor;
  /** A later one overrides an earlier. */
  regions: TissueRegion[];
  /** What is adjusted until the artery has the mean of the case's `bloodPressure`. */
  fits: 'permeability' | 'flow' | 'nothing';
  storativity: number;
  /** α in the Beavers-Joseph-Saffman condition. It follows the permeability where absent. */
  slipCoefficient?: number;
  density: number;
  interface: InterfaceKind;
  vesselFlow: 'auto' | 'stokes' | 'navier-stokes';
}

type Written = z.output<typeof tissueSchema>;

/** Of the patient's kidney in Qi et al. */
const TYPICAL_PERMEABILITY = '4e-5 cm3 s/g';

/** RAS and LPS differ by a half turn about z. */
export const toLps = (
  [xx, yy, zz, xy, xz, yz]: SymmetricTensor,
  { placement }: Pick<CaseReader, 'placement'>,
): SymmetricTensor => (placement.frame === 'RAS' ? [xx, yy, zz, xy, 0 - xz, 0 - yz] : [xx, yy, zz, xy, xz, yz]);

export function readPlace(
  written: Omit<z.output<typeof region>, 'permeability'>,
  field: string,
  reader: CaseReader,
): RegionPlace {
  const { name, depth, at, radius } = written;
  exactlyOne(field, written, ['name', 'depth', 'at']);
  if ((at === undefined) !== (radius === undefined))
    throw fieldError(`${field}.radius`, 'a ball needs both "at" and "radius". Give both, or neither.');
  if (name !== undefined) return { name };
  if (depth !== undefined) return { depth: inUnit(depth, 'mm') };
  return { at: reader.place(at!), radius: inUnit(radius!, 'mm') };
}

/** Flow, pressure and permeability are tied by one equation, so a case may give two of them. */
function whatIsFitted(written: Written, given: { flow: boolean; pressure: boolean }): TissueSettings['fits'] {
  if (written.fit ?? written.permeability === undefined) return 'permeability';
  if (!given.pressure) return 'nothing';
  if (!given.flow) return 'flow';
  throw fieldError(
    'bloodPressure',
    'the inflow and the permeability already set the pressure. Leave one of the three out, or set "fit": true in "tissue" to scale the permeability.',
  );
}

export function readTissue(
  written: Written = {},
  given: { flow: boolean; pressure: boolean },
  reader: CaseReader,
): TissueSettings {
  const { regions = [], storativity, slipCoefficient, density } = written;
  if (regions.length > 0 && !written.permeability)
    throw fieldError('tissue.permeability', 'regions need the permeability of the rest of the tissue. Give it.');
  const fits = whatIsFitted(written, given);
  if (!written.permeability)
    reader.or('tissue.permeability', undefined, fits === 'permeability' ? 'fitted' : TYPICAL_PERMEABILITY);
  if (slipCoefficient === undefined) reader.or('tissue.slipCoefficient', undefined, 'from the permeability');
  return {
    permeability: toLps(written.permeability ?? isotropic(parseQuantity(TYPICAL_PERMEABILITY, 'permeability')), reader),
    regions: regions.map((entry, index) => ({
      ...readPlace(entry, `tissue.regions[${index}]`, reader),
      permeability: toLps(entry.permeability, reader),
    })),
    fits,
    storativity: reader.quantityOr('tissue.storativity', storativity, '1e-8 cm s2/g', 'storativity'),
    slipCoefficient,
    density: reader.quantityOr('tissue.density', density, '1050 kg/m3', 'density'),
    interface: reader.or('tissue.interface', written.interface, 'tips'),
    vesselFlow: reader.or('tissue.vesselFlow', written.vesselFlow, 'auto'),
  };
}
