import { FLUID, type FsiMesh, type FsiPatch } from '../../../app/model/fsi-mesh.ts';
import { distance, pointAt, type Vec3 } from '../../../app/model/vec3.ts';
import { alongside, arc, line, sized, type Curve } from './curves.ts';
import { planarMesh } from './planar-mesh.ts';
import { INLET, OUTLET, packFacets, regionOf, taggedFacets } from './tags.ts';

/** In mm. */
export const CHANNEL = { length: 2500, height: 410 };
export const FLAG_TIP: Vec3 = [600, 200, 0];
/** The cylinder, where it meets the fluid and where it holds the flag. */
export const CYLINDER: FsiPatch = { name: 'fixed-cylinder', kind: 'fixed' };
const CENTER: Vec3 = [200, 200, 0];
const [RADIUS, HALF_FLAG] = [50, 10];
/** Edges grow by this share of their distance from the body, and more slowly along the wake. */
const [GROWTH, WAKE_GROWTH] = [0.4, 0.12];

/** The part below the flag's axis. */
function lowerHalf(size: number): FsiMesh {
  const [axis, tip] = [CENTER[1], FLAG_TIP[0]];
  const sizeAt = ([x, y]: Vec3): number => {
    const wake = Math.max(0, x - tip) * WAKE_GROWTH;
    const fromFlag = Math.hypot(Math.max(0, CENTER[0] - x), axis - y) * GROWTH + wake;
    const fromCylinder = (distance([x, y, 0], CENTER) - RADIUS) * GROWTH;
    const fromTip = distance([x, y, 0], FLAG_TIP) * GROWTH;
    return (size / 25) * Math.min(25 + fromFlag, 20 + fromCylinder, 12 + fromTip, 60 + wake, 220);
  };
  const straight = (x: number, y: number, toX: number, toY: number, patch?: FsiPatch): Curve =>
    sized(line([x, y, 0], [toX, toY, 0]), sizeAt, patch);
  const rootAngle = -Math.asin(HALF_FLAG / RADIUS);
  const flagSide = straight(CENTER[0] + RADIUS * Math.cos(rootAngle), axis - HALF_FLAG, tip, axis - HALF_FLAG);
  const flagEnd = straight(tip, axis - HALF_FLAG, tip, axis);
  const fluid = [
    straight(0, axis, 0, 0, INLET),
    straight(0, 0, CHANNEL.length, 0),
    straight(CHANNEL.length, 0, CHANNEL.length, axis, OUTLET),
    straight(CHANNEL.length, axis, tip, axis),
    flagEnd,
    flagSide,
    sized(arc(CENTER, RADIUS, rootAngle, -Math.PI), sizeAt, CYLINDER),
    straight(CENTER[0] - RADIUS, axis, 0, axis),
  ];
  const flagAxis = alongside(flagSide, line([CENTER[0] + RADIUS, axis, 0], FLAG_TIP));
  const root = sized(arc(CENTER, RADIUS, 0, rootAngle), sizeAt, CYLINDER);
  return planarMesh([
    { region: FLUID, outline: fluid },
    { region: regionOf('media'), outline: [flagSide, flagEnd, flagAxis, root] },
  ]);
}

/**
 * Turek and Hron's flag behind a cylinder, with edges of about `size` along the flag. The lift is a twentieth of the drag,
 * so the halves are mirror images near the body, and the mesh adds none of its own. `FLAG_TIP` is a corner node.
 */
export function turekHronMesh(size = 35): FsiMesh {
  const half = lowerHalf(size);
  const axis = CENTER[1];
  const stretch = (CHANNEL.height - 2 * axis) / (axis - RADIUS);
  const points = Array.from(half.points);
  const images = Array.from({ length: points.length / 3 }, (_, node) => {
    const [x, y] = pointAt(half.points, node);
    const depth = axis - y;
    return depth < 1e-9 ? node : points.push(x, axis + depth + stretch * Math.max(0, depth - RADIUS), 0) / 3 - 1;
  });
  const turned = [0, 2, 1, 5, 4, 3];
  const mirrored = half.cells.map((_, i) => images[half.cells[i - (i % 6) + turned[i % 6]]]);
  const facets = taggedFacets(half);
  return {
    points: Float64Array.from(points),
    size: 6,
    cells: Int32Array.of(...half.cells, ...mirrored),
    regions: Uint8Array.of(...half.regions, ...half.regions),
    ...packFacets([
      ...facets,
      ...facets.map(({ corners, patch }) => ({ corners: corners.map((n) => images[n]), patch })),
    ]),
  };
}
