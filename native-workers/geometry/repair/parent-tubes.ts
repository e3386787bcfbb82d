import type { Aneurysm } from '../../../app/model/aneurysm.ts';
import { addScaled, distance, dot, normalize, subtract, type Vec3 } from '../../../app/model/vec3.ts';
import { closedWall } from '../aneurysm/morphology.ts';
import type { TubeBall } from '../aneurysm/tube.ts';
import { arcLengths } from '../ball-path.ts';
import { ownSection } from '../branch-measures.ts';
import { cheapestRoutes, indexOfLeast, traceRoute, type Ball } from '../medial-graph.ts';
import type { Slicer } from '../section.ts';
import { TriangleTree } from '../triangle-tree.ts';
import { ease, healthyTube, tubeDistance } from './healthy-tube.ts';

/** In radii: how far past an aneurysm its vessels are taken to be healthy, and how much of them is added as it is. */
const MARGIN = 2;
const ADJOINING = 4;
/** A branch that is this many times its own radius, clear of the main vessel, is still within the aneurysm. */
const FLARED = 1.6;
/** Rounds of straightening, and how far into the wall each may press, in radii. */
const STRAIGHTENINGS = 8;
const PRESS = 0.1;
/** The branches of a T are more than 120° apart. */
const LIKE_A_T = 0.5;
/** A healthy vessel's radius by area is at most this many times that of the ball in it. */
const MOST_OVAL = 1.25;

/** The vessels under an aneurysm as they would be without it. */
export interface ParentTubes {
  /** The balls of the centerlines that they stand for. */
  core: number[];
  /** The main vessel, as it is and healthy. */
  present: Ball[];
  main: Ball[];
  /** With its branches, and the vessels that adjoin. */
  all: Ball[][];
  /** A point in each branch that starts in the aneurysm's base, and is led on to the main vessel. */
  ledOn: Vec3[];
  radius: number;
}

/** The balls under a neck, or within a swelling. `border` is where the aneurysm's wall ends. */
function ballsUnder(tube: TubeBall[], aneurysm: Aneurysm, border: Vec3[], wall: TriangleTree): number[] {
  const { neck, dome, deepest } = aneurysm;
  const nearestFirst = (point: Vec3): number[] =>
    [...tube.keys()].sort((a, b) => distance(tube[a].center, point) - distance(tube[b].center, point));
  if (neck) {
    const near = nearestFirst(neck.center);
    const foot = near.find((ball) => !wall.castRay(neck.center, subtract(tube[ball].center, neck.center), 1));
    const extent = border.reduce((most, point) => Math.max(most, distance(point, neck.center)), 0);
    const { costs } = cheapestRoutes(tube, [[foot ?? near[0], 0]], 0);
    return near.filter((ball) => costs[ball] <= extent);
  }
  const swelling = new TriangleTree(closedWall(dome));
  return nearestFirst(deepest.center).filter((ball, rank) => rank === 0 || swelling.contains(tube[ball].center));
}

/**
 * A centerline may stray deep into a wide sac. So the tube moves on, in rounds, through the room that it finds at each new
 * place, and where it has pressed into the wall it is first pushed back.
 */
function straightened(tube: Ball[], wall: TriangleTree): Ball[] {
  for (let round = 0; round < STRAIGHTENINGS; round++) {
    const free = tube.map(({ center, radius }, i): Ball => {
      const { point, distance: clearance } = wall.closestPoint(center);
      const push = i < 2 || i >= tube.length - 2 ? 0 : Math.max(0, radius - clearance);
      return { center: addScaled(center, normalize(subtract(center, point)), push), radius: clearance };
    });
    const radii = tube.map(({ radius }) => radius);
    tube = healthyTube(free, radii, (now, wanted) => Math.max(now - wanted, PRESS * wanted));
  }
  return tube;
}

/** Of the section at a path's first ball. */
function radiusByArea(slicer: Slicer, [first, second]: Ball[]): number {
  const section = ownSection(slicer, first, normalize(subtract(second.center, first.center)));
  return Math.min(section?.radius ?? first.radius, MOST_OVAL * first.radius);
}

/** The steps of a path at which the vessel is no wider than its healthy tube, and so is to stay as it is. */
function unswollen(slicer: Slicer, path: Ball[], healthy: Ball[]): Ball[][] {
  const plain = path.slice(1).map((ball, i) => {
    const section = ownSection(slicer, ball, normalize(subtract(ball.center, path[i].center)));
    const beside = healthy[indexOfLeast(healthy, ({ center }) => distance(center, ball.center))];
    return section && section.radius <= beside.radius ? section : undefined;
  });
  return plain.flatMap((section, i) => (section && plain[i + 1] ? [[section, plain[i + 1]!]] : []));
}

/** The cosine between the directions at a path's ends, or 0 if it turns by more than a right angle. */
function straightness(path: Ball[]): number {
  const stepAt = (i: number): Vec3 => normalize(subtract(path[i + 1].center, path[i].center));
  return Math.max(0, dot(stepAt(0), stepAt(path.length - 2)));
}

/** Each vessel tapers evenly from one healthy end to the other. A `diameter` is that between the margins. */
export function parentTubes(
  tube: TubeBall[],
  aneurysm: Aneurysm,
  border: Vec3[],
  slicer: Slicer,
  diameter?: number,
): ParentTubes {
  const under = ballsUnder(tube, aneurysm, border, slicer.tree);
  const radius = aneurysm.parent ? aneurysm.parent.diameter / 2 : tube[under[0]].calibre;
  const { costs } = cheapestRoutes(
    tube,
    under.map((ball) => [ball, 0]),
    0,
  );
  const isCore = (ball: number): boolean => costs[ball] <= MARGIN * radius;
  const core = [...tube.keys()].filter(isCore);
  const ends = core
    .filter((ball) => tube[ball].neighbours.length === 1 || !tube[ball].neighbours.every(isCore))
    .sort((a, b) => tube[b].radius - tube[a].radius);
  const between = (from: number, to: number): Ball[] =>
    traceRoute(cheapestRoutes(tube, [[from, 0]], 0), to).map((ball) => tube[ball]);
  const taper = (path: Ball[], first: number, last: number): number[] =>
    arcLengths(path).map((arc, _, arcs) => {
      const length = arcs[arcs.length - 1];
      const even = first + (arc / length) * (last - first);
      const inward = ease(Math.min(arc, length - arc) / ((MARGIN + 1) * radius));
      return diameter === undefined ? even : even + inward * (diameter / 2 - even);
    });
  // The axis is found for a tube that fits inside the wall, which is then given the area of the vessel's ends.
  const tapered = (path: Ball[], extraRoom = 0): Ball[] => {
    const radii = taper(path, path[0].radius, path[path.length - 1].radius).map((wanted, i) =>
      extraRoom > 0 ? wanted : Math.min(path[i].radius, wanted),
    );
    const room = (now: number, wanted: number): number => now - wanted + extraRoom * wanted;
    const inscribed = straightened(healthyTube(path, radii, room), slicer.tree);
    const byArea = taper(inscribed, radiusByArea(slicer, path), radiusByArea(slicer, path.toReversed()));
    return inscribed.map((ball, i) => ({ ...ball, radius: Math.min(byArea[i], MOST_OVAL * ball.radius) }));
  };
  const paths = ends.slice(1).map((end) => between(ends[0], end));
  const healthy = paths.map((path) => tapered(path));
  const roof = ends.length > 2 ? between(ends[1], ends[2]) : undefined;
  // Centerlines dip into the trunk of a T, whose roof runs straight from one branch into the other.
  if (roof && straightness(roof) > LIKE_A_T) healthy.push(tapered(roof, straightness(roof) ** 2));
  const adjoining = tube.flatMap((ball, index) =>
    isCore(index) || costs[index] > (MARGIN + ADJOINING) * radius
      ? []
      : ball.neighbours.map((next) => [ball, tube[next]]),
  );
  const plain = paths.flatMap((path, i) => unswollen(slicer, path, healthy[i]));
  const toMain = tubeDistance([healthy[0]]);
  const ledOn = paths.slice(1).flatMap((path) => {
    const own = path[0].radius;
    const flared = path.find(({ center, radius: now }) => now > FLARED * own && toMain(center) > own);
    return flared ? [flared.center] : [];
  });
  return { core, ledOn, present: paths[0], main: healthy[0], all: [...healthy, ...plain, ...adjoining], radius };
}
