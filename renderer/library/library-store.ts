import { useEffect, useState, type DependencyList } from 'react';
import { create } from 'zustand';
import type { CaseQuery } from '../../app/model/library-query.ts';
import type { Loaded } from '../state/use-loaded.ts';

export const PAGE_ROWS = 25;

/** A filter's limits are kept as they were typed. */
export interface TypedFilter {
  index: string;
  min: string;
  max: string;
}

interface LibraryView {
  tab: 'cases' | 'patients' | 'cohort' | 'batches' | 'trash';
  text: string;
  tag: string;
  patient?: { id: string; name: string };
  filters: TypedFilter[];
  sort: NonNullable<CaseQuery['sort']>;
  /** From 1. */
  page: number;
  cohortColumns: string[];
  axes: [string, string];
  /** Rises when the library has changed. */
  revision: number;
}

export const NO_FILTERS = { text: '', tag: '', patient: undefined, filters: [] };

/** It outlives the screen, so that coming back from a case finds the list as it was left. */
export const useLibrary = create<LibraryView>(() => ({
  tab: 'cases',
  ...NO_FILTERS,
  sort: { by: 'updated', descending: true },
  page: 1,
  cohortColumns: ['lumen.volume_mL', 'pressureDrop_mmHg', 'wall.tawss_Pa.mean', 'wall.osi.mean'],
  axes: ['lumen.volume_mL', 'wall.tawss_Pa.mean'],
  revision: 0,
}));

/** Changes what is listed, and so goes back to the first page. */
export const showInLibrary = (change: Partial<LibraryView>): void => useLibrary.setState({ page: 1, ...change });

export const refreshLibrary = (): void => useLibrary.setState(({ revision }) => ({ revision: revision + 1 }));

/** Undefined if it is empty or no number. A comma before exactly three digits could mean either, so it is no number. */
export function limitOf(typed: string): number | undefined {
  const value = Number(typed.replace(',', '.').replace('−', '-'));
  return typed.trim() !== '' && Number.isFinite(value) && !/[1-9]\d*,\d{3}\s*$/.test(typed) ? value : undefined;
}

export function useCaseQuery(): CaseQuery {
  const { text, tag, patient, filters, sort, tab } = useLibrary();
  if (tab === 'trash') return { text, sort, inTrash: true };
  const limits = filters.map(({ index, min, max }) => ({ index, min: limitOf(min), max: limitOf(max) }));
  return { text, tag, patientId: patient?.id, filters: limits, sort };
}

/** Like `useLoaded`, but loads again when the library changes, and keeps the last answer on show meanwhile. */
export function useListed<Value>(load: () => Promise<Value>, keys: DependencyList): Loaded<Value> {
  const [listed, setListed] = useState<Loaded<Value>>({});
  const revision = useLibrary((view) => view.revision);
  useEffect(() => {
    const superseded = new AbortController();
    const show = (outcome: Loaded<Value>): unknown => superseded.signal.aborted || setListed(outcome);
    load().then(
      (value) => show({ value }),
      ({ message }: Error) => show({ error: message }),
    );
    return () => superseded.abort();
  }, [revision, ...keys]);
  return listed;
}
