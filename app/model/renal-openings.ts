import { fieldError } from './case-reader.ts';
import type { Case, Locator } from './case-types.ts';
import type { RenalOpening, VesselKind } from './kidney.ts';
import { locateOpening, type AssignedOpening, type Assignment } from './openings.ts';

const ROLES = { artery: 'inlet', vein: 'outlet' } as const;

/** Arteries are inlets and veins are outlets. A lone entry that locates nothing holds for every one of its kind. */
export function assignRenalOpenings(
  { source, inlets, outlets }: Pick<Case, 'source' | 'inlets' | 'outlets'>,
  ends: RenalOpening[],
): Assignment {
  const indicesOf = (vessel: VesselKind): number[] => [...ends.keys()].filter((index) => ends[index].vessel === vessel);
  const named = ends.map((end, index) => ({
    ...end,
    faceName: end.faceName ?? `${ROLES[end.vessel]}-${indicesOf(end.vessel).indexOf(index) + 1}`,
  }));
  const match = <Entry extends Locator>(entries: Entry[], vessel: VesselKind): Map<number, Entry> => {
    const matched = new Map<number, Entry>();
    entries.forEach((entry, place) => {
      const field = `${ROLES[vessel]}s[${place}]`;
      for (const index of (entry.at ?? entry.name) ? [locateOpening(field, entry, named, source)] : indicesOf(vessel)) {
        const { faceName, vessel: actual } = named[index];
        if (actual !== vessel)
          throw fieldError(field, `"${faceName}" ends the ${actual}. Give an end of the ${vessel}.`);
        if (matched.has(index)) throw fieldError(field, `"${faceName}" is listed already. Give each opening once.`);
        matched.set(index, entry);
      }
    });
    return matched;
  };
  const [inletAt, outletAt] = [match(inlets, 'artery'), match(outlets, 'vein')];
  const openings = named.map(({ faceName: name, vessel }, index): AssignedOpening =>
    vessel === 'artery'
      ? { name, role: 'inlet', inlet: inletAt.get(index) ?? { profile: 'womersley' } }
      : { name, role: 'outlet', outlet: outletAt.get(index) },
  );
  return { openings, order: [...indicesOf('artery'), ...indicesOf('vein')], assumptions: [] };
}
