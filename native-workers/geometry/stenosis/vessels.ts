import { distance } from '../../../app/model/vec3.ts';
import { clamp, quantile } from '../../imaging/statistics.ts';
import type { Stations } from '../stations.ts';

/** Branches end to end: at each fork a vessel goes on in its widest branch, and the others begin vessels of their own. */
export interface Vessel {
  stations: number[];
  /** From its start (mm). */
  along: number[];
  /** What undoes the steps in radius at the forks so far. */
  gains: number[];
  /** Radius times gain, which changes only slowly where the vessel is healthy. */
  widths: number[];
  /** Clear of forks, cut ends and funnels, where a section says little about the vessel. */
  isPlain: boolean[];
}

/** In radii: how far a fork, and a cut end, reach. */
const FORK_REACH = 1.5;
const END_REACH = 0.5;
/** A wall that slopes more than this is that of a funnel into a fork, a sac or a throat. */
const STEEPEST_WALL = 0.15;
/** A branch of fewer radii than this may be diseased from end to end. */
const SHORT_BRANCH = 8;

/** Murray's law: the radius of the vessel that feeds these. */
const feeding = (radii: number[]): number => Math.cbrt(radii.reduce((sum, radius) => sum + radius ** 3, 0));

function plainStations(stations: Stations): boolean[] {
  const { tree, atNode, clearances, branchOf } = stations;
  return Array.from(branchOf, (branch, station) =>
    [tree.branches[branch].from, tree.branches[branch].to].every((node) => {
      const [end] = atNode[node];
      const reach = (atNode[node].length > 1 ? FORK_REACH : END_REACH) * clearances[end];
      return distance(stations.position(station), stations.position(end)) >= reach;
    }),
  );
}

/** Each branch's healthy radius, roughly. */
function calibresOf(stations: Stations, isPlain: boolean[], children: number[][]): number[] {
  const calibres: number[] = [];
  for (let branch = children.length - 1; branch >= 0; branch--) {
    const all = stations.ofBranch(branch);
    const plain = all.filter((station) => isPlain[station]).map((station) => stations.radii[station]);
    const own = plain.length ? quantile(plain, 0.7) : stations.radii[all.at(-1)!];
    const fed = feeding(children[branch].map((child) => calibres[child]));
    const length = plain.length * distance(stations.position(all[0]), stations.position(all[1]));
    calibres[branch] = length < SHORT_BRANCH * fed ? Math.max(own, fed) : own;
  }
  return calibres;
}

/** Over about a radius. */
function slopeAt(widths: number[], along: number[], place: number): number {
  const [before, after] = [Math.max(0, place - 2), Math.min(widths.length - 1, place + 2)];
  return Math.abs(widths[after] - widths[before]) / (along[after] - along[before]);
}

export function vesselsOf(stations: Stations): Vessel[] {
  const { tree, radii, clearances } = stations;
  const { branches } = tree;
  const isPlain = plainStations(stations);
  const children = branches.map(({ to }, parent) =>
    [...branches.keys()].filter((child) => child > parent && branches[child].from === to),
  );
  const calibres = calibresOf(stations, isPlain, children);
  const left = new Set(branches.keys());
  const vessels: Vessel[] = [];
  for (const first of left) {
    const chain = stations.ofBranch(first);
    const forks: { place: number; step: number }[] = [];
    let last = first;
    for (;;) {
      const [next] = children[last].filter((child) => left.has(child)).sort((a, b) => calibres[b] - calibres[a]);
      if (next === undefined) break;
      const expected = feeding(children[last].map((child) => calibres[child]));
      forks.push({ place: chain.length, step: clamp(calibres[last], calibres[next], expected) / calibres[next] });
      chain.push(...stations.ofBranch(next));
      left.delete(next);
      last = next;
    }
    const along = [0];
    for (let i = 1; i < chain.length; i++)
      along.push(along[i - 1] + distance(stations.position(chain[i - 1]), stations.position(chain[i])));
    const gains = along.map((here) =>
      forks.reduce((gain, { place, step }) => {
        const past = (here - along[place]) / (FORK_REACH * clearances[chain[place]]);
        return gain * step ** clamp(0.5 + past / 2, 0, 1);
      }, 1),
    );
    const widths = chain.map((station, i) => radii[station] * gains[i]);
    vessels.push({
      stations: chain,
      along,
      gains,
      widths,
      isPlain: chain.map((station, i) => isPlain[station] && slopeAt(widths, along, i) < STEEPEST_WALL),
    });
  }
  return vessels;
}
