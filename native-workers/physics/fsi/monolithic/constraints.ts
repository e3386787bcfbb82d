import { InputError } from '../../../../app/model/errors.ts';
import type { Vec3 } from '../../../../app/model/vec3.ts';
import type { Support } from '../../wall/supports.ts';
import type { CoupledMesh } from './mesh.ts';
import type { MonolithicProblem } from './problem.ts';
import { INTERFACE, UNTAGGED } from './surfaces.ts';

/** A bit for each axis. */
export const ALL_AXES = 7;
const AXES: Vec3[] = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];

/** The points at `place` (mm) along an axis. */
export interface Plane {
  axis: number;
  place: number;
}

/** By node of the whole mesh: the axes along which its displacement, and its velocity, are no unknowns. */
export interface Constraints {
  held: Uint8Array;
  driven: Uint8Array;
  /** Those of symmetry. */
  planes: Plane[];
}

function planeOf({ points, dimensions }: CoupledMesh, nodes: Int32Array, name: string): Plane {
  const extents = Array.from({ length: dimensions }, (_, axis) => {
    const places = Array.from(nodes, (node) => points[3 * node + axis]);
    return Math.max(...places) - Math.min(...places);
  });
  const axis = extents.findIndex((extent) => extent < 1e-6 * Math.max(...extents));
  if (axis < 0) throw new InputError(`The symmetry patch "${name}" must be a plane that is normal to an axis.`);
  return { axis, place: points[3 * nodes[0] + axis] };
}

function refuseBadOpenings({ mesh, openings }: MonolithicProblem): void {
  const names = mesh.patches.filter(({ kind }) => kind === 'opening').map(({ name }) => name);
  const stray = Object.keys(openings).find((name) => !names.includes(name));
  if (stray !== undefined) throw new InputError(`The mesh has no opening "${stray}". It has ${names.join(', ')}.`);
  const bare = names.find((name) => !Object.hasOwn(openings, name));
  if (bare !== undefined) throw new InputError(`The opening "${bare}" needs an inflow or a pressure.`);
  if (!Object.values(openings).some((condition) => 'pressure' in condition))
    throw new InputError('No opening has a pressure, so the blood has no way out. Give one a pressure.');
}

export function findConstraints(mesh: CoupledMesh, problem: MonolithicProblem): Constraints {
  const { fluid, solid, patches } = mesh;
  refuseBadOpenings(problem);
  const outOfPlane = mesh.dimensions === 2 ? 4 : 0;
  const held = new Uint8Array(mesh.points.length / 3).fill(problem.rigid ? ALL_AXES : outOfPlane);
  const driven = held.map((_, node) => (solid.numberOf[node] < 0 ? outOfPlane : ALL_AXES));
  const planes: Plane[] = [];
  for (const part of [fluid, solid]) {
    const size = part.surface.facets.length / part.surface.patches.length;
    part.surface.patches.forEach((patch, facet) => {
      if (patch === INTERFACE || (patch === UNTAGGED && part === solid)) return;
      const { name, kind } = patch === UNTAGGED ? { name: '', kind: 'fixed' } : patches[patch];
      const nodes = part.surface.facets.slice(size * facet, size * (facet + 1)).map((node) => part.nodeOf[node]);
      const plane = kind === 'symmetry' && planeOf(mesh, nodes, name);
      if (plane && !planes.some(({ axis, place }) => axis === plane.axis && Math.abs(place - plane.place) < 1e-6))
        planes.push(plane);
      const axes = plane ? 1 << plane.axis : ALL_AXES;
      for (const node of nodes) {
        if (kind !== 'opening' || solid.numberOf[node] < 0) held[node] |= axes;
        if (kind !== 'opening' || 'flow' in problem.openings[name]) driven[node] |= axes;
      }
    });
  }
  return { held, driven, planes };
}

export const supportsOf = ({ solid }: CoupledMesh, { held }: Constraints): Support[] =>
  Array.from(solid.nodeOf).flatMap((whole, node) =>
    held[whole] ? [{ node, directions: AXES.filter((_, axis) => !(held[whole] & (1 << axis))) }] : [],
  );
