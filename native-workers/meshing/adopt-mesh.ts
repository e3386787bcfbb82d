import type { Lumen, Opening } from '../../app/model/anatomy.ts';
import type { Check } from '../../app/model/check.ts';
import { InputError } from '../../app/model/errors.ts';
import type { Patch, TetMesh } from '../../app/model/mesh.ts';
import type { TaggedMesh } from '../../app/model/tagged-mesh.ts';
import { describePoint, dot, pointAt, subtract, type Vec3 } from '../../app/model/vec3.ts';
import { compactSurface, selectTriangles } from '../geometry/topology.ts';
import {
  distanceToRegion,
  findFacets,
  isFlat,
  isVesselEnd,
  measureRegion,
  splitRegions,
  type Region,
} from './boundary-region.ts';
import { soundMesh, type SoundMesh } from './mesh-boundary.ts';
import { cellCenter, faceKey } from './tetrahedra.ts';
import { leastDihedralAngles, type Cells } from './validate-mesh.ts';

/** Faces that the case uses as inlets or outlets, and that are openings whatever they look like. */
export interface AdoptOptions {
  openingNames?: string[];
  /** A flat face that one of these points lies on is an opening. */
  openingPoints?: Vec3[];
}

interface Part {
  /** Absent where the file does not tag these faces. */
  name?: string;
  region: Region;
  isOpening: boolean;
}

export interface AdoptedMesh {
  mesh: TetMesh;
  lumen: Lumen;
  checks: Check[];
}

/** Makes an imported mesh ready to solve on: orders its cells, finds its boundary and tells openings from walls. */
export function adoptMesh(tagged: TaggedMesh, options: AdoptOptions = {}): AdoptedMesh {
  const adopted = adoptBoundary(tagged, soundMesh(tagged), options);
  return { ...adopted, checks: [...adopted.checks, ...sliverChecks(adopted.mesh)] };
}

/** Tells openings from walls. Faces that are `covered` by something else are walls, and must not be among those tagged. */
export function adoptBoundary(
  tagged: TaggedMesh,
  sound: SoundMesh,
  { openingNames = [], openingPoints = [] }: AdoptOptions,
  covered = new Set<number>(),
): AdoptedMesh {
  const { facesByName, untagged, checks } = matchTags(tagged, sound, covered);
  const parts = [...facesByName].flatMap(([name, faces]) => taggedParts(sound, name, faces, openingNames));
  for (const region of findFacets(sound, untagged)) parts.push({ region, isOpening: isVesselEnd(sound, region) });
  for (const point of openingPoints) openNearest(sound, parts, point);

  const openings = parts.filter((part) => part.isOpening).sort((a, b) => b.region.area - a.region.area);
  const walls = parts.filter((part) => !part.isOpening && part.name !== undefined);
  const { mesh, lumen } = assemble(sound, openings, walls);
  requireUsable(mesh, openingNames);
  return { mesh, lumen, checks: [...checks, describeParts(mesh), ...doubts(parts)] };
}

/** Even the cells of boundary layers keep their dihedral angles this far (degrees) from flat. */
const SLIVER_ANGLE = 1;

export function sliverChecks(mesh: Cells): Check[] {
  const angles = leastDihedralAngles(mesh);
  const slivers = angles.filter((angle) => angle < SLIVER_ANGLE);
  if (slivers.length === 0) return [];
  const worst = cellCenter(mesh.points, mesh.tets, angles.indexOf(slivers.reduce((a, b) => Math.min(a, b))));
  const message =
    `Cells with an angle within ${SLIVER_ANGLE}° of flat: ${slivers.length}, the worst at ${describePoint(worst)}. ` +
    'Results beside them are less accurate. Improve the mesh in the program that made it, or give its surface as the source.';
  return [{ name: 'mesh-quality', level: 'warning', message }];
}

export function matchTags(
  tagged: TaggedMesh,
  sound: SoundMesh,
  covered: Set<number>,
): { facesByName: Map<string, number[]>; untagged: number[]; checks: Check[] } {
  const unclaimed = new Map<string, number>();
  for (let face = 0; face < sound.triangles.length / 3; face++)
    if (!covered.has(face)) unclaimed.set(faceKey(pointAt(sound.triangles, face)), face);
  const boundary = new Set(unclaimed.keys());
  const nameOf = (tag: number): string => tagged.tagNames[tag] ?? String(tag);
  const tagSizes = new Map<number, number>();
  for (const tag of tagged.faceTags) tagSizes.set(tag, (tagSizes.get(tag) ?? 0) + 1);
  // A face with two tags goes to the smaller, which is the more specific.
  const sizeOf = (index: number): number => tagSizes.get(tagged.faceTags[index])!;
  const order = [...tagged.faceTags.keys()].sort((a, b) => sizeOf(a) - sizeOf(b));

  const corners = tagged.faces.map((point) => sound.renumbered[point] ?? -1);
  const facesByName = new Map<string, number[]>();
  const inside = new Set<string>();
  for (const index of order) {
    const key = faceKey(pointAt(corners, index));
    const name = nameOf(tagged.faceTags[index]);
    const face = unclaimed.get(key);
    if (!boundary.has(key)) inside.add(name);
    if (face === undefined) continue;
    unclaimed.delete(key);
    if (!facesByName.has(name)) facesByName.set(name, []);
    facesByName.get(name)!.push(face);
  }
  const checks: Check[] = [];
  if (inside.size > 0) {
    const message = `Faces tagged ${quoted([...inside])} are not on the mesh's boundary; blood passes through them freely.`;
    checks.push({ name: 'mesh-inner-faces', level: 'warning', message });
  }
  // One tag on the whole boundary tells nothing apart.
  if (facesByName.size === 1 && unclaimed.size === 0) {
    return { facesByName: new Map(), untagged: [...facesByName.values()][0], checks };
  }
  return { facesByName, untagged: [...unclaimed.values()], checks };
}

/** In lower case, with camelCase words parted. */
export const wordsOf = (name: string): string => name.replace(/([a-z])([A-Z])/g, '$1 $2').toLowerCase();

function roleByName(name: string): 'wall' | 'opening' | undefined {
  const words = wordsOf(name);
  if (words.includes('wall')) return 'wall';
  return /(in|out)(let|flow)|(?<![a-z])caps?(?![a-z])/.test(words) ? 'opening' : undefined;
}

/** A tag on the ends of several vessels gives an opening for each, unless the case names the tag as one. */
function taggedParts(sound: SoundMesh, name: string, faces: number[], openingNames: string[]): Part[] {
  const region = measureRegion(sound, faces);
  if (openingNames.includes(name)) return [{ name, region, isOpening: true }];
  const role = roleByName(name);
  const pieces = splitRegions(sound, faces);
  const isOpening = role ? role === 'opening' : pieces.every((piece) => isVesselEnd(sound, piece));
  if (!isOpening || pieces.length === 1) return [{ name, region, isOpening }];
  return pieces
    .sort((a, b) => b.area - a.area)
    .map((piece, index) => ({ name: `${name}-${index + 1}`, region: piece, isOpening }));
}

/** A point may mark an opening only roughly, so it opens a face only if it lies on that face, clear of any opening. */
function openNearest(sound: SoundMesh, parts: Part[], point: Vec3): void {
  const holdsPoint = (region: Region): boolean =>
    Math.abs(dot(subtract(point, region.center), region.normal)) < 0.15 * radiusOf(region) &&
    distanceToRegion(sound, region, point) < radiusOf(region);
  const [nearest] = parts
    .filter(({ isOpening, name, region }) => isOpening || (mayBeOpening(name, region) && holdsPoint(region)))
    .map((part) => {
      const favour = part.isOpening ? 0.25 * radiusOf(part.region) : 0;
      return { part, gap: distanceToRegion(sound, part.region, point) - favour };
    })
    .sort((a, b) => a.gap - b.gap);
  if (nearest) nearest.part.isOpening = true;
}

/** Untagged parts are facets, which look like caps already. */
const mayBeOpening = (name: string | undefined, region: Region): boolean =>
  name === undefined || (isFlat(region) && roleByName(name) !== 'wall');

const radiusOf = ({ area }: Region): number => Math.sqrt(area / Math.PI);
export const quoted = (names: string[]): string => names.map((name) => JSON.stringify(name)).join(', ');

/** `wallPointOf` gives each of the mesh's points its index in the lumen's wall, or −1. */
export function openingOfRegion(region: Region, wallPointOf: Int32Array): Opening {
  const rim = Int32Array.from(region.rim, (point) => wallPointOf[point]);
  const { center, normal } = region;
  return { center, normal, radius: radiusOf(region), rim: rim.includes(-1) ? new Int32Array() : rim };
}

function assemble(sound: SoundMesh, openings: Part[], walls: Part[]): { mesh: TetMesh; lumen: Lumen } {
  const { points, tets, triangles: faces } = sound;
  const patches: Patch[] = [
    ...openings.map(({ name }, opening): Patch => ({
      name: name ?? `opening-${opening + 1}`,
      kind: 'opening',
      opening,
    })),
    ...walls.map(({ name }): Patch => ({ name: name!, kind: 'wall' })),
  ];
  const facePatches = new Int32Array(faces.length / 3).fill(patches.length);
  [...openings, ...walls].forEach(({ region }, patch) => region.faces.forEach((face) => (facePatches[face] = patch)));
  if (facePatches.includes(patches.length))
    patches.push({ name: walls.length > 0 ? 'untagged' : 'wall', kind: 'wall' });

  const wall = compactSurface(selectTriangles(sound, (face) => facePatches[face] >= openings.length));
  const toOpening = ({ name, region }: Part): Opening => ({
    ...openingOfRegion(region, wall.newIndex),
    ...(name === undefined ? {} : { faceName: name }),
  });
  return {
    mesh: { points, tets, faces, facePatches, patches },
    lumen: { wall: wall.surface, openings: openings.map(toOpening) },
  };
}

const namesOf = ({ patches }: TetMesh, kind: Patch['kind']): string[] =>
  patches.filter((patch) => patch.kind === kind).map((patch) => patch.name);

function requireUsable(mesh: TetMesh, openingNames: string[]): void {
  const openings = namesOf(mesh, 'opening');
  const faces = `Its faces are ${quoted(mesh.patches.map((patch) => patch.name))}.`;
  const unknown = openingNames.filter((name) => !openings.includes(name));
  if (unknown.length > 0) throw new InputError(`The mesh has no face named ${quoted(unknown)} to open. ${faces}`);
  if (openings.length === 0) {
    throw new InputError(
      `No opening was found in the mesh. ${faces} Give the inlets and outlets in the case, by "name" or "at".`,
    );
  }
  if (openings.length === mesh.patches.length) {
    throw new InputError(`The mesh has no wall: every face is an opening. ${faces} Put "wall" in the wall's name.`);
  }
}

function describeParts(mesh: TetMesh): Check {
  const message = `Openings of the mesh: ${quoted(namesOf(mesh, 'opening'))}. Walls: ${quoted(namesOf(mesh, 'wall'))}.`;
  return { name: 'mesh-faces', level: 'ok', message };
}

function doubts(parts: Part[]): Check[] {
  return parts.flatMap(({ name, region, isOpening }): Check[] => {
    const face = `The face ${name === undefined ? '' : `${quoted([name])} `}at ${describePoint(region.center)}`;
    if (isOpening && !isFlat(region)) {
      const message = `${face} is an opening but is not flat, so its direction and inflow profile are approximate.`;
      return [{ name: 'mesh-opening-shape', level: 'warning', message }];
    }
    if (!isOpening && mayBeOpening(name, region)) {
      const message = `${face} could be an opening but was taken as a wall. If blood crosses it, give it as an inlet or outlet.`;
      return [{ name: 'mesh-flat-wall', level: 'warning', message }];
    }
    return [];
  });
}
