import { InputError } from '../../../../app/model/errors.ts';
import { FLUID, type FsiMesh } from '../../../../app/model/fsi-mesh.ts';
import { describePoint, pointAt } from '../../../../app/model/vec3.ts';
import { cornerCount } from '../../../fem/quadratic.ts';
import { facetSizeOf, type Refinement } from '../../../fem/refinement.ts';

/** In place of a patch's number. */
export const INTERFACE = -1;
export const UNTAGGED = -2;

/** A cell's quadratic facets, one after another, facing out. */
const FACETS = {
  6: [0, 1, 3, 1, 2, 4, 2, 0, 5],
  10: [0, 2, 1, 6, 5, 4, 0, 1, 3, 4, 8, 7, 1, 2, 3, 5, 9, 8, 0, 3, 2, 7, 9, 6],
};

/** The quadratic facets around a region, facing out, and the patch of each. */
export interface Surface {
  facets: Int32Array;
  patches: Int32Array;
}

/** Those around the blood, and around the solid. */
export function findSurfaces({ points, cells, size, regions, facets, facetPatches, patches }: FsiMesh): Surface[] {
  const [facetSize, corners] = [facetSizeOf(size), cornerCount(size) - 1];
  const keyOf = (nodes: Int32Array): string => nodes.slice(0, corners).sort().join();
  const sides = [0, 1].map(() => new Map<string, Int32Array>());
  regions.forEach((region, cell) => {
    const side = sides[Number(region !== FLUID)];
    const nodes = Int32Array.from(FACETS[size], (local) => cells[size * cell + local]);
    for (let first = 0; first < nodes.length; first += facetSize) {
      const facet = nodes.subarray(first, first + facetSize);
      if (!side.delete(keyOf(facet))) side.set(keyOf(facet), facet);
    }
  });
  if (sides.some((side) => !side.size)) throw new InputError('A coupled mesh needs cells of blood and cells of solid.');
  const tags = new Map<string, number>();
  facetPatches.forEach((patch, facet) => {
    const key = keyOf(facets.subarray(corners * facet));
    if (sides[0].has(key) === sides[1].has(key))
      throw new InputError(
        `The patch "${patches[patch].name}" is not on the mesh's outer boundary at ${describePoint(pointAt(points, facets[corners * facet]))}.`,
      );
    tags.set(key, patch);
  });
  return sides.map((side, own) => ({
    facets: Int32Array.from([...side.values()].flatMap((facet) => [...facet])),
    patches: Int32Array.from(side.keys(), (key) => (sides[1 - own].has(key) ? INTERFACE : (tags.get(key) ?? UNTAGGED))),
  }));
}

/** Each `width` values, `times` over. */
export function repeatEach(values: ArrayLike<number>, times: number, width = 1): number[] {
  return Array.from(
    { length: values.length * times },
    (_, i) => values[width * Math.floor(i / width / times) + (i % width)],
  );
}

export const refineSurface = ({ facets, patches }: Surface, refinement: Refinement): Surface => ({
  facets: refinement.facets(facets),
  patches: Int32Array.from(repeatEach(patches, refinement.parts / 2)),
});

/** The nodes of the facets whose patch is `wanted`. */
export function facetsWhere({ facets, patches }: Surface, wanted: (patch: number) => boolean): Int32Array {
  const size = facets.length / patches.length;
  return facets.filter((_, at) => wanted(patches[Math.floor(at / size)]));
}
