import { FLUID, type FsiMesh, type FsiPatch } from '../../../app/model/fsi-mesh.ts';
import { addScaled, distance, normalize, subtract, type Vec3 } from '../../../app/model/vec3.ts';
import { alongside, evenly, line, sized, type Curve, type Path } from './curves.ts';
import { planarMesh } from './planar-mesh.ts';
import { FIXED_ENDS, INLET, OUTLET, regionOf, SYMMETRY } from './tags.ts';

/** Calandrini's sizes (mm). */
const [RADIUS, HALF_LENGTH, WALL, LEAFLET] = [2.77, 50, 0.5, 0.065];
/** Ours: the leaflet is a parabola from the wall at x = 0, and the sinus behind it a cos² bulge. */
const [KNEE, TIP]: Vec3[] = [
  [2.2, 0.8, 0],
  [6, 0.5, 0],
];
const SINUS = { length: 11, depth: 1.1 };
/** Edges go on this far from the tip, in line with the leaflet. */
const WAKE = 1;
const ROOT: Vec3 = [0, RADIUS, 0];

const upstreamFace: Path = (t) => line(line(ROOT, KNEE)(t), line(KNEE, TIP)(t))(t);

/** Offset along the normal, which leans near the root so as to start on the wall. */
function sinusFace(t: number): Vec3 {
  const [dx, dy] = normalize(line(subtract(KNEE, ROOT), subtract(TIP, KNEE))(t));
  const lean = Math.max(0, 1 - 10 * t) ** 2 * (-dx / dy);
  return addScaled(upstreamFace(t), [-dy + lean * dx, dx + lean * dy, 0], LEAFLET);
}

/**
 * Half of a vein along x, above its symmetry line y = 0. The leaflet is media and the vein's wall adventitia, so that
 * each can have its own material. Flow toward +x opens the valve.
 */
export function venousValveMesh(): FsiMesh {
  const sinusStart = sinusFace(0)[0];
  const wallAt = (x: number, depth: number): Vec3 => {
    const share = Math.min(1, Math.max(0, (x - sinusStart) / SINUS.length));
    return [x, RADIUS + depth + SINUS.depth * Math.sin(Math.PI * share) ** 2, 0];
  };
  const sizeAt = (point: Vec3): number =>
    Math.min(0.15 + 0.3 * distance(point, TIP), 0.6 + 0.3 * distance(point, ROOT), 3.5);
  const wall = (from: number, to: number): Curve[] => {
    const [inner, outer] = [0, WALL].map((depth) => (t: number) => wallAt(from + (to - from) * t, depth));
    const face = sized(inner, sizeAt);
    return [face, alongside(face, outer)];
  };
  // Cells are stiffened by their size. Even ones under the tip and just beyond share its squeeze, so that none folds.
  const onAxis = (point: Vec3): number =>
    Math.min(0.3 + 0.3 * Math.max(0, Math.abs(point[0] - TIP[0]) - WAKE), 0.6 + 0.3 * distance(point, ROOT), 3.5);
  const [[before, behindBefore], [root, behindRoot], [after, behindAfter]] = [
    wall(-HALF_LENGTH, 0),
    wall(0, sinusStart),
    wall(sinusStart, HALF_LENGTH),
  ];
  const across = (x: number, from: number, to: number, patch: FsiPatch): Curve =>
    evenly(line([x, from, 0], [x, to, 0]), 1, patch);
  const held = (x: number): Curve => across(x, RADIUS, RADIUS + WALL, FIXED_ENDS);
  const front = sized(upstreamFace, sizeAt);
  const back = alongside(front, sinusFace);
  const edge = evenly(line(TIP, sinusFace(1)), 1);
  const past = TIP[0] + WAKE;
  const [upstream, downstream] = [-HALF_LENGTH, HALF_LENGTH].map((x) =>
    sized(line([past, 0, 0], [x, 0, 0]), onAxis, SYMMETRY),
  );
  const [wake, drop] = [evenly(line(TIP, [past, TIP[1], 0]), 3), evenly(line([past, TIP[1], 0], [past, 0, 0]), 2)];
  const [inlet, outlet] = [across(-HALF_LENGTH, 0, RADIUS, INLET), across(HALF_LENGTH, 0, RADIUS, OUTLET)];
  return planarMesh([
    { region: FLUID, outline: [inlet, before, front, wake, drop, upstream] },
    { region: FLUID, outline: [edge, back, after, outlet, downstream, drop, wake] },
    { region: regionOf('media'), outline: [front, edge, back, root] },
    {
      region: regionOf('adventitia'),
      outline: [held(-HALF_LENGTH), before, root, after, held(HALF_LENGTH), behindAfter, behindRoot, behindBefore],
    },
  ]);
}
