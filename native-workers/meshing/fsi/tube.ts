import { FLUID, type FsiMesh } from '../../../app/model/fsi-mesh.ts';
import { pointAt, type Vec3 } from '../../../app/model/vec3.ts';
import { EDGES, withMidEdgeNodes } from '../../fem/quadratic.ts';
import { edgeKey } from '../../geometry/topology.ts';
import { stackPrisms } from '../mesh-builder.ts';
import { dropUnusedPoints, sideVertices } from '../tetrahedra.ts';
import { FIXED_ENDS, INLET, OUTLET, packFacets, regionOf, type TaggedFacet } from './tags.ts';

/** A body of revolution about the z axis, from its inlet at z = 0, as rings of cells (mm). */
export interface RingedTube {
  length: number;
  around: number;
  along: number;
  /** Of each ring, from the axis outward. */
  regions: number[];
  /** The outer radius of each ring. Where one has no thickness, it has no cells. */
  radiiAt(z: number): number[];
}

/** Point 0 is on the axis, and each circle follows. Diagonals rise in number, so that a ring can taper to nothing. */
function ringTriangles(ring: number, around: number): Vec3[] {
  return Array.from({ length: around }, (_, j): Vec3[] => {
    const [c, d] = [j, (j + 1) % around].map((step) => 1 + ring * around + step);
    const [a, b] = [c - around, d - around];
    if (ring === 0) return [[0, c, d]];
    // prettier-ignore
    return c < d ? [[a, c, d], [a, d, b]] : [[a, c, b], [b, c, d]];
  }).flat();
}

/** Curved quadratic tetrahedra, with the solid's ends fixed. */
export function ringedTubeMesh({ length, around, along, regions: rings, radiiAt }: RingedTube): FsiMesh {
  const perLevel = 1 + rings.length * around;
  /** A point's circle (0 for the axis), its step around, and its level. */
  const placeOf = (point: number): Vec3 => {
    const own = point % perLevel;
    return [Math.ceil(own / around), (own + around - 1) % around, Math.floor(point / perLevel)];
  };
  const radiusOf = (circle: number, level: number): number => [0, ...radiiAt((length * level) / along)][circle];
  const between = (a: number, b: number): Vec3 => {
    const [[inner, from, first], [outer, to, second]] = [placeOf(a), placeOf(b)].sort((p, q) => p[0] - q[0]);
    const level = (first + second) / 2;
    const step = inner === 0 ? to : Math.abs(from - to) > 1 ? -0.5 : (from + to) / 2;
    const [radius, angle] = [(radiusOf(inner, level) + radiusOf(outer, level)) / 2, (2 * Math.PI * step) / around];
    return [radius * Math.cos(angle), radius * Math.sin(angle), (length * level) / along];
  };
  const merged = (point: number): number => {
    const [circle, , level] = placeOf(point);
    return circle > 1 && radiusOf(circle, level) === radiusOf(circle - 1, level) ? merged(point - around) : point;
  };

  const [corners, regions, middles] = [[] as number[], [] as number[], new Map<number, Vec3>()];
  const add = (tet: number[], region: number): void => {
    if (new Set(tet.map(merged)).size < 4) return;
    corners.push(...tet.map(merged));
    regions.push(region);
    for (const [a, b] of EDGES[10].map((ends) => ends.map((end) => tet[end]))) {
      const key = edgeKey(merged(a), merged(b));
      if (!middles.has(key) || placeOf(a)[0] === placeOf(b)[0]) middles.set(key, between(a, b));
    }
  };
  const at = (base: number, level: number): number => base + perLevel * level;
  rings.forEach((region, ring) => {
    for (const base of ringTriangles(ring, around))
      stackPrisms(base, along, at, (a, b, c, d) => add([a, b, c, d], region));
  });
  const all = Float64Array.from(Array.from({ length: at(0, along + 1) }, (_, point) => between(point, point)).flat());
  const { points, tets, renumbered } = dropUnusedPoints(all, Int32Array.from(corners));
  const former = [...renumbered.keys()].filter((point) => renumbered[point] >= 0);
  const curved = withMidEdgeNodes(points, tets, 4, (a, b) => middles.get(edgeKey(former[a], former[b])));

  const ends = Array.from(tets).flatMap((_, side): TaggedFacet[] => {
    const face = sideVertices(tets, side);
    const end = [0, length].findIndex((z) => face.every((node) => Math.abs(pointAt(points, node)[2] - z) < 1e-9));
    return end < 0 ? [] : [{ corners: face, patch: regions[side >> 2] === FLUID ? [INLET, OUTLET][end] : FIXED_ENDS }];
  });
  return {
    points: curved.points,
    size: 10,
    cells: curved.cells,
    regions: Uint8Array.from(regions),
    ...packFacets(ends),
  };
}

/** In mm. */
export interface CompliantTube {
  radius: number;
  thickness: number;
  length: number;
  /** Around the tube, along it, and in rings through the blood and through the wall. */
  cells: { around: number; along: number; fluid?: number; wall?: number };
}

export function compliantTubeMesh({ radius, thickness, length, cells }: CompliantTube): FsiMesh {
  const { around, along, fluid = 1, wall = 1 } = cells;
  const radii = [
    ...Array.from({ length: fluid }, (_, ring) => radius * ((ring + 1) / fluid) ** 0.7),
    ...Array.from({ length: wall }, (_, ring) => radius + (thickness * (ring + 1)) / wall),
  ];
  const regions = radii.map((_, ring) => (ring < fluid ? FLUID : regionOf('media')));
  return ringedTubeMesh({ length, around, along, regions, radiiAt: () => radii });
}
