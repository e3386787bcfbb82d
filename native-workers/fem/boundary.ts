import type { Patch, TetMesh } from '../../app/model/mesh.ts';
import { METRES_PER_MM } from '../../app/model/scale.ts';
import { addScaled, cross, norm, normalize, pointAt, scale, subtract, type Vec3 } from '../../app/model/vec3.ts';

/** A triangle's P1 geometry (SI). */
export interface FaceGeometry {
  area: number;
  normal: Vec3;
  /** Surface gradient of each vertex's N. */
  gradients: Vec3[];
}

/** Part of a mesh's boundary, with its own numbering of nodes (SI). */
export class Boundary {
  /** The mesh's number of each node. */
  readonly nodes: Int32Array;
  /** In this boundary's numbering. */
  readonly triangles: Int32Array;
  /** ∫ N at each node. */
  readonly areas: Float64Array;
  /** ∫ N n at each node, packed x, y, z. */
  readonly areaVectors: Float64Array;
  /** Packed x, y, z, in mm. */
  readonly points: Float64Array;
  readonly area: number;

  constructor(mesh: TetMesh, includes: (patch: Patch) => boolean) {
    const included = mesh.patches.map(includes);
    const corners = mesh.faces.filter((_, i) => included[mesh.facePatches[Math.floor(i / 3)]]);
    this.nodes = Int32Array.from(new Set(corners)).sort();
    const numberOf = new Map(Array.from(this.nodes, (node, i) => [node, i]));
    this.triangles = corners.map((node) => numberOf.get(node) as number);
    this.points = new Float64Array(3 * this.nodes.length).map(
      (_, i) => mesh.points[3 * this.nodes[Math.floor(i / 3)] + (i % 3)],
    );
    this.areas = new Float64Array(this.nodes.length);
    this.areaVectors = new Float64Array(3 * this.nodes.length);
    for (let face = 0; face < this.faceCount; face++) {
      const { area, normal } = this.geometryOf(face);
      for (const node of this.cornersOf(face)) {
        this.areas[node] += area / 3;
        for (let axis = 0; axis < 3; axis++) this.areaVectors[3 * node + axis] += (area / 3) * normal[axis];
      }
    }
    this.area = this.areas.reduce((sum, area) => sum + area, 0);
  }

  static ofOpening(mesh: TetMesh, opening: number): Boundary {
    return new Boundary(mesh, (patch) => patch.kind === 'opening' && patch.opening === opening);
  }

  /** Every no-slip face, those of flow extensions included. */
  static ofWalls(mesh: TetMesh): Boundary {
    return new Boundary(mesh, (patch) => patch.kind === 'wall' || patch.kind === 'extension');
  }

  get faceCount(): number {
    return this.triangles.length / 3;
  }

  /** The mean outward normal. */
  get normal(): Vec3 {
    return normalize(
      this.areas.reduce<Vec3>((sum, _, i) => addScaled(sum, pointAt(this.areaVectors, i), 1), [0, 0, 0]),
    );
  }

  /** In mm. */
  get center(): Vec3 {
    return this.areas.reduce<Vec3>(
      (sum, area, i) => addScaled(sum, pointAt(this.points, i), area / this.area),
      [0, 0, 0],
    );
  }

  /** Makes `areas` and `areaVectors` those of the boundary moved by four values a node of the mesh (m). */
  deform(displacement: Float64Array): void {
    const { nodes, triangles, points, areas, areaVectors } = this;
    const moved = points.map((x, i) => METRES_PER_MM * x + displacement[4 * nodes[Math.floor(i / 3)] + (i % 3)]);
    areas.fill(0);
    areaVectors.fill(0);
    for (let first = 0; first < triangles.length; first += 3) {
      const origin = pointAt(moved, triangles[first]);
      const doubled = cross(
        subtract(pointAt(moved, triangles[first + 1]), origin),
        subtract(pointAt(moved, triangles[first + 2]), origin),
      );
      for (let corner = first; corner < first + 3; corner++) {
        areas[triangles[corner]] += norm(doubled) / 6;
        for (let axis = 0; axis < 3; axis++) areaVectors[3 * triangles[corner] + axis] += doubled[axis] / 6;
      }
    }
  }

  /** 1 at this boundary's nodes, in the mesh's numbering. */
  flags(nodeCount: number): Uint8Array {
    const flags = new Uint8Array(nodeCount);
    for (const node of this.nodes) flags[node] = 1;
    return flags;
  }

  cornersOf(face: number): Vec3 {
    return pointAt(this.triangles, face);
  }

  geometryOf(face: number): FaceGeometry {
    const [a, b, c] = this.cornersOf(face).map((node) => scale(pointAt(this.points, node), METRES_PER_MM));
    const doubled = cross(subtract(b, a), subtract(c, a));
    const normal = normalize(doubled);
    const opposite = [subtract(c, b), subtract(a, c), subtract(b, a)];
    return {
      area: norm(doubled) / 2,
      normal,
      gradients: opposite.map((edge) => scale(cross(normal, edge), 1 / norm(doubled))),
    };
  }

  /** ∫ u·n, outward, from a state of four values a node. */
  flux(state: Float64Array): number {
    let sum = 0;
    for (let i = 0; i < this.nodes.length; i++) {
      for (let axis = 0; axis < 3; axis++) sum += this.areaVectors[3 * i + axis] * state[4 * this.nodes[i] + axis];
    }
    return sum;
  }

  meanPressure(state: Float64Array): number {
    return this.areas.reduce((sum, area, i) => sum + area * state[4 * this.nodes[i] + 3], 0) / this.area;
  }
}

/** The cell behind each face of a boundary. */
export function cellsBehind({ tets, points }: TetMesh, boundary: Boundary): Int32Array {
  const keyOf = (nodes: number[]): string => nodes.toSorted((a, b) => a - b).join();
  const cells = new Int32Array(boundary.faceCount);
  const faceOf = new Map(
    Array.from(cells, (_, face) => [keyOf(boundary.cornersOf(face).map((i) => boundary.nodes[i])), face]),
  );
  const onBoundary = boundary.flags(points.length / 3);
  for (let at = 0; at < tets.length; at += 4) {
    if (onBoundary[tets[at]] + onBoundary[tets[at + 1]] + onBoundary[tets[at + 2]] + onBoundary[tets[at + 3]] < 3)
      continue;
    for (let left = 0; left < 4; left++) {
      const face = faceOf.get(keyOf([...tets.subarray(at, at + 4)].toSpliced(left, 1)));
      if (face !== undefined) cells[face] = at / 4;
    }
  }
  return cells;
}
