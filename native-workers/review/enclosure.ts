import type { Surface } from '../../app/model/anatomy.ts';
import { subtract, type Vec3 } from '../../app/model/vec3.ts';
import { openingOfRim } from '../geometry/measure.ts';
import { boundaryLoops, extendSurface, nextHalfEdge, twinHalfEdges } from '../geometry/topology.ts';
import { TriangleTree } from '../geometry/triangle-tree.ts';
import type { SolvedRun } from './solved-run.ts';

/** The anatomy, as against the flow extensions that the mesh also has: its wall, with a lid on each opening. */
export class Enclosure {
  private readonly closed: TriangleTree;
  private readonly lids: TriangleTree;

  constructor(wall: Surface) {
    const twins = twinHalfEdges(wall);
    const rims = boundaryLoops(wall, twins);
    const centers = rims.flatMap((rim) => openingOfRim(wall.points, rim).center);
    const hubOf = new Map(rims.flatMap((rim, lid) => [...rim].map((point) => [point, wall.points.length / 3 + lid])));
    const fans: number[] = [];
    twins.forEach((twin, edge) => {
      const [from, to] = [wall.triangles[edge], wall.triangles[nextHalfEdge(edge)]];
      if (twin < 0 && hubOf.has(from)) fans.push(to, from, hubOf.get(from)!);
    });
    const closed = extendSurface(wall, centers, fans);
    this.closed = new TriangleTree(closed);
    this.lids = new TriangleTree({ points: closed.points, triangles: Int32Array.from(fans) });
  }

  contains(point: Vec3): boolean {
    return this.closed.contains(point);
  }

  /** The share of a straight step at which it passes through an opening, if it does. */
  exit(from: Vec3, to: Vec3): number | undefined {
    return this.lids.castRay(from, subtract(to, from), 1)?.distance;
  }
}

/** Monolithic coupling has no flow extensions, and its wall, if it is plane or mirrored, encloses nothing. */
export const anatomyOf = (run: SolvedRun): Pick<Enclosure, 'contains' | 'exit'> =>
  run.summary.fsi?.coupling === 'monolithic'
    ? { contains: () => true, exit: () => undefined }
    : new Enclosure(run.surface('wall.vtp'));
