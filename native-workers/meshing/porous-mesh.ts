import type { Check } from '../../app/model/check.ts';
import type { TissueMesh } from '../../app/model/kidney.ts';
import type { Patch, TetMesh } from '../../app/model/mesh.ts';
import type { TaggedMesh } from '../../app/model/tagged-mesh.ts';
import { matchTags, sliverChecks } from './adopt-mesh.ts';
import { soundMesh } from './mesh-boundary.ts';

/** A porous solid, whose patches are all walls until a case opens them. */
export interface PorousMesh {
  mesh: TetMesh;
  volumes?: TissueMesh['volumes'];
  checks: Check[];
}

/** Its cells keep the file's order, so that the file's cell arrays fit them. */
export function adoptPorousMesh(tagged: TaggedMesh): PorousMesh {
  const sound = soundMesh(tagged);
  const { points, tets, triangles: faces } = sound;
  const { facesByName, untagged, checks } = matchTags(tagged, sound, new Set());
  const groups = [...facesByName, ...(untagged.length > 0 ? [['untagged', untagged] as const] : [])];
  const facePatches = new Int32Array(faces.length / 3);
  groups.forEach(([, own], patch) => own.forEach((face) => (facePatches[face] = patch)));
  const mesh = { points, tets, faces, facePatches, patches: groups.map(([name]): Patch => ({ name, kind: 'wall' })) };
  const { tetTags, tetTagNames = {} } = tagged;
  const nameOf = (tag: number): string => tetTagNames[tag] ?? String(tag);
  const names = [...new Set([...new Set(tetTags)].map(nameOf))];
  return {
    mesh,
    volumes: tetTags && { names, ofCell: tetTags.map((tag) => names.indexOf(nameOf(tag))) },
    checks: [...checks, ...sliverChecks(mesh)],
  };
}
