import { facetSizeOf } from '../../../fem/refinement.ts';
import { WallCorrector } from '../../wall/corrector.ts';
import { prestress } from '../../wall/prestress.ts';
import { FacetTerms } from './facet-terms.ts';
import { facetsWhere, INTERFACE } from './surfaces.ts';
import type { CoupledSystem } from './system.ts';
import { wallTraction } from './tractions.ts';

/** The forces of the resting blood on the wall's rows. */
function restingLoad({ flow, mesh, rows, wall, state }: CoupledSystem): Float64Array {
  const wet = facetsWhere(mesh.fluid.surface, (patch) => patch === INTERFACE);
  const reactions = new Float64Array(flow.state.length);
  const forces = new Float64Array(wall.state.length);
  flow.move();
  const terms = new FacetTerms(wet, facetSizeOf(mesh.size), wallTraction(mesh.dimensions, 0));
  terms.addTo(reactions, flow.positions, state.subarray(4 * rows.firstFlow));
  for (const node of wet)
    for (let i = 0; i < 3; i++) forces[4 * rows.displacementRows[node] + i] = -reactions[4 * node + i];
  return forces;
}

/** Gives a new system's blood its pressure at rest, and the wall the prestress that bears it. */
export function bringToRest(system: CoupledSystem): void {
  const { pool, wall, flow, state, problem, mesh } = system;
  const flowState = system.flowPart(state);
  for (let slot = 3; slot < flowState.length; slot += 4) flowState[slot] = flow.restPressure;
  if (!flow.restPressure || problem.rigid) return;
  // The wall applies a pressure of its own, in stages, only on triangles.
  if (mesh.dimensions === 2) wall.forces = restingLoad(system);
  const stretches = pool.heap.borrow(() => {
    prestress(
      new WallCorrector(wall),
      wall.pressure.map(() => flow.restPressure),
    );
    return wall.cells.prestretches!.slice();
  });
  wall.cells.allowPrestretch().set(stretches);
  wall.forces = undefined;
  state.set(wall.state);
}
