import type { VesselKind } from '../../../app/model/kidney.ts';
import { addScaled, distance, normalize, scale, subtract, type Vec3 } from '../../../app/model/vec3.ts';
import { indexOfLeast, type Ball } from '../medial-graph.ts';
import { PointTree } from '../point-tree.ts';
import { centroid, equalParts } from './point-sets.ts';
import type { TissueShape } from './tissue-shape.ts';

/** The tips of one tree: those that stay where they are, and how many more are to be placed. */
export interface TipDemand {
  kept: Vec3[];
  count: number;
}

const ROUNDS = 20;
/** A tip moves to the centroid of its share among all tips, by this weight, and among those of its own tree. */
const JOINT_WEIGHT = 0.7;
/** How hard a tip is drawn toward a neighbour with a larger share of the tissue. */
const EVENING = 0.5;

/** The points that are nearest to each site. */
function cellsOf(points: Vec3[], sites: Vec3[]): Vec3[][] {
  const tree = new PointTree(sites.flat());
  const cells = sites.map((site) => [site]);
  for (const point of points) cells[tree.nearest(point)].push(point);
  return cells;
}

/** The centroid of each site's cell, shifted toward larger cells beside it, from which the site then takes tissue. */
function evenCenters(points: Vec3[], sites: Vec3[], cellWidth: number): Vec3[] {
  const cells = cellsOf(points, sites);
  return sites.map((site, own) =>
    sites.reduce((center, other, i) => {
      const excess = ((cells[i].length - cells[own].length) * sites.length) / points.length;
      const nearness = Math.exp(-((distance(site, other) / cellWidth) ** 2));
      return addScaled(center, normalize(subtract(other, site)), EVENING * cellWidth * excess * nearness);
    }, centroid(cells[own])),
  );
}

/**
 * Spreads each tree's new tips evenly through the tissue, with the vein's between the artery's: Lloyd's iteration from parts
 * of equal volume. Tips lie at least `depth` deep, and outside the balls `barred`. Undefined if no such place exists.
 */
export function placeTips(
  tissue: TissueShape,
  demands: Record<VesselKind, TipDemand>,
  depth: number,
  barred: Ball[],
): Record<VesselKind, Vec3[]> | undefined {
  const points = tissue.samples.map(({ center }) => center);
  const isFree = (point: Vec3): boolean => barred.every(({ center, radius }) => distance(center, point) > radius);
  const allowed = tissue.samples
    .filter(({ center, radius }) => radius >= depth && isFree(center))
    .map(({ center }) => center);
  if (allowed.length === 0) return undefined;
  const allowedTree = new PointTree(allowed.flat());
  const permitted = (point: Vec3): Vec3 =>
    tissue.depth(point) >= depth && isFree(point) ? point : allowed[allowedTree.nearest(point)];

  const start = ({ kept, count }: TipDemand, pick: (part: Vec3[]) => Vec3): Vec3[] => {
    const tips = equalParts(points, kept.length + count).map(pick);
    for (const tip of kept)
      tips.splice(
        indexOfLeast(tips, (other) => distance(other, tip)),
        1,
      );
    return [...kept, ...tips];
  };
  let artery = start(demands.artery, centroid);
  const fromArtery = (point: Vec3): number => Math.min(...artery.map((tip) => distance(tip, point)));
  let vein = start(demands.vein, (part) => part[indexOfLeast(part, (point) => -fromArtery(permitted(point)))]);

  for (let round = 0; round < ROUNDS; round++) {
    const joint = cellsOf(points, [...artery, ...vein]).map(centroid);
    const moved = (tips: Vec3[], { kept }: TipDemand, first: number): Vec3[] =>
      evenCenters(points, tips, Math.cbrt(tissue.volume / tips.length)).map(
        (own, i) => kept[i] ?? permitted(addScaled(scale(own, 1 - JOINT_WEIGHT), joint[first + i], JOINT_WEIGHT)),
      );
    [artery, vein] = [moved(artery, demands.artery, 0), moved(vein, demands.vein, artery.length)];
  }
  return { artery: artery.slice(demands.artery.kept.length), vein: vein.slice(demands.vein.kept.length) };
}
