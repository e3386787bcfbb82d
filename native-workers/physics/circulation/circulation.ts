import type { Centerlines, Opening } from '../../../app/model/anatomy.ts';
import type { FlowSettings } from '../../../app/model/case-types.ts';
import type { AssignedOpening } from '../../../app/model/openings.ts';
import type { ReducedFlow } from '../../../app/model/reduced-flow.ts';
import { periodOf, toCaseCondition, type Blood, type Circulation } from '../flow/problem.ts';
import { extremesOf, meanOf, sampleCycle } from '../harmonics.ts';
import { Network } from '../network/network.ts';
import type { Tuning } from '../network/tuning.ts';
import { dilated, hyperaemiaAssumptions } from './hyperaemia.ts';
import { resolveInlets } from './inflows.ts';
import { resolveOutlets } from './outflows.ts';

const PLOTTED_TIMES = 100;

export interface Anatomy {
  openings: Opening[];
  centerlines: Centerlines;
  /** In the order of `openings`. */
  roles: AssignedOpening[];
}

export function bloodOf({ blood }: FlowSettings): Blood {
  const { density, viscosity } = blood;
  return blood.model === 'newtonian' ? { density, viscosity } : { density, viscosity, thinning: blood };
}

/** Turns a case's flow settings into boundary conditions, and says what it chose where the case is silent. */
export function resolveCirculation(
  settings: FlowSettings,
  { openings, centerlines, roles }: Anatomy,
): Circulation & { tuning?: Tuning; assumptions: string[] } {
  const assumptions: string[] = [];
  const factor = settings.hyperaemia?.flowFactor ?? 1;
  const named = roles.map((role, opening) => ({ ...role, opening, radius: openings[opening].radius }));
  const driving = {
    blood: bloodOf(settings),
    inlets: resolveInlets(
      named.filter((end) => end.role === 'inlet'),
      assumptions,
      factor,
    ),
  };
  const ends = named
    .filter((end) => end.role === 'outlet')
    .map((end) => ({ ...end, outlet: end.outlet && dilated(end.outlet, factor) }));
  const totalResistance = settings.totalResistance && settings.totalResistance / factor;
  assumptions.push(...hyperaemiaAssumptions(settings));
  return {
    ...driving,
    ...resolveOutlets(ends, { ...settings, totalResistance }, driving, new Network(centerlines), assumptions),
    assumptions,
  };
}

/** The reduced model's flows and pressures. */
export function previewFlow(settings: FlowSettings, anatomy: Anatomy): ReducedFlow {
  const circulation = resolveCirculation(settings, anatomy);
  const openings = new Network(anatomy.centerlines).solve(circulation).openings.map(({ flow, pressure }, opening) => {
    const { least, greatest } = extremesOf(pressure);
    const outlet = circulation.outlets.find((candidate) => candidate.opening === opening);
    const condition = outlet && toCaseCondition(outlet.condition);
    return {
      meanFlow: meanOf(flow),
      meanPressure: meanOf(pressure),
      maxPressure: greatest,
      minPressure: least,
      flows: sampleCycle(flow, PLOTTED_TIMES),
      pressures: sampleCycle(pressure, PLOTTED_TIMES),
      condition,
    };
  });
  return { period: periodOf(circulation), openings, assumptions: circulation.assumptions };
}
