import { drivenPressures, type FsiSettings } from './case-fsi.ts';
import { fieldError, type CaseReader } from './case-reader.ts';
import type { WrittenCase } from './case-schema.ts';
import type { Case } from './case-types.ts';
import { wallShapeFields } from './case-wall-shape.ts';
import { withPressureLevel, writtenKeys } from './case-wall-study.ts';

/** A field, whether the case has it, and why it must not. */
type Refusal = [field: string, isGiven: unknown, problem: string];

const SHAPE_KEYS = Object.keys(wallShapeFields) as (keyof typeof wallShapeFields)[];

/** What no coupling can do. */
function ofAnyCoupling({ wall = {}, walls, repairs }: WrittenCase): Refusal[] {
  const fromInlet = 'the flow gives the pulse. Set this on the inlet.';
  return [
    [
      'wall.pressure',
      wall.pressure !== undefined,
      'in an fsi study the flow loads the wall. Remove this key, and set the level in bloodPressure or the outlets.',
    ],
    ['wall.waveform', wall.waveform, fromInlet],
    ['wall.period', wall.period, fromInlet],
    [
      'wall.dynamic',
      wall.dynamic === false,
      'in an fsi study the wall moves with the flow. Remove this key; for a steady state, make the inlets steady.',
    ],
    ['wall.ends', wall.ends === 'axial', 'an fsi study clamps the wall’s ends. Give "clamped", or remove this key.'],
    ['wall.nonlinearSolver', wall.nonlinearSolver, 'in an fsi study the coupling solves the wall. Remove this key.'],
    ['walls', walls?.length, 'a wall that moves neither slips nor leaks. Remove this key, or use "study": "flow".'],
    ['repairs', repairs?.length, 'an fsi study cannot compare repairs. Remove this key, or use "study": "flow".'],
  ];
}

function ofMonolithicCoupling(written: WrittenCase, { holdsSolid }: FsiSettings): Refusal[] {
  const { wall = {}, outlets = [], blood } = written;
  const otherwise = holdsSolid ? '' : ', or set fsi.coupling to "partitioned"';
  const lacks = (what: string, wayOut = 'Remove this key'): string =>
    `monolithic coupling has no ${what}. ${wayOut}${otherwise}.`;
  const onlyPressures = (what: string): string => lacks(what, 'Give each outlet a pressure');
  const ofOutlets = { rcr: 'RC or RCR outlets', resistance: 'resistance outlets', flowFraction: 'flow fractions' };
  return [
    ...outlets.flatMap((outlet, entry) =>
      Object.entries(ofOutlets).map(([key, what]): Refusal => [
        `outlets[${entry}].${key}`,
        key in outlet,
        onlyPressures(what),
      ]),
    ),
    ['bloodPressure', written.bloodPressure, onlyPressures('RCR outlets to tune')],
    ['totalResistance', written.totalResistance, onlyPressures(ofOutlets.resistance)],
    ['hyperaemia', written.hyperaemia, lacks('outlets that dilate')],
    ['blood.model', blood?.model === 'carreau-yasuda', lacks('shear thinning')],
    ['wall.viscoelastic', wall.viscoelastic, lacks('viscoelasticity')],
    ['wall.support', wall.support, lacks('springs around the wall')],
    ['wall.scheme', wall.scheme && wall.scheme !== 'bdf2', lacks('scheme but bdf2')],
    ['wall.load', wall.load === 'fixed', lacks('fixed load')],
    ['wall.prestress', typeof wall.prestress === 'number', lacks('given level of prestress', 'Give true or false')],
    ...SHAPE_KEYS.map((key): Refusal => [
      `wall.${key}`,
      holdsSolid && wall[key] !== undefined,
      'the mesh holds the wall, and so gives its shape. Remove this key.',
    ]),
  ];
}

/** Refuses the keys that the study, or its coupling, would otherwise have to ignore. */
export function refuseUncoupled(written: WrittenCase, fsi?: FsiSettings): void {
  const needsFsi = 'this belongs to an fsi study with monolithic coupling. Set "study": "fsi", or remove it.';
  const refusals = fsi
    ? [...ofAnyCoupling(written), ...(fsi.coupling === 'monolithic' ? ofMonolithicCoupling(written, fsi) : [])]
    : drivenPressures(written).map((field): Refusal => [field, true, needsFsi]);
  const [field, , problem] = refusals.find(([, isGiven]) => isGiven) ?? [];
  if (field) throw fieldError(field, problem!);
}

/** Settles what the flow's and the wall's keys mean where they are solved together. */
export function asFsiStudy(theCase: Case, written: WrittenCase, reader: CaseReader): Case {
  const { coupling, holdsSolid } = theCase.fsi!;
  if (coupling === 'partitioned') return withPressureLevel(theCase, reader);
  const isIdle = (key: string): boolean => /^solver\.(?!linearTolerance$|engine$)/.test(key);
  const isInMesh = (key: string): boolean => holdsSolid && SHAPE_KEYS.some((name) => key === `wall.${name}`);
  return {
    ...theCase,
    defaults: Object.fromEntries(Object.entries(theCase.defaults).filter(([key]) => !isIdle(key) && !isInMesh(key))),
    idleKeys: writtenKeys(written).filter(isIdle),
  };
}
