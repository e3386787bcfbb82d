import type { ExampleName } from './examples.ts';
import type { ProgressExtras } from './progress.ts';
import type { RunFigures } from './report-figures.ts';
import type { ChosenScan, LabelListing, ScanListing } from './scan-listing.ts';
import type { ArchiveJobs } from './archive.ts';
import type { ReviewJobs } from './review.ts';
import type { StopStage } from './stages.ts';
import type { Summary } from './summary.ts';
import type { Vec3 } from './vec3.ts';
import type { VerificationResult } from './verification.ts';
import type { Grid } from './volume.ts';

/** Inside a folder of results: its lock, the list of what was written, and stored artifacts. Safe to delete. */
export const PRIVATE_FOLDER = '.hemodesk';

/** Set for a worker whose cache is shared, so that it reaches every store of the run and any process that it starts. */
export const SHARED_CACHE = 'HEMODESK_SHARED_CACHE';

export interface RunRequest {
  caseFile: string;
  outDir: string;
  until?: StopStage;
  /** Finds error bars even if the case does not ask for them. */
  errorBars?: boolean;
  /** All cores where absent. */
  threads?: number;
  /** Where stages keep their artifacts; inside `outDir` where absent. */
  cacheDir?: string;
  /** Whether a batch's runs share it, perhaps from several computers at once. Nothing is then removed from it. */
  isCacheShared?: boolean;
}

/** volume.json, beside volume.bin, which holds the voxels as Float32 with i fastest. */
export interface ScanPreview extends Grid {
  /** A large scan is thinned to every so many voxels along each axis; 1 is full resolution. */
  step: Vec3;
  modality?: string;
  patientName?: string;
  warnings: string[];
}

/** Everything that a worker process can be asked to do. Requests and results travel as JSON. */
export interface JobTable extends ReviewJobs, ArchiveJobs {
  run: { request: RunRequest; result: Summary };
  /** A run until centerlines, for the reduced model's answer. It does not wait its turn. */
  estimate: { request: Omit<RunRequest, 'until'>; result: Summary };
  inspect: {
    request: { path: string; sums?: boolean };
    result: { kind: string; volumes?: { name: string | null }[]; holdsSolid?: boolean };
  };
  listScans: { request: { path: string }; result: ScanListing };
  /** Refuses a file that holds no cycle of pressure. */
  checkPulse: { request: { path: string }; result: { period: number } };
  listLabels: { request: { path: string; scan?: ChosenScan }; result: LabelListing };
  /** False if the path is one file, which is then copied as it is. */
  copySeries: { request: { path: string; series?: string | number; dir: string }; result: boolean };
  /** No names means all. */
  verify: { request: { names: string[]; threads?: number }; result: VerificationResult[] };
  /** `scanFile` is the case's source, of whatever kind. */
  example: { request: { dir: string; name?: ExampleName }; result: { caseFile: string; scanFile: string } };
  /** `paths` pairs each path as written with the absolute one. */
  readCase: { request: { caseFile: string }; result: { json: unknown; name: string; paths: [string, string][] } };
  /** `box` is in mm, LPS. */
  scanPreview: { request: ChosenScan & { box?: [Vec3, Vec3]; dir: string }; result: ScanPreview };
}

export type JobKind = keyof JobTable;
export type JobRequest<Kind extends JobKind> = JobTable[Kind]['request'];
export type JobResult<Kind extends JobKind> = JobTable[Kind]['result'];

/** A run's worker also hands back what the report shows, if the flow was solved. */
export interface RunOutput {
  summary: Summary;
  figures?: RunFigures;
}

export type WorkerResult<Kind extends JobKind> = Kind extends 'run' ? RunOutput : JobResult<Kind>;

export interface JobProgress extends ProgressExtras {
  /** A `StageName` in a run; the problem's name in a verification. */
  stage: string;
  /** From 0 to 1 within the stage. */
  fraction: number;
  detail?: string;
  /** Of this stage, once its pace is known. */
  secondsLeft?: number;
}

/** The worker's standard input. It ends when the process `parent` does. */
export interface WorkOrder {
  kind: JobKind;
  request: JobRequest<JobKind>;
  parent: number;
}

/** The worker writes these, one JSON line each, to this file descriptor. */
export const MESSAGE_DESCRIPTOR = 3;

export type WorkerMessage =
  | { type: 'progress'; progress: JobProgress }
  | { type: 'done'; result: unknown }
  | { type: 'refused' | 'failed'; message: string }
  | { type: 'crashed'; message: string; stack?: string };
