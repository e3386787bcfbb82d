import type { Surface } from '../../app/model/anatomy.ts';
import { METRES_PER_MM } from '../../app/model/scale.ts';
import { addScaled, pointAt, scale, type Vec3 } from '../../app/model/vec3.ts';
import type { WallMesh } from '../../app/model/wall-mesh.ts';
import { cellPoints, shapeValues } from '../fem/quadratic.ts';
import { measureQuadratic, pointStride } from '../fem/quadratic-geometry.ts';
import { compactSurface } from '../geometry/topology.ts';

export const NODES_PER_CELL = 10;
/** Stress is sampled at each cell's quadrature points. */
export const SAMPLES_PER_CELL = 4;
const SAMPLE_SHAPES = cellPoints(NODES_PER_CELL).map(shapeValues);
const FACE_QUARTERS = [0, 3, 5, 3, 1, 4, 5, 4, 2, 3, 4, 5];

export const nodesOfCell = ({ cells }: WallMesh, cell: number): Int32Array =>
  cells.subarray(NODES_PER_CELL * cell, NODES_PER_CELL * (cell + 1));

export const cellOfSample = (sample: number): number => Math.floor(sample / SAMPLES_PER_CELL);

export const samplePoint = (mesh: WallMesh, sample: number): Vec3 =>
  nodesOfCell(mesh, cellOfSample(sample)).reduce<Vec3>(
    (sum, node, a) => addScaled(sum, pointAt(mesh.points, node), SAMPLE_SHAPES[sample % SAMPLES_PER_CELL][a]),
    [0, 0, 0],
  );

/** The volume that each sample stands for (mm³). */
export function sampleVolumes(mesh: WallMesh): Float64Array {
  const stride = pointStride(NODES_PER_CELL);
  const measures = new Float64Array(SAMPLES_PER_CELL * mesh.tissues.length * stride);
  measureQuadratic(mesh, measures);
  return new Float64Array(measures.length / stride).map((_, sample) => measures[stride * sample] / METRES_PER_MM ** 3);
}

/** The samples of the cells that `isIn` accepts. */
export const samplesWhere = ({ tissues }: WallMesh, isIn: (cell: number) => boolean): Int32Array =>
  Int32Array.from({ length: SAMPLES_PER_CELL * tissues.length }, (_, sample) => sample).filter((sample) =>
    isIn(cellOfSample(sample)),
  );

export const volumeOf = (samples: Int32Array, volumes: Float64Array): number =>
  samples.reduce((sum, sample) => sum + volumes[sample], 0);

export const centroidOf = (mesh: WallMesh, samples: Int32Array, volumes: Float64Array): Vec3 =>
  scale(
    samples.reduce<Vec3>((sum, sample) => addScaled(sum, samplePoint(mesh, sample), volumes[sample]), [0, 0, 0]),
    1 / volumeOf(samples, volumes),
  );

/** Those of the cells whose nodes mostly lie on an aneurysm, which is numbered from 1. */
export const samplesOfSac = (mesh: WallMesh, sac: number): Int32Array =>
  samplesWhere(
    mesh,
    (cell) =>
      2 * nodesOfCell(mesh, cell).reduce((sum, node) => sum + Number(mesh.sacOf[node] === sac), 0) >= NODES_PER_CELL,
  );

export interface InnerSurface extends Surface {
  /** The mesh's node at each point. */
  nodes: Int32Array;
}

/** Each quadratic face as four triangles. */
export function innerSurfaceOf({ points, inner }: WallMesh): InnerSurface {
  const triangles = new Int32Array(2 * inner.length).map(
    (_, i) => inner[6 * Math.floor(i / 12) + FACE_QUARTERS[i % 12]],
  );
  const { surface } = compactSurface({ points, triangles });
  const nodes = new Int32Array(surface.points.length / 3);
  surface.triangles.forEach((point, corner) => (nodes[point] = triangles[corner]));
  return { ...surface, nodes };
}

export const atNodes = (nodes: Int32Array, values: ArrayLike<number>, components = 1): Float32Array =>
  new Float32Array(components * nodes.length).map(
    (_, i) => values[components * nodes[Math.floor(i / components)] + (i % components)],
  );

/** At each node of the inner surface, the greatest of the values at the nodes grown from it. */
export function greatestThrough({ footOf }: WallMesh, values: Float32Array): Float32Array {
  const greatest = values.slice();
  footOf.forEach((foot, node) => (greatest[foot] = Math.max(greatest[foot], values[node])));
  return greatest;
}

/** `displacement` is in metres. */
export const displaced = ({ points, triangles }: Surface, displacement: ArrayLike<number>): Surface => ({
  points: points.map((x, i) => x + displacement[i] / METRES_PER_MM),
  triangles,
});

/** The length of each vector of a displacement (mm). */
export const distancesMoved = (displacement: Float32Array): Float32Array =>
  new Float32Array(displacement.length / 3).map(
    (_, node) => Math.hypot(...pointAt(displacement, node)) / METRES_PER_MM,
  );
