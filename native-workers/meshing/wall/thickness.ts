import type { WallShape } from '../../../app/model/case-wall-shape.ts';
import { Stations } from '../../geometry/stations.ts';
import { TriangleTree } from '../../geometry/triangle-tree.ts';
import { average, edgeLength, neighboursOf, type Vertex } from '../editable-surface.ts';
import { blur } from '../vertex-values.ts';
import type { WallAnatomy } from './anatomy.ts';

/** A section through a fork or a neck is wider than the vessel, which is at most this many inscribed radii. */
const FLATTEST = 1.2;
/** The spread of a change in thickness, in radii of the vessel and of a sac. */
const [OVER_VESSEL, OVER_SAC] = [0.6, 0.25];
const MOST_ROUNDS = 400;

/** By vertex, but for `sacThicknesses`, which is by aneurysm. Lengths are mm. */
export interface HealthyWall {
  radii: number[];
  thicknesses: number[];
  sacOf: number[];
  sacThicknesses: number[];
}

const spacingAt = (vertex: Vertex): number => average(neighboursOf(vertex).map((other) => edgeLength(vertex, other)));

/** A round of `blur` spreads a value with a variance of a quarter of an edge². */
const roundsFor = (inEdges: number): number => Math.min(MOST_ROUNDS, Math.ceil(4 * inEdges ** 2));

/** The thickness over the radius that three quarters of some places stay within. */
export const thicknessInRadii = ({ thickness }: WallShape, radii: number[]): number =>
  'ratio' in thickness ? thickness.ratio : thickness.length / radii.toSorted((a, b) => a - b)[radii.length >> 2];

function markSacs(vertices: Vertex[], { aneurysms = [] }: WallAnatomy, lumenWall: TriangleTree): number[] {
  const walls = aneurysms.map(({ wall }) => new TriangleTree(wall));
  return vertices.map((vertex) => {
    if (walls.length === 0) return 0;
    const { point } = lumenWall.closestPoint(vertex.position);
    return 1 + walls.findIndex((wall) => wall.within(point, 0.05 * spacingAt(vertex)).length > 0);
  });
}

/** The wall as it would be without plaques. */
export function healthyWall(
  vertices: Vertex[],
  anatomy: WallAnatomy,
  { thickness, sacThickness }: WallShape,
  lumenWall: TriangleTree,
): HealthyWall {
  const stations = new Stations(anatomy.centerlines);
  const sacOf = markSacs(vertices, anatomy, lumenWall);
  const spacings = vertices.map(spacingAt);
  const measured = vertices.map(({ position }) => {
    const station = stations.nearest(position);
    return Math.min(stations.radii[station] || Infinity, FLATTEST * stations.clearances[station]);
  });
  const rounds = roundsFor(OVER_VESSEL * average(measured.map((radius, i) => radius / spacings[i])));
  const radii = blur(vertices, measured, rounds);
  let thicknesses = radii.map((radius) => ('ratio' in thickness ? thickness.ratio * radius : thickness.length));
  const sacThicknesses = (anatomy.aneurysms ?? []).map(({ deepest }, sac) => {
    const isOn = ({ index }: Vertex): boolean => sacOf[index] === sac + 1;
    const own = vertices.filter(isOn);
    if (own.length === 0) return 0;
    const border = own.flatMap(neighboursOf).filter((vertex) => !isOn(vertex));
    const around = average((border.length > 0 ? border : own).map(({ index }) => thicknesses[index]));
    const wanted = 'ratio' in sacThickness ? sacThickness.ratio * around : sacThickness.length;
    const inEdges = (OVER_SAC * deepest.radius) / average(own.map(({ index }) => spacings[index]));
    const shares = blur(vertices, vertices.map(isOn).map(Number), roundsFor(inEdges));
    thicknesses = thicknesses.map((other, i) => other + shares[i] * (wanted - other));
    return wanted;
  });
  return { radii, thicknesses, sacOf, sacThicknesses };
}
