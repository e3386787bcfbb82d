import type { Surface } from '../../app/model/anatomy.ts';
import {
  blurBy,
  closed,
  fieldOf,
  framed,
  mapImage,
  piecesAbove,
  solidPiece,
  type Occupancy,
} from '../imaging/kidney/occupancy.ts';
import { clamp, quantile } from '../imaging/statistics.ts';
import { countLoops } from './centerline-loops.ts';
import { largestPiece } from './clean-surface.ts';
import { isosurface } from './isosurface.ts';
import { smoothKeepingVolume } from './smooth.ts';
import { compactSurface, selectTriangles } from './topology.ts';

/** Clefts are closed with each radius in turn, until no tunnel is left (mm). */
const CLOSING_RADII = [0, 2, 3, 4, 5.5, 7.5, 10, 14, 20];
/** In mm. */
const SMOOTHING = 2;

/** Blurred, and shifted so that its half level holds this many voxels: neither blur nor closing then alters the volume. */
function smoothed(occupancy: Occupancy, voxels: number): Occupancy {
  const blurred = blurBy(occupancy, SMOOTHING);
  const level = clamp(quantile(blurred.values, 1 - voxels / blurred.values.length), 0.35, 0.65);
  return mapImage(blurred, (share) => Math.max(0, share + 0.5 - level));
}

/**
 * An organ's surface as one smooth, closed, outward-facing piece with no cavity or handle, and the occupancy whose half
 * level it follows. Undefined if the organ is too thin to have one, or is a ring.
 */
export function organSurface(found: Occupancy): { surface: Surface; solid: Occupancy } | undefined {
  const voxels = found.values.reduce((sum, share) => sum + share, 0);
  for (const radius of CLOSING_RADII) {
    const roomy = framed(found, 6 + Math.ceil(radius));
    const blurred = smoothed(radius > 0 ? closed(roomy, radius) : roomy, voxels);
    const [piece] = piecesAbove(blurred);
    if (!piece) return undefined;
    const solid = solidPiece(blurred, piece);
    const field = fieldOf(solid);
    const { surface: pieces } = isosurface({ field, limits: [], scanSpacing: field.spacing });
    const { labels, main } = largestPiece(pieces);
    const { surface } = compactSurface(selectTriangles(pieces, (triangle) => labels[triangle] === main));
    if (countLoops(surface) > 0) continue;
    smoothKeepingVolume(surface, 1.2, new Uint8Array(surface.points.length / 3));
    return { surface, solid };
  }
  return undefined;
}
