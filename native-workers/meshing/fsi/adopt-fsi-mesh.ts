import type { Check } from '../../../app/model/check.ts';
import { InputError } from '../../../app/model/errors.ts';
import { FLUID, type FsiMesh, type FsiPatch } from '../../../app/model/fsi-mesh.ts';
import { add, describePoint, norm, normalize, pointAt } from '../../../app/model/vec3.ts';
import type { GroupedMesh } from '../../formats/grouped-mesh.ts';
import { quoted } from '../adopt-mesh.ts';
import { adoptCells, smallestGroups } from './adopt-cells.ts';
import { kindNamed } from './group-names.ts';
import { borderSides, centerOfSide, facetKey, spanOfSide, type Side } from './sides.ts';
import { packFacets } from './tags.ts';

/** An opening's area seen along its normal, over its true area. */
const FLAT = 0.97;

const areaOf = ({ points }: FsiMesh, sides: Side[]): number =>
  sides.reduce((sum, side) => sum + norm(spanOfSide(points, side)), 0);

/** Such as "y = 0". */
function planeOf({ points }: FsiMesh, side: Side, name: string): string {
  const axis = normalize(spanOfSide(points, side)).findIndex((part) => Math.abs(part) > 1 - 1e-9);
  if (axis >= 0) return `${'xyz'[axis]} = ${Number(pointAt(points, side.corners[0])[axis].toFixed(4)) + 0}`;
  throw new InputError(
    `The boundary ${quoted([name])} is not normal to an axis at ${describePoint(centerOfSide(points, side))}. ` +
      'Turn the mesh so that each plane of symmetry is.',
  );
}

/** An opening that runs on over the wall's end holds the wall there. A tag on several planes of symmetry is split. */
function tagSides(mesh: FsiMesh, outer: Side[], names: Map<string, string>, openingNames: string[]): void {
  const patches = new Map<string, FsiPatch>();
  for (const side of outer) {
    const given = names.get(facetKey(side.corners));
    if (given === undefined) continue;
    let patch: FsiPatch = { name: given, kind: openingNames.includes(given) ? 'opening' : kindNamed(given)! };
    if (patch.kind === 'opening' && mesh.regions[side.cell] !== FLUID)
      patch = { name: `fixed-${given}`, kind: 'fixed' };
    if (patch.kind === 'symmetry') patch.name = `${given} (${planeOf(mesh, side, given)})`;
    if (!patches.has(patch.name)) patches.set(patch.name, patch);
    side.patch = patches.get(patch.name);
  }
}

function requireOpenings(mesh: FsiMesh, outer: Side[], allNames: string[]): void {
  const openings = Map.groupBy(
    outer.filter(({ patch }) => patch?.kind === 'opening'),
    ({ patch }) => patch!.name,
  );
  if (openings.size < 2) {
    const found = allNames.length > 0 ? `Its tagged boundaries are ${quoted(allNames)}.` : 'It tags no boundary.';
    throw new InputError(
      `The blood needs two openings, and the mesh has ${openings.size}. ${found} ` +
        'Put "inlet" or "outlet" in their names, or give their names in the case.',
    );
  }
  for (const [name, sides] of openings) {
    if (norm(sides.map((side) => spanOfSide(mesh.points, side)).reduce(add)) < FLAT * areaOf(mesh, sides))
      throw new InputError(
        `The opening ${quoted([name])} is not flat. Cut it flat, and give each opening a name of its own.`,
      );
  }
}

/** Blood that has no solid behind it meets a rigid wall, which is right only where that was meant. */
function rigidChecks(mesh: FsiMesh, sides: Side[]): Check[] {
  const ofBlood = sides.filter(({ cell }) => mesh.regions[cell] === FLUID);
  const coupled = ofBlood.filter(({ across }) => across !== undefined);
  if (coupled.length === 0)
    throw new InputError(
      'The blood and the solid share no face. Let their cells match where they meet (in Gmsh, with BooleanFragments).',
    );
  const bare = ofBlood.filter(({ across, patch }) => across === undefined && !patch);
  if (bare.length === 0) return [];
  const share = Math.round((100 * areaOf(mesh, bare)) / areaOf(mesh, [...bare, ...coupled]));
  const message =
    `${share} % of the blood's wall, as at ${describePoint(centerOfSide(mesh.points, bare[0]))}, shares no face with a solid and is rigid. ` +
    'If that is meant, put "fixed" in the name of that boundary; otherwise let the cells match there.';
  return [{ name: 'mesh-rigid-wall', level: 'warning', message }];
}

/** Makes a file's mesh of blood and solid ready to solve on. Boundaries in `openingNames` are openings whatever their names. */
export function adoptFsiMesh(given: GroupedMesh, openingNames: string[] = []): { mesh: FsiMesh; checks: Check[] } {
  const { renumbered, ...cells } = adoptCells(given);
  const untagged = { ...cells, ...packFacets([]) };
  const names = new Map<string, string>();
  smallestGroups(given.facets, (name) => openingNames.includes(name) || !!kindNamed(name)).forEach((name, facet) => {
    const corners = given.facets[facet].nodes.slice(0, given.dimension).map((node) => renumbered[node]);
    if (name !== undefined) names.set(facetKey(corners), name);
  });
  const sides = borderSides(untagged);
  const outer = sides.filter(({ across }) => across === undefined);
  tagSides(untagged, outer, names, openingNames);
  const doubts = rigidChecks(untagged, sides);
  requireOpenings(untagged, outer, [...new Set(given.facets.flatMap(({ groups }) => groups))]);
  if (!outer.some(({ cell, patch }) => patch?.kind === 'fixed' && cells.regions[cell] !== FLUID))
    throw new InputError('Nothing holds the solid. Tag a boundary of it, such as its ends, with "fixed" in the name.');
  const mesh = { ...cells, ...packFacets(outer.flatMap(({ corners, patch }) => (patch ? { corners, patch } : []))) };
  const kinds = Map.groupBy(mesh.patches, ({ kind }) => kind);
  const listed = [...kinds].map(([kind, patches]) => `${kind}: ${quoted(patches.map(({ name }) => name))}`);
  const message = `Boundaries of the mesh, by kind. ${listed.join('; ')}. The rest of the solid's is free.`;
  return { mesh, checks: [{ name: 'mesh-faces', level: 'ok', message }, ...doubts] };
}
