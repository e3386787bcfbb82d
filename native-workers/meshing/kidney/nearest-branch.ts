import type { Centerlines } from '../../../app/model/anatomy.ts';
import { distance, pointAt, type Vec3 } from '../../../app/model/vec3.ts';
import { PointTree } from '../../geometry/point-tree.ts';

/** A point of a centerline: its branch, and its index along that. */
export interface Station {
  branch: number;
  along: number;
}

/** Finds the station whose inscribed sphere is nearest to a point, so that a twig does not claim its parent's wall. */
export function stationFinder({ branches }: Centerlines): (point: Vec3) => Station {
  const stations = branches.flatMap(({ radii }, branch) =>
    Array.from(radii, (radius, along) => ({ branch, along, radius })),
  );
  const centers = branches.flatMap(({ points }) => [...points]);
  const tree = new PointTree(centers);
  return (point) => {
    const gap = (index: number): number => distance(point, pointAt(centers, index)) - stations[index].radius;
    const nearest = tree.nearest(point);
    const rivals = tree.within(point, 1.5 * distance(point, pointAt(centers, nearest)));
    return stations[rivals.reduce((best, rival) => (gap(rival) < gap(best) ? rival : best), nearest)];
  };
}

/** The branch that ends at one of the lumen's openings. */
export function branchTo({ branches, nodes }: Centerlines, opening: number): number | undefined {
  const branch = branches.findIndex(({ to }) => nodes[to].opening === opening);
  return branch < 0 ? undefined : branch;
}
