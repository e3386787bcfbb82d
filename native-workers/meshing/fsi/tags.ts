import type { FsiMesh, FsiPatch } from '../../../app/model/fsi-mesh.ts';
import { WALL_TISSUES, type WallTissue } from '../../../app/model/wall-mesh.ts';

export const INLET: FsiPatch = { name: 'inlet', kind: 'opening' };
export const OUTLET: FsiPatch = { name: 'outlet', kind: 'opening' };
export const FIXED_ENDS: FsiPatch = { name: 'fixed-ends', kind: 'fixed' };
export const SYMMETRY: FsiPatch = { name: 'symmetry', kind: 'symmetry' };

export const regionOf = (tissue: WallTissue): number => WALL_TISSUES.indexOf(tissue);

export interface TaggedFacet {
  corners: number[];
  patch: FsiPatch;
}

export function packFacets(tagged: TaggedFacet[]): Pick<FsiMesh, 'facets' | 'facetPatches' | 'patches'> {
  const patches = [...new Set(tagged.map(({ patch }) => patch))];
  return {
    facets: Int32Array.from(tagged.flatMap(({ corners }) => corners)),
    facetPatches: Int32Array.from(tagged, ({ patch }) => patches.indexOf(patch)),
    patches,
  };
}

export function taggedFacets({ size, facets, facetPatches, patches }: FsiMesh): TaggedFacet[] {
  const count = size === 6 ? 2 : 3;
  return Array.from(facetPatches, (patch, facet) => ({
    corners: [...facets.subarray(count * facet, count * (facet + 1))],
    patch: patches[patch],
  }));
}
