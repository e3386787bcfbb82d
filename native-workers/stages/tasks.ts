import type { JobKind, JobRequest, WorkerResult } from '../../app/model/job.ts';
import { archiveTasks } from './archive-tasks.ts';
import { reviewTasks } from './review-tasks.ts';
import type { TaskContext } from './stage-runner.ts';

type Tasks = { [Kind in JobKind]: (request: JobRequest<Kind>, context: TaskContext) => Promise<WorkerResult<Kind>> };

/** Each task loads only its own code, so that short jobs start quickly. */
export const tasks: Tasks = {
  ...reviewTasks,
  ...archiveTasks,
  run: async (request, context) => (await import('./run-case.ts')).runCase(request, context),
  estimate: async (request, context) => (await tasks.run({ ...request, until: 'centerlines' }, context)).summary,
  verify: async ({ names }, context) => (await import('./verify.ts')).verifyAll(names, context),
  inspect: async ({ path, sums }) => (await import('./inspect-source.ts')).inspectSource(path, sums),
  listScans: async ({ path }) => (await import('../formats/list-scans.ts')).listScans(path),
  checkPulse: async ({ path }) => ({
    period: (await import('../formats/waveform.ts')).readWaveform(path, 'pressure').period,
  }),
  listLabels: async ({ path, scan }) => (await import('../formats/labels.ts')).listLabels(path, scan),
  plainLabelMap: async (request) => (await import('./plain-label-map.ts')).writePlainLabelMap(request),
  copySeries: async (request) => (await import('./copy-series.ts')).copySeries(request),
  example: async ({ dir, name }) => (await import('./example.ts')).writeExample(dir, name),
  readCase: async ({ caseFile }) => (await import('./case-file.ts')).readWrittenCase(caseFile),
  scanPreview: async (request) => (await import('./scan-preview.ts')).writeScanPreview(request),
};
