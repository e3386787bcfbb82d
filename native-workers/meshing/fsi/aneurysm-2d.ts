import { FLUID, type FsiMesh } from '../../../app/model/fsi-mesh.ts';
import type { Vec3 } from '../../../app/model/vec3.ts';
import { alongside, arc, evenly, line, polar, type Curve, type Path } from './curves.ts';
import { planarMesh } from './planar-mesh.ts';
import { FIXED_ENDS, INLET, OUTLET, regionOf } from './tags.ts';

/** Calandrini's sizes (mm). */
const [RADIUS, WALL, SAC_WALL] = [1, 0.25, 0.125];
/** Ours: the artery's axis is a quarter circle from the origin, and the sac a circle on the outside of the bend. */
const [BEND, SAC_RADIUS, SAC_DISTANCE] = [7, 2.5, 9.7];
const CENTER: Vec3 = [0, -BEND, 0];
const [START, MIDDLE, END] = [0.5, 0.75, 1].map((turn) => turn * Math.PI);
const SAC_CENTER = polar(CENTER, SAC_DISTANCE, MIDDLE);

/** The angle of a triangle between sides a and b, opposite c. */
const angleBetween = (a: number, b: number, c: number): number => Math.acos((a * a + b * b - c * c) / (2 * a * b));

/** One face of the outer wall, from inlet to outlet: the artery, the sac, and the artery again. */
function outerFace(radius: number, sacRadius: number): Path[] {
  const neck = angleBetween(radius, SAC_DISTANCE, sacRadius);
  const dome = Math.PI - angleBetween(sacRadius, SAC_DISTANCE, radius);
  return [
    arc(CENTER, radius, START, MIDDLE - neck),
    arc(SAC_CENTER, sacRadius, MIDDLE - dome, MIDDLE + dome),
    arc(CENTER, radius, MIDDLE + neck, END),
  ];
}

/** A plane section of a curved artery with a thin-walled sac. Blood enters at x = 0 toward −x, and leaves toward −y. */
export function aneurysm2dMesh(): FsiMesh {
  const radii = [-RADIUS - WALL, -RADIUS, RADIUS, RADIUS + WALL].map((offset) => BEND + offset);
  const across = (angle: number, layer: number): Path =>
    line(polar(CENTER, radii[layer], angle), polar(CENTER, radii[layer + 1], angle));
  const innerFace = evenly(arc(CENTER, radii[1], START, END), 15);
  const innerBack = alongside(innerFace, arc(CENTER, radii[0], START, END));
  const face = outerFace(radii[2], SAC_RADIUS).map((path, part) => evenly(path, [7, 20, 7][part]));
  const back = outerFace(radii[3], SAC_RADIUS + SAC_WALL).map((path, part) => alongside(face[part], path));
  const held = (angle: number, layer: number): Curve => evenly(across(angle, layer), 1, FIXED_ENDS);
  const [inlet, outlet] = [evenly(across(START, 1), 3, INLET), evenly(across(END, 1), 3, OUTLET)];
  return planarMesh([
    { region: FLUID, outline: [inlet, ...face, outlet, innerFace] },
    { region: regionOf('media'), outline: [held(START, 0), innerFace, held(END, 0), innerBack] },
    { region: regionOf('media'), outline: [held(START, 2), ...face, held(END, 2), ...back.toReversed()] },
  ]);
}
