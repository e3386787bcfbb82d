import type { Opening } from '../../app/model/anatomy.ts';
import { fieldError } from '../../app/model/case-reader.ts';
import type { Case, OutletCondition } from '../../app/model/case-types.ts';
import type { AssignedOpening } from '../../app/model/openings.ts';
import { METRES_PER_MM } from '../../app/model/scale.ts';
import { isFlowGuessed, resolveInlets } from '../physics/circulation/inflows.ts';
import { complex } from '../physics/complex.ts';
import type { OpeningCondition } from '../physics/fsi/monolithic/problem.ts';
import { constant, scaleSignal, type Harmonics } from '../physics/harmonics.ts';

type Swing = { pressure: number; amplitude?: number };

export interface DrivenOpenings {
  /** Both in the order of the lumen's openings. The second is for the summary. */
  conditions: OpeningCondition[];
  pressures: (OutletCondition | undefined)[];
  assumptions: string[];
}

/** pressure + amplitude · sin(2πt / period) */
const signalOf = ({ pressure, amplitude }: Swing, period: number): Harmonics =>
  amplitude ? { period, amplitudes: [complex(pressure), complex(0, -amplitude)] } : constant(pressure);

/** What drives each opening. In a plane, whose slab is `depth` mm deep, the solver takes flows per unit depth. */
export function driveOpenings(
  { fsi }: Case,
  openings: Opening[],
  roles: AssignedOpening[],
  depth?: number,
): DrivenOpenings {
  const assumptions: string[] = [];
  const flowing = roles.flatMap((role, opening) =>
    role.role === 'inlet' && role.inlet.pressure === undefined
      ? { ...role, opening, radius: openings[opening].radius }
      : [],
  );
  const guessed = depth && flowing.find(({ inlet }) => isFlowGuessed(inlet));
  if (guessed)
    throw fieldError(
      'inlets',
      `no flow can be guessed for a plane. Give ${guessed.name} a pressure, or its flow through ${depth} mm of depth.`,
    );
  const inflows = resolveInlets(flowing, assumptions);
  const period = Math.max(fsi!.period ?? 0, ...inflows.map(({ flow }) => flow.period));

  const listed = roles.map((role) =>
    role.role === 'outlet' && role.outlet?.kind === 'pressure' ? role.outlet : undefined,
  );
  const first = listed.findIndex(Boolean);
  const leftOut = roles.filter(({ role }, opening) => role === 'outlet' && !listed[opening]).map(({ name }) => name);
  if (leftOut.length > 0) {
    const level = first < 0 ? '0 Pa' : `the pressure of ${roles[first].name}`;
    const split =
      roles.filter(({ role }) => role === 'outlet').length > 1
        ? ' The flow then divides by the vessels’ own resistance, which is unlike the body.'
        : '';
    assumptions.push(`The case gives no pressure for ${leftOut.join(', ')}, so ${level} is held there.${split}`);
  }
  const swings = roles.map((role, opening) =>
    role.role === 'inlet' ? (role.inlet as Swing) : (listed[opening] ?? listed[first] ?? { pressure: 0 }),
  );
  return {
    conditions: swings.map((swing, index) => {
      const inflow = inflows.find(({ opening }) => opening === index);
      if (!inflow) return { pressure: signalOf(swing, period) };
      return { profile: inflow.profile, flow: scaleSignal(inflow.flow, depth ? 1 / (depth * METRES_PER_MM) : 1) };
    }),
    pressures: swings.map(({ pressure, amplitude }) =>
      pressure === undefined ? undefined : { kind: 'pressure', pressure, amplitude },
    ),
    assumptions,
  };
}
