import type { FlowSettings } from '../../../app/model/case-types.ts';
import type { Check } from '../../../app/model/check.ts';
import { fieldError } from '../../../app/model/case-reader.ts';
import type { TissueSettings } from '../../../app/model/case-tissue.ts';
import type { RenalOpening } from '../../../app/model/kidney.ts';
import type { AssignedOpening } from '../../../app/model/openings.ts';
import { inUnit, parseQuantity } from '../../../app/model/units.ts';
import { bloodOf } from '../circulation/circulation.ts';
import { resolveInlets, type NamedInlet } from '../circulation/inflows.ts';
import { fixedPressure, toSolverCondition, type Circulation } from '../flow/problem.ts';
import { targetOf } from '../network/tuning.ts';
import { describePressure, type Fit } from './fit.ts';

const VENOUS_PRESSURE = parseQuantity('10 mmHg', 'pressure');
const USUAL_CUFF = { systolic: parseQuantity('120 mmHg', 'pressure'), diastolic: parseQuantity('80 mmHg', 'pressure') };
/** Flow over mass (m³/s/kg): 350 mL/min per 100 g, or about 1.1 L/min for two kidneys. */
export const USUAL_PERFUSION = parseQuantity('350 mL/min', 'flow') / 0.1;

export interface KidneyEnds {
  /** In kg. */
  mass: number;
  /** Of its artery: one that the case adds, or one that the source shows. */
  narrowing?: 'synthetic' | 'real';
  openings: (RenalOpening & { role: AssignedOpening })[];
}

export interface RenalCirculation {
  /** For each kidney, by its own openings. */
  circulations: Circulation[];
  fits: (Fit | undefined)[];
  checks: Check[];
  assumptions: string[];
}

const isGuessed = ({ flow, waveform }: NamedInlet['inlet']): boolean => flow === undefined && waveform?.kind !== 'file';

function inletsOf({ mass, openings }: KidneyEnds): NamedInlet[] {
  const area = openings.reduce((sum, { vessel, radius }) => sum + (vessel === 'artery' ? radius ** 2 : 0), 0);
  return openings.flatMap(({ role, radius }, opening) => {
    if (role.role !== 'inlet') return [];
    const flow = isGuessed(role.inlet) ? (USUAL_PERFUSION * mass * radius ** 2) / area : role.inlet.flow;
    const waveform = role.inlet.waveform ?? { kind: 'preset', name: 'renal' };
    return { opening, name: role.name, radius, inlet: { ...role.inlet, flow, waveform } };
  });
}

const FITTED = {
  permeability: 'The permeability is scaled',
  flow: 'The inflow is scaled',
  both: 'The inflow is taken as that of an open artery, and sets the permeability. It is then lowered for the narrowing,',
};

function fitOf(of: Fit['of'], cuff: FlowSettings['bloodPressure'], assumptions: string[]): Fit {
  const pressure = targetOf(cuff ?? USUAL_CUFF, true).systolic;
  const source = cuff ? 'of bloodPressure' : 'of 120/80 mmHg, since the case gives no bloodPressure';
  assumptions.push(
    `${FITTED[of]} until the artery's inlet has ${describePressure(pressure)}, the mean ${source}. ` +
      'The vessels are rigid, so the swing of the pressure over a beat is not matched.',
  );
  return { of, pressure };
}

/** The kidneys' boundary conditions. One heart drives them all. */
export function resolveRenalCirculation(
  settings: FlowSettings,
  tissue: TissueSettings,
  kidneys: KidneyEnds[],
  inflowFactor = 1,
): RenalCirculation {
  const assumptions: string[] = [];
  const named = kidneys.map(inletsOf);
  const inlets = resolveInlets(named.flat(), assumptions, inflowFactor);
  const pulsing = inlets.filter(({ flow }) => flow.period > 0).length;
  if (pulsing > 0 && pulsing < inlets.length)
    throw fieldError('inlets', 'some arteries are steady and others pulse. Give them all "steady", or none.');
  if (pulsing > 0)
    assumptions.push(
      'The resistive index follows from the inflow’s waveform, so it is this patient’s only if that waveform is.',
    );
  const roles = kidneys.flatMap(({ openings }) => openings.map(({ role }) => role));
  if (roles.some((end) => end.role === 'outlet' && !end.outlet))
    assumptions.push(`A vein that the case leaves out ends at ${inUnit(VENOUS_PRESSURE, 'mmHg').toFixed(0)} mmHg.`);
  const circulations = kidneys.map(({ openings }, kidney) => ({
    blood: bloodOf(settings),
    inlets: inlets.splice(0, named[kidney].length),
    outlets: openings.flatMap(({ role }, opening) =>
      role.role === 'outlet'
        ? { opening, condition: role.outlet ? toSolverCondition(role.outlet) : fixedPressure(VENOUS_PRESSURE) }
        : [],
    ),
  }));
  const guesses = ({ openings }: KidneyEnds): boolean =>
    openings.some(({ role }) => role.role === 'inlet' && isGuessed(role.inlet));
  const fits = kidneys.map((kidney) => {
    if (tissue.fits === 'nothing') return undefined;
    // Only a flow that was measured through a narrowing already allows for it.
    const isUnmeasured = kidney.narrowing === 'synthetic' || (kidney.narrowing === 'real' && guesses(kidney));
    return fitOf(
      tissue.fits === 'permeability' && isUnmeasured ? 'both' : tissue.fits,
      settings.bloodPressure,
      assumptions,
    );
  });
  const checks: Check[] = [];
  if (tissue.fits !== 'flow' && kidneys.some(guesses)) {
    const message =
      'The case gives no inflow, so a usual 350 mL/min per 100 g is assumed. The whole kidney’s perfusion is then that ' +
      'assumption, and not a finding. Give the measured flow in inlets.';
    checks.push({ name: 'inflow', level: 'warning', message });
  }
  return { circulations, fits, checks, assumptions: [...new Set(assumptions)] };
}
