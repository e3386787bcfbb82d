import type { VesselTree } from '../../app/model/anatomy.ts';
import type { Case } from '../../app/model/case.ts';
import type { Check } from '../../app/model/check.ts';
import type { TetMesh } from '../../app/model/mesh.ts';
import type { Assignment } from '../../app/model/openings.ts';
import type { FlowSolution } from '../../app/model/solution.ts';
import type { FfrSummary, Pullback, StenosisSummary } from '../../app/model/summary-stenosis.ts';
import { inUnit } from '../../app/model/units.ts';
import { distance } from '../../app/model/vec3.ts';
import { Stations, wayTo, type Ways } from '../geometry/stations.ts';
import { findStenoses, type Stenosis } from '../geometry/stenosis/stenoses.ts';
import { meanPressures } from '../indices/mean-pressures.ts';
import { isFlowGuessed } from '../physics/circulation/inflows.ts';
import { ffrChecks, pressureAssumptions } from './ffr-checks.ts';
import { stenosisName, summarizeStenoses } from './stenosis-results.ts';

/** The mean of 120/80 mmHg. */
const USUAL_PRESSURE = 93 / inUnit(1, 'mmHg');
/** In mmHg: mean pressures that outlets set only if they are meant as a patient's. */
const [LEAST_AT_OUTLET, LEAST_AT_INLET, MOST_AT_OUTLET] = [20, 40, 200];
/** In reference diameters: how far before a stenosis its drop is taken, and how far after, where the jet has spread. */
const [PROXIMAL_GAP, DISTAL_GAP] = [1, 5];
/** A round section that is n cells wide cuts about this many times n² tetrahedra. */
const CUT_CELLS = 6;

export interface SolvedLumen {
  theCase: Case;
  mesh: TetMesh;
  solution: FlowSolution;
  tree: VesselTree;
  assignment: Assignment;
  /** Those of `tree`, if they have been found already. */
  stenoses?: Stenosis[];
}

type PressureData = Record<'Pressure' | 'FFR', { values: Float64Array; components: 1 }>;

export interface FfrResults {
  ffr: FfrSummary;
  stenoses: StenosisSummary[];
  checks: Check[];
  assumptions: string[];
  stations: Stations;
  /** The cycle's mean over the section at each station (Pa). */
  pressures: Float64Array;
  ffrOf(pressure: number): number;
  /** By opening. */
  outletFfr: number[];
  wallData: PressureData;
  centerlineData: PressureData;
}

function aorticPressureOf(
  { bloodPressure, indices }: Case,
  atInlet: number,
  atOutlet: number,
): Pick<FfrSummary, 'aorticPressure_Pa' | 'aorticPressureSource'> {
  const [inlet, outlet] = [inUnit(atInlet, 'mmHg'), inUnit(atOutlet, 'mmHg')];
  if (bloodPressure || (inlet >= LEAST_AT_INLET && outlet >= LEAST_AT_OUTLET && outlet <= MOST_AT_OUTLET))
    return { aorticPressure_Pa: atInlet, aorticPressureSource: 'solved' };
  const given = indices.aorticPressure;
  return { aorticPressure_Pa: given ?? USUAL_PRESSURE, aorticPressureSource: given ? 'given' : 'assumed' };
}

/** The stations between which a stenosis's drop is taken. Blood crosses it from the end with the higher pressure. */
function gaugesOf({ flanks, referenceRadii, throat }: Stenosis, stations: Stations, pressures: Float64Array): number[] {
  const isForward = pressures[flanks[0][0]] >= pressures[flanks[1][0]];
  return (isForward ? flanks : flanks.toReversed()).map((flank, side) => {
    let left = [PROXIMAL_GAP, DISTAL_GAP][side] * 2 * referenceRadii[throat];
    let place = 0;
    for (; place + 1 < flank.length && left > 0; place++)
      left -= distance(stations.position(flank[place]), stations.position(flank[place + 1]));
    return flank[place];
  });
}

function pullbackTo(
  end: number,
  ways: Ways,
  stations: Stations,
  ffr: Float64Array,
  stenoses: Stenosis[],
): Omit<Pullback, 'outlet'> {
  const { distances } = ways;
  const whole = wayTo(ways, end);
  const way = whole.filter((station, i) => i === 0 || distances[station] > distances[whole[i - 1]] + 1e-6);
  const along = (values: Float64Array, factor = 1): number[] =>
    way.map((station) => Number((factor * values[station]).toPrecision(6)));
  const passed = stenoses.flatMap((stenosis, index) => {
    if (!whole.includes(stenosis.stations[stenosis.throat])) return [];
    const places = stenosis.stations.filter((station) => whole.includes(station)).map((station) => distances[station]);
    return [{ name: stenosisName(index), from_mm: Math.min(...places), to_mm: Math.max(...places) }];
  });
  return {
    distance_mm: along(distances),
    ffr: along(ffr),
    diameter_mm: along(stations.radii, 2),
    stenoses: passed.sort((a, b) => a.from_mm - b.from_mm),
  };
}

/** Mean pressures and FFR along the centerlines and on the wall, and what they say of each stenosis. */
export function ffrResults({
  theCase,
  mesh,
  solution,
  tree,
  assignment,
  stenoses = findStenoses(tree),
}: SolvedLumen): FfrResults {
  const stations = new Stations(tree);
  const { atStations: pressures, onWall, sectionCells } = meanPressures(mesh, solution, stations);
  const { openings, order } = assignment;
  const [inlets, outlets] = ['inlet', 'outlet'].map((role) => order.filter((index) => openings[index].role === role));
  const ends = openings.map((_, opening) => stations.atOpening(opening));
  const highest = Math.max(...inlets.map((opening) => pressures[ends[opening]]));
  const lowest = Math.min(...outlets.map((opening) => pressures[ends[opening]]));
  const aortic = aorticPressureOf(theCase, highest, lowest);
  const ffrOf = (pressure: number): number => Math.max(0, 1 - (highest - pressure) / aortic.aorticPressure_Pa);
  const dataOf = (values: Float64Array): PressureData => ({
    Pressure: { values, components: 1 },
    FFR: { values: values.map(ffrOf), components: 1 },
  });
  const centerlineData = dataOf(pressures);
  const ways = stations.waysFrom(inlets.map((opening) => ends[opening]));
  const flowFactor = theCase.hyperaemia?.flowFactor ?? 1;
  const ffr: FfrSummary = {
    state: theCase.hyperaemia ? 'hyperaemia' : 'rest',
    flowFactor,
    ...aortic,
    lowest: ffrOf(lowest),
    pullbacks: outlets.map((opening) => ({
      outlet: openings[opening].name,
      ...pullbackTo(ends[opening], ways, stations, centerlineData.FFR.values, stenoses),
    })),
  };
  const measured = summarizeStenoses(stenoses, tree).map((summary, index) => {
    const [proximal, distal] = gaugesOf(stenoses[index], stations, pressures);
    return {
      ...summary,
      pressureDrop_Pa: pressures[proximal] - pressures[distal],
      proximal_mm: stations.position(proximal),
      distal_mm: stations.position(distal),
      ffr: ffrOf(pressures[distal]),
    };
  });
  const checks = ffrChecks({
    ffr,
    stenoses: measured,
    throatCells: stenoses.map((found) => Math.sqrt(sectionCells[found.stations[found.throat]] / CUT_CELLS)),
    drop: highest - lowest,
    isInflowGuessed: openings.some((opening) => opening.role === 'inlet' && isFlowGuessed(opening.inlet)),
  });
  return {
    ffr,
    stenoses: measured,
    checks,
    assumptions: pressureAssumptions(ffr),
    stations,
    pressures,
    ffrOf,
    outletFfr: ends.map((end) => ffrOf(pressures[end])),
    wallData: dataOf(onWall),
    centerlineData,
  };
}
