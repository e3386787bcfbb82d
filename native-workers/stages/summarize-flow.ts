import type { OutletCondition } from '../../app/model/case.ts';
import { ComputationError } from '../../app/model/errors.ts';
import type { Assignment } from '../../app/model/openings.ts';
import type { ReducedFlow } from '../../app/model/reduced-flow.ts';
import type { CycleHistories } from '../../app/model/report-figures.ts';
import type { FlowSolution } from '../../app/model/solution.ts';
import type { ConditionSummary, OpeningSummary, ReducedModelSummary } from '../../app/model/summary.ts';
import { inUnit } from '../../app/model/units.ts';
import { mean } from '../indices/statistics.ts';

function summarizeCondition(condition: OutletCondition): ConditionSummary {
  const { kind } = condition;
  if (kind === 'pressure') return { kind, pressure_Pa: condition.pressure, amplitude_Pa: condition.amplitude };
  if (kind === 'flowFraction') return { kind, flowFraction: condition.fraction };
  const distalPressure_Pa = condition.distalPressure;
  if (kind === 'resistance') return { kind, resistance_Pa_s_m3: condition.resistance, distalPressure_Pa };
  const { proximal, capacitance, distal } = condition;
  return {
    kind,
    proximal_Pa_s_m3: proximal,
    capacitance_m3_Pa: capacitance,
    distal_Pa_s_m3: distal,
    distalPressure_Pa,
  };
}

export const withConditions = (
  openings: OpeningSummary[],
  flow: ReducedFlow | FlowSolution,
  { order }: Assignment,
): OpeningSummary[] =>
  openings.map((opening, place) => {
    const { condition } = flow.openings[order[place]];
    return { ...opening, condition: condition && summarizeCondition(condition) };
  });

export const summarizeReducedFlow = (reduced: ReducedFlow, { openings, order }: Assignment): ReducedModelSummary => ({
  period_s: reduced.period,
  openings: order.map((index) => ({
    name: openings[index].name,
    meanFlow_mL_s: inUnit(reduced.openings[index].meanFlow, 'mL/s'),
    meanPressure_Pa: reduced.openings[index].meanPressure,
    maxPressure_Pa: reduced.openings[index].maxPressure,
    minPressure_Pa: reduced.openings[index].minPressure,
  })),
});

export function reducedCycle({ period, openings }: ReducedFlow, { order }: Assignment): ReducedModelSummary['cycle'] {
  if (period === 0) return undefined;
  // The first value is repeated at the end, so that a plot spans the whole period.
  const closed = (values: number[]): number[] => [...values, values[0]].map((value) => Number(value.toPrecision(7)));
  const samples = openings[0].flows.length;
  return {
    time_s: Array.from({ length: samples + 1 }, (_, sample) => Number(((period * sample) / samples).toPrecision(7))),
    flow_mL_s: order.map((index) => closed(openings[index].flows.map((flow) => inUnit(flow, 'mL/s')))),
    pressure_Pa: order.map((index) => closed(openings[index].pressures)),
  };
}

const greatest = (values: Float64Array): number => values.reduce((a, b) => Math.max(a, b));
const least = (values: Float64Array): number => values.reduce((a, b) => Math.min(a, b));

function summarizeHistory({ openings, lastCycleStart }: FlowSolution, index: number): Partial<OpeningSummary> {
  const flow = openings[index].flow.subarray(lastCycleStart);
  const pressure = openings[index].pressure.subarray(lastCycleStart);
  const figures = {
    meanFlow_mL_s: inUnit(mean(flow), 'mL/s'),
    maxFlow_mL_s: inUnit(greatest(flow), 'mL/s'),
    minFlow_mL_s: inUnit(least(flow), 'mL/s'),
    meanPressure_Pa: mean(pressure),
    maxPressure_Pa: greatest(pressure),
    minPressure_Pa: least(pressure),
    meanBoundaryPressure_Pa: mean(openings[index].boundaryPressure.subarray(lastCycleStart)),
  };
  if (Object.values(figures).every(Number.isFinite)) return figures;
  throw new ComputationError('The flow or pressure at an opening is not a finite number, so no results were written.');
}

export const withHistories = (
  openings: OpeningSummary[],
  solution: FlowSolution,
  { order }: Assignment,
): OpeningSummary[] => openings.map((opening, place) => ({ ...opening, ...summarizeHistory(solution, order[place]) }));

/** Enough for a smooth curve on a page. */
const MOST_PLOTTED_STEPS = 1000;

export function lastCycle({ times, openings, lastCycleStart }: FlowSolution, { order }: Assignment): CycleHistories {
  const stride = Math.ceil((times.length - lastCycleStart) / MOST_PLOTTED_STEPS);
  const plotted = (values: Float64Array): number[] =>
    [...values.subarray(lastCycleStart)].filter((_, step) => step % stride === 0);
  return {
    times: plotted(times),
    flows: order.map((index) => plotted(openings[index].flow)),
    pressures: order.map((index) => plotted(openings[index].pressure)),
  };
}
