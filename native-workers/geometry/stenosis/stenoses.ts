import type { VesselTree } from '../../../app/model/anatomy.ts';
import type { Vec3 } from '../../../app/model/vec3.ts';
import { Stations } from '../stations.ts';
import { referenceAround, type Reference } from './reference.ts';
import { vesselsOf, type Vessel } from './vessels.ts';

/** A narrowed stretch of one vessel, which may pass forks. Radii are those of a circle with the section's area (mm). */
export interface Stenosis {
  /** The throat: its branch in the tree, its index there, and its position. */
  branch: number;
  index: number;
  at: Vec3;
  /** From end to end in the direction of the branches, as `Stations` numbers them. A fork comes twice. */
  stations: number[];
  /** At each of `stations`. */
  points: Vec3[];
  radii: number[];
  referenceRadii: number[];
  /** The throat's place in these lists. */
  throat: number;
  /** 1 − radius over reference radius at the throat. */
  degree: number;
  length: number;
  /** The stations of its vessel that lead away from its first, and from its last, up to any other stenosis. */
  flanks: [number[], number[]];
}

/** By diameter. Healthy arteries vary by nearly this much. */
export const LEAST_DEGREE = 0.25;
/** A stenosis ends where the vessel is this near its reference. */
const END_NARROWING = 0.04;
/** Or where, having regained this share of its depth, it narrows again. */
const PARTING_RECOVERY = 0.6;

interface Dip {
  throat: number;
  first: number;
  last: number;
  reference: Reference;
}

const narrowingAt = ({ widths, along }: Vessel, reference: Reference, i: number): number =>
  1 - widths[i] / reference(along[i]);

function endOf(vessel: Vessel, reference: Reference, throat: number, step: number, isTaken: boolean[]): number {
  const narrowing = (i: number): number => narrowingAt(vessel, reference, i);
  let end = throat;
  for (let i = throat + step; isTaken[i] === false && narrowing(end) > END_NARROWING; i += step) {
    const hasRecovered = narrowing(end) < (1 - PARTING_RECOVERY) * narrowing(throat);
    if (hasRecovered && narrowing(i) > narrowing(end) + END_NARROWING) break;
    if (narrowing(i) < narrowing(end)) end = i;
  }
  return end;
}

/** The dips that reach `LEAST_DEGREE`, none within another. */
function dipsOf(vessel: Vessel, isHealthy: boolean[], quantile: number): Dip[] {
  const { widths } = vessel;
  const candidates = [...widths.keys()]
    .filter((i) => widths[i] < widths[i - 1] && widths[i] <= widths[i + 1])
    .flatMap((throat) => {
      const reference = referenceAround(vessel, throat, isHealthy, quantile);
      return reference ? [{ throat, reference, degree: narrowingAt(vessel, reference, throat) }] : [];
    })
    .filter(({ degree }) => degree >= LEAST_DEGREE)
    .sort((a, b) => b.degree - a.degree);
  const isTaken = widths.map(() => false);
  return candidates.flatMap(({ throat, reference }) => {
    if (isTaken[throat]) return [];
    const [first, last] = [-1, 1].map((step) => endOf(vessel, reference, throat, step, isTaken));
    isTaken.fill(true, first, last + 1);
    return [{ throat, first, last, reference }];
  });
}

/** A generous first look finds what may be diseased, so that the second measures each dip against healthy vessel alone. */
function measuredDips(vessel: Vessel): Dip[] {
  const suspects = dipsOf(vessel, vessel.isPlain, 0.75);
  if (suspects.length === 0) return [];
  const isNarrowed = (i: number): boolean =>
    suspects.some(
      ({ first, last, reference }) =>
        i > first && i < last && narrowingAt(vessel, reference, i) > LEAST_DEGREE * (1 - PARTING_RECOVERY),
    );
  return dipsOf(
    vessel,
    vessel.isPlain.map((isPlain, i) => isPlain && !isNarrowed(i)),
    0.5,
  );
}

/** The stenoses of `LEAST_DEGREE` or more, the tightest first. */
export function findStenoses(tree: VesselTree): Stenosis[] {
  const all = new Stations(tree);
  const found = vesselsOf(all).flatMap((vessel) =>
    measuredDips(vessel).map(({ throat, first, last, reference }, _, dips): Stenosis => {
      const from = Math.max(0, ...dips.map((dip) => dip.last).filter((end) => end < first));
      const to = Math.min(...dips.map((dip) => dip.first).filter((start) => start > last));
      const { along, gains } = vessel;
      const stations = vessel.stations.slice(first, last + 1);
      const narrowest = vessel.stations[throat];
      const branch = all.branchOf[narrowest];
      return {
        branch,
        index: narrowest - all.firsts[branch],
        at: all.position(narrowest),
        stations,
        points: stations.map((station) => all.position(station)),
        radii: stations.map((station) => all.radii[station]),
        referenceRadii: stations.map((_, i) => reference(along[first + i]) / gains[first + i]),
        throat: throat - first,
        degree: narrowingAt(vessel, reference, throat),
        length: along[last] - along[first],
        flanks: [vessel.stations.slice(from, first + 1).reverse(), vessel.stations.slice(last, to + 1)],
      };
    }),
  );
  return found.sort((a, b) => b.degree - a.degree);
}
