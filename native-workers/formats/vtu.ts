import { extname } from 'node:path';
import type { TaggedMesh } from '../../app/model/tagged-mesh.ts';
import { fileError } from './files.ts';
import { MeshCells, type CellShape } from './mesh-cells.ts';
import { concatenate, forEachCell, readVtkPieces, scalarsOf, type VtkPiece } from './vtk-xml.ts';
import { weldPoints } from './weld.ts';

const VTK_CELL_TYPES: [CellShape, number[]][] = [
  ['points', [0, 1, 2]],
  ['lines', [3, 4, 21, 35, 68, 75]],
  ['triangles', [5, 22, 34, 69, 76]],
  ['quadrilaterals', [8, 9, 23, 28, 70, 77]],
  ['tetrahedra', [10, 24, 71, 78]],
  ['hexahedra', [11, 12, 25, 29, 72, 79]],
  ['prisms', [13, 15, 16, 26, 32, 73, 80]],
  ['pyramids', [14, 27]],
  ['polyhedra', [41, 42]],
];
const SHAPES = new Map(VTK_CELL_TYPES.flatMap(([shape, types]) => types.map((type) => [type, shape] as const)));
const VTK_POLYGON = 7;

// As vmtk, SimVascular, meshio and others name them; the first that a file has is used.
const COMMON_TAGS = ['CellEntityIds', 'gmsh:physical', 'medit:ref', 'cell_tags', 'MaterialID'];
const FACE_TAGS = ['ModelFaceID', ...COMMON_TAGS];
/** The array that tells the parts of a kidney apart in a result's mesh.vtu, and what its values mean. */
const REGION = 'Region';
const REGION_NAMES = { 1: 'artery', 2: 'vein', 3: 'tissue' };
const VOLUME_TAGS = [REGION, 'ModelRegionID', ...COMMON_TAGS];

function tagsOf(path: string, piece: VtkPiece, candidates: string[]): Float64Array | undefined {
  const name = candidates.find((candidate) => piece.arrayNames('CellData').includes(candidate));
  return name === undefined ? undefined : scalarsOf(path, piece, 'CellData', name, piece.count('NumberOfCells'));
}

/** The values of a cell array in each tetrahedron, in the order of `readVtu`. */
export function readTetArray(path: string, name: string): number[][] {
  if (extname(path).toLowerCase() !== '.vtu')
    throw fileError(path, 'cell arrays are read only from a .vtu file. Save the mesh as one, or give "regions".');
  return readVtkPieces(path, 'UnstructuredGrid').flatMap((piece) => {
    const [count, names] = [piece.count('NumberOfCells'), piece.arrayNames('CellData')];
    if (count === 0) return [];
    if (!names.includes(name)) {
      const advice = names.length > 0 ? `Give one of ${names.join(', ')}.` : 'It has none: give one value instead.';
      throw fileError(path, `it has no cell array named "${name}". ${advice}`);
    }
    const { values, components } = piece.array('CellData', name, count);
    return [...scalarsOf(path, piece, 'Cells', 'types', count)].flatMap((type, cell) =>
      SHAPES.get(type) === 'tetrahedra' ? [[...values.subarray(components * cell, components * (cell + 1))]] : [],
    );
  });
}

export function readVtu(path: string): TaggedMesh {
  const pieces = readVtkPieces(path, 'UnstructuredGrid');
  const cells = new MeshCells(path);
  let firstPoint = 0;
  for (const piece of pieces) {
    const types = scalarsOf(path, piece, 'Cells', 'types', piece.count('NumberOfCells'));
    const [faceTags, volumeTags] = [FACE_TAGS, VOLUME_TAGS].map((names) => tagsOf(path, piece, names));
    forEachCell(path, piece, 'Cells', firstPoint, (nodes, cell) => {
      const shape = types[cell] === VTK_POLYGON && nodes.length === 3 ? 'triangles' : SHAPES.get(types[cell]);
      if (!shape)
        throw fileError(
          path,
          `it holds cells of VTK type ${types[cell]}. Save it with tetrahedra and triangles alone.`,
        );
      cells.add(shape, nodes, (shape === 'tetrahedra' ? volumeTags : faceTags)?.[cell]);
    });
    firstPoint += piece.points.length / 3;
  }
  const mesh = cells.toMesh(concatenate(pieces.map((piece) => piece.points)));
  if (pieces.some((piece) => piece.arrayNames('CellData').includes(REGION))) mesh.tetTagNames = { ...REGION_NAMES };
  if (pieces.length === 1) return mesh;

  // Pieces repeat the points that they share; left apart, the seam between them would become a wall.
  const { points, newIndex } = weldPoints(mesh.points);
  return {
    ...mesh,
    points,
    tets: mesh.tets.map((node) => newIndex[node]),
    faces: mesh.faces.map((node) => newIndex[node]),
  };
}
