import type { Opening } from '../../../app/model/anatomy.ts';
import type { Boundary } from '../../fem/boundary.ts';
import { sample, sectionMean } from '../../fem/section.ts';
import type { FlowSystem } from './system.ts';

export interface Gauge {
  boundary: Boundary;
  /** +1 for an outlet and −1 for an inlet. */
  sign: number;
  /** The mean over the anatomical opening, before any flow extension. */
  pressureIn(state: Float64Array): number;
}

/** By opening. `anatomy` places those that have flow extensions. */
export function openingGauges({ mesh, inlets, outlets }: FlowSystem, anatomy: Opening[]): Gauge[] {
  const gauges: Gauge[] = [];
  const add = (opening: number, boundary: Boundary, sign: number): void => {
    const isExtended = mesh.patches.some((patch) => patch.kind === 'extension' && patch.opening === opening);
    const end = isExtended ? anatomy[opening] : undefined;
    const section = end && sectionMean(mesh, end.center, end.normal, 2 * end.radius);
    gauges[opening] = {
      boundary,
      sign,
      pressureIn: (state): number => (section ? sample(section, state, 3) : boundary.meanPressure(state)),
    };
  };
  for (const { inlet, boundary } of inlets) add(inlet.opening, boundary, -1);
  for (const { outlet, boundary } of outlets) add(outlet.opening, boundary, 1);
  return gauges;
}
