import type { Surface } from '../../app/model/anatomy.ts';
import type { Aneurysm } from '../../app/model/aneurysm.ts';
import { add, addScaled, cross, dot, normalize, pointAt, scale, subtract, type Vec3 } from '../../app/model/vec3.ts';
import { boundingBox, vertexAreas, vertexNormals } from '../geometry/measure.ts';

/** A parallel projection onto a picture. */
export interface Camera {
  width: number;
  height: number;
  pixelsPerMillimetre: number;
  /** Unit vector from the scene to the viewer. */
  towardViewer: Vec3;
  /** Whatever is nearer to the viewer than this is cut away. */
  front: number;
  /** Pixels from the left, pixels from the top, and nearness to the viewer. */
  project(point: Vec3): Vec3;
}

const POWER_ITERATIONS = 40;
/** The cosine below which a surface is seen edge-on. */
const EDGE_ON = 0.1;

/**
 * The directions in which the wall spreads most and next most: leading eigenvectors of its area's covariance. If the
 * first is given, the second is the one of most spread across it.
 */
function principalAxes(wall: Surface, given?: Vec3): [Vec3, Vec3] {
  const areas = vertexAreas(wall);
  const moment = (term: (point: Vec3) => Vec3): Vec3 =>
    areas.reduce<Vec3>((sum, area, point) => add(sum, scale(term(pointAt(wall.points, point)), area)), [0, 0, 0]);
  const centre = scale(
    moment((point) => point),
    1 / areas.reduce((sum, area) => sum + area),
  );
  const covariance = [0, 1, 2].map((axis) => moment((p) => scale(subtract(p, centre), p[axis] - centre[axis])));
  const leading = (normalTo: Vec3): Vec3 => {
    let axis: Vec3 = [0.53, 0.31, 0.79];
    for (let iteration = 0; iteration < POWER_ITERATIONS; iteration++) {
      const spread = covariance.map((row) => dot(row, axis)) as Vec3;
      axis = normalize(subtract(spread, scale(normalTo, dot(spread, normalTo))));
    }
    return axis;
  };
  const first = given ?? leading([0, 0, 0]);
  return [first, leading(first)];
}

export const middleOf = ({ points }: Surface): Vec3 => scale(add(...boundingBox(points)), 0.5);

export interface Frame {
  width: number;
  height: number;
  /** Share of the picture left clear of its subject on each side. */
  margin: number;
}

/** The subject from two opposite sides. What lies in front of it by more than half its size is cut away. */
export function camerasOn({ points }: Surface, up: Vec3, breadth: Vec3, { width, height, margin }: Frame): Camera[] {
  return [breadth, scale(breadth, -1)].map((right) => {
    const towardViewer = cross(right, up);
    const axes = [right, up, towardViewer];
    const [low, high] = boundingBox(points.map((_, i) => dot(pointAt(points, (i / 3) | 0), axes[i % 3])));
    const size = subtract(high, low);
    const pixelsPerMillimetre = (1 - 2 * margin) * Math.min(width / size[0], height / size[1]);
    const project = (point: Vec3): Vec3 => [
      width / 2 + pixelsPerMillimetre * (dot(point, right) - (low[0] + high[0]) / 2),
      height / 2 - pixelsPerMillimetre * (dot(point, up) - (low[1] + high[1]) / 2),
      dot(point, towardViewer),
    ];
    return { width, height, pixelsPerMillimetre, towardViewer, front: high[2] + Math.max(...size) / 2, project };
  });
}

/** Two opposite views that show the most wall, with its length upright and `bottom` in the lower half. */
export function opposedCameras(wall: Surface, bottom: Vec3, frame: Frame): Camera[] {
  const [length, breadth] = principalAxes(wall);
  const up = scale(length, dot(subtract(bottom, middleOf(wall)), length) > 0 ? -1 : 1);
  const [across, normals] = [cross(breadth, up), vertexNormals(wall)];
  const faces = (point: number): boolean => Math.abs(dot(pointAt(normals, point), across)) > EDGE_ON;
  if (wall.triangles.some(faces)) return camerasOn(wall, up, breadth, frame);
  // The wall of a slab would be only a line, so it is seen aslant.
  const tilted = normalize(addScaled(up, across, 0.6));
  return camerasOn(wall, tilted, normalize(addScaled(breadth, cross(breadth, tilted), 0.7)), frame);
}

/** Two opposite views of an aneurysm: dome upward, and its parent artery as nearly across the picture as can be. */
export function aneurysmCameras({ wall, neck, parent }: Aneurysm, frame: Frame): Camera[] {
  return camerasOn(wall, ...principalAxes((neck && parent?.wall) ?? wall, neck?.normal), frame);
}

/** A kidney from its two broad sides, the more anterior first, with its upper pole up and all of `whole` in view. */
export function kidneyCameras(capsule: Surface, whole: Surface, frame: Frame): Camera[] {
  const [length, breadth] = principalAxes(capsule);
  const up = scale(length, length[2] < 0 ? -1 : 1);
  return camerasOn(whole, up, scale(breadth, cross(breadth, up)[1] > 0 ? -1 : 1), frame);
}

/** From the front of the patient, head upward. */
export const anteriorCamera = (subject: Surface, frame: Frame): Camera =>
  camerasOn(subject, [0, 0, 1], [1, 0, 0], frame)[0];
