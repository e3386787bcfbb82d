import type { Check } from '../../../../app/model/check.ts';
import type { OpeningHistory } from '../../../../app/model/solution.ts';
import { describePoint, type Vec3 } from '../../../../app/model/vec3.ts';
import { meanOf, sampleCycle } from '../../harmonics.ts';
import type { Network } from '../../network/network.ts';
import type { Circulation } from '../problem.ts';
import type { FlowSystem } from '../system.ts';

const PIPE_LIMIT = 2000;
/** A jet into a vessel of at least `JET_WIDENING` times its area breaks down much sooner than pipe flow does. */
const JET_LIMIT = 1000;
const JET_WIDENING = 3;

interface Place {
  position: Vec3;
  reynolds: number;
  limit: number;
}

/** A branch's narrowest point. */
export interface Throat {
  position: Vec3;
  /** In metres. */
  radius: number;
  flows: ArrayLike<number>;
  /** The area of the vessel after it, over its own. */
  widening: number;
}

/** With the reduced model's flows. */
export const throatsOf = (network: Network, circulation: Circulation): Throat[] =>
  network.solve(circulation).branchFlows.map((flow, branch) => {
    const vessel = network.vessels[branch];
    return { ...vessel.throat, flows: sampleCycle(flow), widening: vessel.wideningFor(meanOf(flow)) };
  });

/** Re = 2ρQ/(πμR) at peak flow: at each opening, and at each throat. */
export function reynoldsCheck(system: FlowSystem, histories: OpeningHistory[], throats: Throat[] = []): Check {
  const { density, viscosity } = system.problem.blood;
  const reynoldsOf = (flows: ArrayLike<number>, radius: number): number =>
    (2 * density * Array.from(flows).reduce((most, flow) => Math.max(most, Math.abs(flow)), 0)) /
    (Math.PI * viscosity * radius);
  const ends = [
    ...system.inlets.map(({ inlet, boundary }) => ({ opening: inlet.opening, boundary })),
    ...system.outlets.map(({ outlet, boundary }) => ({ opening: outlet.opening, boundary })),
  ];
  const places: Place[] = ends.map(({ opening, boundary }) => ({
    position: boundary.center,
    reynolds: reynoldsOf(histories[opening].flow, Math.sqrt(boundary.area / Math.PI)),
    limit: PIPE_LIMIT,
  }));
  for (const { position, radius, flows, widening } of throats)
    places.push({
      position,
      reynolds: reynoldsOf(flows, radius),
      limit: widening >= JET_WIDENING ? JET_LIMIT : PIPE_LIMIT,
    });
  const { position, reynolds, limit } = places.reduce((worst, place) =>
    place.reynolds / place.limit > worst.reynolds / worst.limit ? place : worst,
  );
  const found = `The Reynolds number peaks at ${reynolds.toFixed(0)} near ${describePoint(position)}`;
  if (reynolds <= limit)
    return { name: 'reynolds', level: 'ok', message: `${found}, where the flow should stay laminar.` };
  const kind = limit === JET_LIMIT ? 'the jet from a narrowing' : 'flow in a vessel';
  const message = `${found}. Above about ${limit}, ${kind} can turn turbulent, which this laminar model does not capture: wall shear and pressure drop there are doubtful.`;
  return { name: 'reynolds', level: 'warning', message };
}
