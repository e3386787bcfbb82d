import type { FsiPatch } from '../../../app/model/fsi-mesh.ts';
import { addScaled, distance, subtract, type Vec3 } from '../../../app/model/vec3.ts';

/** A path in the plane z = 0, from 0 to 1 (mm). */
export type Path = (t: number) => Vec3;

/** A path cut into the edges of a mesh. */
export interface Curve {
  path: Path;
  /** Rising from 0 to 1. */
  stops: number[];
  patch?: FsiPatch;
  /** The other face of a strip one cell thick, whose diagonals must bend with both. */
  facing?: Curve;
}

export const line =
  (from: Vec3, to: Vec3): Path =>
  (t) =>
    addScaled(from, subtract(to, from), t);

export const polar = (center: Vec3, radius: number, angle: number): Vec3 =>
  addScaled(center, [Math.cos(angle), Math.sin(angle), 0], radius);

export const arc =
  (center: Vec3, radius: number, from: number, to: number): Path =>
  (t) =>
    polar(center, radius, from + (to - from) * t);

export const evenly = (path: Path, edges: number, patch?: FsiPatch): Curve => ({
  path,
  stops: Array.from({ length: edges + 1 }, (_, stop) => stop / edges),
  patch,
});

export const alongside = (facing: Curve, path: Path): Curve => ({ path, stops: facing.stops, facing });

const SAMPLES = 1000;

/** Edges of about the wanted length: each takes an equal share of ∫ ds / size. */
export function sized(path: Path, sizeAt: (point: Vec3) => number, patch?: FsiPatch): Curve {
  const sums = [0];
  for (let i = 0; i < SAMPLES; i++) {
    const [from, middle, to] = [0, 0.5, 1].map((share) => path((i + share) / SAMPLES));
    sums.push(sums[i] + distance(from, to) / sizeAt(middle));
  }
  const { stops } = evenly(path, Math.max(1, Math.round(sums[SAMPLES])));
  const reach = (share: number): number => {
    const wanted = share * sums[SAMPLES];
    const i = sums.findLastIndex((sum) => sum <= wanted);
    return i === SAMPLES ? 1 : (i + (wanted - sums[i]) / (sums[i + 1] - sums[i])) / SAMPLES;
  };
  return { path, stops: stops.map(reach), patch };
}
