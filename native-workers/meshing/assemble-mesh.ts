import type { Opening } from '../../app/model/anatomy.ts';
import type { Patch, TetMesh } from '../../app/model/mesh.ts';
import { addScaled, subtract, type Vec3 } from '../../app/model/vec3.ts';
import {
  cornerAfter,
  edgeBetween,
  NO_OPENING,
  type EditableSurface,
  loopOf,
  type Triangle,
} from './editable-surface.ts';
import { extendOpening, type Section } from './flow-extension.ts';
import { MeshBuilder, sweptSide, type PointAtLevel } from './mesh-builder.ts';
import type { TetStore } from './tet-store.ts';
import type { WallPlan } from './wall-sizes.ts';

export interface AssembledMesh {
  mesh: TetMesh;
  /** The cells outside the boundary layers come first. */
  coreCount: number;
  /** Of the mesh without its flow extensions (mm³). */
  anatomyVolume: number;
}

const indicesOf = ({ corners: [a, b, c] }: Triangle): Vec3 => [a.index, b.index, c.index];

/** Joins the core, the layers between its shell and the wall, and the flow extensions. */
export function assembleMesh(shell: EditableSurface, core: TetStore, plan: WallPlan): AssembledMesh {
  const { layerHeights, hasThinLayers, extensions } = plan.resolution;
  const builder = new MeshBuilder();
  builder.addCore(core);

  const layers = layerHeights.length;
  const at = addLayerPoints(builder, shell, layerHeights);
  const byCap = Map.groupBy(shell.triangles, (triangle) => triangle.cap);
  const lining = byCap.get(NO_OPENING)!.map(indicesOf);
  for (const corners of lining) builder.sweep({ corners, inLayers: hasThinLayers }, layers, at);
  const wall = lining.map(([a, b, c]): Vec3 => [at(a, layers), at(b, layers), at(c, layers)]);
  builder.addPatch({ name: 'wall', kind: 'wall' }, wall);
  const anatomyVolume = builder.volume();

  plan.lumen.openings.forEach((opening, index) => {
    const cap = byCap.get(index)!;
    const rim = rimOfCap(cap);
    const band = rim.flatMap((point, i) => sweptSide(point, rim.at(i - 1)!, layers, at));
    const section: Section = {
      facets: [
        ...cap.map((triangle) => ({ corners: indicesOf(triangle), inLayers: false })),
        ...band.map((corners) => ({ corners, inLayers: hasThinLayers })),
      ],
      rim: rim.map((point) => at(point, layers)),
    };
    addOpening(builder, section, opening, index, extensions);
  });
  return { ...builder.finish(), anatomyVolume };
}

/** Adds the patches of opening `index`, and its flow extension unless that is 0 radii long. */
export function addOpening(
  builder: MeshBuilder,
  section: Section,
  opening: Opening,
  index: number,
  radii: number,
): void {
  const patch = (kind: Patch['kind']): Patch => ({ name: `${kind}-${index + 1}`, kind, opening: index });
  if (radii === 0)
    return builder.addPatch(
      patch('opening'),
      section.facets.map((facet) => facet.corners),
    );
  const extension = extendOpening(builder, section, opening, radii);
  builder.addPatch(patch('opening'), extension.end);
  builder.addPatch(patch('extension'), extension.wall);
}

/** Level 0 is the shell, and the last is the wall. */
function addLayerPoints(builder: MeshBuilder, shell: EditableSurface, layerHeights: number[]): PointAtLevel {
  let total = 0;
  const fractions = layerHeights
    .toReversed()
    .map((height) => (total += height))
    .map((height) => height / total);
  const firstPoint = new Int32Array(builder.points.length / 3);
  for (const { index, position, wallPoint } of shell.vertices) {
    if (!wallPoint) continue;
    firstPoint[index] = builder.points.length / 3;
    for (const fraction of fractions) builder.addPoint(addScaled(position, subtract(wallPoint, position), fraction));
  }
  return (base, level) => (level === 0 ? base : firstPoint[base] + level - 1);
}

export function rimOfCap(cap: Triangle[]): number[] {
  const next = new Map<number, number>();
  for (const triangle of cap) {
    for (const a of triangle.corners) {
      const b = cornerAfter(triangle, a);
      if (edgeBetween(a, b)!.right!.cap === NO_OPENING) next.set(a.index, b.index);
    }
  }
  return loopOf(next);
}
