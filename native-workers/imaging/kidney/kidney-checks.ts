import type { Check } from '../../../app/model/check.ts';
import { addScaled, describePoint, distance, dot, normalize, subtract, type Vec3 } from '../../../app/model/vec3.ts';
import type { HalfSpace } from '../../../app/model/volume.ts';
import { perAxis, voxelPoint, voxelVolume, PATIENT_AXES } from '../grid.ts';
import { outerLayer, setOf } from '../masks.ts';
import { warning } from '../segmentation-checks.ts';
import type { FoundKidney, KidneyPlan } from './find-kidney.ts';
import { blurBy, centroidOf, valueAt, voxelsAbove, type Image, type Occupancy } from './occupancy.ts';

/** Wide bounds for an adult's kidney, in mL and mm. */
const [VOLUMES, LENGTHS] = [
  [80, 300],
  [80, 145],
];
/** Beyond this share of the surface with no edge, the outline is a guess. */
const MOST_EDGELESS = 0.25;
/** An edge is a change of this share of the contrast, from just inside the surface to just outside. */
const LEAST_EDGE = 0.2;
/** The share of the surface that may lie on a limit, as where a pole only grazes it. */
const MOST_ON_LIMIT = 0.01;

const percent = (share: number): string => `${Math.round(100 * share)} %`;
const farthestFrom = (from: Vec3, points: Vec3[]): Vec3 =>
  points.reduce((a, b) => (distance(b, from) > distance(a, from) ? b : a));

function checkSize(solid: Occupancy, rim: Vec3[], center: Vec3, isLabel: boolean): Check {
  const volume = (voxelsAbove(solid).length * voxelVolume(solid)) / 1000;
  const pole = farthestFrom(center, rim);
  const length = distance(pole, farthestFrom(pole, rim)) - solid.spacing[0];
  const measures = `It holds ${Math.round(volume)} mL and is ${Math.round(length)} mm long`;
  if (volume >= VOLUMES[0] && volume <= VOLUMES[1] && length >= LENGTHS[0] && length <= LENGTHS[1])
    return { name: 'kidney-size', level: 'ok', message: `${measures}.` };
  const cause = isLabel
    ? 'the label may be of something else'
    : 'part of it may be missing, or it may be or include another organ';
  return warning(
    'kidney-size',
    `${measures}, where an adult's kidney has ${VOLUMES.join(' to ')} mL and ${LENGTHS.join(' to ')} mm. Unless it is a child's or diseased, ${cause}. Look at the surface.`,
  );
}

function checkEdges(solid: Occupancy, rim: Vec3[], { image, contrast }: { image: Image; contrast: number }): Check {
  const [soft, smooth] = [blurBy(solid, 2), blurBy(image, 1)];
  const edgeless = rim.filter((point) => {
    const slope = (axis: Vec3): number =>
      valueAt(soft, addScaled(point, axis, -1)) - valueAt(soft, addScaled(point, axis, 1));
    const normal = normalize(perAxis((axis) => slope(PATIENT_AXES[axis])));
    const profile = [-5, -3, -1, 1, 3].map((mm) => valueAt(smooth, addScaled(point, normal, mm)));
    return Math.max(...profile) - Math.min(...profile) < LEAST_EDGE * contrast;
  });
  const share = edgeless.length / rim.length;
  if (share <= MOST_EDGELESS)
    return {
      name: 'kidney-leak',
      level: 'ok',
      message: `${percent(1 - share)} of its surface lies on an edge in the scan.`,
    };
  const crowding = (point: Vec3): number => edgeless.filter((other) => distance(point, other) < 15).length;
  const [place] = edgeless
    .filter((_, at) => at % Math.ceil(edgeless.length / 30) === 0)
    .sort((a, b) => crowding(b) - crowding(a));
  return warning(
    'kidney-leak',
    `${percent(share)} of its surface lies on no edge in the scan, as near ${describePoint(place)}. It may have leaked into the liver, the spleen or muscle, or stopped short, or the seed may be in another organ. Look at the surface; add seeds near the poles, and points of segmentation.exclude in what is not kidney.`,
  );
}

/** How far the kidney can be trusted. `solid` is what its surface encloses. */
export function checkKidney(
  solid: Occupancy,
  { seen, leftOut = 0 }: FoundKidney,
  { seeds, exclude }: KidneyPlan,
  limits: HalfSpace[],
): Check[] {
  const inside = voxelsAbove(solid);
  const rim = outerLayer(solid, setOf(solid, inside)).map((voxel) => voxelPoint(solid, voxel));
  const cut = rim.filter((at) => limits.some(({ point, normal }) => dot(subtract(at, point), normal) > -1));
  const isCut = new Set(cut);
  const checks = [checkSize(solid, rim, centroidOf(solid, inside), !seen)];
  if (seen)
    checks.push(
      checkEdges(
        solid,
        rim.filter((point) => !isCut.has(point)),
        seen,
      ),
    );
  if (seen && !seen.isClear)
    checks.push(
      warning(
        'kidney-shape',
        'Nothing of a kidney’s shape stands out clearly around its seed. The seed may be in another organ, or too little fat may part the kidney from its neighbours. Look at the surface.',
      ),
    );
  if (cut.length > MOST_ON_LIMIT * rim.length)
    checks.push(
      warning(
        'kidney-cut',
        `The edge of the scan or of segmentation.box cuts it near ${describePoint(cut[cut.length >> 1])}. Its volume is too small, and perfusion per 100 g too high, by what is missing.`,
      ),
    );
  if (leftOut > 0.02)
    checks.push(
      warning(
        'label-pieces',
        `Its label is in several pieces. One was used, and others, ${percent(leftOut)} as large, were left out.`,
      ),
    );
  const near = blurBy(solid, 5);
  for (const { at, field } of seeds.filter((seed) => valueAt(near, seed.at) < 0.1))
    checks.push(
      warning(
        'kidney-seeds',
        `The point of ${field} at ${describePoint(at)} is outside the kidney that was found. Look at the surface, and move or remove the point.`,
      ),
    );
  for (const point of exclude.filter((at) => valueAt(solid, at) > 0.5))
    checks.push(
      warning(
        'kidney-seeds',
        `The point of segmentation.exclude at ${describePoint(point)} is inside the kidney, which is kept solid. Move it, or cut the kidney with segmentation.box.`,
      ),
    );
  return checks;
}
