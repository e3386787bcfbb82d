import type { FlowSettings, OutletCondition } from '../../../app/model/case-types.ts';

/** An outlet whose bed has dilated to pass `factor` times the flow at the same pressure. */
export function dilated(outlet: OutletCondition, factor: number): OutletCondition {
  if (outlet.kind === 'resistance') return { ...outlet, resistance: outlet.resistance / factor };
  if (outlet.kind === 'rcr') return { ...outlet, proximal: outlet.proximal / factor, distal: outlet.distal / factor };
  return outlet;
}

export function hyperaemiaAssumptions({ hyperaemia, outlets, totalResistance, bloodPressure }: FlowSettings): string[] {
  if (!hyperaemia) return [];
  const { flowFactor } = hyperaemia;
  const effects = [`the resting inflow is multiplied by ${flowFactor}, whatever the stenoses`];
  if (totalResistance !== undefined || outlets.some(({ kind }) => kind === 'resistance' || kind === 'rcr'))
    effects.push(`the resistances that the case gives are divided by ${flowFactor}`);
  if (bloodPressure) effects.push('the tuned outlets keep the blood pressure at that flow');
  return [`In hyperaemia ${effects.join('; ')}. The heart rate and the waveform's shape stay as at rest.`];
}
