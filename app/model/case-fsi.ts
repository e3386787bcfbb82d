import { COUPLINGS } from './case-fsi-schema.ts';
import { fieldError, type CaseReader } from './case-reader.ts';
import type { WrittenCase } from './case-schema.ts';
import { inUnit } from './units.ts';
import type { Vec3 } from './vec3.ts';

export type Coupling = (typeof COUPLINGS)[number];

/** The keys of `fsi` that only one coupling reads. */
export const COUPLING_KEYS = {
  partitioned: ['maxIterations', 'fictitiousMass'],
  monolithic: ['stiffestAt', 'smoother', 'refinements', 'depth', 'period', 'ramp', 'contactGap'],
} as const;

/** Lengths are mm. What is absent is left to the solver. */
export interface FsiSettings {
  coupling: Coupling;
  /** The source is a mesh of the solid as well as the blood, so no wall is grown. */
  holdsSolid: boolean;
  tolerance?: number;
  maxIterations?: number;
  fictitiousMass?: number;
  meshStiffening: 'size' | 'distance';
  /** The distance is from this point, in place of the wall. */
  stiffestAt?: Vec3;
  smoother?: 'field-split' | 'schwarz' | 'direct';
  refinements?: number;
  /** Of a plane mesh, through which its flows are given. */
  depth?: number;
  /** Of the openings' `amplitude`, if no inflow has a pulse of its own. */
  period?: number;
  ramp?: number;
  contactGap?: number;
}

/** The fields of the inlets and outlets that only monolithic coupling can impose. */
export const drivenPressures = ({ inlets = [], outlets = [] }: WrittenCase): string[] => [
  ...inlets.flatMap(({ pressure }, entry) => (pressure === undefined ? [] : `inlets[${entry}].pressure`)),
  ...Object.entries({ inlets, outlets }).flatMap(([list, entries]) =>
    entries.flatMap(({ amplitude }, entry) => (amplitude === undefined ? [] : `${list}[${entry}].amplitude`)),
  ),
];

const fieldsOf = (coupling: Coupling, written: WrittenCase): string[] => [
  ...COUPLING_KEYS[coupling].flatMap((key) => (written.fsi?.[key] === undefined ? [] : `fsi.${key}`)),
  ...(coupling === 'monolithic' ? drivenPressures(written) : []),
];

/** Where the mesh cannot be opened, keys that only such a mesh would explain tell that it holds the solid. */
const seemsToHoldSolid = (written: WrittenCase): boolean =>
  written.source.mesh !== undefined &&
  written.fsi?.coupling !== 'partitioned' &&
  (fieldsOf('monolithic', written).length > 0 ||
    (['clot', 'lipid', 'calcification'] as const).some((tissue) => written.wall?.[tissue] && !written.wall.plaques));

function readPeriod({ fsi, inlets = [], outlets = [] }: WrittenCase, reader: CaseReader): number | undefined {
  const swings = [...inlets, ...outlets].some(({ amplitude }) => amplitude !== undefined);
  const isPulsed =
    inlets.length === 0 || inlets.some(({ pressure, waveform }) => pressure === undefined && waveform !== 'steady');
  if (swings && !isPulsed) return reader.quantityOr('fsi.period', fsi?.period, '1 s', 'time');
  if (fsi?.period === undefined) return undefined;
  throw fieldError(
    'fsi.period',
    isPulsed
      ? 'the inflow’s waveform gives the period. Set it on the inlet.'
      : 'no opening has an amplitude, so nothing has a period. Give one an amplitude, or remove this key.',
  );
}

export function readFsi(written: WrittenCase, reader: CaseReader, holdsSolid = seemsToHoldSolid(written)): FsiSettings {
  const { stiffestAt, depth, contactGap, ...given } = written.fsi ?? {};
  const coupling = reader.or('fsi.coupling', given.coupling, holdsSolid ? 'monolithic' : 'partitioned');
  if (holdsSolid && coupling === 'partitioned')
    throw fieldError(
      'fsi.coupling',
      'this mesh holds a solid, and partitioned coupling grows its own wall. Use "monolithic", or give the lumen alone.',
    );
  const other = COUPLINGS.find((name) => name !== coupling)!;
  const [stray] = fieldsOf(other, written);
  if (stray)
    throw fieldError(stray, `only ${other} coupling takes this. Set fsi.coupling to "${other}", or remove it.`);
  const meshStiffening = reader.or('fsi.meshStiffening', given.meshStiffening, stiffestAt ? 'distance' : 'size');
  if (stiffestAt && meshStiffening === 'size')
    throw fieldError('fsi.stiffestAt', 'this needs "meshStiffening": "distance". Set that, or remove it.');
  return {
    ...given,
    coupling,
    holdsSolid,
    meshStiffening,
    stiffestAt: stiffestAt && reader.place(stiffestAt),
    smoother: coupling === 'monolithic' ? reader.or('fsi.smoother', given.smoother, 'field-split') : undefined,
    depth: depth && inUnit(depth, 'mm'),
    period: readPeriod(written, reader),
    contactGap: contactGap && inUnit(contactGap, 'mm'),
  };
}
