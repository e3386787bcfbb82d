import type { InterfaceKind } from '../../../app/model/case-kidneys.ts';
import type { Check } from '../../../app/model/check.ts';
import { InputError } from '../../../app/model/errors.ts';
import { VESSEL_KINDS, type KidneyMesh, type RenalOpening } from '../../../app/model/kidney.ts';
import type { Patch, TetMesh } from '../../../app/model/mesh.ts';
import type { TaggedMesh } from '../../../app/model/tagged-mesh.ts';
import { describePoint, pointAt } from '../../../app/model/vec3.ts';
import { adoptBoundary, sliverChecks, type AdoptOptions } from '../adopt-mesh.ts';
import { measureRegion, splitRegions } from '../boundary-region.ts';
import { faceKey } from '../tetrahedra.ts';
import { renumberOpenings } from './assemble-kidney.ts';
import { findContact, requirePerfused, type Contact, type Tree } from './contact.ts';
import { findCrossing, type Crossing } from './interface-faces.ts';
import { namedVolumes } from './named-volumes.ts';
import { traceTree, type TracedTree } from './trace-tree.ts';

/** A tree, with its openings as indices into the mesh's. */
interface AdoptedTree extends Tree {
  openings: number[];
  crossing: Crossing;
  traced?: TracedTree;
}

/** Makes an imported mesh of artery, tissue and vein ready to solve on. It gets no layers and no extensions. */
export function adoptKidneyMesh(
  tagged: TaggedMesh,
  options: AdoptOptions & { interface?: InterfaceKind } = {},
): { mesh: KidneyMesh; checks: Check[] } {
  const volumes = namedVolumes(tagged);
  const contact = findContact(tagged, volumes);
  const { fluid, inVein, tissue, tissuePointOf } = contact;
  const { outer, nameOf } = sortTags(tagged, contact);
  const covered = new Set(contact.trees.flatMap((tree) => tree.shared));
  const { mesh, lumen, checks } = adoptBoundary(outer, fluid, options, covered);

  const facesOfOpening = Map.groupBy(mesh.facePatches.keys(), (face) => mesh.patches[mesh.facePatches[face]].opening);
  const openings = lumen.openings.map((opening, index): RenalOpening => {
    const sides = new Set(facesOfOpening.get(index)!.map((face) => inVein[mesh.faces[3 * face]]));
    if (sides.size === 1) return { ...opening, vessel: sides.has(1) ? 'vein' : 'artery' };
    throw new InputError(`The face "${opening.faceName}" lies on both the artery and the vein. Give each its own tag.`);
  });
  const trees = contact.trees.map((tree): AdoptedTree => ({
    ...tree,
    openings: openingsOf(tree, mesh),
    crossing: findCrossing(fluid, tree, nameOf, options.interface ?? 'tips'),
  }));
  requirePerfused(
    contact,
    trees.map(({ crossing }) => crossing.faces),
  );

  // Centerlines describe one artery and one vein, or are left out.
  const traced = (trees.length === 2 ? trees : []).map((tree) => {
    const ends = tree.openings.map((opening) => measureRegion(fluid, facesOfOpening.get(opening)!));
    return traceTree(fluid, tree, ends, tree.crossing.tips);
  });
  if (traced.every((tree) => tree)) traced.forEach((tree, index) => (trees[index].traced = tree));
  const [artery, vein] = VESSEL_KINDS.map((kind) => {
    const tree = trees.find((candidate) => candidate.kind === kind)!;
    return tree.traced && renumberOpenings(tree.traced.centerlines, tree.openings);
  });
  const vessels = withInterfaces(mesh, trees, contact);
  return {
    mesh: {
      vessels,
      inVein,
      tissue,
      tissuePointOf,
      openings,
      ...(artery && vein && { centerlines: { artery, vein } }),
    },
    checks: [
      { name: 'mesh-volumes', level: 'ok', message: volumes.description },
      ...checks,
      ...interfaceChecks(trees),
      ...sliverChecks(contact.whole),
    ],
  };
}

/** The file with only the tags that may be on the fluid's outer boundary, and the name of any face of the fluid. */
function sortTags(
  tagged: TaggedMesh,
  { fluid, tissue, tissuePointOfFile }: Contact,
): { outer: TaggedMesh; nameOf: (face: number) => string | undefined } {
  const { faceTags, tagNames } = tagged;
  const onTissue = new Set(Array.from(tissue.againstVessel, (_, face) => faceKey(pointAt(tissue.faces, face))));
  const inFluid = tagged.faces.map((point) => fluid.renumbered[point] ?? -1);
  const inTissue = tagged.faces.map((point) => tissuePointOfFile[point] ?? -1);
  const onFluid = [...faceTags.keys()].filter((face) => !pointAt(inFluid, face).includes(-1));
  const names = new Map(onFluid.map((face) => [faceKey(pointAt(inFluid, face)), tagNames[faceTags[face]]]));
  const kept = onFluid.filter((face) => !onTissue.has(faceKey(pointAt(inTissue, face))));
  return {
    outer: {
      ...tagged,
      faces: Int32Array.from(kept.flatMap((face) => pointAt(tagged.faces, face))),
      faceTags: Int32Array.from(kept, (face) => faceTags[face]),
    },
    nameOf: (face) => names.get(faceKey(pointAt(fluid.triangles, face))),
  };
}

/** Largest first. */
function openingsOf({ faces, label }: Tree, { patches, facePatches }: TetMesh): number[] {
  const openings = new Set(faces.flatMap((face) => patches[facePatches[face]].opening ?? []));
  if (openings.size > 0) return [...openings].sort((a, b) => a - b);
  throw new InputError(
    `The ${label} has no opening outside the tissue. Tag its end as "inlet" or "outlet", or give it in the case by "name" or "at".`,
  );
}

/** Moves the faces that blood crosses to patches of their own: one a branch, or else one a connected piece. */
function withInterfaces(mesh: TetMesh, trees: AdoptedTree[], { fluid }: Contact): TetMesh {
  const patchOf = Array.from(mesh.facePatches, (patch) => mesh.patches[patch]);
  const patches = [...mesh.patches];
  const add = (patch: Patch, faces: number[]): void => {
    patches.push(patch);
    for (const face of faces) patchOf[face] = patch;
  };
  const counts = { artery: 0, vein: 0 };
  for (const { kind, crossing, traced } of trees) {
    if (traced) {
      for (const [branch, faces] of [...Map.groupBy(crossing.faces, traced.branchOf)].sort(([a], [b]) => a - b)) {
        add({ name: traced.centerlines.branches[branch].name, kind: 'interface', branch }, faces);
      }
    } else {
      for (const { faces } of splitRegions(fluid, crossing.faces).sort((a, b) => b.area - a.area)) {
        add({ name: `${kind}-interface-${++counts[kind]}`, kind: 'interface' }, faces);
      }
    }
  }
  const used = new Set(patchOf);
  const kept = patches.filter((patch) => used.has(patch));
  return { ...mesh, patches: kept, facePatches: Int32Array.from(patchOf, (patch) => kept.indexOf(patch)) };
}

function interfaceChecks(trees: AdoptedTree[]): Check[] {
  const rules = new Set(trees.map(({ kind, crossing }) => `The ${kind}'s interface is ${crossing.rule}.`));
  const checks: Check[] = [{ name: 'mesh-interface', level: 'ok', message: [...rules].join(' ') }];
  for (const { kind, shared, crossing, traced } of trees) {
    const blind = traced?.centerlines.blindTips[0];
    if (!blind || crossing.isTagged || crossing.faces.length === shared.length) continue;
    const message =
      `The ${kind} has an end at ${describePoint(blind)} that is not flat, so no blood crosses it. If it is a tip, tag ` +
      'the faces of all tips as "interface".';
    checks.push({ name: 'mesh-blind-tip', level: 'warning', message });
  }
  return checks;
}
