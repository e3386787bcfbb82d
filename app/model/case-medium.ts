import { z } from 'zod';
import { list, number, point, quantity, section, text } from './case-fields.ts';
import { fieldError, type CaseReader } from './case-reader.ts';
import { isotropic, readPlace, tensorOf, toLps, type RegionPlace, type SymmetricTensor } from './case-tissue.ts';
import { isQuantity, parseQuantity } from './units.ts';

export const share = number('from 0 to 1', (value) => value >= 0 && value <= 1);
const porosity = number('above 0 and at most 1', (value) => value > 0 && value <= 1);

/** Unlike a union, this keeps the chosen schema's own refusals. */
const chosenBy = <Value>(choose: (input: unknown) => z.ZodType<Value>): z.ZodType<Value> =>
  z.unknown().transform((input, context) => {
    const { data, error } = choose(input).safeParse(input);
    for (const { path, message } of error?.issues ?? []) context.issues.push({ code: 'custom', path, message, input });
    return data ?? z.NEVER;
  });

const isRecord = (input: unknown): boolean => typeof input === 'object' && input !== null && !Array.isArray(input);

/** A perfusion study's permeability is the specific one over the viscosity. */
interface WrittenTensor {
  tensor: SymmetricTensor;
  isPerViscosity: boolean;
}

const tensor = chosenBy<WrittenTensor>((input) => {
  const isPerViscosity = isQuantity([input].flat(2)[0], 'permeability');
  const values = tensorOf(isPerViscosity ? 'permeability' : 'specific permeability');
  return values.transform((given) => ({ tensor: given, isPerViscosity }));
});

const unit = text.transform((name) => `1 ${name}`).pipe(tensor as z.ZodType<WrittenTensor, string>);

const orArray = (schema: z.ZodType<number>): z.ZodType<number | CellArray> =>
  chosenBy<number | CellArray>((input) => (isRecord(input) ? section({ array: text }) : schema));

const region = section({
  name: text.optional(),
  depth: quantity('length').optional(),
  at: point.optional(),
  radius: quantity('length').optional(),
  porosity: porosity.optional(),
  permeability: tensor.optional(),
  initialSaturation: share.optional(),
});

export const mediumFields = {
  porosity: orArray(porosity).optional(),
  permeability: chosenBy<WrittenTensor | { array: string; unit: WrittenTensor }>((input) =>
    isRecord(input) ? section({ array: text, unit }) : tensor,
  ).optional(),
  initialSaturation: orArray(share).optional(),
  regions: list(region).optional(),
};

/** A cell array of the source's mesh. `factor` makes its values SI. */
export interface CellArray {
  array: string;
  factor?: number;
}

export type MediumRegion = RegionPlace & {
  porosity?: number;
  permeability?: SymmetricTensor;
  initialSaturation?: number;
};

/** Permeability is in m², and the saturation is the injected fluid's. */
export interface MediumSettings {
  porosity: number | CellArray;
  permeability: SymmetricTensor | CellArray;
  initialSaturation: number | CellArray;
  /** A later one overrides an earlier. */
  regions: MediumRegion[];
}

/** The perfusion study's typical 4e-5 cm³ s/g, for blood of 3.5 cP. */
const TISSUE_PERMEABILITY = '1.4e-10 m2';

export function readMedium(
  written: z.output<z.ZodObject<typeof mediumFields>>,
  residentViscosity: number,
  reader: CaseReader,
): MediumSettings {
  const specific = ({ tensor: values, isPerViscosity }: WrittenTensor): SymmetricTensor =>
    toLps(values.map((value) => value * (isPerViscosity ? residentViscosity : 1)) as SymmetricTensor, reader);
  const readRegion = (entry: z.output<typeof region>, index: number): MediumRegion => {
    const field = `twoPhase.regions[${index}]`;
    const { porosity: pores, permeability: own, initialSaturation } = entry;
    if (pores === undefined && !own && initialSaturation === undefined)
      throw fieldError(field, 'this changes nothing. Give its "porosity", "permeability" or "initialSaturation".');
    return {
      ...readPlace(entry, field, reader),
      porosity: pores,
      permeability: own && specific(own),
      initialSaturation,
    };
  };
  const readPermeability = (given: typeof written.permeability): MediumSettings['permeability'] => {
    if (given) return 'array' in given ? { array: given.array, factor: specific(given.unit)[0] } : specific(given);
    const usual = reader.or('twoPhase.permeability', undefined, TISSUE_PERMEABILITY);
    return isotropic(parseQuantity(usual, 'specific permeability'));
  };
  return {
    porosity: written.porosity ?? reader.or('twoPhase.porosity', undefined, 0.2),
    permeability: readPermeability(written.permeability),
    initialSaturation: written.initialSaturation ?? reader.or('twoPhase.initialSaturation', undefined, 0),
    regions: (written.regions ?? []).map(readRegion),
  };
}

/** The cell arrays that a case names, by their keys. The case may be unfinished. */
export const cellArraysOf = (twoPhase: object = {}): Record<string, string> =>
  Object.fromEntries(
    Object.entries(twoPhase).flatMap(([key, value]) => (typeof value?.array === 'string' ? [[key, value.array]] : [])),
  );

export const keysByCell = (twoPhase?: object): string[] => Object.keys(cellArraysOf(twoPhase));
