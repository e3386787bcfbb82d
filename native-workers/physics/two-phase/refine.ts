import { InputError } from '../../../app/model/errors.ts';
import type { TetMesh } from '../../../app/model/mesh.ts';
import type { GivenPort, Port } from '../../../app/model/two-phase.ts';
import { describePoint } from '../../../app/model/vec3.ts';
import { splitTetrahedra } from '../../fem/split-tetrahedra.ts';
import { cellCenter } from '../../meshing/tetrahedra.ts';
import type { TwoPhaseProblem } from './problem.ts';
import { findWell } from './wells.ts';

export interface RefinedProblem {
  problem: TwoPhaseProblem;
  /** The mesh before the last refinement. */
  parent?: TetMesh;
  /** The names of wells that are wider than their cells. */
  wideWells: string[];
}

function refuseSharedCells({ mesh, ports }: TwoPhaseProblem): void {
  const owners = new Map<number, string>();
  for (const port of ports)
    for (const cell of 'cells' in port ? port.cells : []) {
      if (owners.has(cell))
        throw new InputError(
          `The wells "${owners.get(cell)}" and "${port.name}" share the cell at ${describePoint(cellCenter(mesh.points, mesh.tets, cell))}. Move them apart, or refine the mesh.`,
        );
      owners.set(cell, port.name);
    }
}

/** Splits each cell into eight, `refinements` times, and finds the wells on the result. */
export function refineProblem(given: TwoPhaseProblem<GivenPort>, refinements = 0): RefinedProblem {
  const meshes = [given.mesh];
  while (meshes.length <= refinements) meshes.unshift(splitTetrahedra(meshes[0]));
  const parts = 8 ** refinements;
  const inherit = (values: Float64Array, width: number): Float64Array =>
    new Float64Array(parts * values.length).map((_, i) => values[width * Math.floor(i / width / parts) + (i % width)]);
  const medium = {
    mesh: meshes[0],
    porosity: inherit(given.porosity, 1),
    permeability: inherit(given.permeability, 6),
  };
  const wideWells: string[] = [];
  const ports = given.ports.map((port): Port => {
    if ('patch' in port) return port;
    const { name, condition } = port;
    if ('bores' in port) {
      const { isTooWide, ...well } = findWell(medium, name, port.bores);
      if (isTooWide) wideWells.push(name);
      return { name, condition, ...well };
    }
    const cells = new Int32Array(parts * port.cells.length).map(
      (_, i) => parts * port.cells[Math.floor(i / parts)] + (i % parts),
    );
    return { name, condition, cells, indices: inherit(port.indices, 1).map((index) => index / parts) };
  });
  const problem = { ...given, ...medium, ports };
  refuseSharedCells(problem);
  return { problem, parent: meshes[1], wideWells };
}
