import type { Surface } from '../../app/model/anatomy.ts';
import { METRES_PER_MM } from '../../app/model/scale.ts';
import { pointAt } from '../../app/model/vec3.ts';
import { WALL_TISSUES, type WallMesh } from '../../app/model/wall-mesh.ts';
import type { WallFrame, WallSolution } from '../../app/model/wall-solution.ts';
import { encodePvd, encodeVtp, vtuEncoder, type NamedArrays } from '../formats/vtk-writer.ts';
import { TriangleTree } from '../geometry/triangle-tree.ts';
import type { WallCut } from '../indices/wall-cut.ts';
import {
  atNodes,
  greatestThrough,
  innerSurfaceOf,
  NODES_PER_CELL,
  nodesOfCell,
  type InnerSurface,
} from '../indices/wall-solid.ts';
import { frameName, type ResultFolder } from './result-folder.ts';

/** A flow's arrays on its own wall. */
export interface FlowOnWall {
  wall: Surface;
  pointData: NamedArrays;
}

type Fields = NonNullable<WallCut['fields']>;

const scalars = (values: NamedArrays[string]['values']): NamedArrays[string] => ({ values, components: 1 });

const fieldArrays = (take: (name: keyof Fields, components: number) => Float32Array): NamedArrays => ({
  Displacement: { values: take('displacement', 3), components: 3 },
  VonMises: scalars(take('vonMises', 1)),
  MaxPrincipalStress: scalars(take('principal', 1)),
});

const frameArrays = (mesh: WallMesh, { nodes }: InnerSurface, frame: WallFrame): NamedArrays => ({
  ...fieldArrays((name, components) => atNodes(nodes, frame[name], components)),
  PeakVonMises: scalars(atNodes(nodes, greatestThrough(mesh, frame.vonMises))),
});

function shapeArrays(mesh: WallMesh, { nodes }: InnerSurface): NamedArrays {
  const plaque = new Float32Array(mesh.footOf.length);
  mesh.tissues.forEach((tissue, cell) => {
    const code = 1 + ['lipid', 'calcification'].indexOf(WALL_TISSUES[tissue]);
    if (code) for (const node of nodesOfCell(mesh, cell)) plaque[node] = Math.max(plaque[node], code);
  });
  return {
    Thickness: scalars(atNodes(nodes, mesh.thickness).map((length) => length * METRES_PER_MM)),
    Plaque: scalars(Uint8Array.from(atNodes(nodes, greatestThrough(mesh, plaque)))),
  };
}

/** Each point takes the values at the nearest point of the flow's wall. Whole numbers are labels, and are not mixed. */
export function carriedOver({ wall, pointData }: FlowOnWall, { points }: Surface): NamedArrays {
  const tree = new TriangleTree(wall);
  const nearest = Array.from({ length: points.length / 3 }, (_, point) => tree.closestPoint(pointAt(points, point)));
  const carry = ({ values, components }: NamedArrays[string]): NamedArrays[string] => {
    const isLabel = values instanceof Int32Array;
    const carried = new Float64Array(components * nearest.length).map((_, i) => {
      const { triangle, weights } = nearest[Math.floor(i / components)];
      const corners = pointAt(wall.triangles, triangle).map((corner) => values[components * corner + (i % components)]);
      if (isLabel) return corners[weights.indexOf(Math.max(...weights))];
      return corners.reduce((sum, value, corner) => sum + value * weights[corner], 0);
    });
    return { values: isLabel ? Int32Array.from(carried) : carried, components };
  };
  return Object.fromEntries(Object.entries(pointData).map(([name, array]) => [name, carry(array)]));
}

function encodeCuts(cuts: WallCut[]): Uint8Array {
  const joined = (valuesOf: (cut: WallCut, entry: number) => ArrayLike<number>): number[] =>
    cuts.flatMap((cut, entry) => Array.from(valuesOf(cut, entry)));
  const tissues = Uint8Array.from(joined((cut) => cut.tissues));
  return encodeVtp({
    points: Float32Array.from(joined(({ points }) => points)),
    triangles: Int32Array.from(tissues.keys()),
    pointData: {
      ...(cuts[0].fields && fieldArrays((name) => Float32Array.from(joined(({ fields }) => fields![name])))),
      Tissue: scalars(tissues),
      Section: scalars(Int32Array.from(joined(({ triangles }, entry) => triangles.map(() => entry + 1)))),
    },
  });
}

function encodeLoop({ loop, period }: WallSolution): string {
  const ofSacs = loop[0].sacVolumeChanges.map((_, entry) => `aneurysm-${entry + 1}_volumeChange_mm3`);
  const header = [period ? 'time_s' : 'step', 'pressure_Pa', 'displacement_mm', 'volumeChange_mm3', ...ofSacs];
  const rows = loop.map(({ time, pressure, displacement, volumeChange, sacVolumeChanges }) => {
    const volumes = [volumeChange, ...sacVolumeChanges].map((volume) => volume / METRES_PER_MM ** 3);
    return [time, pressure, displacement / METRES_PER_MM, ...volumes].map((value) => Number(value.toPrecision(8)));
  });
  return `${[header, ...rows].join('\n')}\n`;
}

export function writeWallFrames(
  results: ResultFolder,
  mesh: WallMesh,
  frames: WallFrame[],
  inner = innerSurfaceOf(mesh),
): void {
  const listed = frames.map((frame, place) => {
    const file = frameName(place, 'wall');
    results.write(file, encodeVtp({ ...inner, pointData: frameArrays(mesh, inner, frame) }));
    return { time: frame.time, file };
  });
  results.write('wall.pvd', encodePvd(listed));
}

/** Points are those of the mesh as it was grown. Without a solution, the files hold only the wall's shape. */
export function writeWallFiles(
  results: ResultFolder,
  mesh: WallMesh,
  cuts: WallCut[],
  solution?: WallSolution,
  flow?: FlowOnWall,
): void {
  const inner = innerSurfaceOf(mesh);
  const peak = solution?.frames[solution.peakFrame];
  const pointData = {
    ...(peak && frameArrays(mesh, inner, peak)),
    ...shapeArrays(mesh, inner),
    ...(flow && carriedOver(flow, inner)),
  };
  results.write('wall.vtp', encodeVtp({ ...inner, pointData }));
  const solid = { points: mesh.points, pointData: peak && fieldArrays((name) => peak[name]) };
  results.write(
    'wall.vtu',
    vtuEncoder(mesh.cells, NODES_PER_CELL)({ ...solid, cellData: { Tissue: scalars(mesh.tissues) } }),
  );
  results.write('wall-section.vtp', encodeCuts(cuts));
  if (!solution) return;
  writeWallFrames(results, mesh, solution.frames, inner);
  results.write('wall-loop.csv', encodeLoop(solution));
}
