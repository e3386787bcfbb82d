import { FLUID, type FsiMesh, type FsiPatch } from '../../../app/model/fsi-mesh.ts';
import { WALL_TISSUES } from '../../../app/model/wall-mesh.ts';
import { groupNamesOf, type GroupedMesh } from '../../formats/grouped-mesh.ts';
import { wordsOf } from '../adopt-mesh.ts';
import { regionOf, taggedFacets } from './tags.ts';

/** The first that matches a word of a name decides, so "wall-clot" is a clot. */
const REGION_WORDS: [number, string[]][] = [
  [regionOf('clot'), ['clot', 'thrombus']],
  [regionOf('lipid'), ['lipid']],
  [regionOf('calcification'), ['calcification']],
  [regionOf('adventitia'), ['adventitia']],
  [regionOf('media'), ['media', 'wall', 'solid']],
  [FLUID, ['lumen', 'fluid', 'blood']],
  [regionOf('media'), ['structure', 'leaflet']],
];

export const REGION_NAMES = REGION_WORDS.flatMap(([, words]) => words);

const splitWords = (name: string): string[] => wordsOf(name).split(/[^a-z]+/);

export const regionNamed = (name: string): number | undefined =>
  REGION_WORDS.find(([, words]) => splitWords(name).some((word) => words.includes(word)))?.[0];

/** A name that says none of these leaves its boundary as it would be untagged. */
export function kindNamed(name: string): FsiPatch['kind'] | undefined {
  const words = splitWords(name);
  if (words.includes('fixed')) return 'fixed';
  if (words.includes('symmetry')) return 'symmetry';
  return words.some((word) => /^((in|out)(let|flow)|opening|cap)s?$/.test(word)) ? 'opening' : undefined;
}

/** Whether a file is a Gmsh mesh that names both blood and a solid among its regions. */
export function holdsBloodAndSolid(path: string): boolean {
  const [, , surfaces, volumes] = groupNamesOf(path);
  // An opening among the surfaces, such as "lumen_inlet", shows that they bound a volume which has no name.
  const isPlane = volumes.length === 0 && !surfaces.some((name) => kindNamed(name) === 'opening');
  const regions = (isPlane ? surfaces : volumes).flatMap((name) => regionNamed(name) ?? []);
  return regions.includes(FLUID) && regions.some((region) => region !== FLUID);
}

export function withGroupNames(mesh: FsiMesh): GroupedMesh {
  const { points, size, cells, regions } = mesh;
  return {
    points,
    dimension: size === 6 ? 2 : 3,
    cells: Array.from(regions, (region, cell) => ({
      nodes: [...cells.subarray(size * cell, size * (cell + 1))],
      groups: [region === FLUID ? 'lumen' : WALL_TISSUES[region]],
    })),
    facets: taggedFacets(mesh).map(({ corners, patch }) => ({ nodes: corners, groups: [patch.name] })),
  };
}
