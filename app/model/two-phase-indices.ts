import type { Index } from './stenosis-indices.ts';
import type { DisplacementSummary, TwoPhaseSummary } from './summary-two-phase.ts';
import { inUnit } from './units.ts';

/** A two-phase run's figures, as the report, the library and the command line name them. */
export const TWO_PHASE_INDICES = {
  injectedVolume_mL: { title: 'Injected', unit: 'mL', read: (run) => run.injectedVolume_mL },
  heldVolume_mL: { title: 'Held at the end', unit: 'mL', read: (run) => run.heldVolume_mL },
  escapedVolume_mL: { title: 'Passed through', unit: 'mL', read: (run) => run.escapedVolume_mL },
  reachedVolume_mL: { title: 'Volume reached', unit: 'mL', read: (run) => run.reachedVolume_mL },
  reachedShare_percent: { title: 'Share reached', unit: '%', read: (run) => run.reachedShare_percent },
  breakthrough_s: { title: 'Breakthrough', unit: 's', read: (run) => run.breakthrough_s },
  territoryReached_percent: {
    title: 'Territory reached',
    unit: '%',
    read: ({ injection }) => injection && (100 * injection.reachedInside_mL) / injection.territoryVolume_mL,
  },
  reachedOutside_mL: { title: 'Outside territory', unit: 'mL', read: ({ injection }) => injection?.reachedOutside_mL },
} satisfies Record<string, Index<DisplacementSummary>>;

/** `factor` turns the summary's value into `unit`. */
export interface ShownUnit {
  unit: string;
  factor: number;
}

const VOLUME_UNITS = ['mL', 'L', 'm³', 'thousand\u00a0m³'].map((unit, step) => ({ unit, factor: 1000 ** -step }));

/** Units that suit the run, whether it is of an organ or of a reservoir, by the summary's own. */
export function shownUnits({ volume_mL, displacement }: TwoPhaseSummary): Record<'s' | 'mL' | 'Pa', ShownUnit> {
  const time = ['d', 'h', 'min'].find((unit) => inUnit(displacement?.duration_s ?? 0, unit) >= 5) ?? 's';
  const pressure = volume_mL >= 1e5 ? 'bar' : 'mmHg';
  return {
    s: { unit: time, factor: inUnit(1, time) },
    mL: VOLUME_UNITS.find(({ factor }) => factor * volume_mL < 1e5) ?? VOLUME_UNITS.at(-1)!,
    Pa: { unit: pressure, factor: inUnit(1, pressure) },
  };
}

/** The indices in those units. */
export function twoPhaseHeadline(summary: TwoPhaseSummary): Index<DisplacementSummary>[] {
  const units: Record<string, ShownUnit | undefined> = shownUnits(summary);
  return Object.values<Index<DisplacementSummary>>(TWO_PHASE_INDICES).map(({ title, unit: own, read }) => {
    const { unit = own, factor = 1 } = units[own] ?? {};
    return { title, unit, read: (run) => (read(run) === undefined ? undefined : factor * read(run)!) };
  });
}

export const INJECTION_NOTICE =
  'The tissue is one porous medium. The agent does not lodge in capillaries, clot or flow back, so this shows where it would be carried, and not where an embolisation would end.';
