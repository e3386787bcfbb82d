import { ComputationError } from '../../../app/model/errors.ts';
import { describePoint, norm, pointAt } from '../../../app/model/vec3.ts';
import type { StopReason } from '../../algebra/operator.ts';
import type { FlowSystem } from './system.ts';

/** The linear solver made no progress on finite numbers, which more digits may cure. */
export class StalledError extends ComputationError {}

/** Says when, why and where a solve failed. The state should be the last good one, whose fastest point gives the place. */
export function divergenceError(
  system: FlowSystem,
  when: string,
  stops: { newton: StopReason; linear: StopReason },
  advice: string,
): ComputationError {
  const { state, mesh, problem, inlets, typicalSpeed } = system;
  const speedAt = (node: number): number => norm([state[4 * node], state[4 * node + 1], state[4 * node + 2]]);
  let fastest = 0;
  for (let node = 1; node < mesh.nodeCount; node++) if (speedAt(node) > speedAt(fastest)) fastest = node;
  const diameter = 2 * Math.sqrt(Math.max(...inlets.map(({ boundary }) => boundary.area)) / Math.PI);
  const reynolds =
    (problem.blood.density * typicalSpeed * diameter) / (problem.blood.viscosity * (problem.speedUp ?? 1));
  const cause =
    stops.newton === 'not-finite'
      ? 'the values grew without bound'
      : stops.linear === 'converged'
        ? "Newton's method did not converge"
        : 'the linear solver did not converge';
  const message =
    `The flow solve diverged ${when}: ${cause}. The fastest flow was ${speedAt(fastest).toPrecision(3)} m/s at ` +
    `${describePoint(pointAt(mesh.points, fastest))}, and the inlet's peak Reynolds number is about ${reynolds.toFixed(0)}. ` +
    `Check the inflow and its unit. ${advice}`;
  return stops.linear === 'stalled' ? new StalledError(message) : new ComputationError(message);
}
