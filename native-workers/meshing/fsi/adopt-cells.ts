import { InputError } from '../../../app/model/errors.ts';
import { FLUID, type FsiMesh } from '../../../app/model/fsi-mesh.ts';
import { didYouMean } from '../../../app/model/spelling.ts';
import { describePoint, pointAt } from '../../../app/model/vec3.ts';
import type { QuadraticMesh } from '../../../app/model/wall-mesh.ts';
import { cornerCount, EDGES, withMidEdgeNodes } from '../../fem/quadratic.ts';
import { cellCenter, measureQuadratic, pointStride } from '../../fem/quadratic-geometry.ts';
import type { GroupedCell, GroupedMesh } from '../../formats/grouped-mesh.ts';
import { weldPoints } from '../../formats/weld.ts';
import { boundingBox } from '../../geometry/measure.ts';
import { edgeKey } from '../../geometry/topology.ts';
import { quoted } from '../adopt-mesh.ts';
import { spanOf } from '../editable-surface.ts';
import { orderedCells } from '../mesh-boundary.ts';
import { dropUnusedPoints } from '../tetrahedra.ts';
import { REGION_NAMES, regionNamed } from './group-names.ts';

type Corners = ReturnType<typeof dropUnusedPoints>;

/** An item in several groups, such as "clot" and "solid", belongs to the smallest of those that `count`. */
export function smallestGroups(items: GroupedCell[], count: (name: string) => boolean): (string | undefined)[] {
  const members = Map.groupBy(
    items.flatMap(({ groups }) => groups),
    String,
  );
  const counted = [...members.keys()].filter(count).sort((a, b) => members.get(a)!.length - members.get(b)!.length);
  return items.map(({ groups }) => counted.find((name) => groups.includes(name)));
}

function regionsOf({ cells, points }: GroupedMesh): Uint8Array {
  const names = smallestGroups(cells, (name) => regionNamed(name) !== undefined);
  const stray = cells[names.indexOf(undefined)];
  if (stray) {
    const [name] = stray.groups;
    const what = name === undefined ? 'in no physical group' : `in the group ${quoted([name])}, which names no region`;
    const wayOut = (name && didYouMean(name, REGION_NAMES)) || `Name each region one of ${REGION_NAMES.join(', ')}.`;
    throw new InputError(`The cells at ${describePoint(pointAt(points, stray.nodes[0]))} are ${what}. ${wayOut}`);
  }
  const regions = Uint8Array.from(names, (name) => regionNamed(name!)!);
  if (!regions.includes(FLUID) || regions.every((region) => region === FLUID))
    throw new InputError('The mesh needs cells of both blood and a solid. Mesh a region "lumen" and a region "wall".');
  return regions;
}

/** Anticlockwise, in the plane z = 0. */
function orderedTriangles(given: Float64Array, corners: Int32Array): Corners {
  const used = dropUnusedPoints(given, corners);
  const { points, tets: triangles } = used;
  const [low, high] = boundingBox(points);
  if (Math.max(high[2], -low[2]) > 1e-6 * (high[0] - low[0]))
    throw new InputError(
      'The mesh has no tetrahedra, and its triangles leave the plane z = 0. Draw it in that plane, or mesh its volumes.',
    );
  const directed = new Set<string>();
  for (let first = 0; first < triangles.length; first += 3) {
    const own = triangles.subarray(first, first + 3);
    const [a, b, c] = Array.from(own, (node) => pointAt(points, node));
    if (spanOf(a, b, c)[2] < 0) own.reverse();
    for (const [from, to] of EDGES[6]) directed.add(`${own[from]},${own[to]}`);
    if (directed.size < first + 3)
      throw new InputError(
        `Cells of the mesh overlap near ${describePoint(a)}. Let each place belong to one region alone.`,
      );
  }
  return { ...used, points: points.map((value, i) => (i % 3 === 2 ? 0 : value)) };
}

function requireJoined(points: Float64Array): void {
  const twin = weldPoints(points).newIndex.findIndex((merged, node) => merged !== node);
  if (twin < 0) return;
  throw new InputError(
    `The mesh has two nodes at ${describePoint(pointAt(points, twin))}, so its cells are not joined there. ` +
      'Let the regions share their boundaries (in Gmsh, with Coherence or BooleanFragments).',
  );
}

/** The first cell whose Jacobian is not positive at every quadrature point, or −1. */
export function invertedCell(mesh: QuadraticMesh): number {
  const [stride, corners] = [pointStride(mesh.size), cornerCount(mesh.size)];
  const measures = new Float64Array((stride * corners * mesh.cells.length) / mesh.size);
  measureQuadratic(mesh, measures);
  return Math.floor(measures.findIndex((value, i) => i % stride === 0 && !(value > 0)) / (stride * corners));
}

/** A file's cells, ordered and quadratic, with their regions. `renumbered` gives each of its corner nodes a new number. */
export function adoptCells(
  given: GroupedMesh,
): Pick<FsiMesh, keyof QuadraticMesh | 'regions'> & { renumbered: Int32Array } {
  const regions = regionsOf(given);
  const size = given.dimension === 2 ? 6 : 10;
  const count = cornerCount(size);
  const corners = Int32Array.from(given.cells.flatMap(({ nodes }) => nodes.slice(0, count)));
  const { points, tets, renumbered } =
    size === 6 ? orderedTriangles(given.points, corners) : orderedCells({ points: given.points, tets: corners });
  requireJoined(points);
  const middles = new Map<number, number[]>();
  for (const { nodes } of given.cells) {
    nodes.slice(count).forEach((middle, edge) => {
      const [a, b] = EDGES[size][edge].map((end) => renumbered[nodes[end]]);
      middles.set(edgeKey(a, b), size === 6 ? pointAt(given.points, middle).with(2, 0) : pointAt(given.points, middle));
    });
  }
  const { between: _, ...mesh } = withMidEdgeNodes(points, tets, count, (a, b) => middles.get(edgeKey(a, b)));
  const inverted = invertedCell(mesh);
  if (inverted >= 0) {
    throw new InputError(
      `The cell at ${describePoint(cellCenter(mesh, inverted))} is flat, or so curved that it folds over. ` +
        'Make the cells smaller there, or optimise the second-order mesh.',
    );
  }
  return { ...mesh, regions, renumbered };
}
