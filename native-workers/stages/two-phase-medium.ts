import type { CellArray, MediumSettings } from '../../app/model/case-medium.ts';
import { fieldError } from '../../app/model/case-reader.ts';
import type { Source } from '../../app/model/case-source.ts';
import { isotropic, isPositive, toLps, type SymmetricTensor } from '../../app/model/case-tissue.ts';
import { describePoint } from '../../app/model/vec3.ts';
import { readTetArray } from '../formats/vtu.ts';
import type { PorousMesh } from '../meshing/porous-mesh.ts';
import { cellCenter } from '../meshing/tetrahedra.ts';
import { membership } from '../physics/perfusion/permeability.ts';
import { refusingAt } from './case-file.ts';

/** By cell. The permeability has six values a cell (m²). */
export type Medium = Record<keyof typeof PROPERTIES, Float64Array>;

interface Property {
  /** What a cell's values must be, in words. */
  form: string;
  /** From the file's values of one cell; nothing if they are not physical. */
  read(values: number[], source: Source): number[] | undefined;
}

/** VTK lists a symmetric tensor as xx, yy, zz, xy, yz, xz, and a full one by rows. */
function asTensor(k: number[]): SymmetricTensor | undefined {
  if (k.length === 1) return isotropic(k[0]);
  if (k.length === 3) return [k[0], k[1], k[2], 0, 0, 0];
  if (k.length === 6) return [k[0], k[1], k[2], k[3], k[5], k[4]];
  const isSymmetric = k.length === 9 && [1, 2, 5].every((at, i) => Math.abs(k[at] - k[[3, 6, 7][i]]) <= 1e-6 * k[0]);
  return isSymmetric ? [k[0], k[4], k[8], k[1], k[2], k[5]] : undefined;
}

const scalar = (form: string, holds: (value: number) => boolean): Property => ({
  form: `one number ${form}`,
  read: (values) => (values.length === 1 && holds(values[0]) ? values : undefined),
});

const PROPERTIES = {
  porosity: scalar('above 0 and at most 1', (value) => value > 0 && value <= 1),
  initialSaturation: scalar('from 0 to 1', (value) => value >= 0 && value <= 1),
  permeability: {
    form: 'a number above 0, three of them, or a symmetric, positive definite tensor',
    read(values, placement) {
      const tensor = values.every(Number.isFinite) ? asTensor(values) : undefined;
      return tensor && isPositive(tensor) ? toLps(tensor, { placement }) : undefined;
    },
  } satisfies Property,
};

function fromArray(
  key: keyof Medium,
  { array, factor = 1 }: CellArray,
  { mesh }: PorousMesh,
  source: Source,
): number[][] {
  const field = `twoPhase.${key}`;
  return refusingAt(`${field}.array`, () => readTetArray(source.path, array)).map((given, cell) => {
    const values = PROPERTIES[key].read(given, source);
    if (values) return values.map((value) => factor * value);
    const place = describePoint(cellCenter(mesh.points, mesh.tets, cell));
    throw fieldError(
      field,
      `the array "${array}" holds ${given.slice(0, 9).join(', ')} in the cell at ${place}, which is not physical. Give each cell ${PROPERTIES[key].form}.`,
    );
  });
}

/** A cell takes each property from the last region that holds its centre and gives that property. */
export function mediumOn(porous: PorousMesh, settings: MediumSettings, source: Source): Medium {
  const { mesh, volumes } = porous;
  const cells = Array.from({ length: mesh.tets.length / 4 }, (_, cell) => cell);
  const tissue = { ...mesh, volumes, againstVessel: new Uint8Array(mesh.facePatches.length) };
  const members = settings.regions.map((region, index) => {
    const field = `twoPhase.regions[${index}]`;
    const held = cells.filter(membership(tissue, region, field));
    if (held.length > 0) return held;
    throw fieldError(field, 'no cell’s centre lies in this region. Check its place and size, or use a finer mesh.');
  });
  const fieldOf = (key: keyof Medium): Float64Array => {
    const overall = settings[key];
    const isByCell = typeof overall === 'object' && 'array' in overall;
    const rows = isByCell ? fromArray(key, overall, porous, source) : cells.map(() => [overall].flat());
    settings.regions.forEach(({ [key]: own }, index) => {
      if (own !== undefined) for (const cell of members[index]) rows[cell] = [own].flat();
    });
    return Float64Array.from(rows.flat());
  };
  return {
    porosity: fieldOf('porosity'),
    permeability: fieldOf('permeability'),
    initialSaturation: fieldOf('initialSaturation'),
  };
}

/** A third of each cell's trace. */
export const meanPermeabilities = ({ porosity, permeability: k }: Omit<Medium, 'initialSaturation'>): Float64Array =>
  porosity.map((_, cell) => (k[6 * cell] + k[6 * cell + 1] + k[6 * cell + 2]) / 3);
