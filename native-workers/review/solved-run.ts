import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../../app/model/errors.ts';
import type { TetMesh } from '../../app/model/mesh.ts';
import type { Summary } from '../../app/model/summary.ts';
import { requirePointsExist } from '../formats/placement.ts';
import { readVtkPieces } from '../formats/vtk-xml.ts';
import { readVtp, type PolyData } from '../formats/vtp.ts';

export type Cells = Pick<TetMesh, 'points' | 'tets'>;

/** Tetrahedra, and the values on them of any array of their file. */
export interface Grid extends Cells {
  atPoints(array: string): Float64Array;
  inCells(array: string): Float64Array;
}

/** At the mesh's points, in SI units. */
export interface FrameFields {
  velocity: Float64Array;
  pressure: Float64Array;
  /** Present if the mesh moves with the wall. */
  displacement?: Float64Array;
}

/** A run's result files, each read only when it is asked for. */
export class SolvedRun {
  readonly summary: Summary;
  private readonly folder: string;
  private readonly frameFiles: string[];

  constructor(folder: string) {
    this.folder = folder;
    this.summary = JSON.parse(readFileSync(join(folder, 'summary.json'), 'utf8'));
    this.frameFiles = this.summary.files.filter((name) => /^flow\/frame-\d+\.vtu$/.test(name));
  }

  surface(name: 'surface.vtp' | 'wall.vtp' | 'centerlines.vtp' | 'aneurysms.vtp'): PolyData {
    return readVtp(this.path(name));
  }

  /** Those of every frame. A perfusion run's mesh.vtu holds the tissue too, which its frames leave out. */
  cells(): Cells {
    return this.grid(this.summary.kidneys ? (this.frameFiles[0] ?? 'flow.pvd') : 'mesh.vtu');
  }

  grid(name: string): Grid {
    const path = this.path(name);
    const [piece] = readVtkPieces(path, 'UnstructuredGrid');
    const corners = piece.array('Cells', 'connectivity', 4 * piece.count('NumberOfCells')).values;
    requirePointsExist(path, corners, piece.points.length / 3);
    return {
      points: piece.points,
      tets: new Int32Array(corners),
      atPoints: (array) => piece.array('PointData', array, piece.points.length / 3).values,
      inCells: (array) => piece.array('CellData', array, corners.length / 4).values,
    };
  }

  frame(frame: number): FrameFields {
    const name = this.frameFiles[frame];
    if (!name) throw new InputError(`This run has no frame ${frame}: it has ${this.frameFiles.length}, from 0.`);
    const [piece] = readVtkPieces(this.path(name), 'UnstructuredGrid');
    const read = (array: string): Float64Array => piece.array('PointData', array, piece.points.length / 3).values;
    return {
      velocity: read('Velocity'),
      pressure: read('Pressure'),
      displacement: this.summary.fsi && read('Displacement'),
    };
  }

  /** Holds one frame in memory at a time. */
  mapFrames<Value>(use: (fields: FrameFields, frame: number) => Value): Value[] {
    if (this.frameFiles.length === 0) throw new InputError('This run has no frames of the flow. Run the case in full.');
    return this.frameFiles.map((_, frame) => use(this.frame(frame), frame));
  }

  private path(name: string): string {
    if (!this.summary.files.includes(name)) throw new InputError(`This run has no ${name}. Run the case in full.`);
    return join(this.folder, name);
  }
}
