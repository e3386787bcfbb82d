import { existsSync, lstatSync, readdirSync, readFileSync, realpathSync, rmdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { PRIVATE_FOLDER } from '../../app/model/job.ts';
import { FIGURES_FILE } from '../../app/model/report-figures.ts';
import { fileError } from '../formats/files.ts';
import { partialPath, writeDurably } from './durable-file.ts';

const FIXED_NAMES = [
  'summary.json',
  'report.html',
  'report.pdf',
  FIGURES_FILE,
  'thumbnail.png',
  'segmentation.nii.gz',
  'segmentation.dcm',
  'surface.vtp',
  'centerlines.vtp',
  'aneurysms.vtp',
  'kidney.vtp',
  'tissue.vtu',
  'tissue.pvd',
  'medium.vtp',
  'breakthrough.csv',
  'repaired-surface.vtp',
  'repaired-wall.vtp',
  'pullback.csv',
  'mesh.vtu',
  'wall.vtp',
  'wall.vtu',
  'wall.pvd',
  'wall-section.vtp',
  'wall-plane.vtp',
  'wall-loop.csv',
  'flow.pvd',
  'openings.csv',
] as const;

const FRAME_FOLDER = 'flow';
const FRAME_NAME = /^((frame|tissue)-\d{4}\.vtu|wall-\d{4}\.vtp)$/;

export type ResultName = (typeof FIXED_NAMES)[number] | `${typeof FRAME_FOLDER}/${string}`;

export const frameName = (frame: number, of: 'frame' | 'tissue' | 'wall' = 'frame'): ResultName =>
  `${FRAME_FOLDER}/${of}-${String(frame).padStart(4, '0')}.${of === 'wall' ? 'vtp' : 'vtu'}`;

function listedFiles(path: string): unknown[] {
  try {
    const { files } = JSON.parse(readFileSync(path, 'utf8'));
    return Array.isArray(files) ? files : [];
  } catch {
    return [];
  }
}

/** The folder of a run's results. It records each file before writing it, and removes or replaces no other. */
export class ResultFolder {
  readonly files: ResultName[] = [];
  readonly folder: string;
  /** False where files are thrown away, so that a large one need not be made. */
  readonly isKept: boolean = true;
  private readonly ledger: string;
  private readonly partial: string;

  /** Clears the results of an earlier run. Refuses if that would harm one of `inputs`, or a file that no run wrote. */
  constructor(folder: string, inputs: string[]) {
    this.folder = folder;
    this.ledger = join(folder, PRIVATE_FOLDER, 'written.json');
    this.partial = join(folder, PRIVATE_FOLDER, 'result.partial');
    const ours = new Set([...listedFiles(this.ledger), ...listedFiles(join(folder, 'summary.json'))]);
    const inputFiles = new Set(inputs.map((path) => realpathSync(path)));
    const present = this.resultNames().filter((name) => existsSync(join(folder, name)));
    for (const name of present) {
      const path = join(folder, name);
      if (inputFiles.has(realpathSync(path))) {
        throw fileError(path, 'the case reads this file, and a result would replace it. Choose another --out folder.');
      }
      if (!ours.has(name)) {
        throw fileError(
          path,
          'a result would replace this file, which no run wrote. Move it, or choose another --out.',
        );
      }
    }
    const halfWritten = [this.partial, ...['report.html', 'report.pdf'].map((name) => partialPath(join(folder, name)))];
    for (const path of halfWritten) rmSync(path, { force: true });
    this.record(present);
    // summary.json goes first, so that it never describes files that are gone.
    for (const name of present) rmSync(join(folder, name));
    const frames = join(folder, FRAME_FOLDER);
    if (present.some((name) => name.includes('/')) && readdirSync(frames).length === 0) rmdirSync(frames);
    this.record([]);
  }

  private resultNames(): string[] {
    const frames = join(this.folder, FRAME_FOLDER);
    const status = lstatSync(frames, { throwIfNoEntry: false });
    if (status && !status.isDirectory()) {
      throw fileError(frames, 'this file is in the way of the folder of frames. Move it, or choose another --out.');
    }
    const frameNames = status ? readdirSync(frames).filter((name) => FRAME_NAME.test(name)) : [];
    return [...FIXED_NAMES, ...frameNames.map((name) => `${FRAME_FOLDER}/${name}`)];
  }

  protected record(files: string[]): void {
    writeDurably(this.ledger, [JSON.stringify({ files })]);
  }

  /** Takes a name for a file that is about to be written. */
  reserve(name: ResultName): void {
    if (this.files.includes(name)) return;
    this.files.push(name);
    this.record(this.files);
  }

  write(name: ResultName, content: Uint8Array | string): void {
    this.reserve(name);
    writeDurably(join(this.folder, name), [content], this.partial);
  }
}
