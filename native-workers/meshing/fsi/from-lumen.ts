import type { Lumen } from '../../../app/model/anatomy.ts';
import type { Check } from '../../../app/model/check.ts';
import { FLUID, type FsiMesh, type FsiPatch } from '../../../app/model/fsi-mesh.ts';
import type { TetMesh } from '../../../app/model/mesh.ts';
import type { ReportProgress } from '../../../app/model/progress.ts';
import { pointAt } from '../../../app/model/vec3.ts';
import { boundaryLoops, compactSurface, selectTriangles } from '../../geometry/topology.ts';
import { meshLumen } from '../mesh-lumen.ts';
import type { WallAnatomy } from '../wall/anatomy.ts';
import { growWallOnSurface } from '../wall/grow-on-surface.ts';
import type { WallMeshSettings } from '../wall/resolution.ts';
import { curveAlongWall, smoothOnto } from './curve-wall.ts';
import { borderSides } from './sides.ts';
import { FIXED_ENDS, packFacets } from './tags.ts';

export interface MeshedWithWall {
  mesh: FsiMesh;
  /** As in `WallMesh`, for each cell of `mesh`. */
  directions: Float32Array;
  plaqueOf: Uint8Array;
  capOf: Uint8Array;
  checks: Check[];
}

/** The patch of an opening of the lumen. */
export const openingName = (opening: number): string => `opening-${opening + 1}`;

/** The lumen as a mesh has it, with the mesh's number of each point of its wall. */
function lumenOfMesh({ points, faces, facePatches, patches }: TetMesh, { openings }: Lumen): [Lumen, number[]] {
  const patchOf = (face: number): TetMesh['patches'][number] => patches[facePatches[face]];
  const { surface, newIndex } = compactSurface(
    selectTriangles({ points, triangles: faces }, (face) => patchOf(face).kind === 'wall'),
  );
  const openingAt = new Map<number, number | undefined>();
  faces.forEach((node, at) => {
    const { opening } = patchOf(Math.floor(at / 3));
    if (opening !== undefined) openingAt.set(newIndex[node], opening);
  });
  const rims = boundaryLoops(surface);
  const withRims = openings.map((opening, index) => ({
    ...opening,
    rim: rims.find(([first]) => openingAt.get(first) === index)!,
  }));
  return [{ wall: surface, openings: withRims }, [...newIndex.keys()].filter((node) => newIndex[node] >= 0)];
}

/**
 * A coarse, curved mesh of a lumen and of the wall grown on it, with about four cells across each vessel unless
 * `settings.size` asks for smaller ones. The wall's ends are fixed.
 */
export function meshLumenWithWall(
  anatomy: WallAnatomy,
  settings: WallMeshSettings,
  progress: ReportProgress,
): MeshedWithWall {
  const { lumen, centerlines, sacs } = anatomy;
  const widest = Math.max(...centerlines.branches.map(({ radii }) => radii.reduce((a, b) => Math.max(a, b))));
  const coarse = { quality: 'preview', size: settings.size ?? widest, layers: 0, extensions: 0, sacs } as const;
  const { mesh: blood, checks } = meshLumen(lumen, centerlines, coarse, (done, detail) => progress(0.7 * done, detail));
  progress(0.7, 'Growing the wall');
  const [faceted, nodes] = lumenOfMesh(blood, lumen);
  const bows = smoothOnto(faceted, anatomy);
  const wall = growWallOnSurface({ ...anatomy, lumen: faceted }, settings);

  const bloodCount = blood.points.length / 3;
  const numberOf = (point: number): number => nodes[point] ?? bloodCount + point - nodes.length;
  const points = new Float64Array(3 * numberOf(wall.footOf.length));
  points.set(blood.points);
  const feet = new Int32Array(points.length / 3).fill(-1);
  wall.footOf.forEach((foot, point) => {
    points.set(pointAt(wall.points, point), 3 * numberOf(point));
    feet[numberOf(point)] = foot;
  });
  const tets = Int32Array.from([...blood.tets, ...wall.tets.map(numberOf)]);
  const bloodCells = blood.tets.length / 4;
  const after = (value: number, ofWall: Iterable<number>, width = 1): number[] => [
    ...new Array<number>(width * bloodCells).fill(value),
    ...ofWall,
  ];
  const curved = curveAlongWall({ points, tets, feet, surface: faceted.wall }, bows);
  const untagged = { ...curved, regions: Uint8Array.from(after(FLUID, wall.tissues)), ...packFacets([]) };

  const openings = lumen.openings.map((_, opening): FsiPatch => ({ name: openingName(opening), kind: 'opening' }));
  const ofOpenings = Array.from(blood.facePatches).flatMap((patch, face) => {
    const { opening } = blood.patches[patch];
    return opening === undefined ? [] : { corners: pointAt(blood.faces, face), patch: openings[opening] };
  });
  // The outer surface has a foot for each corner, and a cut end two corners on one.
  const ofEnds = borderSides(untagged)
    .filter(({ cell, across }) => cell >= bloodCells && across === undefined)
    .filter(({ corners }) => new Set(corners.map((node) => feet[node])).size < 3)
    .map(({ corners }) => ({ corners, patch: FIXED_ENDS }));
  return {
    mesh: { ...untagged, ...packFacets([...ofOpenings, ...ofEnds]) },
    directions: Float32Array.from(after(0, wall.directions, 6)),
    plaqueOf: Uint8Array.from(after(0, wall.plaqueOf)),
    capOf: Uint8Array.from(after(0, wall.capOf)),
    checks: [...checks.filter(({ name }) => name !== 'mesh-size' && name !== 'mesh-volume'), ...wall.checks],
  };
}
