import type { KidneyMesh } from '../../../app/model/kidney.ts';
import { dot, pointAt } from '../../../app/model/vec3.ts';
import { Boundary } from '../../fem/boundary.ts';
import { weightedMean } from '../../indices/statistics.ts';
import type { PerfusionSystem } from './system.ts';

/** One patch of the interface. Flow is positive into the tissue from an artery, and out of it into a vein. */
export class InterfacePatch {
  /** In the vessels' mesh. */
  readonly patch: number;
  readonly inVein: boolean;
  private readonly boundary: Boundary;
  private readonly pointBehind: (node: number) => number;

  constructor({ system }: PerfusionSystem, { inVein, tissuePointOf }: KidneyMesh, patch: number) {
    const { mesh } = system;
    this.patch = patch;
    this.boundary = new Boundary(mesh, (candidate) => candidate === mesh.patches[patch]);
    this.inVein = inVein[mesh.originalOf[this.boundary.nodes[0]]] === 1;
    this.pointBehind = (node): number => tissuePointOf[mesh.originalOf[node]];
  }

  flow(state: Float64Array): number {
    return (this.inVein ? -1 : 1) * this.boundary.flux(state);
  }

  /** The blood's, by area. The tissue's has fallen already on a tip's rim, where no blood enters. */
  pressure(state: Float64Array): number {
    return this.boundary.meanPressure(state);
  }

  /** ∫ N u·n into the tissue, by the tissue's point, as the equations have it. */
  sources(state: Float64Array): Map<number, number> {
    const { nodes, areaVectors } = this.boundary;
    const flowAt = (node: number, i: number): number =>
      dot(pointAt(areaVectors, i), pointAt(state.subarray(4 * node), 0));
    return new Map(Array.from(nodes, (node, i) => [this.pointBehind(node), flowAt(node, i)]));
  }
}

export const interfacePatches = (built: PerfusionSystem, mesh: KidneyMesh): InterfacePatch[] =>
  mesh.vessels.patches.flatMap(({ kind }, patch) =>
    kind === 'interface' && mesh.vessels.facePatches.includes(patch) ? [new InterfacePatch(built, mesh, patch)] : [],
  );

/** The pressure at the arteries' or the veins' patches, weighted by their flows. */
export function interfacePressure(patches: InterfacePatch[], inVein: boolean, state: Float64Array): number {
  const own = patches.filter((patch) => patch.inVein === inVein);
  const flows = Float64Array.from(own, (patch) => Math.abs(patch.flow(state)));
  return weightedMean(
    Float64Array.from(own, (patch) => patch.pressure(state)),
    flows,
  );
}
