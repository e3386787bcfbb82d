import { InputError } from '../../../../app/model/errors.ts';
import { addScaled, dot, normalize, pointAt, scale, type Vec3 } from '../../../../app/model/vec3.ts';
import { facetSizeOf } from '../../../fem/refinement.ts';
import { FacetTerms, type FacetLaw } from './facet-terms.ts';
import { facetsWhere } from './surfaces.ts';
import type { CoupledSystem } from './system.ts';
import { facetAreas, wallTraction } from './tractions.ts';

const vectorAt = (values: Float64Array, row: number): Vec3 => [
  values[4 * row],
  values[4 * row + 1],
  values[4 * row + 2],
];

const vectorsOf = (values: Float64Array): Float64Array =>
  new Float64Array(0.75 * values.length).map((_, i) => values[i + Math.floor(i / 3)]);

/** Gives each node of a facet the sum of the values at all of them. */
const sumOverFacet: FacetLaw = (_positions, values, sums) => {
  for (let at = 0; at < sums.length; at++)
    for (let from = at & 3; from < sums.length; from += 4) sums[at] += values[from];
};

/** What can be read from a coupled system's present, solved state (SI). In a plane, sums are per unit depth. */
export class Readings {
  private readonly system: CoupledSystem;
  /** The quadratic facets to which the blood sticks. */
  private readonly walls: Int32Array;

  constructor(system: CoupledSystem) {
    this.system = system;
    this.walls = facetsWhere(system.mesh.fluid.surface, system.flow.isWall);
  }

  /** By node of the blood's mesh. Vectors are packed x, y, z. */
  fields(): Record<'velocity' | 'pressure' | 'displacement', Float64Array> {
    const { state, displacement } = this.system.flow;
    const pressure = state.filter((_, slot) => (slot & 3) === 3);
    return { velocity: vectorsOf(state), pressure, displacement: vectorsOf(displacement) };
  }

  /** Of a node of the whole mesh. */
  displacementAt(node: number): Vec3 {
    const { mesh, wall, flow } = this.system;
    const inSolid = mesh.solid.numberOf[node];
    return inSolid < 0 ? vectorAt(flow.displacement, mesh.fluid.numberOf[node]) : vectorAt(wall.state, inSolid);
  }

  /** The blood's force on the nodes of fixed walls and of the interface that are `chosen` by their place at rest (mm). */
  forceOn(chosen: (point: Vec3) => boolean): Vec3 {
    const { mesh, flow } = this.system;
    return [...new Set(this.walls)]
      .filter((node) => chosen(pointAt(mesh.fluid.points, node)))
      .reduce<Vec3>((sum, node) => addScaled(sum, vectorAt(flow.residual, node), -1), [0, 0, 0]);
  }

  /** The blood's pull along the walls, packed by node of its mesh: the reaction less the pressure's, over the facets around. */
  wallShear(): Float64Array {
    const { mesh, flow } = this.system;
    const { dimensions } = mesh;
    const faces = this.facesWhere(flow.isWall);
    const areas = this.integrate(faces, dimensions, facetAreas(dimensions));
    const pressing = this.integrate(this.walls, facetSizeOf(mesh.size), wallTraction(dimensions, 0));
    const forces = areas.map((area, slot) => ((slot & 3) === 3 ? area : pressing[slot] - flow.residual[slot]));
    const sums = this.integrate(faces, dimensions, sumOverFacet, forces);
    const shear = new Float64Array(mesh.fluid.points.length);
    for (const node of faces) {
      const [traction, normal] = [
        scale(vectorAt(sums, node), 1 / sums[4 * node + 3]),
        normalize(vectorAt(areas, node)),
      ];
      shear.set(addScaled(traction, normal, -dot(traction, normal)), 3 * node);
    }
    return shear;
  }

  /** The flow out through an opening, and the mean pressure on it. */
  opening(name: string): { outflow: number; pressure: number } {
    const { mesh, flow } = this.system;
    const faces = this.facesWhere((patch) => mesh.patches[patch]?.name === name);
    if (!faces.length) throw new InputError(`The mesh has no opening "${name}".`);
    const areas = this.integrate(faces, mesh.dimensions, facetAreas(mesh.dimensions));
    let [outflow, force, area] = [0, 0, 0];
    for (const node of new Set(faces)) {
      outflow +=
        dot(vectorAt(areas, node), vectorAt(flow.state, node)) -
        dot(vectorAt(areas, node), vectorAt(flow.meshVelocity, node));
      force += areas[4 * node + 3] * flow.state[4 * node + 3];
      area += areas[4 * node + 3];
    }
    return { outflow, pressure: force / area };
  }

  /** Of the blood. */
  volume(): number {
    const { cells } = this.system.flow;
    let volume = 0;
    for (let cell = 0; cell < cells.count; cell++) volume += cells.volumeOf(cell);
    return volume;
  }

  private facesWhere(wanted: (patch: number) => boolean): Int32Array {
    const { faces, facePatches } = this.system.mesh.fluid;
    return facetsWhere({ facets: faces, patches: facePatches }, wanted);
  }

  private integrate(facets: Int32Array, size: number, law: FacetLaw, state = this.system.flow.state): Float64Array {
    const sums = new Float64Array(state.length);
    new FacetTerms(facets, size, law).addTo(sums, this.system.flow.positions, state);
    return sums;
  }
}
