import type { CheckLevel } from './check.ts';
import type { Field } from './fields.ts';
import type { SlurmSettings } from './slurm.ts';

/** `waiting`: not started or sent yet, or interrupted. `queued`: Slurm has it. */
export type BatchRunState = 'waiting' | 'queued' | 'running' | 'done' | 'refused' | 'failed' | 'cancelled';

export interface Outcome {
  state: BatchRunState;
  /** Why it did not finish or, while Slurm has it, how it is going. */
  message?: string;
  /** Of a run that is done. */
  worstCheck?: CheckLevel;
}

/** A line of a batch's table. */
export interface BatchRow extends Outcome {
  name: string;
  /** The swept values. */
  settings?: Record<Field, string>;
}

export interface BatchView {
  id: string;
  createdAt: string;
  slurm?: SlurmSettings;
  /** Whether this window is running, sending or watching it. */
  isActive: boolean;
  /** Whether a cluster still holds inputs or checkpoints of it. */
  hasRemoteFiles: boolean;
  /** What stopped the batch as a whole. */
  problem?: string;
  rows: (BatchRow & { caseId?: string; job?: string })[];
}

export const isUnderWay = ({ state }: Outcome): boolean => state === 'queued' || state === 'running';

export const hasFailed = ({ state }: Outcome): boolean => ['refused', 'failed', 'cancelled'].includes(state);

/** Such as "8 done, 1 refused, 1 queued". */
export function tally(rows: Outcome[]): string {
  const order: BatchRunState[] = ['done', 'refused', 'failed', 'cancelled', 'running', 'queued', 'waiting'];
  const counts = order.map((state) => ({ state, count: rows.filter((row) => row.state === state).length }));
  return counts.flatMap(({ state, count }) => (count > 0 ? `${count} ${state}` : [])).join(', ');
}
