import type { VesselTree } from '../../../app/model/anatomy.ts';
import { fieldError } from '../../../app/model/case-reader.ts';
import type { WallCondition, WallRegion } from '../../../app/model/case-walls.ts';
import { InputError } from '../../../app/model/errors.ts';
import type { TetMesh } from '../../../app/model/mesh.ts';
import { METRES_PER_MM } from '../../../app/model/scale.ts';
import { didYouMean } from '../../../app/model/spelling.ts';
import { pointAt } from '../../../app/model/vec3.ts';
import { Boundary } from '../../fem/boundary.ts';
import { PointTree } from '../../geometry/point-tree.ts';
import { inWallRegion, localRadii } from '../../geometry/wall-region.ts';
import type { WallLaw } from './problem.ts';

/** The same at each of `count` points; by default no slip and no leak. */
export const uniformWallLaw = (count: number, slip = Infinity, penetration = Infinity): WallLaw => ({
  slip: new Float64Array(count).fill(slip),
  penetration: new Float64Array(count).fill(penetration),
  outerPressure: new Float64Array(count),
});

/** Equation 37 of Zhang et al.: a tube's wall then moves at `ratio` of its peak speed. */
export const slipFromRatio = (ratio: number, viscosity: number, radius: number): number =>
  (((1 - ratio) / ratio) * 2 * viscosity) / radius;

/** The mesh's points in a region of the anatomical wall. */
function pointsIn(region: WallRegion | undefined, wall: Boundary, mesh: TetMesh, tree: VesselTree): Int32Array {
  if (!region) return wall.nodes;
  if (!('name' in region)) {
    const isInside = inWallRegion(wall.points, region, tree);
    return wall.nodes.filter((_, i) => isInside[i]);
  }
  const names = mesh.patches.flatMap(({ kind, name }) => (kind === 'wall' ? name : []));
  if (names.includes(region.name))
    return new Boundary(mesh, ({ kind, name }) => kind === 'wall' && name === region.name).nodes;
  const advice =
    didYouMean(region.name, names) ?? `The wall's faces are ${names.map((name) => `"${name}"`).join(', ')}.`;
  throw new InputError(`no face of the wall is named "${region.name}". ${advice}`);
}

/** For each of the case's wall conditions, the mesh's points that it covers. */
export function wallRegions(conditions: WallCondition[], mesh: TetMesh, tree: VesselTree): Int32Array[] {
  const wall = new Boundary(mesh, ({ kind }) => kind === 'wall');
  return conditions.map(({ region }, index) => {
    try {
      const points = pointsIn(region, wall, mesh, tree);
      if (points.length > 0) return points;
      throw new InputError('this holds no point of the wall. Check its place and source.frame, or make it larger.');
    } catch (error) {
      throw error instanceof InputError ? fieldError(`walls[${index}].region`, error.message) : error;
    }
  });
}

/** A flow extension slips as the wall beside it does, so that the flow arrives developed, and it never leaks. */
export function wallLawOf(
  conditions: WallCondition[],
  regions: Int32Array[],
  mesh: TetMesh,
  tree: VesselTree,
  viscosity: number,
): WallLaw {
  const law = uniformWallLaw(mesh.points.length / 3);
  const positionsOf = (points: Int32Array): Float64Array =>
    Float64Array.from([...points].flatMap((point) => pointAt(mesh.points, point)));
  conditions.forEach(({ slip, slipRatio, penetration, outerPressure }, index) => {
    const points = regions[index];
    const radii = slipRatio && localRadii(positionsOf(points), tree);
    points.forEach((point, i) => {
      law.slip[point] = radii
        ? slipFromRatio(slipRatio, viscosity, METRES_PER_MM * radii[i])
        : (slip ?? law.slip[point]);
      if (penetration !== undefined) [law.penetration[point], law.outerPressure[point]] = [penetration, outerPressure];
    });
  });
  const isAnatomy = new Boundary(mesh, ({ kind }) => kind === 'wall').flags(law.slip.length);
  for (const patch of mesh.patches.filter(({ kind }) => kind === 'extension')) {
    const { nodes } = new Boundary(mesh, (other) => other === patch);
    const rim = nodes.filter((point) => isAnatomy[point]);
    const onRim = new PointTree(positionsOf(rim));
    for (const point of nodes) law.slip[point] = law.slip[rim[onRim.nearest(pointAt(mesh.points, point))]];
  }
  return law;
}
