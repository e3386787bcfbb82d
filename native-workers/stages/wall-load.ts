import type { WallSettings } from '../../app/model/case-wall.ts';
import type { TetMesh } from '../../app/model/mesh.ts';
import type { FlowSolution } from '../../app/model/solution.ts';
import { inUnit } from '../../app/model/units.ts';
import { pointAt } from '../../app/model/vec3.ts';
import type { WallMesh } from '../../app/model/wall-mesh.ts';
import { waveformPresets, type WaveformPresetName } from '../../app/model/waveform-presets.ts';
import { readWaveform } from '../formats/waveform.ts';
import { vertexAreas } from '../geometry/measure.ts';
import { selectTriangles } from '../geometry/topology.ts';
import { TriangleTree } from '../geometry/triangle-tree.ts';
import { weightedMean } from '../indices/statistics.ts';
import { innerSurfaceOf } from '../indices/wall-solid.ts';
import { signalThrough } from '../physics/circulation/waveform-signal.ts';
import { extremesOf, valueAt, type Harmonics } from '../physics/harmonics.ts';

/** The pressure on a wall, by node of its mesh (Pa). */
export interface WallLoad {
  lowest: Float64Array;
  highest: Float64Array;
  /** 0 if the pressure does not change. */
  period: number;
  pressureAt(time: number, into: Float64Array): void;
  assumptions: string[];
}

/** [time (s), share of the pulse pressure]: a steep rise, a notch as the aortic valve shuts, and a long fall. */
const ARTERIAL_PULSE = {
  period: 0.885,
  points: [
    [0, 0],
    [0.06, 0.55],
    [0.14, 1],
    [0.26, 0.74],
    [0.34, 0.48],
    [0.41, 0.52],
    [0.62, 0.2],
  ],
};

export const describePressure = (pressure: number): string => `${Number(inUnit(pressure, 'mmHg').toPrecision(3))} mmHg`;

function pulseShape({ waveform, period: given }: Partial<NonNullable<WallSettings['dynamics']>> = {}): {
  signal: Harmonics;
  source: string;
} {
  const shaped = (signal: Harmonics, source: string): ReturnType<typeof pulseShape> => ({
    signal: { ...signal, period: given ?? signal.period },
    source,
  });
  if (waveform?.kind === 'file') {
    const { times, values, period } = readWaveform(waveform.path, 'pressure');
    return shaped(signalThrough(times, values, period).signal, 'the case’s waveform, whatever that file’s own values');
  }
  const preset = waveform?.kind === 'preset' ? (waveform.name as WaveformPresetName) : undefined;
  const { points, period } = preset ? waveformPresets[preset] : ARTERIAL_PULSE;
  const [times, values] = [0, 1].map((column) => points.map((point) => point[column]));
  const source = preset
    ? `the ${preset} preset, which is a flow’s`
    : 'a synthetic arterial pulse, which is not this patient’s';
  return shaped(signalThrough(times, values, period).signal, source);
}

/** The same everywhere: one pressure, or a pulse between two. */
export function givenLoad(
  { footOf }: WallMesh,
  pressure: Exclude<WallSettings['pressure'], 'flow'>,
  dynamics: WallSettings['dynamics'],
): WallLoad {
  const [low, high] = typeof pressure === 'number' ? [pressure, pressure] : [pressure.diastolic, pressure.systolic];
  const [lowest, highest] = [low, high].map((value) => new Float64Array(footOf.length).fill(value));
  const { signal, source } = pulseShape(dynamics);
  const { least, greatest } = extremesOf(signal);
  const course = dynamics
    ? `It swings between ${describePressure(low)} and ${describePressure(high)} every ${signal.period.toPrecision(3)} s, in the shape of ${source}.`
    : `It is ${describePressure(high)}, and is applied slowly.`;
  return {
    lowest,
    highest,
    period: dynamics ? signal.period : 0,
    pressureAt: (time, into) =>
      void into.fill(low + ((high - low) * (valueAt(signal, time) - least)) / (greatest - least)),
    assumptions: [`The pressure is the same on all of the wall, with none outside it. ${course}`],
  };
}

/** The periodic Catmull-Rom cubic at a time, as weights on four samples. `times` rise within one period. */
export function periodicWeights(
  times: ArrayLike<number>,
  period: number,
  time: number,
): [sample: number, weight: number][] {
  const count = times.length;
  const wrapped = (i: number): number => (i + 2 * count) % count;
  const timeAt = (i: number): number => times[wrapped(i)] + period * Math.floor(i / count);
  const within = time - period * Math.floor((time - times[0]) / period);
  let i = 0;
  while (i + 1 < count && times[i + 1] <= within) i++;
  const length = timeAt(i + 1) - timeAt(i);
  const s = (within - timeAt(i)) / length;
  const blend = s * s * (3 - 2 * s);
  const leaving = (length * s * (1 - s) ** 2) / (timeAt(i + 1) - timeAt(i - 1));
  const arriving = (length * s * s * (s - 1)) / (timeAt(i + 2) - timeAt(i));
  return [-leaving, 1 - blend - arriving, blend + leaving, arriving].map((weight, n) => [wrapped(i - 1 + n), weight]);
}

/**
 * The solved pressure at the nearest point of the flow's wall. Frames are few, so they give only the difference from
 * the first opening's pressure, which is known at every step.
 */
export function flowLoad(wall: WallMesh, mesh: TetMesh, solution: FlowSolution): WallLoad {
  const { period, lastCycleStart, frames } = solution;
  const inner = innerSurfaceOf(wall);
  const wetted = selectTriangles(
    { points: mesh.points, triangles: mesh.faces },
    (face) => mesh.patches[mesh.facePatches[face]].kind === 'wall',
  );
  const tree = new TriangleTree(wetted);
  const nearest = Array.from(inner.nodes, (_, point) => tree.closestPoint(pointAt(inner.points, point)));
  const [times, levels] = [solution.times, solution.openings[0].pressure].map((all) => all.subarray(lastCycleStart));
  const through = (knots: ArrayLike<number>, time: number): [number, number][] =>
    period ? periodicWeights(knots, period, time) : [[0, 1]];
  const levelAt = (time: number): number =>
    through(times, time).reduce((sum, [step, weight]) => sum + weight * levels[step], 0);
  const differences = frames.map(({ time, pressure }) => {
    const level = levelAt(time);
    return Float64Array.from(nearest, ({ triangle, weights }) =>
      pointAt(wetted.triangles, triangle).reduce((sum, node, corner) => sum + weights[corner] * pressure[node], -level),
    );
  });
  const frameTimes = frames.map(({ time }) => time);
  const pressureAt = (time: number, into: Float64Array): void => {
    into.fill(levelAt(time));
    for (const [frame, weight] of through(frameTimes, time))
      inner.nodes.forEach((node, point) => (into[node] += weight * differences[frame][point]));
  };

  const areas = vertexAreas(inner);
  const meanDifferences = differences.map((values) => weightedMean(values, areas));
  const means = times.map((time, step) =>
    through(frameTimes, time).reduce((sum, [frame, weight]) => sum + weight * meanDifferences[frame], levels[step]),
  );
  const [low, high] = [-1, 1].map((sign) =>
    means.reduce((best, mean, step) => (sign * mean > sign * means[best] ? step : best), 0),
  );
  const [lowest, highest] = [low, high].map((step) => {
    const pressure = new Float64Array(wall.footOf.length);
    pressureAt(times[step], pressure);
    return pressure;
  });
  const span = period
    ? `runs from ${describePressure(means[low])} to ${describePressure(means[high])}`
    : `is ${describePressure(means[0])}`;
  const assumptions = [
    `The wall bears the solved flow’s pressure, whose mean over the wall ${span}, but not its shear. The flow is solved in a rigid lumen, so the wall’s motion does not act back on it.`,
  ];
  return { lowest, highest, period, pressureAt, assumptions };
}
