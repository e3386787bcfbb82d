import type { Opening } from '../../../app/model/anatomy.ts';
import { addScaled, normalize, subtract, type Vec3 } from '../../../app/model/vec3.ts';
import type { Ball } from '../medial-graph.ts';

/** A piece of a tree that is being laid out. It starts where the one before it ends. */
export interface Stretch {
  /** The first two are held in place. The others bend: across the capsule, or well inside it. */
  course: 'scanned' | 'straight' | 'entering' | 'inside';
  path: Ball[];
  next: Stretch[];
  /** Of a scanned stretch: its half-width over its inscribed radius, which is above 1 where it is flattened. */
  girth?: number;
  /** Where the scanned wall ends. */
  mouth?: Opening;
  /** Where a grown tip should lie. */
  target?: Vec3;
  /** The least distance between the ends of a stretch that bends. */
  shortest?: number;
}

export const isHeld = ({ course }: Stretch): boolean => course === 'scanned' || course === 'straight';

/** A node and all after it, each before those that it leads to. */
export const withAllAfter = <Node extends { next: Node[] }>(node: Node): Node[] => [
  node,
  ...node.next.flatMap(withAllAfter),
];

export const leavesOf = <Node extends { next: Node[] }>(root: Node): Node[] =>
  withAllAfter(root).filter(({ next }) => next.length === 0);

/** A stretch and those after it, up to the next fork or the end. */
export const untilFork = (first: Stretch): Stretch[] => [
  first,
  ...(first.next.length === 1 ? untilFork(first.next[0]) : []),
];

export const lastOf = (path: Ball[]): Ball => path[path.length - 1];

/** The direction in which a path ends. */
export const headingOf = (path: Ball[]): Vec3 => normalize(subtract(lastOf(path).center, path[path.length - 2].center));

export const tubeThrough = (points: Vec3[], radius: number): Ball[] => points.map((center) => ({ center, radius }));

export const straightStretch = (from: Vec3, direction: Vec3, length: number, radius: number): Stretch => ({
  course: 'straight',
  path: tubeThrough([from, addScaled(from, direction, length)], radius),
  next: [],
});

/** The tissue wanted between two vessels, by the smaller one's radius (mm). */
export const gapBeside = (radius: number): number => 1.35 * radius;

/** The tissue wanted between a vessel and the capsule (mm). */
export const coverOver = (radius: number): number => 1.2 + 0.5 * radius;

/** How far from the capsule the axis of a vessel should run (mm). */
export const depthFor = (radius: number): number => radius + coverOver(radius);

/** A tip keeps others as far off as a vessel this many times as wide would, so that blood can spread from it. */
export const TIP_ROOM = 1.8;
