import type { FsiMesh } from '../../../app/model/fsi-mesh.ts';
import { distance, type Vec3 } from '../../../app/model/vec3.ts';
import { withMidEdgeNodes } from '../../fem/quadratic.ts';
import { measurePolygon } from '../../geometry/measure.ts';
import { edgeKey } from '../../geometry/topology.ts';
import { closeOpening } from '../caps.ts';
import { edgeLength, EditableSurface, midpoint, Vertex } from '../editable-surface.ts';
import type { Curve } from './curves.ts';
import { packFacets, type TaggedFacet } from './tags.ts';

/** A part of the plane with no hole. Each curve meets the next, whichever way they run; neighbours share theirs. */
export interface PlanarPart {
  region: number;
  outline: Curve[];
}

/** Ends that are closer than this (mm) are one point. */
const SAME_POINT = 1e-6;

/** A surface whose one opening is the outline being filled. */
class Sheet extends EditableSurface {
  private outline: Vertex[] = [];

  override rim(): Vertex[] {
    return this.outline;
  }

  /** Its triangles have `part` as their cap, and grow no longer than the outline's longest edge. */
  fill(outline: Vertex[], part: number): void {
    const turnsLeft = measurePolygon(outline.map(({ position }) => position)).normal[2] > 0;
    this.outline = turnsLeft ? outline : outline.toReversed();
    const longest = Math.max(...outline.map((vertex, i) => edgeLength(vertex, outline.at(i - 1)!)));
    for (const vertex of outline) vertex.nominalSize = longest;
    closeOpening(this, part, [0, 0, 1], 1);
  }
}

function chain(runs: Vertex[][]): Vertex[] {
  const loop = runs[1].includes(runs[0].at(-1)!) ? [...runs[0]] : runs[0].toReversed();
  for (const run of runs.slice(1)) loop.push(...(run[0] === loop.at(-1) ? run : run.toReversed()).slice(1));
  if (loop.pop() !== loop[0]) throw new Error('The outline of a planar part is not closed.');
  return loop;
}

/** Quadratic triangles that follow the curves, and take their sizes from them. */
export function planarMesh(parts: PlanarPart[]): FsiMesh {
  const known: Vertex[] = [];
  const vertexAt = (point: Vec3): Vertex =>
    known.find(({ position }) => distance(position, point) < SAME_POINT) ?? known[known.push(new Vertex(point)) - 1];
  const runOf = ({ path, stops }: Curve): Vertex[] => stops.map((t) => vertexAt(path(t)));
  const sheet = new Sheet();
  parts.forEach(({ outline }, part) => sheet.fill(chain(outline.map(runOf)), part));
  const vertices = Float64Array.from(sheet.numbered().flatMap(({ position }) => position));

  const middles = new Map<number, Vec3>();
  const tagged: TaggedFacet[] = [];
  for (const curve of new Set(parts.flatMap(({ outline }) => outline))) {
    const [run, opposite] = [curve, curve.facing ?? curve].map((side) => runOf(side).map(({ index }) => index));
    for (let i = 1; i < run.length; i++) {
      const t = (curve.stops[i - 1] + curve.stops[i]) / 2;
      const middle = midpoint(curve.path(t), (curve.facing ?? curve).path(t));
      middles.set(edgeKey(run[i - 1], opposite[i]), middle).set(edgeKey(run[i], opposite[i - 1]), middle);
      middles.set(edgeKey(run[i - 1], run[i]), curve.path(t));
      if (curve.patch) tagged.push({ corners: run.slice(i - 1, i + 1), patch: curve.patch });
    }
  }
  const triangles = [...sheet.triangles];
  const corners = Int32Array.from(triangles.flatMap((triangle) => triangle.corners.map(({ index }) => index)));
  const { points, cells } = withMidEdgeNodes(vertices, corners, 3, (a, b) => middles.get(edgeKey(a, b)));
  return {
    points,
    size: 6,
    cells,
    regions: Uint8Array.from(triangles, ({ cap }) => parts[cap].region),
    ...packFacets(tagged),
  };
}
