import type { WallSettings } from '../../app/model/case-wall.ts';
import { InputError } from '../../app/model/errors.ts';
import { METRES_PER_MM } from '../../app/model/scale.ts';
import type { StressSummary, WallMechanicsSummary } from '../../app/model/summary-wall.ts';
import { WALL_TISSUES, type WallMesh } from '../../app/model/wall-mesh.ts';
import type { WallSolution } from '../../app/model/wall-solution.ts';
import { vertexAreas } from '../geometry/measure.ts';
import { weightedMean } from '../indices/statistics.ts';
import {
  atNodes,
  centroidOf,
  distancesMoved,
  innerSurfaceOf,
  samplesOfSac,
  samplesWhere,
  volumeOf,
} from '../indices/wall-solid.ts';
import { hysteresisOf, rangeOf, summarizeStress } from '../indices/wall-stress.ts';
import { frameName } from './result-folder.ts';

/** wall-loop.csv has every step. */
const MOST_LOOP_POINTS = 400;

export type WallMeasures = Omit<WallMechanicsSummary, 'sections'>;

export interface MeasuredWall {
  mesh: WallMesh;
  /** Of each sample (mm³). */
  volumes: Float64Array;
  /** Of each plaque (mm). */
  capThicknesses: number[];
  sacCount: number;
}

const greatest = (values: Float32Array): number => values.reduce((a, b) => Math.max(a, b), 0);

function summarizeThickness(mesh: WallMesh): WallMeasures['thickness_mm'] {
  const inner = innerSurfaceOf(mesh);
  const values = atNodes(inner.nodes, mesh.thickness);
  const mean = weightedMean(Float64Array.from(values), vertexAreas(inner));
  return { min: values.reduce((a, b) => Math.min(a, b)), mean, max: greatest(values) };
}

export const plottedLoop = ({ loop }: WallSolution): WallSolution['loop'] =>
  loop.filter((_, step) => step % Math.ceil(loop.length / MOST_LOOP_POINTS) === 0);

function summarizeLoop(solution: WallSolution): WallMeasures['loop'] {
  const [{ loop, period }, kept] = [solution, plottedLoop(solution)];
  return {
    time_s: period ? kept.map(({ time }) => time) : undefined,
    pressure_Pa: kept.map(({ pressure }) => pressure),
    displacement_mm: kept.map(({ displacement }) => displacement / METRES_PER_MM),
    hysteresis: period && hysteresisOf(loop),
  };
}

function summarizeResponse(
  { mesh, volumes, sacCount }: MeasuredWall,
  kind: WallSettings['load'],
  solution: WallSolution,
): Partial<WallMeasures> {
  const { frames, peakFrame, loop, period, prestress, samples } = solution;
  const { unknowns, subdomains, newtonIterations, eliminations } = solution.statistics;
  const moves = frames
    .map(({ displacement }) => distancesMoved(displacement))
    .reduce((most, other) => most.map((move, node) => Math.max(move, other[node])));
  const peak = period
    ? loop.reduce((best, point) => (Math.abs(point.pressure) > Math.abs(best.pressure) ? point : best))
    : frames[peakFrame];
  return {
    load: { kind, isDynamic: period > 0, prestress_Pa: prestress, peakPressure_Pa: peak.pressure },
    stress: summarizeStress(
      mesh,
      samples,
      volumes,
      samplesWhere(mesh, () => true),
    ),
    aneurysms: Array.from({ length: sacCount }, (_, entry) => ({
      ...summarizeStress(mesh, samples, volumes, samplesOfSac(mesh, entry + 1)),
      volumeChange_mm3: rangeOf(loop.map(({ sacVolumeChanges }) => sacVolumeChanges[entry])) / METRES_PER_MM ** 3,
      maxDisplacement_mm: greatest(moves.filter((_, node) => mesh.sacOf[node] === entry + 1)),
    })),
    maxDisplacement_mm: greatest(moves),
    loop: summarizeLoop(solution),
    frames: frames.map(({ time, pressure }, frame) => ({
      file: frameName(frame, 'wall'),
      time_s: period ? time : undefined,
      pressure_Pa: pressure,
    })),
    peakFrame,
    solver: { unknowns, subdomains, newtonIterations, eliminations },
  };
}

function requireSacs({ mesh, sacCount }: MeasuredWall): void {
  for (let entry = 0; entry < sacCount; entry++) {
    if (samplesOfSac(mesh, entry + 1).length > 0) continue;
    const cause = 'no cell of the wall is its own, as it is too small or is marked twice';
    throw new InputError(`aneurysms[${entry}]: ${cause}. Remove it, or choose a finer mesh.`);
  }
}

/** Without a solution, only the wall's shape. */
export function summarizeWall(
  wall: MeasuredWall,
  { materials, shape, load }: WallSettings,
  solution?: WallSolution,
): WallMeasures {
  requireSacs(wall);
  const { mesh, volumes, capThicknesses } = wall;
  const stressIn = (part: Int32Array): StressSummary | undefined =>
    solution && part.length > 0 ? summarizeStress(mesh, solution.samples, volumes, part) : undefined;
  return {
    mesh: { nodes: mesh.points.length / 3, cells: mesh.tissues.length },
    thickness_mm: summarizeThickness(mesh),
    tissues: WALL_TISSUES.flatMap((name, tissue) => {
      const part = samplesWhere(mesh, (cell) => mesh.tissues[cell] === tissue);
      if (part.length === 0) return [];
      return { name, material: materials[name]!.law, volume_mm3: volumeOf(part, volumes), ...stressIn(part) };
    }),
    plaques: shape.plaques.map(({ tissue }, entry) => {
      const part = samplesWhere(mesh, (cell) => mesh.plaqueOf[cell] === entry + 1);
      return {
        tissue,
        volume_mm3: volumeOf(part, volumes),
        center_mm: centroidOf(mesh, part, volumes),
        capThickness_mm: capThicknesses[entry],
        cap: stressIn(samplesWhere(mesh, (cell) => mesh.capOf[cell] === entry + 1)),
      };
    }),
    ...(solution && summarizeResponse(wall, load, solution)),
  };
}
