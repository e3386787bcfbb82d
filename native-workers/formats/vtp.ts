import type { Surface } from '../../app/model/anatomy.ts';
import { requireWithin } from '../../app/model/limits.ts';
import { triangulatePolygon, triangulateStrip } from './polygons.ts';
import { concatenate, forEachCell, joinArrays, readVtkPieces, type DataArray, type VtkPiece } from './vtk-xml.ts';

/** A VTP file in its own coordinates. */
export interface PolyData extends Surface {
  lines: Int32Array[];
  /** For each triangle, its cell in `cellData`. */
  triangleCells: Int32Array;
  pointData: Record<string, DataArray>;
  cellData: Record<string, DataArray>;
}

// The order in which VTK numbers cells, whatever the order in the file.
const SECTIONS = ['Verts', 'Lines', 'Polys', 'Strips'];

const cellCount = (piece: VtkPiece): number => SECTIONS.reduce((sum, name) => sum + piece.count(`NumberOf${name}`), 0);

/** `wanted` picks the point and cell arrays to decode; by default all. */
export function readVtp(path: string, wanted?: (name: string) => boolean): PolyData {
  const pieces = readVtkPieces(path, 'PolyData');
  const points = concatenate(pieces.map((piece) => piece.points));
  const lines: Int32Array[] = [];
  const triangles: number[] = [];
  const triangleCells: number[] = [];
  let firstPoint = 0;
  let cell = 0;
  for (const piece of pieces) {
    for (const section of SECTIONS) {
      forEachCell(path, piece, section, firstPoint, (corners) => {
        if (section === 'Lines') lines.push(corners);
        if (section === 'Polys') triangulatePolygon(points, corners, triangles);
        if (section === 'Strips') triangulateStrip(corners, triangles);
        while (3 * triangleCells.length < triangles.length) triangleCells.push(cell);
        cell++;
      });
    }
    requireWithin('triangles', triangleCells.length, path);
    firstPoint += piece.points.length / 3;
  }
  return {
    points,
    lines,
    triangles: new Int32Array(triangles),
    triangleCells: new Int32Array(triangleCells),
    pointData: joinArrays(pieces, 'PointData', (piece) => piece.points.length / 3, wanted),
    cellData: joinArrays(pieces, 'CellData', cellCount, wanted),
  };
}
