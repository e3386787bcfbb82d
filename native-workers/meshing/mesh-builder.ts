import type { Patch, TetMesh } from '../../app/model/mesh.ts';
import { pointAt, type Vec3 } from '../../app/model/vec3.ts';
import type { TetStore } from './tet-store.ts';
import { dropUnusedPoints, totalVolume } from './tetrahedra.ts';

/** A triangle of point indices, and whether the cells swept from it are part of the boundary layers. */
export interface Facet {
  corners: Vec3;
  inLayers: boolean;
}

/** The point that stands over `base` at a level of a sweep. */
export type PointAtLevel = (base: number, level: number) => number;

type AddTet = (a: number, b: number, c: number, d: number, level: number) => void;

/**
 * Stacks prisms on a triangle, on the side that it faces, and splits each in three. Every quadrilateral is cut from its
 * lower-numbered post's foot to the other's head, so neighbouring prisms agree.
 */
export function stackPrisms(corners: Vec3, levels: number, at: PointAtLevel, addTet: AddTet): void {
  const [i, j, k] = corners.toSorted((a, b) => a - b);
  const isEven = corners[(corners.indexOf(i) + 1) % 3] === j;
  const add: AddTet = (a, b, c, d, level) => addTet(isEven ? a : b, isEven ? b : a, c, d, level);
  for (let foot = 0, head = 1; foot < levels; foot++, head++) {
    add(at(i, foot), at(j, foot), at(k, foot), at(k, head), foot);
    add(at(i, foot), at(j, foot), at(k, head), at(j, head), foot);
    add(at(i, foot), at(j, head), at(k, head), at(i, head), foot);
  }
}

/** Collects the parts of a mesh. */
export class MeshBuilder {
  readonly points: number[] = [];
  private readonly coreTets: number[] = [];
  private readonly layerTets: number[] = [];
  private readonly faces: number[] = [];
  private readonly facePatches: number[] = [];
  private readonly patches: Patch[] = [];

  addPoint(position: Vec3): number {
    return this.points.push(...position) / 3 - 1;
  }

  addTet(a: number, b: number, c: number, d: number, inLayers: boolean): void {
    (inLayers ? this.layerTets : this.coreTets).push(a, b, c, d);
  }

  /** Adds a store's points and cells, and returns the index of its first point. */
  addCore(core: TetStore): number {
    const first = this.points.length / 3;
    for (let point = 0; point < core.pointCount; point++) this.addPoint(pointAt(core.points, point));
    for (const cell of core.liveCells()) {
      for (let corner = 4 * cell; corner < 4 * cell + 4; corner++) this.coreTets.push(first + core.tets[corner]);
    }
    return first;
  }

  addPatch(patch: Patch, triangles: Vec3[]): void {
    for (const triangle of triangles) {
      this.faces.push(...triangle);
      this.facePatches.push(this.patches.length);
    }
    this.patches.push(patch);
  }

  sweep({ corners, inLayers }: Facet, levels: number, at: PointAtLevel): void {
    stackPrisms(corners, levels, at, (a, b, c, d) => this.addTet(a, b, c, d, inLayers));
  }

  /** Of the cells so far. */
  volume(): number {
    const points = Float64Array.from(this.points);
    return totalVolume(points, this.coreTets) + totalVolume(points, this.layerTets);
  }

  /** The first `coreCount` cells are those outside the boundary layers. `renumbered` has each point's new index, or −1. */
  finish(): { mesh: TetMesh; coreCount: number; renumbered: Int32Array } {
    const all = new Int32Array(this.coreTets.length + this.layerTets.length);
    all.set(this.coreTets);
    all.set(this.layerTets, this.coreTets.length);
    const { points, tets, renumbered } = dropUnusedPoints(Float64Array.from(this.points), all);
    const faces = Int32Array.from(this.faces, (point) => renumbered[point]);
    const mesh = { points, tets, faces, facePatches: Int32Array.from(this.facePatches), patches: this.patches };
    return { mesh, coreCount: this.coreTets.length / 4, renumbered };
  }
}

/** The outward triangles that `sweep` leaves over an edge a → b with a facet on its left only. */
export function sweptSide(a: number, b: number, levels: number, at: PointAtLevel): Vec3[] {
  const triangles: Vec3[] = [];
  for (let level = 0; level < levels; level++) {
    const [footA, footB, headA, headB] = [at(a, level), at(b, level), at(a, level + 1), at(b, level + 1)];
    if (a < b) triangles.push([footA, footB, headB], [footA, headB, headA]);
    else triangles.push([footA, footB, headA], [footB, headB, headA]);
  }
  return triangles;
}
