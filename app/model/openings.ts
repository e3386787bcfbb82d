import type { Opening } from './anatomy.ts';
import { claimedShare, SHARE_TOLERANCE } from './case-flow.ts';
import { fieldError, writtenPoint } from './case-reader.ts';
import type { Source } from './case-source.ts';
import type { Case, Inlet, Locator, Outlet } from './case-types.ts';
import { didYouMean } from './spelling.ts';
import { distance, type Vec3 } from './vec3.ts';

/** An opening's part in the case. An outlet that the case leaves out has no `outlet`. */
export type AssignedOpening = { name: string } & (
  { role: 'inlet'; inlet: Inlet } | { role: 'outlet'; outlet?: Outlet }
);

export interface Assignment {
  /** In the order of `Lumen.openings`. */
  openings: AssignedOpening[];
  /** Indices of the openings as they are numbered: inlets, then outlets; listed ones first, the rest by size. */
  order: number[];
  assumptions: string[];
}

type OpeningSettings = Pick<Case, 'source' | 'inlets' | 'outlets' | 'bloodPressure' | 'totalResistance'> &
  Partial<Pick<Case, 'defaults'>>;

/** `at` may miss an opening's centre by this many of its radii, or by this many mm if that is more. */
const REACH_IN_RADII = 3;
const LEAST_REACH = 5;

const NAMED_LIKE_AN_INLET = /inlet|inflow|(^|[^a-z])in([^a-z]|$)/i;

const describe = ({ center, radius, faceName }: Opening, source: Source): string =>
  `${faceName ? `"${faceName}" ` : ''}at ${writtenPoint(center, source)} (radius ${radius.toPrecision(3)} mm)`;

function listOpenings(openings: Opening[], source: Source): string {
  const places = openings.map((opening) => `\n  ${describe(opening, source)}`);
  return `The openings, in ${source.units} and ${source.frame}, are:${places.join('')}`;
}

function findByName(field: string, name: string, openings: Opening[], source: Source): number {
  const index = openings.findIndex(({ faceName }) => faceName === name);
  if (index >= 0) return index;
  const names = openings.flatMap(({ faceName }) => faceName ?? []);
  const advice =
    names.length > 0
      ? (didYouMean(name, names) ?? 'Give one of the names below.')
      : 'This source has no named faces, so give "at" instead.';
  throw fieldError(`${field}.name`, `no opening is named "${name}". ${advice} ${listOpenings(openings, source)}`);
}

function findNearest(field: string, at: Vec3, openings: Opening[], source: Source): number {
  const gaps = openings.map(({ center }) => distance(center, at));
  const nearest = gaps.indexOf(Math.min(...gaps));
  const reaches = (point: Vec3, { center, radius }: Opening): boolean =>
    distance(center, point) <= Math.max(REACH_IN_RADII * radius, LEAST_REACH);
  if (reaches(at, openings[nearest])) return nearest;
  const advice = openings.some((opening) => reaches([-at[0], -at[1], at[2]], opening))
    ? `It would fit one in ${source.frame === 'RAS' ? 'LPS' : 'RAS'}: check source.frame.`
    : 'Give a point at an opening.';
  const cause = `${writtenPoint(at, source)} is ${gaps[nearest].toFixed(1)} mm from the nearest opening`;
  throw fieldError(`${field}.at`, `${cause}. ${advice} ${listOpenings(openings, source)}`);
}

/** The index of the opening that an entry of the case means. */
export const locateOpening = (field: string, { at, name }: Locator, openings: Opening[], source: Source): number =>
  at ? findNearest(field, at, openings, source) : findByName(field, name!, openings, source);

function checkOutlets(settings: OpeningSettings, outletCount: number): void {
  const { outlets } = settings;
  if (outletCount === 0) {
    throw fieldError('inlets', 'every opening is an inlet, so blood has no way out. Leave at least one as an outlet.');
  }
  const share = claimedShare(outlets);
  const sharing = outlets.filter(({ kind }) => kind === 'flowFraction').length;
  if (sharing === outletCount && share < 1 - SHARE_TOLERANCE) {
    const cause = `every outlet has a flowFraction, but they add up to ${share.toFixed(3)}`;
    throw fieldError('outlets', `${cause}. Make them add up to 1, or leave one outlet out to take the rest.`);
  }
  if (sharing < outletCount && share >= 1 - 1e-9) {
    throw fieldError('outlets', 'the flowFraction values leave no flow for the other outlets. Lower them.');
  }
  if (sharing === outletCount && settings.defaults?.bloodPressure) {
    const cause = 'every outlet has a flowFraction, so the flow has no level of pressure with which to load the wall';
    throw fieldError('outlets', `${cause}. Leave one outlet out, or give it a pressure, a resistance or an rcr.`);
  }
  for (const key of ['bloodPressure', 'totalResistance'] as const) {
    if (settings[key] === undefined || outlets.length < outletCount) continue;
    throw fieldError(
      key,
      'this sets the outlets that the case leaves out, and there are none. Remove it, or an outlet.',
    );
  }
}

/** Gives each opening its role, its name and its entry in the case. `openings` are the lumen's, largest first. */
export function assignOpenings(settings: OpeningSettings, openings: Opening[]): Assignment {
  const { source, inlets, outlets } = settings;
  if (openings.length < 2) {
    const cause = `the vessel has ${openings.length === 1 ? 'one opening' : 'no opening'}`;
    throw fieldError('source', `${cause}, and a flow needs an inlet and an outlet. Crop it so that its ends are cut.`);
  }
  const claims = new Map<number, string>();
  const claim = (field: string, locator: Locator): number => {
    const index = locateOpening(field, locator, openings, source);
    if (claims.has(index)) {
      const cause = `${claims.get(index)} already takes the opening ${describe(openings[index], source)}`;
      throw fieldError(field, `${cause}. Give each opening once. ${listOpenings(openings, source)}`);
    }
    claims.set(index, field);
    return index;
  };
  const unclaimed = (): number[] => [...openings.keys()].filter((index) => !claims.has(index));

  const isLocated = inlets.some(({ at, name }) => at ?? name);
  const inletIndices = isLocated ? inlets.map((inlet, entry) => claim(`inlets[${entry}]`, inlet)) : [];
  const listedOutlets = outlets.map((outlet, entry) => claim(`outlets[${entry}]`, outlet));
  const assumptions: string[] = [];
  if (!isLocated) {
    const free = unclaimed();
    if (free.length === 0) throw fieldError('outlets', 'every opening is an outlet. Leave one as the inlet.');
    const named = free.filter((index) => NAMED_LIKE_AN_INLET.test(openings[index].faceName ?? ''));
    if (named.length > 1 && inlets.length > 0) {
      const cause = 'several faces are named like inlets. Give each its own entry, with "name"';
      throw fieldError('inlets[0]', `${cause}. ${listOpenings(openings, source)}`);
    }
    const largest = `the largest opening${listedOutlets.length > 0 ? ' that is not a listed outlet' : ''}`;
    for (const index of named.length > 0 ? named : [free[0]]) {
      inletIndices.push(index);
      claims.set(index, 'inlets');
      const which = `${named.length > 0 ? 'the face' : `${largest},`} ${describe(openings[index], source)}`;
      assumptions.push(`The case locates no inlet, so blood enters at ${which}.`);
    }
  }
  const outletIndices = [...listedOutlets, ...unclaimed()];
  checkOutlets(settings, outletIndices.length);

  const taken = new Set(openings.map(({ faceName }) => faceName));
  const nameOf = (index: number, role: string, entry: number): string => {
    let name = `${role}-${entry + 1}`;
    if (openings[index].faceName) return openings[index].faceName;
    while (taken.has(name)) name += '-unnamed';
    return name;
  };
  const assigned: AssignedOpening[] = [];
  inletIndices.forEach((index, entry) => {
    const inlet = inlets[entry] ?? { profile: 'womersley' };
    assigned[index] = { name: nameOf(index, 'inlet', entry), role: 'inlet', inlet };
  });
  outletIndices.forEach((index, entry) => {
    assigned[index] = { name: nameOf(index, 'outlet', entry), role: 'outlet', outlet: outlets[entry] };
  });
  return { openings: assigned, order: [...inletIndices, ...outletIndices], assumptions };
}
