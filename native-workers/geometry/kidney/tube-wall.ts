import type { Surface } from '../../../app/model/anatomy.ts';
import { ComputationError } from '../../../app/model/errors.ts';
import { addScaled, describePoint, dot, type Vec3 } from '../../../app/model/vec3.ts';
import type { Volume } from '../../../app/model/volume.ts';
import { indexToPoint, perAxis, pointToIndex, rangeOf, rangeSize, voxelCount } from '../../imaging/grid.ts';
import { capsule } from '../../imaging/synthetic-scan.ts';
import { arcLengths } from '../ball-path.ts';
import { isosurface } from '../isosurface.ts';
import type { Ball } from '../medial-graph.ts';
import { Slicer } from '../section.ts';
import { smoothKeepingVolume } from '../smooth.ts';
import type { Limb } from './limbs.ts';
import { principalAxes } from './point-sets.ts';
import { headingOf, lastOf, leavesOf, withAllAfter } from './stretch.ts';

const VOXELS_A_RADIUS = 2.75;
/** Two branches blend where their distances differ by less than this many of the smaller one's radii. */
const BLEND = 0.9;
/** A branch is drawn thinner by this share where it forks, since the blend swells it there. */
const FORK_TAPER = 0.1;
const FAR = 1e3;

/** A quadratic smooth minimum. */
const blend = (a: number, b: number, width: number): number =>
  Math.min(a, b) - Math.max(0, width - Math.abs(a - b)) ** 2 / (4 * width);

/** Blends a tube, given in the field's indices, into it. */
function drawTube({ size, values }: Volume<Float32Array>, path: Ball[]): void {
  const { radius } = path[0];
  const reach = Math.ceil(radius * (1 + BLEND));
  const range = rangeOf(
    path.map(({ center }) => center),
    reach,
  );
  const [nx, ny] = rangeSize(range);
  const own = new Float32Array(voxelCount({ size: rangeSize(range) })).fill(FAR);
  const [x0, y0, z0] = range.from;
  for (let end = 1; end < path.length; end++) {
    const [a, b] = [path[end - 1], path[end]];
    const shape = capsule(a.center, b.center, a.radius, b.radius);
    const { from, to } = rangeOf([a.center, b.center], reach);
    for (let k = from[2]; k <= to[2]; k++) {
      for (let j = from[1]; j <= to[1]; j++) {
        const line = nx * (j - y0 + ny * (k - z0)) - x0;
        for (let i = from[0]; i <= to[0]; i++) own[line + i] = Math.min(own[line + i], shape([i, j, k]));
      }
    }
  }
  own.forEach((distance, at) => {
    if (distance === FAR) return;
    const voxel =
      x0 + (at % nx) + size[0] * (y0 + (Math.floor(at / nx) % ny) + size[1] * (z0 + Math.floor(at / (nx * ny))));
    values[voxel] = blend(values[voxel], distance, BLEND * radius);
  });
}

/** The path as it is drawn: thinner at a fork, and a little past a tip, which is cut off flat. */
function drawnPath({ grown, next }: Limb): Ball[] {
  const { center, radius } = lastOf(grown);
  if (next.length === 0) return [...grown, { center: addScaled(center, headingOf(grown), 0.5 * radius), radius }];
  const arcs = arcLengths(grown);
  const nearness = (i: number): number => Math.max(0, 1 - (arcs[arcs.length - 1] - arcs[i]) / (1.5 * radius));
  return grown.map((ball, i) => ({ center: ball.center, radius: radius * (1 - FORK_TAPER * nearness(i)) }));
}

/**
 * The wall of a limb's grown part and of all after it, with blended forks. It is open at its tips, and at `start`, whose
 * normal points back along the limb. Some points are unused.
 */
export function tubeWall(first: Limb, start: { center: Vec3; normal: Vec3 }): { wall: Surface; startRim: Int32Array } {
  const paths = withAllAfter(first).map(drawnPath);
  const { radius } = first.grown[0];
  paths[0].unshift({ center: addScaled(first.grown[0].center, start.normal, 0.5 * radius), radius });
  paths.sort((a, b) => b[0].radius - a[0].radius);
  const voxel = paths[paths.length - 1][0].radius / VOXELS_A_RADIUS;
  const centers = paths.flat().map(({ center }) => center);
  const axes = principalAxes(centers);
  const spacing = perAxis(() => voxel);
  const range = rangeOf(
    centers.map((center) => perAxis((axis) => dot(center, axes[axis]) / voxel)),
    Math.ceil((radius * (1 + BLEND)) / voxel) + 3,
  );
  const size = rangeSize(range);
  const origin = indexToPoint({ size, spacing, axes, origin: [0, 0, 0] }, range.from);
  const field = { size, spacing, axes, origin, values: new Float32Array(voxelCount({ size })).fill(FAR) };
  // Linear interpolation thins a tube of r voxels by 1 / 12 r, which is added beforehand.
  const inVoxels = (ball: Ball): Ball => ({
    center: pointToIndex(field, ball.center),
    radius: ball.radius / voxel + voxel / (12 * ball.radius),
  });
  for (const path of paths) drawTube(field, path.map(inVoxels));

  const { surface, onLimit } = isosurface({ field, limits: [], scanSpacing: spacing });
  smoothKeepingVolume(surface, 1, onLimit);
  const slicer = new Slicer(surface);
  const ends = [
    { ...start, radius },
    ...leavesOf(first).map(({ grown }) => ({ ...lastOf(grown), normal: headingOf(grown) })),
  ];
  const { wall, rims } = slicer.cut(
    ends.map((end) => {
      const section = slicer.section(end.center, end.normal, 1.5 * end.radius);
      if (section) return section;
      throw new ComputationError(
        `A grown vessel has no clean end at ${describePoint(end.center)}. Try another number of "tips".`,
      );
    }),
  );
  return { wall, startRim: rims[0] };
}
