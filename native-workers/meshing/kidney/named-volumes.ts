import { InputError } from '../../../app/model/errors.ts';
import type { TissueMesh, VesselKind } from '../../../app/model/kidney.ts';
import type { TaggedMesh } from '../../../app/model/tagged-mesh.ts';
import { describePoint } from '../../../app/model/vec3.ts';
import { quoted, wordsOf } from '../adopt-mesh.ts';
import { cellCenter } from '../tetrahedra.ts';

const PARTS = ['artery', 'vein', 'tissue'] as const;
type Part = VesselKind | 'tissue';
const HOW_TO_NAME =
  'In Gmsh, name physical volumes "artery", "vein" and "tissue"; in a .vtu file, add a cell array "Region" with 1, 2 and 3 for those.';

export interface NamedVolumes {
  /** The file's cells in each part. */
  cells: Record<Part, number[]>;
  /** Unless the only tissue volume is "tissue". */
  volumes: TissueMesh['volumes'];
  /** Which volumes were taken for what, as sentences. */
  description: string;
}

/** "Renal_Artery" and "veins-2" are vessels, but "arterial wall" and "cortex" are tissue. */
function partNamed(name: string): Part {
  const words = wordsOf(name);
  if (/wall|tissue/.test(words)) return 'tissue';
  const [isArtery, isVein] = [/arter(y|ies|ial)/.test(words), /vein|venous/.test(words)];
  if (isArtery && isVein)
    throw new InputError(`The mesh's volume ${quoted([name])} is named as both artery and vein. ${HOW_TO_NAME}`);
  return isArtery ? 'artery' : isVein ? 'vein' : 'tissue';
}

/** Sorts an imported mesh's cells into artery, vein and tissue by the names of their volumes. */
export function namedVolumes({ points, tets, tetTags = new Int32Array(), tetTagNames = {} }: TaggedMesh): NamedVolumes {
  const nameOf = (tag: number): string => tetTagNames[tag] ?? String(tag);
  const tags = [...new Set(tetTags)].filter((tag) => tag !== 0).sort((a, b) => a - b);
  const partOf = new Map(tags.map((tag) => [tag, partNamed(nameOf(tag))]));
  const namesOf = (part: Part): string[] => [...new Set(tags.filter((tag) => partOf.get(tag) === part).map(nameOf))];
  const missing = PARTS.filter((part) => namesOf(part).length === 0);
  if (missing.length > 0) {
    const found = tags.length > 0 ? `Its volumes are ${quoted(tags.map(nameOf))}.` : 'It tags no volumes.';
    throw new InputError(
      `The mesh has no volume named ${missing.map((part) => `"${part}"`).join(' or ')}. ${found} ${HOW_TO_NAME}`,
    );
  }
  if (tetTags.includes(0)) {
    const place = describePoint(cellCenter(points, tets, tetTags.indexOf(0)));
    throw new InputError(`The mesh's cells at ${place} are in no volume. ${HOW_TO_NAME}`);
  }

  const cells: NamedVolumes['cells'] = { artery: [], vein: [], tissue: [] };
  tetTags.forEach((tag, cell) => cells[partOf.get(tag)!].push(cell));
  const names = namesOf('tissue');
  const ofCell = Int32Array.from(cells.tissue, (cell) => names.indexOf(nameOf(tetTags[cell])));
  return {
    cells,
    volumes: names.length > 1 || names[0].toLowerCase() !== 'tissue' ? { names, ofCell } : undefined,
    description: PARTS.map((part) => `Volumes taken as ${part}: ${quoted(namesOf(part))}.`).join(' '),
  };
}
