import type { Assignment } from '../../app/model/openings.ts';
import type { FlowSolution } from '../../app/model/solution.ts';
import type { RepairState } from '../../app/model/summary-stenosis.ts';
import { inUnit } from '../../app/model/units.ts';
import { distance, type Vec3 } from '../../app/model/vec3.ts';
import { vertexAreas } from '../geometry/measure.ts';
import type { RepairSite } from '../geometry/repair/site.ts';
import { wayTo } from '../geometry/stations.ts';
import { mean, wallStatistics, weightedMean } from '../indices/statistics.ts';
import type { WallIndices } from '../indices/wall-indices.ts';
import type { FfrResults } from './ffr-results.ts';

export interface SolvedState {
  solution: FlowSolution;
  indices: WallIndices;
  pressures: FfrResults;
}

/** A site, and the two points between which its pressure drop is taken, both before and after. */
export interface GaugedSite extends RepairSite {
  gauges: Vec3[];
}

/** A stenosis keeps the gauges of its own drop; an aneurysm's are the ends of the repair, the upstream one first. */
export function withGauges(site: RepairSite, { stenoses, stations, pressures }: FfrResults): GaugedSite {
  const stenosis = stenoses.find(({ at_mm }) => distance(at_mm, site.at) === 0);
  if (stenosis) return { ...site, gauges: [stenosis.proximal_mm!, stenosis.distal_mm!] };
  const ends = [site.path[0].center, site.path[site.path.length - 1].center];
  return { ...site, gauges: ends.sort((a, b) => pressures[stations.nearest(b)] - pressures[stations.nearest(a)]) };
}

function siteFigures({ solution, indices, pressures: ffr }: SolvedState, sites: GaugedSite[]): RepairState['sites'] {
  const { stations, pressures } = ffr;
  const { wall } = solution.wallShear;
  const [areas, owners] = [vertexAreas(wall), stations.nearestToEach(wall.points)];
  return sites.map(({ path, gauges }) => {
    const [start, end] = [path[0], path[path.length - 1]].map(({ center }) => stations.nearest(center));
    const way = new Set(wayTo(stations.waysFrom([start]), end));
    const weights = areas.map((area, point) => (way.has(owners[point]) ? area : 0));
    const [proximal, distal] = gauges.map((point) => pressures[stations.nearest(point)]);
    return {
      pressureDrop_Pa: proximal - distal,
      meanTawss_Pa: weightedMean(indices.TAWSS, weights),
      maxTawss_Pa: indices.TAWSS.reduce((most, tawss, point) => (weights[point] > 0 ? Math.max(most, tawss) : most), 0),
    };
  });
}

export function flowOfState(
  state: SolvedState,
  { openings, order }: Assignment,
  sites: GaugedSite[],
): Omit<RepairState, 'lumenVolume_mL'> {
  const { solution, indices, pressures } = state;
  const cycleMeans = (ends: number[], of: 'flow' | 'pressure'): Float64Array =>
    Float64Array.from(ends, (end) => mean(solution.openings[end][of].subarray(solution.lastCycleStart)));
  const [inlets, outlets] = ['inlet', 'outlet'].map((role) => order.filter((index) => openings[index].role === role));
  const level = (ends: number[]): number =>
    weightedMean(cycleMeans(ends, 'pressure'), cycleMeans(ends, 'flow').map(Math.abs));
  const [flows, atOutlets] = [cycleMeans(outlets, 'flow'), cycleMeans(outlets, 'pressure')];
  return {
    pressureDrop_Pa: level(inlets) - level(outlets),
    lowestFfr: pressures.ffr.lowest,
    outlets: outlets.map((opening, i) => ({
      name: openings[opening].name,
      meanFlow_mL_s: inUnit(flows[i], 'mL/s'),
      meanPressure_Pa: atOutlets[i],
      ffr: pressures.outletFfr[opening],
    })),
    wall: wallStatistics(solution.wallShear.wall, indices),
    sites: siteFigures(state, sites),
    pullbacks: pressures.ffr.pullbacks,
  };
}
