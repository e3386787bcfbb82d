import type { Lumen, Surface } from '../../../app/model/anatomy.ts';
import { InputError } from '../../../app/model/errors.ts';
import { addScaled, describePoint, distance, dot, pointAt, subtract, type Vec3 } from '../../../app/model/vec3.ts';
import { countLoops } from '../centerline-loops.ts';
import { decimate } from '../decimate.ts';
import { closeLoops } from '../holes.ts';
import { loopPoints } from '../measure.ts';
import { indexOfLeast } from '../medial-graph.ts';
import { Slicer, type Section } from '../section.ts';
import { smoothKeepingVolume } from '../smooth.ts';
import { boundaryLoops, compactSurface, extendSurface } from '../topology.ts';
import { TriangleTree } from '../triangle-tree.ts';
import { contour, signedDistance, type Region } from './contour.ts';

/** In voxels: the band between the old wall and the new, how far from it smoothing is held back, and its reach. */
const BAND = 2;
const HELD = 5;
const SMOOTHING = 1.5;

/** A lumen parted at its seams. Both walls keep the lumen's point numbers. */
export interface Parted {
  lumen: Lumen;
  seams: Section[];
  piece: Surface;
  rest: Surface;
  /** The points of `rest` at each seam, clockwise about its normal. */
  rims: Int32Array[];
}

export function partAt(lumen: Lumen, slicer: Slicer, seams: Section[]): Parted {
  const facingIn = seams.map((seam) => ({
    ...seam,
    halfEdges: seam.halfEdges.map((h) => slicer.twins[h]).reverse(),
    corners: seam.corners.toReversed(),
  }));
  const { wall: rest, rims } = slicer.cut(facingIn);
  const piece = slicer.cut(seams).wall;
  if (piece.triangles.length > 0) return { lumen, seams, piece, rest, rims };
  throw new InputError(
    `the vessel near ${describePoint(seams[0].center)} is fused with another, so it cannot be repaired alone. Part them in the segmentation or the surface.`,
  );
}

/** The triangles between two loops that run the same way, anticlockwise seen from the side of `outer`. */
function zip(points: Float64Array, inner: number[], outer: number[]): number[] {
  const start = indexOfLeast(outer, (point) => distance(pointAt(points, point), pointAt(points, inner[0])));
  const [a, b] = [
    [...inner, inner[0]],
    [...outer.slice(start), ...outer.slice(0, start + 1)],
  ];
  const [aShares, bShares] = [a, b].map((loop) => {
    let length = 0;
    const along = loopPoints(points, loop).map((at, i, all) => (length += distance(at, all[Math.max(0, i - 1)])));
    return along.slice(1).map((end, i) => (end + along[i]) / 2 / length);
  });
  const triangles: number[] = [];
  for (let i = 0, j = 0; i < inner.length || j < outer.length;) {
    if ((aShares[i] ?? Infinity) < (bShares[j] ?? Infinity)) triangles.push(a[i], a[++i], b[j]);
    else triangles.push(b[j + 1], b[j++], a[i]);
  }
  return triangles;
}

export interface Reshaping extends Region {
  /** The new signed distance at a point, from that to the present wall. */
  field(point: Vec3, present: number): number;
  /** Why a new loop in the lumen is refused. */
  loopRefusal: string;
}

/** Replaces the piece by the zero level of a field. Beyond the seams, every point stays where it is. */
export function graft({ lumen, seams, piece, rest, rims }: Parted, reshaping: Reshaping): Lumen {
  const closed = compactSurface(closeLoops(piece, boundaryLoops(piece))).surface;
  const present = signedDistance(new TriangleTree(closed));
  const { surface, voxel } = contour((point) => reshaping.field(point, present(point)), closed.points, reshaping);
  if (countLoops(surface) > countLoops(closed)) throw new InputError(reshaping.loopRefusal);

  const isHeld = new Uint8Array(surface.points.length / 3).map((_, index) => {
    const point = pointAt(surface.points, index);
    const isAt = ({ center, normal, radius }: Section): boolean =>
      distance(point, center) < 2 * radius + HELD * voxel && dot(subtract(center, point), normal) < HELD * voxel;
    return Number(seams.some(isAt));
  });
  smoothKeepingVolume(surface, SMOOTHING, isHeld);
  const slicer = new Slicer(decimate(surface, 2 * voxel, isHeld));
  const ends = seams.map(({ center, normal, radius }) => {
    const end = slicer.section(addScaled(center, normal, -BAND * voxel), normal, 3 * radius);
    if (end) return end;
    throw new InputError(
      `the repaired wall cannot be joined to the vessel at ${describePoint(center)}, which lies too close to another. Cut that one away with "trim".`,
    );
  });
  const fresh = slicer.cut(ends);

  const offset = rest.points.length / 3;
  const both = extendSurface(
    rest,
    fresh.wall.points,
    fresh.wall.triangles.map((point) => point + offset),
  );
  const bands = rims.flatMap((rim, seam) =>
    zip(
      both.points,
      Array.from(fresh.rims[seam], (point) => point + offset),
      [...rim].reverse(),
    ),
  );
  const { surface: wall, newIndex } = compactSurface(extendSurface(both, [], bands));
  const openings = lumen.openings.map((opening) => ({ ...opening, rim: opening.rim.map((point) => newIndex[point]) }));
  if (openings.some(({ rim }) => rim.includes(-1)) || boundaryLoops(wall).length !== openings.length) {
    throw new InputError(
      `the repaired wall cannot be joined to the vessels around ${describePoint(seams[0].center)}. Cut the nearest side branch away with "trim".`,
    );
  }
  return { ...lumen, wall, openings };
}
