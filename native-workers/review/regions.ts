import type { Surface } from '../../app/model/anatomy.ts';
import { InputError } from '../../app/model/errors.ts';
import { wallIndexNames } from '../../app/model/indices.ts';
import {
  OPTIONAL_WALL_ARRAYS,
  type Ball,
  type Region,
  type RegionStatistics,
  type WallField,
} from '../../app/model/review.ts';
import { branchesOf } from '../../app/model/review-branches.ts';
import { distance, norm, pointAt } from '../../app/model/vec3.ts';
import type { PolyData } from '../formats/vtp.ts';
import { vertexAreas } from '../geometry/measure.ts';
import { PointTree } from '../geometry/point-tree.ts';
import { selectTriangles } from '../geometry/topology.ts';
import { TriangleTree } from '../geometry/triangle-tree.ts';
import { areasOn } from '../indices/sac-flow.ts';
import { sum, weightedMean, weightedQuantiles } from '../indices/statistics.ts';
import { pressuresOnWall } from './samples.ts';
import type { SolvedRun } from './solved-run.ts';

/** A region's name, and the area that it has at each point of the wall. */
type Part = [name: string, areas: Float64Array];

/** The mesh's wall strays from the lumen's by less than this share of an edge. */
const ON_SAC = 0.2;

function statisticsOver(values: Float64Array, areas: Float64Array): RegionStatistics {
  const [inside, weights] = [values, areas].map((array) => array.filter((_, point) => areas[point] > 0));
  const [percentile5, median, percentile95, max] = [0.05, 0.5, 0.95, 1].map(weightedQuantiles(inside, weights));
  return { mean: weightedMean(inside, weights), percentile5, median, percentile95, max };
}

function fieldsOn(run: SolvedRun, wall: PolyData, withPressure?: boolean): [WallField, Float64Array][] {
  const { pointData, points } = wall;
  if (!pointData.TAWSS)
    throw new InputError('This run solved no flow, so it has no wall shear. Its stress by region is in its summary.');
  const perPoint = (value: (point: number) => number): Float64Array =>
    Float64Array.from({ length: points.length / 3 }, (_, point) => value(point));
  const fields = wallIndexNames.map((name): [WallField, Float64Array] => [name, pointData[name].values]);
  fields.push(['PeakShear', perPoint((point) => norm(pointAt(pointData.PeakWallShear.values, point)))]);
  for (const [field, array] of Object.entries(OPTIONAL_WALL_ARRAYS))
    if (pointData[array]) fields.push([field as WallField, pointData[array].values]);
  if (!withPressure) return fields;
  const frames = pressuresOnWall(run, points);
  const mean = perPoint((point) => frames.reduce((total, frame) => total + frame[point], 0) / frames.length);
  return [...fields, ['Pressure', mean]];
}

/** The wall of each aneurysm's sac (part 1) or parent artery (part 2). It is empty where there is none. */
function aneurysmWalls(run: SolvedRun, part: 1 | 2): Surface[] {
  const { aneurysms = [] } = run.summary;
  if (aneurysms.length === 0) return [];
  const all = run.surface('aneurysms.vtp');
  const { Aneurysm, Part } = all.pointData;
  return aneurysms.map((_, entry) =>
    selectTriangles(all, (triangle) => {
      const corner = all.triangles[3 * triangle];
      return Aneurysm.values[corner] === entry + 1 && Part.values[corner] === part;
    }),
  );
}

/** Weighted as for the summary's aneurysm indices, so that the means agree with them. */
function aneurysmParts(wall: Surface, title: string, pieces: Surface[]): Part[] {
  if (pieces.length === 0) return [];
  const tree = new TriangleTree(wall);
  return pieces.flatMap((piece, entry): Part[] =>
    piece.triangles.length > 0 ? [[`${title} ${entry + 1}`, areasOn(tree, piece)]] : [],
  );
}

/** A point of the wall belongs to the branch whose inscribed balls come nearest, unless it is on a sac. */
function branchParts(run: SolvedRun, wall: PolyData, areas: Float64Array, sacs: Surface[]): Part[] {
  const branches = branchesOf(run.summary);
  if (branches.length === 0) return [];
  const sacTrees = sacs.map((sac) => new TriangleTree(sac));
  const { points, lines, pointData } = run.surface('centerlines.vtp');
  const radii = pointData.Radius.values;
  const branchOf = new Int32Array(radii.length);
  lines.forEach((line, branch) => line.forEach((station) => (branchOf[station] = branch)));
  const tree = new PointTree(points);
  const widest = radii.reduce((a, b) => Math.max(a, b));
  const owners = areas.map((area, point) => {
    const position = pointAt(wall.points, point);
    if (sacTrees.some((sac) => sac.within(position, ON_SAC * Math.sqrt(area)).length > 0)) return -1;
    const gap = (station: number): number => distance(position, pointAt(points, station)) - radii[station];
    const nearest = tree.nearest(position);
    const rivals = tree.within(position, gap(nearest) + widest);
    return branchOf[rivals.reduce((best, station) => (gap(station) < gap(best) ? station : best), nearest)];
  });
  return branches.map(({ id, name }) => [
    `Branch ${name}`,
    areas.map((area, point) => (owners[point] === id ? area : 0)),
  ]);
}

/** Every index by area over a ball if one is given, the whole wall, each sac and parent artery, and each branch. */
export function regions(run: SolvedRun, ball?: Ball, withPressure?: boolean): Region[] {
  const wall = run.surface('wall.vtp');
  const areas = vertexAreas(wall);
  const fields = fieldsOn(run, wall, withPressure);
  const sacs = aneurysmWalls(run, 1);
  const parts: Part[] = [
    ['Whole wall', areas],
    ...aneurysmParts(wall, 'Sac', sacs),
    ...aneurysmParts(wall, 'Parent artery', aneurysmWalls(run, 2)),
    ...branchParts(run, wall, areas, sacs),
  ];
  if (ball) {
    const isInBall = (point: number): boolean => distance(pointAt(wall.points, point), ball.center) <= ball.radius_mm;
    parts.unshift(['Ball', areas.map((area, point) => (isInBall(point) ? area : 0))]);
  }
  return parts.map(([name, weights]) => {
    const area_mm2 = sum(weights);
    const measured = area_mm2 > 0 ? fields.map(([field, values]) => [field, statisticsOver(values, weights)]) : [];
    return { name, area_mm2, fields: Object.fromEntries(measured) };
  });
}
