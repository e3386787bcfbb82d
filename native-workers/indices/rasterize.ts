import type { Surface } from '../../app/model/anatomy.ts';
import { pointAt } from '../../app/model/vec3.ts';
import type { Camera } from './camera.ts';

/** Samples along each side of a pixel; their mean smooths the outline. */
export const SAMPLES = 2;

/** What the camera sees at each sample, in rows from the top. */
export interface Raster {
  /** The nearest triangle, or −1. */
  triangles: Int32Array;
  /** Barycentric weights of that triangle's second and third corners. */
  weights: Float32Array;
  /** How near to the viewer that triangle is there, or −∞. */
  nearest: Float32Array;
}

export function rasterize({ points, triangles }: Surface, camera: Camera): Raster {
  const [width, height] = [SAMPLES * camera.width, SAMPLES * camera.height];
  const nearest = new Float32Array(width * height).fill(-Infinity);
  const raster = {
    triangles: new Int32Array(width * height).fill(-1),
    weights: new Float32Array(2 * width * height),
    nearest,
  };
  const projected = Array.from({ length: points.length / 3 }, (_, point) => {
    const [x, y, nearness] = camera.project(pointAt(points, point));
    return { x: SAMPLES * x - 0.5, y: SAMPLES * y - 0.5, nearness };
  });
  for (let triangle = 0; triangle < triangles.length / 3; triangle++) {
    const [a, b, c] = pointAt(triangles, triangle).map((corner) => projected[corner]);
    const twiceArea = (b.x - a.x) * (c.y - a.y) - (c.x - a.x) * (b.y - a.y);
    if (twiceArea === 0) continue;
    const lastX = Math.min(width - 1, Math.max(a.x, b.x, c.x));
    const lastY = Math.min(height - 1, Math.max(a.y, b.y, c.y));
    for (let y = Math.max(0, Math.ceil(Math.min(a.y, b.y, c.y))); y <= lastY; y++) {
      for (let x = Math.max(0, Math.ceil(Math.min(a.x, b.x, c.x))); x <= lastX; x++) {
        const u = ((x - a.x) * (c.y - a.y) - (c.x - a.x) * (y - a.y)) / twiceArea;
        const v = ((b.x - a.x) * (y - a.y) - (x - a.x) * (b.y - a.y)) / twiceArea;
        const nearness = (1 - u - v) * a.nearness + u * b.nearness + v * c.nearness;
        const sample = y * width + x;
        if (Math.min(u, v, 1 - u - v) < -1e-9 || nearness <= nearest[sample] || nearness > camera.front) continue;
        nearest[sample] = nearness;
        raster.triangles[sample] = triangle;
        raster.weights[2 * sample] = u;
        raster.weights[2 * sample + 1] = v;
      }
    }
  }
  return raster;
}

/** Values given at the points of the surface, at each sample; NaN where nothing is seen. */
export function interpolate(raster: Raster, { triangles }: Surface, values: ArrayLike<number>): Float32Array {
  const sampled = new Float32Array(raster.triangles.length).fill(NaN);
  for (let sample = 0; sample < sampled.length; sample++) {
    const first = 3 * raster.triangles[sample];
    if (first < 0) continue;
    const u = raster.weights[2 * sample];
    const v = raster.weights[2 * sample + 1];
    sampled[sample] =
      (1 - u - v) * values[triangles[first]] + u * values[triangles[first + 1]] + v * values[triangles[first + 2]];
  }
  return sampled;
}

/** The label that weighs most among the corners around each sample, since labels have no mean; −1 where nothing is seen. */
export function sampleLabels(raster: Raster, { triangles }: Surface, labels: ArrayLike<number>): Int32Array {
  return raster.triangles.map((triangle, sample) => {
    if (triangle < 0) return -1;
    const a = labels[triangles[3 * triangle]];
    const b = labels[triangles[3 * triangle + 1]];
    const c = labels[triangles[3 * triangle + 2]];
    const u = raster.weights[2 * sample];
    const v = raster.weights[2 * sample + 1];
    const weight = (label: number): number =>
      (label === a ? 1 - u - v : 0) + (label === b ? u : 0) + (label === c ? v : 0);
    const better = weight(b) > weight(a) ? b : a;
    return weight(c) > weight(better) ? c : better;
  });
}
