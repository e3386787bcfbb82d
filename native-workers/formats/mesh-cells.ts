import { requireWithin } from '../../app/model/limits.ts';
import type { TaggedMesh } from '../../app/model/tagged-mesh.ts';
import { damagedFile, fileError } from './files.ts';

export type CellShape =
  | 'points'
  | 'lines'
  | 'triangles'
  | 'quadrilaterals'
  | 'tetrahedra'
  | 'hexahedra'
  | 'prisms'
  | 'pyramids'
  | 'polyhedra';

const REFUSED_SHAPES: CellShape[] = ['hexahedra', 'prisms', 'pyramids', 'polyhedra'];

function countOf(tags: number[]): Map<number, number> {
  const counts = new Map<number, number>();
  for (const tag of tags) counts.set(tag, (counts.get(tag) ?? 0) + 1);
  return counts;
}

/** Gathers a file's cells. Curved cells are reduced to their corners, which Gmsh and VTK both list first. */
export class MeshCells {
  private readonly path: string;
  private readonly tets: number[] = [];
  private readonly tetTags: number[] = [];
  /** For a tetrahedron in several groups: those after its first. */
  private readonly furtherTags = new Map<number, number[]>();
  private readonly faces: number[] = [];
  private readonly faceTags: number[] = [];
  /** A cell counts once for each group that it is in. */
  private count = 0;

  constructor(path: string) {
    this.path = path;
  }

  add(shape: CellShape, nodes: ArrayLike<number>, tag: number | undefined): void {
    requireWithin('elements', ++this.count, this.path);
    if (REFUSED_SHAPES.includes(shape)) {
      throw fileError(
        this.path,
        `it holds ${shape}, and only tetrahedra can be solved. Mesh it again with tetrahedra alone, or give its surface.`,
      );
    }
    if (nodes.length < (shape === 'tetrahedra' ? 4 : shape === 'triangles' ? 3 : 0)) {
      throw damagedFile(this.path, `one of its ${shape} lacks a corner`);
    }
    if (shape === 'tetrahedra') {
      this.tets.push(nodes[0], nodes[1], nodes[2], nodes[3]);
      if (tag !== undefined) this.tetTags[this.tets.length / 4 - 1] = tag;
    } else if (shape === 'triangles' && tag !== undefined) {
      this.faces.push(nodes[0], nodes[1], nodes[2]);
      this.faceTags.push(tag);
    }
  }

  /** Puts the last tetrahedron in one more group. */
  tagAgain(tag: number): void {
    const tet = this.tets.length / 4 - 1;
    requireWithin('elements', ++this.count, this.path);
    if (!this.furtherTags.has(tet)) this.furtherTags.set(tet, []);
    this.furtherTags.get(tet)!.push(tag);
  }

  toMesh(points: Float64Array): TaggedMesh {
    if (this.tets.length === 0) {
      throw fileError(
        this.path,
        'it holds no tetrahedra. Mesh the volume (in Gmsh, put it in a physical group too), or give the wall as a "surface".',
      );
    }
    return {
      points,
      tets: new Int32Array(this.tets),
      ...(this.tetTags.length > 0 && { tetTags: this.tetsTaggedOnce() }),
      ...this.facesTaggedOnce(),
      tagNames: {},
    };
  }

  /** A tetrahedron in several groups, such as "cortex" and "tissue", keeps the tag of the smallest. */
  private tetsTaggedOnce(): Int32Array {
    const tags = new Int32Array(this.tets.length / 4).map((_, tet) => this.tetTags[tet] ?? 0);
    const groupSize = countOf([...tags, ...[...this.furtherTags.values()].flat()]);
    for (const [tet, further] of this.furtherTags) {
      for (const tag of further) if (groupSize.get(tag)! < groupSize.get(tags[tet])!) tags[tet] = tag;
    }
    return tags;
  }

  /** A triangle in several groups, such as "inlet" and "whole boundary", keeps the tag of the smallest. */
  private facesTaggedOnce(): Pick<TaggedMesh, 'faces' | 'faceTags'> {
    const groupSize = countOf(this.faceTags);
    const cornersOf = (face: number): number[] => this.faces.slice(3 * face, 3 * face + 3);
    const sizeOfGroupOf = (face: number): number => groupSize.get(this.faceTags[face])!;
    const kept = new Map<string, number>();
    for (const face of this.faceTags.keys()) {
      const key = cornersOf(face).sort().join();
      const rival = kept.get(key);
      if (rival === undefined || sizeOfGroupOf(face) < sizeOfGroupOf(rival)) kept.set(key, face);
    }
    const faces = [...kept.values()];
    return {
      faces: new Int32Array(faces.flatMap(cornersOf)),
      faceTags: Int32Array.from(faces, (face) => this.faceTags[face]),
    };
  }
}
