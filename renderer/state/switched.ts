import type { Field } from './document.ts';

/** Values by their owner, such as a study, a coupling or the studies of a vessel, and then by field. */
export type SetAside = Record<string, Record<Field, unknown>>;

export interface Switched {
  values: Record<Field, unknown>;
  setAside: SetAside;
}
