import { z } from 'zod';
import type { CheckLevel } from './check.ts';
import { LIBRARY_INDICES } from './library-indices.ts';
import { sweptFields } from './sweep.ts';

const keys = LIBRARY_INDICES.map(({ key }) => key);
const index = z.enum(keys);
/** An index, the tag of a swept setting, or one of these. */
const ORDERS = ['name', 'patient', 'updated'];
const order = z
  .string()
  .refine(
    (by) => [...ORDERS, ...keys].includes(by) || sweptFields([by]).length > 0,
    `give ${ORDERS.join(', ')}, the key of an index, or "sweep: FIELD"`,
  );

export const caseQuerySchema = z.strictObject({
  /** Every word must be in the case's name, patient, tags or notes. */
  text: z.string().max(500).optional(),
  tag: z.string().optional(),
  patientId: z.string().optional(),
  inTrash: z.boolean().optional(),
  /** The limits are included. A case without the index does not pass. */
  filters: z
    .array(z.strictObject({ index, min: z.number().optional(), max: z.number().optional() }))
    .max(50)
    .optional(),
  sort: z.strictObject({ by: order, descending: z.boolean().optional() }).optional(),
  columns: z.array(index).max(keys.length).optional(),
  offset: z.int().min(0).optional(),
  /** All rows where absent. */
  limit: z.int().min(1).optional(),
});

export type CaseQuery = z.output<typeof caseQuerySchema>;

/** `refused`: the input could not be used. `interrupted`: the process that ran it ended first. */
export type RunState = 'running' | 'done' | 'refused' | 'failed' | 'cancelled' | 'interrupted';

/** A case or, if the query names an index of aneurysms or kidneys, one of those. */
export interface CaseRow {
  id: string;
  name: string;
  patientName: string | null;
  tags: string[];
  updatedAt: string;
  /** From 1. */
  aneurysm: number | null;
  kidney: number | null;
  /** Of its latest run. */
  state: RunState | null;
  /** The run that the values are from: the latest that solved the flow, or else the latest that is done. */
  runId: string | null;
  hasFlow: boolean;
  hasThumbnail: boolean;
  worstCheck: CheckLevel | null;
  /** Whether the case's settings have changed since that run. */
  isOutdated: boolean;
  /** Of a case from a sweep: the swept fields, with the values that its numbers were computed with. */
  settings?: Record<string, string>;
  /** Those of them that are numbers, with quantities in SI. */
  settingNumbers?: Record<string, number>;
  /** In the order of the query's columns. */
  values: (number | null)[];
}

export interface Page<Row> {
  /** Before paging. */
  total: number;
  rows: Row[];
}

export interface PatientRow {
  id: string;
  name: string;
  /** The hospital's identifier, as DICOM's Patient ID gives it. */
  code: string | null;
  cases: number;
  updatedAt: string;
}

/** Why a row's numbers should not be taken as they are. */
export function doubtsOf({ worstCheck, isOutdated }: Pick<CaseRow, 'worstCheck' | 'isOutdated'>): string[] {
  const ofChecks = { ok: [], warning: ['A check warned'], failed: ['A check failed'] }[worstCheck ?? 'ok'];
  return [...ofChecks, ...(isOutdated ? ['Changed since'] : [])];
}

/** DICOM parts a name with carets. */
export const readableName = (name: string): string => name.replace(/[\^\s]+/g, ' ').trim();
