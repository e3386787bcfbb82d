import type { QuadraticMesh } from './wall-mesh.ts';

/** In `FsiMesh.regions`; any other value is a place in `WALL_TISSUES`. */
export const FLUID = 255;

/**
 * A named part of the outer boundary. Blood passes an `opening`. Nothing moves on a `fixed` patch. A `symmetry` patch is a
 * plane normal to an axis. The rest of the boundary is fixed where it is fluid, and free where it is solid.
 */
export interface FsiPatch {
  name: string;
  kind: 'opening' | 'fixed' | 'symmetry';
}

/** Blood and solid in one conforming mesh, which is the coarsest of a multigrid. Triangles run anticlockwise. */
export interface FsiMesh extends QuadraticMesh {
  regions: Uint8Array;
  /** The corners of tagged boundary facets, in any order: three a facet, or two in a plane. */
  facets: Int32Array;
  facetPatches: Int32Array;
  patches: FsiPatch[];
}
