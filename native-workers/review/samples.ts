import { InputError } from '../../app/model/errors.ts';
import { arrayAt, type Measurements, type Plane } from '../../app/model/review.ts';
import { branchesOf, type ReviewedBranch } from '../../app/model/review-branches.ts';
import { add, distance, norm, normalize, pointAt, scale, subtract, type Vec3 } from '../../app/model/vec3.ts';
import { encodeVtp } from '../formats/vtk-writer.ts';
import { boundingBox, loopPoints } from '../geometry/measure.ts';
import { PointTree } from '../geometry/point-tree.ts';
import { anatomyOf } from './enclosure.ts';
import { interpolate, interpolateVector, Locator } from './locator.ts';
import type { SolvedRun } from './solved-run.ts';

/** For each frame, the pressure at the points of wall.vtp, which are points of the mesh. */
export function pressuresOnWall(run: SolvedRun, wall: Float64Array): Float32Array[] {
  const mesh = new PointTree(run.cells().points);
  const nodes = Array.from({ length: wall.length / 3 }, (_, point) => mesh.nearest(pointAt(wall, point)));
  return run.mapFrames(({ pressure }) => Float32Array.from(nodes, (node) => pressure[node]));
}

/** The points of wall.vtp with the pressure of every frame, and no cells. */
export function wallPressure(run: SolvedRun): Uint8Array {
  const { points } = run.surface('wall.vtp');
  const arrays = pressuresOnWall(run, points).map((values, frame) => [
    arrayAt('Pressure', frame),
    { values, components: 1 },
  ]);
  return encodeVtp({ points, pointData: Object.fromEntries(arrays) });
}

export function probe(run: SolvedRun, points: Vec3[]): Measurements['probes'] {
  const locator = new Locator(run.cells());
  const anatomy = anatomyOf(run);
  const probes = points.map((point) => {
    const stencil = anatomy.contains(point) ? locator.locate(point) : undefined;
    return stencil && { stencil, history: { speed_m_s: [] as number[], pressure_Pa: [] as number[] } };
  });
  run.mapFrames(({ velocity, pressure }) => {
    for (const { stencil, history } of probes.filter((found) => found !== undefined)) {
      history.speed_m_s.push(norm(interpolateVector(stencil, velocity)));
      history.pressure_Pa.push(interpolate(stencil, pressure));
    }
  });
  return probes.map((found) => found?.history ?? null);
}

function branchesFromInlet({ summary }: SolvedRun, id: number): ReviewedBranch[] {
  const all = branchesOf(summary);
  const route = all.filter((branch) => branch.id === id);
  if (route.length === 0) throw new InputError(`This run has no branch ${id}: it has ${all.length}, from 0.`);
  for (;;) {
    const parent = all.find(({ name }) => name === route[0].parent);
    if (!parent || route.includes(parent)) return route;
    route.unshift(parent);
  }
}

/** The pressure on the centerline itself, from an inlet to the far end of a branch. */
export function centerlinePressure(run: SolvedRun, id: number): Measurements['centerlinePressure'] {
  const route = branchesFromInlet(run, id);
  const { points, lines } = run.surface('centerlines.vtp');
  const inlet = run.summary.openings.find(({ name, role }) => role === 'inlet' && route[0].openings.includes(name));
  const path: Vec3[] = [];
  for (const branch of route) {
    // Branches point away from the largest opening, which need not be an inlet.
    const line = loopPoints(points, lines[branch.id]);
    const from = path.at(-1) ?? inlet?.center_mm ?? line[0];
    if (distance(from, line.at(-1)!) < distance(from, line[0])) line.reverse();
    path.push(...line.slice(path.length > 0 ? 1 : 0));
  }
  const locator = new Locator(run.cells());
  let along = 0;
  const stations = path.flatMap((point, place) => {
    along += distance(point, path[Math.max(place - 1, 0)]);
    const stencil = locator.locate(point);
    return stencil ? [{ along, stencil }] : [];
  });
  return {
    branches: route.map(({ name }) => name),
    distance_mm: stations.map((station) => station.along),
    pressure_Pa: run.mapFrames(({ pressure }) => stations.map(({ stencil }) => interpolate(stencil, pressure))),
  };
}

/** Of a mesh without centerlines: along a slab, or else across the line from the first opening to the last. */
function planeWithoutCenterlines(run: SolvedRun, near?: Vec3): Plane {
  const { openings, fsi } = run.summary;
  const middle = scale(add(...boundingBox(run.cells().points)), 0.5);
  if (fsi?.depth_mm) return { at: middle, normal: [0, 0, 1] };
  return { at: near ?? middle, normal: normalize(subtract(openings.at(-1)!.center_mm, openings[0].center_mm)) };
}

/** The plane normal to the centerline where that is nearest to a point, or else halfway along; of one branch, if it is given. */
export function planeAcross(run: SolvedRun, near?: Vec3, branch?: number): Plane {
  if (run.summary.study === 'fsi' && !run.summary.centerlines) return planeWithoutCenterlines(run, near);
  const { points, lines } = run.surface('centerlines.vtp');
  const planes = (branch === undefined ? lines : [lines[branchesFromInlet(run, branch).at(-1)!.id]]).flatMap((line) =>
    loopPoints(points, line).map((at, place, all) => ({
      at,
      normal: normalize(subtract(all[Math.min(place + 2, all.length - 1)], all[Math.max(place - 2, 0)])),
    })),
  );
  if (!near) return planes[planes.length >> 1];
  return planes.reduce((best, plane) => (distance(plane.at, near) < distance(best.at, near) ? plane : best));
}
