import type { WrittenCase } from './case-schema.ts';
import type { Blood, Case, FlowSettings, Inlet, Locator, Outlet, OutletCondition } from './case-types.ts';
import { exactlyOne, fieldError, type CaseReader } from './case-reader.ts';
import { readWalls } from './case-walls.ts';
import { readWaveformChoice } from './case-waveform.ts';
import { didYouMean } from './spelling.ts';
import { waveformPresetNames } from './waveform-presets.ts';

type Written<Key extends 'inlets' | 'outlets'> = NonNullable<WrittenCase[Key]>[number];

function readBlood(written: WrittenCase['blood'] = {}, reader: CaseReader): Blood {
  const { density: givenDensity, viscosity, model: givenModel, ...thinning } = written;
  const density = reader.quantityOr('blood.density', givenDensity, '1060 kg/m3', 'density');
  const model = reader.or('blood.model', givenModel, 'newtonian');
  if (model === 'newtonian') {
    const [stray] = Object.keys(thinning);
    if (stray) throw fieldError(`blood.${stray}`, 'this needs "model": "carreau-yasuda". Add that, or remove it.');
    return { model, density, viscosity: reader.quantityOr('blood.viscosity', viscosity, '0.0035 Pa s', 'viscosity') };
  }
  if (viscosity !== undefined) {
    const wayOut = 'Give zeroShearViscosity and infiniteShearViscosity instead.';
    throw fieldError('blood.viscosity', `the carreau-yasuda model has no single viscosity. ${wayOut}`);
  }
  const limit = (key: 'zeroShearViscosity' | 'infiniteShearViscosity', fallback: string): number =>
    reader.quantityOr(`blood.${key}`, thinning[key], fallback, 'viscosity');
  const zeroShearViscosity = limit('zeroShearViscosity', '0.056 Pa s');
  const infiniteShearViscosity = limit('infiniteShearViscosity', '0.00345 Pa s');
  if (zeroShearViscosity < infiniteShearViscosity) {
    throw fieldError('blood.zeroShearViscosity', 'blood thins with shear. Give at least infiniteShearViscosity.');
  }
  return {
    model,
    density,
    viscosity: infiniteShearViscosity,
    zeroShearViscosity,
    infiniteShearViscosity,
    relaxationTime: reader.quantityOr('blood.relaxationTime', thinning.relaxationTime, '3.313 s', 'time'),
    powerIndex: reader.or('blood.powerIndex', thinning.powerIndex, 0.3568),
    transitionIndex: reader.or('blood.transitionIndex', thinning.transitionIndex, 2),
  };
}

function readLocator(field: string, written: Locator, reader: CaseReader): Locator {
  exactlyOne(field, written, ['at', 'name']);
  return written.at ? { at: reader.place(written.at) } : { name: written.name };
}

/** The advice for a waveform that is neither a preset nor a file. */
export function waveformAdvice(given: string): string {
  const names = ['steady', ...waveformPresetNames];
  return didYouMean(given, names) ?? `Give the path of a file, or one of ${names.join(', ')}.`;
}

function readAmplitude({ pressure, amplitude }: Written<'inlets' | 'outlets'>, field: string): { amplitude?: number } {
  if (amplitude === undefined) return {};
  if (pressure !== undefined) return { amplitude };
  throw fieldError(`${field}.amplitude`, 'this is the swing about a "pressure". Give that, or remove it.');
}

function readInlet(written: Written<'inlets'>, field: string, isAlone: boolean, reader: CaseReader): Inlet {
  const { at, name, flow, waveform, period, profile, pressure } = written;
  const locator = isAlone && !at && !name ? {} : readLocator(field, written, reader);
  const swing = readAmplitude(written, field);
  if (pressure !== undefined) {
    const stray = Object.entries({ flow, waveform, period, profile }).find(([, value]) => value !== undefined);
    if (stray) throw fieldError(`${field}.${stray[0]}`, 'this inlet has a pressure in place of a flow. Remove one.');
    return { ...locator, pressure, ...swing, profile: 'womersley' };
  }
  if (waveform === 'steady' && period !== undefined) {
    throw fieldError(`${field}.period`, 'a steady flow has no period. Remove it, or choose a waveform.');
  }
  return {
    ...locator,
    flow,
    waveform: waveform === undefined ? undefined : readWaveformChoice(waveform, reader),
    period,
    profile: reader.or(`${field}.profile`, profile, 'womersley'),
  };
}

function readCondition(written: Written<'outlets'>, field: string, reader: CaseReader): OutletCondition {
  exactlyOne(field, written, ['pressure', 'resistance', 'rcr', 'flowFraction']);
  const { pressure, resistance, rcr, flowFraction } = written;
  const beyond = (key: string, given?: number): number => reader.quantityOr(key, given, '0 Pa', 'pressure');
  if (resistance !== undefined) {
    return {
      kind: 'resistance',
      resistance,
      distalPressure: beyond(`${field}.distalPressure`, written.distalPressure),
    };
  }
  if (written.distalPressure !== undefined && (!rcr || rcr.distalPressure !== undefined)) {
    throw fieldError(`${field}.distalPressure`, 'this goes once with a resistance or an rcr. Remove it.');
  }
  if (rcr) {
    const capacitance = rcr[exactlyOne(`${field}.rcr`, rcr, ['capacitance', 'compliance'])]!;
    const distalPressure = beyond(`${field}.rcr.distalPressure`, rcr.distalPressure ?? written.distalPressure);
    return { kind: 'rcr', proximal: rcr.proximal, capacitance, distal: rcr.distal, distalPressure };
  }
  return pressure === undefined ? { kind: 'flowFraction', fraction: flowFraction! } : { kind: 'pressure', pressure };
}

/** The share of the inflow that the outlets claim by `flowFraction`. */
export const claimedShare = (outlets: Outlet[]): number =>
  outlets.reduce((sum, outlet) => sum + (outlet.kind === 'flowFraction' ? outlet.fraction : 0), 0);

/** Leaves room for shares such as 0.333, 0.333 and 0.333. */
export const SHARE_TOLERANCE = 2e-3;

function readOutlets(written: Written<'outlets'>[], study: Case['study'], reader: CaseReader): Outlet[] {
  const isEveryVein = ({ at, name }: Locator): boolean => study === 'perfusion' && written.length === 1 && !at && !name;
  const outlets = written.map((outlet, index) => ({
    ...(isEveryVein(outlet) ? {} : readLocator(`outlets[${index}]`, outlet, reader)),
    ...readCondition(outlet, `outlets[${index}]`, reader),
    ...readAmplitude(outlet, `outlets[${index}]`),
  }));
  const share = claimedShare(outlets);
  if (share > 1 + SHARE_TOLERANCE) {
    throw fieldError('outlets', `the flowFraction values add up to ${share.toFixed(3)}. Lower them to 1 in all.`);
  }
  return outlets;
}

function readTime(written: WrittenCase['time'] = {}, study: Case['study'], reader: CaseReader): FlowSettings['time'] {
  const cycles = reader.or('time.cycles', written.cycles, 2);
  const stepsPerCycle = reader.or('time.stepsPerCycle', written.stepsPerCycle, study === 'perfusion' ? 100 : 200);
  const frames = reader.or('time.frames', written.frames, Math.min(20, stepsPerCycle));
  if (frames > stepsPerCycle) {
    throw fieldError('time.frames', `a cycle has only ${stepsPerCycle} steps. Ask for no more frames than that.`);
  }
  return { cycles, stepsPerCycle, frames };
}

export function readFlowSettings(written: WrittenCase, study: Case['study'], reader: CaseReader): FlowSettings {
  const { inlets = [], outlets = [], bloodPressure, totalResistance, solver = {} } = written;
  if (bloodPressure && bloodPressure.systolic <= bloodPressure.diastolic) {
    throw fieldError('bloodPressure', 'systolic must be above diastolic, as in "120/80 mmHg".');
  }
  if (bloodPressure && totalResistance !== undefined) {
    throw fieldError('totalResistance', 'bloodPressure already sets the outlets left out. Give one of the two.');
  }
  const { coarseSpace } = solver;
  if (coarseSpace === 'nested')
    throw fieldError('solver.coarseSpace', '"nested" is for a two-phase study. Use "auto".');
  if (coarseSpace === '1d-0d' && study !== 'perfusion') {
    throw fieldError('solver.coarseSpace', '"1d-0d" is for the tissue of a perfusion study. Use "1d".');
  }
  if (solver.engine === 'petsc' && study !== 'flow' && study !== 'perfusion')
    throw fieldError('solver.engine', '"petsc" solves flow and perfusion studies. Remove this key.');
  if (solver.engine === 'petsc' && (solver.subdomains || solver.steadyMethod?.endsWith('aspin')))
    throw fieldError(
      solver.subdomains ? 'solver.subdomains' : 'solver.steadyMethod',
      'the engine "petsc" has one subdomain a rank, and no ASPIN. Remove this key.',
    );
  return {
    blood: readBlood(written.blood, reader),
    inlets: inlets.map((inlet, index) => readInlet(inlet, `inlets[${index}]`, inlets.length === 1, reader)),
    outlets: readOutlets(outlets, study, reader),
    bloodPressure,
    totalResistance,
    walls: readWalls(written.walls, reader),
    hyperaemia: written.hyperaemia,
    time: readTime(written.time, study, reader),
    solver: {
      ...solver,
      // With ILU(0), a porous wall takes nearly twice the iterations.
      ...(study === 'perfusion' && { fill: reader.or('solver.fill', solver.fill, 1) }),
      coarseSpace: reader.or('solver.coarseSpace', coarseSpace, 'auto'),
      method: reader.or('solver.method', solver.method, 'auto'),
      precision: reader.or('solver.precision', solver.precision, 'auto'),
      initialGuess: reader.or('solver.initialGuess', solver.initialGuess, 'auto'),
      engine: reader.or('solver.engine', solver.engine, 'embedded'),
    },
  };
}
