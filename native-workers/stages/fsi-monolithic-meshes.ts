import type { Lumen, Opening } from '../../app/model/anatomy.ts';
import { fieldError } from '../../app/model/case-reader.ts';
import type { Case } from '../../app/model/case-types.ts';
import type { FsiMesh } from '../../app/model/fsi-mesh.ts';
import type { TetMesh } from '../../app/model/mesh.ts';
import type { Assignment } from '../../app/model/openings.ts';
import { adoptMesh } from '../meshing/adopt-mesh.ts';
import { buildCoupledMesh, type CoupledMesh } from '../physics/fsi/monolithic/mesh.ts';
import type { MonolithicProblem } from '../physics/fsi/monolithic/problem.ts';
import type { WallMarks } from '../physics/fsi/results/wall-mesh.ts';
import type { TracedAnatomy } from './flow-results.ts';
import type { Findings } from './study.ts';
import type { WallInPlace } from './wall-results.ts';

/** More cells of the finest level than the solver's 4 GiB can hold, by the number of nodes of a cell. */
const MOST_CELLS = { 6: 300_000, 10: 120_000 };

/** A problem that lacks only what drives it, and its finest level. */
export interface Refined {
  problem: Omit<MonolithicProblem, 'openings'>;
  finest: CoupledMesh;
}

/** A meshed source, of either kind. */
export interface CoupledSource extends Refined {
  openings: Opening[];
  /** The patch of each opening. */
  patchNames: string[];
  assignment: Assignment;
  marks: Omit<WallMarks, 'radius'>;
  tree: WallInPlace['tree'];
  anatomy?: TracedAnatomy;
  /** Of a plane's slab (mm). */
  depth?: number;
}

/** What a run has reached. */
export interface PreparedSource {
  findings: Findings;
  source?: CoupledSource;
}

export function refine({ fsi, wall, blood, defaults }: Case, mesh: FsiMesh, directions?: Float32Array): Refined {
  const { refinements = (defaults['fsi.refinements'] = 0), stiffestAt, meshStiffening, contactGap, ramp } = fsi!;
  const cells = mesh.regions.length * (mesh.size === 6 ? 4 : 8) ** refinements;
  if (cells > MOST_CELLS[mesh.size]) {
    const [count, most] = [cells, MOST_CELLS[mesh.size]].map((value) => value.toLocaleString('en-US'));
    const cause = `blood and solid would have ${count} cells, and monolithic coupling takes at most ${most}`;
    throw fieldError(
      refinements ? 'fsi.refinements' : 'source',
      `${cause}. Use ${refinements ? 'fewer refinements' : 'a coarser mesh, or crop the anatomy'}.`,
    );
  }
  if (contactGap && !mesh.patches.some(({ kind }) => kind === 'symmetry'))
    throw fieldError(
      'fsi.contactGap',
      'this keeps a solid from a plane of symmetry, and the mesh has none. Remove it.',
    );
  const { materials, density, prestress } = wall!;
  const problem = {
    mesh,
    refinements,
    directions,
    materials,
    density,
    prestress: !!prestress,
    blood: { density: blood.density, viscosity: blood.viscosity },
    stiffening: stiffestAt ?? meshStiffening,
    contactGap,
    ramp,
  };
  return { problem, finest: buildCoupledMesh({ ...problem, openings: {} }) };
}

/** Planes of symmetry close it, as part of its wall. The radius of an opening in a plane is half its width. */
export function lumenOf({ points, tets, faces, facePatches, patches }: TetMesh, depth?: number): Lumen {
  const openingNames = patches.filter(({ kind }) => kind === 'opening').map(({ name }) => name);
  const tagNames = Object.fromEntries(
    patches.map(({ name, kind }, patch) => [patch, kind === 'opening' ? name : 'wall']),
  );
  const { lumen } = adoptMesh({ points, tets, faces, faceTags: facePatches, tagNames }, { openingNames });
  if (depth) for (const opening of lumen.openings) opening.radius = (Math.PI * opening.radius ** 2) / (2 * depth);
  return lumen;
}
