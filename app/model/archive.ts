import type { ChosenScan } from './scan-listing.ts';

export const ARCHIVE_ENDING = '.hemodesk';

export const FACE_NOTICE =
  'The scan’s voxels are kept as they are. They may still show a face, or text burned into the images.';

export interface ExportOptions {
  /** Keeps names, notes and the original files. Without it, the export is de-identified. */
  identified?: boolean;
  /** Puts the vessel's surface in the place of the scan. */
  withoutScan?: boolean;
}

/** An input to write anew from its numbers alone, so that no text of the original can come along. */
export type PlainCopy = { to: string } & (
  | ({ kind: 'scan' } & ChosenScan)
  | { kind: 'labels'; path: string; label: number; scan: ChosenScan }
  /** `frame` is that of the copy, for an original in LPS. */
  | { kind: 'surface'; path: string; frame?: 'LPS' | 'RAS' }
  /** The mesh of an fsi study may hold a solid, in curved or plane cells. One with cell `arrays` to keep is a .vtu file. */
  | { kind: 'mesh'; path: string; isCoupled?: boolean; arrays?: string[] }
  | { kind: 'waveform' | 'pulse'; path: string }
);

/** A plain copy of several labels in one map, where a later one covers an earlier. */
export interface LabelMapCopy {
  path: string;
  /** Absent for the plaques of a surface or a mesh. */
  scan?: ChosenScan;
  labels: number[];
  /** Whether the labels that are not listed are needed too. They go under the rest. */
  withOthers: boolean;
  to: string;
}

/** What a worker can be asked to do for a case's export. */
export interface ArchiveJobs {
  /** `warnings` are about the scan, whose copy no longer shows their causes. `names` are a mesh's, which it keeps. */
  plainCopies: { request: { copies: PlainCopy[] }; result: { warnings: string[]; names: string[] } };
  /** The result is its warnings. */
  plainLabelMap: { request: LabelMapCopy; result: string[] };
}
