import { InputError } from '../../../../app/model/errors.ts';
import { FLUID, type FsiPatch } from '../../../../app/model/fsi-mesh.ts';
import { WALL_TISSUES, type QuadraticMesh, type SolidMesh } from '../../../../app/model/wall-mesh.ts';
import { facetSizeOf, Refinement, subCells } from '../../../fem/refinement.ts';
import type { TriangleMesh } from '../../../fem/square-grid.ts';
import type { MonolithicProblem } from './problem.ts';
import { facetsWhere, findSurfaces, INTERFACE, refineSurface, repeatEach, UNTAGGED, type Surface } from './surfaces.ts';

/** Some cells of the whole mesh, with nodes numbered anew. */
interface Part {
  points: Float64Array;
  /** The whole mesh's number of each node, and the reverse, which is −1 for a node outside. */
  nodeOf: Int32Array;
  numberOf: Int32Array;
  surface: Surface;
}

/** The linear cells on the nodes of the blood's quadratic ones. */
export interface FluidMesh extends Part, TriangleMesh {
  /** The linear facets of `surface`. */
  faces: Int32Array;
  facePatches: Int32Array;
}

/** The finest level, and the refinements that lead to it from the coarsest. */
export interface CoupledMesh extends QuadraticMesh {
  dimensions: 2 | 3;
  regions: Uint8Array;
  patches: FsiPatch[];
  refinements: Refinement[];
  fluid: FluidMesh;
  solid: SolidMesh & Part;
}

/** Nodes are numbered as the cells meet them, which keeps neighbours near in memory. */
function partOf(points: Float64Array, cells: Int32Array, { facets, patches }: Surface): Part & { cells: Int32Array } {
  const nodeOf = Int32Array.from(new Set(cells));
  const numberOf = new Int32Array(points.length / 3).fill(-1);
  nodeOf.forEach((node, number) => (numberOf[node] = number));
  return {
    points: new Float64Array(3 * nodeOf.length).map((_, i) => points[3 * nodeOf[Math.floor(i / 3)] + (i % 3)]),
    cells: cells.map((node) => numberOf[node]),
    nodeOf,
    numberOf,
    surface: { facets: facets.map((node) => numberOf[node]), patches },
  };
}

function fluidMeshOf({ cells, ...part }: Part & { cells: Int32Array }, size: 6 | 10): FluidMesh {
  const { points, surface } = part;
  const linear = subCells(points, cells, size);
  const padded = (_: number, at: number): number => linear[3 * (at >> 2) + ((at & 3) % 3)];
  return {
    ...part,
    nodeCount: part.nodeOf.length,
    tets: size === 10 ? linear : new Int32Array((4 * linear.length) / 3).map(padded),
    faces: subCells(points, surface.facets, facetSizeOf(size)),
    facePatches: Int32Array.from(repeatEach(surface.patches, size === 10 ? 4 : 2)),
  };
}

function refuseMissingMatter({ mesh, materials, directions }: MonolithicProblem): void {
  WALL_TISSUES.forEach((name, tissue) => {
    if (!mesh.regions.includes(tissue)) return;
    if (!materials[name]) throw new InputError(`The mesh has cells of ${name}, but no material is given for it.`);
    if (materials[name].law === 'fibre-reinforced' && !directions)
      throw new InputError(`This mesh gives no directions for the fibres of the ${name}. Choose another material.`);
  });
}

export function buildCoupledMesh(problem: MonolithicProblem): CoupledMesh {
  const { mesh: given, directions } = problem;
  refuseMissingMatter(problem);
  let surfaces = findSurfaces(given);
  let finest: QuadraticMesh = given;
  const refinements = Array.from({ length: problem.refinements }, () => {
    const refinement = new Refinement(finest);
    finest = refinement.fine;
    surfaces = surfaces.map((surface) => refineSurface(surface, refinement));
    return refinement;
  });
  const { points, size, cells } = finest;
  const parts = cells.length / given.cells.length;
  const regions = Uint8Array.from(repeatEach(given.regions, parts));
  const [fluid, solid] = [true, false].map((isFluid, side) => {
    const own = cells.filter((_, at) => (regions[Math.floor(at / size)] === FLUID) === isFluid);
    return partOf(points, own, surfaces[side]);
  });
  const tissues = regions.filter((region) => region !== FLUID);
  const solidDirections = directions?.filter((_, at) => given.regions[Math.floor(at / 6)] !== FLUID);
  const triangles = (surface: Surface, patch: number): Int32Array =>
    facetsWhere(surface, (own) => size === 10 && own === patch);
  return {
    points,
    size,
    cells,
    regions,
    refinements,
    dimensions: size === 10 ? 3 : 2,
    patches: given.patches,
    fluid: fluidMeshOf(fluid, size),
    solid: {
      ...solid,
      size,
      tissues,
      directions: new Float32Array(solidDirections ? repeatEach(solidDirections, parts, 6) : []),
      inner: triangles(surfaces[0], INTERFACE).map((node) => solid.numberOf[node]),
      outer: triangles(solid.surface, UNTAGGED),
      ends: [],
    },
  };
}
