import type { Surface } from '../../app/model/anatomy.ts';
import type { TetMesh } from '../../app/model/mesh.ts';
import type { PlaneFigures, ScaledPicture, WallPanel } from '../../app/model/report-figures.ts';
import type { Frame as FlowFrame } from '../../app/model/solution.ts';
import { norm, pointAt, subtract, type Vec3 } from '../../app/model/vec3.ts';
import type { WallFrame } from '../../app/model/wall-solution.ts';
import { boundingBox } from '../geometry/measure.ts';
import { selectTriangles } from '../geometry/topology.ts';
import { camerasOn, type Camera, type Frame } from './camera.ts';
import { colourAt, paintSamples, PAPER, roundUp, STAGE, THUMBNAIL, viewOf, type Colour } from './paint.ts';
import { interpolate, rasterize } from './rasterize.ts';
import { displaced, distancesMoved } from './wall-solid.ts';

const WIDTH = 600;
/** Over the width. The scale of colours stands beside the picture. */
const LEAST_HEIGHT = 0.6;
/** A mesh that is over so many times longer than wide is shown only for `SHOWN` widths. */
const [LONG, SHOWN] = [8, 3.5];
/** Of the blood and of the solid, where the other is coloured. */
const PLAIN = [
  [244, 214, 210],
  [176, 180, 188],
];

/** The face z = 0 of a slab of blood and solid, and their frames. */
export interface PlaneRun {
  blood: TetMesh;
  solid: Surface;
  flow: FlowFrame[];
  wall: WallFrame[];
}

export type IsShown = (point: Vec3) => boolean;

const placeOfGreatest = (values: ArrayLike<number>): number =>
  Array.from(values).reduce((best, value, at) => (value > values[best] ? at : best), 0);

const speedsOf = ({ velocity, pressure }: FlowFrame): Float32Array =>
  pressure.map((_, node) => norm(pointAt(velocity, node)));

/** The frame in which some point has moved farthest, and that in which it is farthest from there. */
function travelOf(frames: WallFrame[]): { node: number; ends: number[] } {
  const moves = frames.map(({ displacement }) => distancesMoved(displacement));
  const nodes = moves.map(placeOfGreatest);
  const first = placeOfGreatest(moves.map((own, frame) => own[nodes[frame]]));
  const path = frames.map(({ displacement }) => pointAt(displacement, nodes[first]));
  const second = placeOfGreatest(path.map((move) => norm(subtract(move, path[first]))));
  return { node: nodes[first], ends: [first, second] };
}

/** The stretch of a long mesh around the part that moves most; nothing if all of it can be shown. */
export function closeUpOf({ blood, solid, wall }: PlaneRun): IsShown | undefined {
  const [low, high] = boundingBox(Float64Array.from([...blood.points, ...solid.points]));
  const size = subtract(high, low);
  const along = size[0] > size[1] ? 0 : 1;
  if (size[along] < LONG * size[1 - along]) return undefined;
  const middle = pointAt(solid.points, travelOf(wall).node)[along];
  return (point) => Math.abs(point[along] - middle) <= (SHOWN * size[1 - along]) / 2;
}

/** With x to the right and y up. Without a frame, it is as high as its subject needs. */
function cameraOn(points: Float64Array, given?: Frame): Camera {
  const [low, high] = boundingBox(points);
  const [width, height] = subtract(high, low);
  const share = Math.min(1, Math.max(LEAST_HEIGHT, height / width));
  const frame = given ?? { width: WIDTH, height: Math.ceil(WIDTH * share), margin: 0 };
  return camerasOn({ points, triangles: new Int32Array() }, [0, 1, 0], [1, 0, 0], frame)[0];
}

/** Speed on the blood, and then stress on the solid. */
type Parts = { surface: Surface; values: Float32Array }[];

const sampledBy = (camera: Camera, parts: Parts): Float32Array[] =>
  parts.map(({ surface, values }) => interpolate(rasterize(surface, camera), surface, values));

/** Colours one part, on a scale that spans what is seen of it in all the pictures. */
function paintPart(camera: Camera, sampled: Float32Array[][], part: number, ground: Colour): [number, Buffer[]] {
  const greatest = sampled.map((parts) => parts[part].reduce((most, value) => (value > most ? value : most), 1e-9));
  const top = roundUp(Math.max(...greatest));
  const images = sampled.map((parts) => {
    const [own, other] = [parts[part], parts[1 - part]];
    const colourOf = (at: number): Colour => (Number.isNaN(own[at]) ? PLAIN[1 - part] : colourAt(own[at] / top));
    const lightAt = (at: number): number => (Number.isNaN(own[at]) && Number.isNaN(other[at]) ? NaN : 1);
    return paintSamples(camera, colourOf, lightAt, ground);
  });
  return [top, images];
}

/** Blood and solid as they have moved, at the two ends of the solid's travel. */
export function drawPlane(run: PlaneRun, closeUp?: IsShown): { figures: PlaneFigures; thumbnail: Buffer } {
  const { points, faces } = run.blood;
  const isInPlane = (face: number): boolean => pointAt(faces, face).every((node) => points[3 * node + 2] === 0);
  const blood = selectTriangles({ points, triangles: faces }, isInPlane);
  const partsAt = (frame: number): Parts => {
    const [flow, { displacement, vonMises }] = [run.flow[frame], run.wall[frame]];
    return [
      { surface: displaced(blood, flow.displacement!), values: speedsOf(flow) },
      { surface: displaced(run.solid, displacement), values: vonMises.map((stress) => stress / 1000) },
    ];
  };
  const { ends } = travelOf(run.wall);
  const moments = [...new Set(ends)].sort((a, b) => a - b);
  const states = moments.map(partsAt);
  const shown = Float64Array.from(
    states
      .flat()
      .flatMap(({ surface }) => [...new Set(surface.triangles)].map((node) => pointAt(surface.points, node)))
      .filter((point) => closeUp?.(point) ?? true)
      .flat(),
  );
  const [camera, small] = [cameraOn(shown), cameraOn(shown, THUMBNAIL)];
  const sampled = states.map((parts) => sampledBy(camera, parts));
  const [speed, stress] = [0, 1].map((part): ScaledPicture<WallPanel> => {
    const [top, images] = paintPart(camera, sampled, part, PAPER);
    const panels = images.map((image) => ({ ...viewOf(camera, []), image: image.toString('base64') }));
    return { range: [0, top], isClipped: false, isClippedBelow: false, panels };
  });
  const [, [thumbnail]] = paintPart(small, [sampledBy(small, partsAt(ends[0]))], 0, STAGE);
  const times = moments.map((frame) => run.wall[frame].time);
  return { figures: { times, isCloseUp: !!closeUp, speed, stress }, thumbnail };
}
