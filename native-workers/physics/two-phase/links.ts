import type { TetMesh } from '../../../app/model/mesh.ts';
import { pointAt } from '../../../app/model/vec3.ts';
import { buildGraph, findEntry, type Graph } from '../../algebra/graph.ts';
import { faceKey, matchSides, NO_NEIGHBOUR, sideVertices } from '../../meshing/tetrahedra.ts';

export const LINK_BYTES = 40;

/** How tetrahedra meet. Side 4c + f is the face of cell c opposite its corner f. */
export class CellLinks {
  /** Cells that share a face, each with itself. */
  readonly graph: Graph;
  /** By side: the patch that it lies on, or −1. */
  readonly patchOf: Int32Array;
  /** By side: the side across it. */
  readonly across: Int32Array;
  private readonly tets: Int32Array;

  constructor({ points, tets, faces, facePatches }: TetMesh) {
    const across = (this.across = matchSides(points, tets).across);
    const patches = new Map(Array.from(facePatches, (patch, face) => [faceKey(pointAt(faces, face)), patch]));
    this.tets = tets;
    this.patchOf = across.map((other, side) =>
      other === NO_NEIGHBOUR ? (patches.get(faceKey(sideVertices(tets, side))) ?? -1) : -1,
    );
    this.graph = buildGraph(tets.length / 4, tets.length / 4, (cell, add) => {
      add(cell);
      for (let side = 4 * cell; side < 4 * cell + 4; side++) if (across[side] !== NO_NEIGHBOUR) add(across[side] >> 2);
    });
  }

  /**
   * A cell's link is four 32-bit numbers, one a face: its neighbour, −1 if sealed, or −2 less the number of its condition. Then
   * come five bytes a face: the neighbour's corners that match corners f + 1 to f + 3, its far corner, and its place in the
   * cell's row of `graph`. The cell's own place follows.
   */
  write(bytes: Uint8Array, conditionOf: (patch: number) => number | undefined): void {
    const { tets, across, graph, patchOf } = this;
    const numbers = new Int32Array(bytes.buffer, bytes.byteOffset, bytes.length / 4);
    const placeOf = (cell: number, other: number): number => findEntry(graph, cell, other) - graph.rowStart[cell];
    across.forEach((other, side) => {
      const [cell, face] = [side >> 2, side & 3];
      bytes[LINK_BYTES * cell + 36] = placeOf(cell, cell);
      numbers[(LINK_BYTES / 4) * cell + face] =
        other === NO_NEIGHBOUR ? -2 - (conditionOf(patchOf[side]) ?? -1) : other >> 2;
      if (other === NO_NEIGHBOUR) return;
      const theirs = tets.subarray(other & ~3, (other & ~3) + 4);
      const matching = [1, 2, 3].map((n) => theirs.indexOf(tets[4 * cell + ((face + n) & 3)]));
      bytes.set([...matching, other & 3, placeOf(cell, other >> 2)], LINK_BYTES * cell + 16 + 5 * face);
    });
  }
}
