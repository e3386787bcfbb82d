import type { WallCondition } from '../../app/model/case-walls.ts';
import type { Check } from '../../app/model/check.ts';
import type { FlowSolution, WallConditionResults } from '../../app/model/solution.ts';
import type { Summary } from '../../app/model/summary.ts';
import { inUnit } from '../../app/model/units.ts';
import type { NamedArrays } from '../formats/vtk-writer.ts';
import { mean, sum } from '../indices/statistics.ts';
import { percent } from '../physics/flow/checks/wording.ts';
import type { Inlet, WallLaw } from '../physics/flow/problem.ts';

/** Under this (mmHg), the inlet's pressure is a level above an outlet's, and not a patient's. */
const LEAST_ARTERIAL_PRESSURE = 30;

/** What each of the case's wall conditions did. `regions` are their points of the mesh. */
export function measureWallConditions(
  conditions: WallCondition[],
  regions: Int32Array[],
  law: WallLaw,
  inlets: Inlet[],
  { wallFlow, openings, lastCycleStart }: FlowSolution,
): WallConditionResults {
  const { points, areas, slipSpeeds, leakFlows } = wallFlow!;
  // A sealed wall's are rounding errors.
  points.forEach((point, place) => law.penetration[point] === Infinity && (leakFlows[place] = 0));
  const placeOf = new Map(Array.from(points, (point, place) => [point, place]));
  const places = regions.map((region) => Array.from(region, (point) => placeOf.get(point)!));
  const [regionOf, leaksAs] = [new Int32Array(points.length), new Int32Array(points.length)];
  places.forEach((own, index) => {
    for (const place of own) {
      regionOf[place] = index + 1;
      if (conditions[index].penetration) leaksAs[place] = index + 1;
    }
  });
  const walls = conditions.map(({ slip, slipRatio, penetration }, index) => {
    const integral = (valueAt: (place: number) => number): number =>
      places[index].reduce((total, place) => total + areas[place] * valueAt(place), 0);
    const area = integral(() => 1);
    return {
      id: index + 1,
      area_mm2: inUnit(area, 'mm2'),
      slip_Pa_s_m: slipRatio ? integral((place) => law.slip[points[place]]) / area : slip,
      penetration_Pa_s_m: penetration,
      meanSlipSpeed_m_s: integral((place) => slipSpeeds[place]) / area,
      leakage_mL_min: inUnit(sum(leakFlows.filter((_, place) => leaksAs[place] === index + 1)), 'mL/min'),
    };
  });
  const inflow = inlets.reduce(
    (total, { opening }) => total + mean(openings[opening].flow.subarray(lastCycleStart)),
    0,
  );
  const flow_mL_min = walls.reduce((total, { leakage_mL_min }) => total + leakage_mL_min, 0);
  const leakage = { flow_mL_min, rate_percent: (100 * flow_mL_min) / inUnit(inflow, 'mL/min') };
  return { walls, leakage: conditions.some(({ penetration }) => penetration) ? leakage : undefined, regionOf };
}

/** A leak goes as the pressure itself, where all else in a rigid vessel follows from its differences. */
export function leakCheck(
  { rate_percent }: NonNullable<Summary['leakage']>,
  inlets: Inlet[],
  { openings, lastCycleStart }: FlowSolution,
): Check {
  const name = 'leakage';
  const pressure = inUnit(mean(openings[inlets[0].opening].pressure.subarray(lastCycleStart)), 'mmHg');
  const found = `${percent(Math.abs(rate_percent) / 100)} of the inflow ${rate_percent < 0 ? 'is drawn in' : 'leaks out'} through the wall`;
  const doubts = [];
  if (pressure < LEAST_ARTERIAL_PRESSURE)
    doubts.push(
      `The inlet has only ${pressure.toFixed(1)} mmHg, and a leak follows the pressure: give bloodPressure, or the outlets' own.`,
    );
  if (rate_percent > 100)
    doubts.push(
      'The outlets feed the leak, as they supply whatever keeps their pressure. Raise the penetration coefficient.',
    );
  return { name, level: doubts.length ? 'warning' : 'ok', message: [`${found}.`, ...doubts].join(' ') };
}

/** For the summary and for wall.vtp; empty if the case has no `walls`. */
export function wallConditionResults({ wallFlow, wallConditions }: FlowSolution): {
  findings: Pick<Summary, 'walls' | 'leakage'>;
  pointData: NamedArrays;
} {
  if (!wallFlow || !wallConditions) return { findings: {}, pointData: {} };
  const { regionOf, ...findings } = wallConditions;
  return {
    findings,
    pointData: {
      WallRegion: { values: regionOf, components: 1 },
      SlipSpeed: { values: wallFlow.slipSpeeds, components: 1 },
      LeakSpeed: { values: wallFlow.leakFlows.map((flow, place) => flow / wallFlow.areas[place]), components: 1 },
    },
  };
}
