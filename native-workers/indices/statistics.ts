import type { Surface } from '../../app/model/anatomy.ts';
import { WALL_INDICES, wallIndexNames, type Statistics, type WallStatistics } from '../../app/model/indices.ts';
import { vertexAreas } from '../geometry/measure.ts';
import type { WallIndices } from './wall-indices.ts';

export const sum = (values: Float64Array | number[]): number =>
  (values as number[]).reduce((total, value) => total + value, 0);

export const mean = (values: Float64Array): number => sum(values) / values.length;

export const weightedMean = (values: Float64Array, weights: Float64Array): number =>
  sum(values.map((value, point) => value * weights[point])) / sum(weights);

/** For a share from 0 to 1, the least value at or below which that share of the weight lies. */
export function weightedQuantiles(values: Float64Array, weights: Float64Array): (share: number) => number {
  const rising = Int32Array.from(values.keys()).sort((a, b) => values[a] - values[b]);
  let total = 0;
  const cumulative = Float64Array.from(rising, (point) => (total += weights[point]));
  return (share) => values[rising[cumulative.findIndex((weight) => weight >= share * total)]];
}

function weightedStatistics(values: Float64Array, weights: Float64Array): Statistics {
  const quantile = weightedQuantiles(values, weights);
  return {
    mean: weightedMean(values, weights),
    min: quantile(0),
    percentile5: quantile(0.05),
    median: quantile(0.5),
    percentile95: quantile(0.95),
    max: quantile(1),
  };
}

export function wallStatistics(wall: Surface, indices: WallIndices): WallStatistics {
  const areas = vertexAreas(wall);
  const byIndex = wallIndexNames.map((name) => [
    WALL_INDICES[name].summaryKey,
    weightedStatistics(indices[name], areas),
  ]);
  return { area_mm2: sum(areas), ...Object.fromEntries(byIndex) };
}
