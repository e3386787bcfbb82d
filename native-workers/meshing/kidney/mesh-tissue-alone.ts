import type { Surface } from '../../../app/model/anatomy.ts';
import type { Check } from '../../../app/model/check.ts';
import { InputError } from '../../../app/model/errors.ts';
import type { MeshQuality, MeshSettings, TetMesh } from '../../../app/model/mesh.ts';
import { enclosedVolume } from '../../geometry/measure.ts';
import { EditableSurface, vertexNormal, type Vertex } from '../editable-surface.ts';
import { fillShell } from '../fill-shell.ts';
import { improveCore } from '../improve-core.ts';
import { bareTriangles, orderedCells } from '../mesh-boundary.ts';
import { keepVolume } from '../mesh-wall.ts';
import type { PorousMesh } from '../porous-mesh.ts';
import { refineCore, sizesOnShell } from '../refine-core.ts';
import { relax, remesh } from '../remesh.ts';
import { cornersOfCells, totalVolume } from '../tetrahedra.ts';
import { Trouble } from '../trouble.ts';
import { TrueWall } from '../true-wall.ts';
import { liftSlivers } from './lift-slivers.ts';

/** The count of regular cells that would fill the kidney. A mesh has about a third more. */
const CELLS: Record<MeshQuality, number> = { preview: 3000, standard: 7500, fine: 18_000 };
/** The cells in a cube whose side is their edge, if they are regular. */
const CELLS_PER_CUBE = 6 * Math.SQRT2;
const MOST_CELLS = 1e6;
/** A coarse capsule may cross itself in a narrow hilum, so each attempt is finer than the last. */
const SHRINKINGS = [1, 0.93, 0.85, 0.75, 0.6];
const VOLUME_TOLERANCE = 0.03;

function fill(capsule: TrueWall, size: number): TetMesh {
  const shell = EditableSurface.ofLumen({ wall: capsule.tree.surface, openings: [] });
  const resize = (vertex: Vertex): void => void (vertex.size = vertex.nominalSize = size);
  const settle = (vertex: Vertex): void => {
    vertex.position = capsule.project(vertex.position, vertexNormal(vertex));
    resize(vertex);
  };
  shell.vertices.forEach(resize);
  remesh(shell, settle, 6);
  relax(shell, settle, 2);
  keepVolume(shell, capsule);
  const store = fillShell(shell);
  const firstFree = store.pointCount;
  shell.vertices.forEach(resize);
  refineCore(store, sizesOnShell(shell.vertices, firstFree, 1));
  improveCore(store, firstFree);
  liftSlivers(store);
  const cells = orderedCells({
    points: store.points.subarray(0, 3 * store.pointCount),
    tets: cornersOfCells(store.tets, store.liveCells()),
  });
  const [{ points, tets }, faces] = [cells, bareTriangles(cells)];
  return {
    points,
    tets,
    faces,
    facePatches: new Int32Array(faces.length / 3),
    patches: [{ name: 'capsule', kind: 'wall' }],
  };
}

function volumeCheck({ points, tets }: TetMesh, volume: number): Check {
  const miss = Math.abs(totalVolume(points, tets) / volume - 1);
  const message = `The mesh’s volume differs from the kidney’s by ${(100 * miss).toFixed(1)} %.`;
  return miss <= VOLUME_TOLERANCE
    ? { name: 'mesh-volume', level: 'ok', message }
    : { name: 'mesh-volume', level: 'warning', message: `${message} Raise mesh.quality.` };
}

/** Even, coarse cells in all that a kidney's surface encloses, with no room left for its vessels. */
export function meshTissueAlone(surface: Surface, settings: Pick<MeshSettings, 'quality' | 'size'>): PorousMesh {
  const volume = enclosedVolume(surface);
  const size = settings.size ?? Math.cbrt((CELLS_PER_CUBE * volume) / CELLS[settings.quality]);
  const cells = (CELLS_PER_CUBE * volume) / size ** 3;
  if (cells > MOST_CELLS || cells < 100)
    throw new InputError(
      `mesh.size: this would fill the kidney with about ${Number(cells.toPrecision(2))} cells. Give a size from 2 to 10 mm, or a mesh.quality.`,
    );
  const capsule = new TrueWall(surface);
  for (const shrinking of SHRINKINGS) {
    try {
      const mesh = fill(capsule, shrinking * size);
      return { mesh, checks: [volumeCheck(mesh, volume)] };
    } catch (error) {
      if (!(error instanceof Trouble)) throw error;
    }
  }
  throw new InputError(
    'The kidney’s surface has folds too narrow for this mesh. Raise mesh.quality, or mend the segmentation.',
  );
}
