import type { StressSummary } from '../../app/model/summary-wall.ts';
import type { Vec3 } from '../../app/model/vec3.ts';
import type { WallMesh } from '../../app/model/wall-mesh.ts';
import type { LoopPoint, StressSamples } from '../../app/model/wall-solution.ts';
import { PointTree } from '../geometry/point-tree.ts';
import { weightedMean, weightedQuantiles } from './statistics.ts';
import { cellOfSample, nodesOfCell, samplePoint, volumeOf } from './wall-solid.ts';

/** The greatest value of all is one point's, and grows as the mesh is refined at a corner. */
const PEAK_SHARE = 0.99;

/** Of `hot` samples, the one with the most stress times volume within the wall's thickness of it. */
function focusOf(mesh: WallMesh, hot: Int32Array, stress: Float32Array, volumes: Float64Array): Vec3 {
  const places = Array.from(hot, (sample) => samplePoint(mesh, sample));
  const tree = new PointTree(places.flat());
  const weights = places.map((place, i) =>
    tree
      .within(place, mesh.thickness[nodesOfCell(mesh, cellOfSample(hot[i]))[0]])
      .reduce((sum, near) => sum + stress[hot[near]] * volumes[hot[near]], 0),
  );
  return places[weights.reduce((best, weight, i) => (weight > weights[best] ? i : best), 0)];
}

/** Over some samples, whose `volumes` are in mm³. Those near an end count only if there are no others. */
export function summarizeStress(
  mesh: WallMesh,
  { vonMises, principal }: StressSamples,
  volumes: Float64Array,
  part: Int32Array,
): StressSummary {
  const clear = part.filter((sample) => !mesh.nearEnd[cellOfSample(sample)]);
  const counted = clear.length > 0 ? clear : part;
  const pick = (values: ArrayLike<number>): Float64Array => Float64Array.from(counted, (sample) => values[sample]);
  const weights = pick(volumes);
  const peak = weightedQuantiles(pick(vonMises), weights)(PEAK_SHARE);
  // An unloaded wall is at its peak everywhere.
  const hot = peak > 0 ? counted.filter((sample) => vonMises[sample] >= peak) : counted.subarray(0, 1);
  return {
    volume_mm3: volumeOf(part, volumes),
    peakVonMises_Pa: peak,
    meanVonMises_Pa: weightedMean(pick(vonMises), weights),
    peakPrincipal_Pa: weightedQuantiles(pick(principal), weights)(PEAK_SHARE),
    peakAt_mm: focusOf(mesh, hot, vonMises, volumes),
  };
}

export const rangeOf = (values: number[]): number =>
  values.reduce((a, b) => Math.max(a, b)) - values.reduce((a, b) => Math.min(a, b));

/** |∮ p du| over the area of the box around a closed loop. */
export function hysteresisOf(loop: Pick<LoopPoint, 'pressure' | 'displacement'>[]): number {
  const work = loop.reduce((sum, { pressure, displacement }, i) => {
    const before = loop.at(i - 1)!;
    return sum + ((pressure + before.pressure) / 2) * (displacement - before.displacement);
  }, 0);
  const box = rangeOf(loop.map(({ pressure }) => pressure)) * rangeOf(loop.map(({ displacement }) => displacement));
  return box && Math.abs(work) / box;
}
