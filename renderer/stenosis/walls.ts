// The case's `walls`, as the window reads and changes them. Written points are in the case's own units and frame.
import type { CaseDocument } from '../../app/api/types.ts';
import { inUnit, parseQuantity } from '../../app/model/units.ts';
import { distance, type Vec3 } from '../../app/model/vec3.ts';
import { useStage, type StagePicture } from '../anatomy/stage-store.ts';
import { significant } from '../components/format.ts';
import type { KeyEntry } from '../kidney/renal-scene.ts';
import { fromWorld, toWorld, valueOf, type Field } from '../state/document.ts';
import { edit } from '../state/open-case.ts';

export interface WrittenRegion {
  paint?: { at: Vec3; radius: string }[];
  from?: Vec3;
  to?: Vec3;
  name?: string;
}

export interface WrittenWall {
  region?: WrittenRegion;
  slip?: string;
  slipRatio?: number;
  penetration?: string;
}

/** A list in the case whose entries each have a `region` of the wall, which the same tools choose. */
export interface RegionList {
  field: Field;
  /** What an entry is called. */
  noun: string;
  picture: StagePicture;
  /** That picture's name for a screen reader, and its key's for the wall outside every region. */
  title: string;
  plain: string;
  /** Whether an entry can be of the whole wall, or of a mesh's named face. */
  takesFaces?: boolean;
  entriesOf: (document: CaseDocument) => (KeyEntry & { region?: WrittenRegion })[];
  /** Adds an entry, and shows it. */
  add: (document: CaseDocument, region?: WrittenRegion) => void;
}

/** What a choice of slip begins with. A new region has the first. */
export const FIRST_SLIP = { slip: '100 Pa s/m', slipRatio: 0.1 };

/** Okabe and Ito's, by the entry's place. Channels run from 0 to 255. */
const COLOURS = [
  [86, 180, 233],
  [240, 228, 66],
  [0, 158, 115],
  [213, 94, 0],
  [204, 121, 167],
  [0, 114, 178],
];

export const regionColour = (entry: number): number[] => COLOURS[entry % COLOURS.length];
export const regionName = (entry: number): string => `Region ${entry + 1}`;

export const wallsOf = ({ walls }: CaseDocument): WrittenWall[] => (walls as WrittenWall[] | undefined) ?? [];

export const stretchOf = (document: CaseDocument, from: Vec3, to: Vec3): WrittenRegion => ({
  from: fromWorld(document, from),
  to: fromWorld(document, to),
});

/** A region's balls in mm, LPS. */
export const ballsOf = (document: CaseDocument, { paint = [] }: WrittenRegion = {}): { at: Vec3; radius: number }[] =>
  paint.map(({ at, radius }) => ({ at: toWorld(document, at), radius: inUnit(parseQuantity(radius, 'length'), 'mm') }));

export function describeRegion(document: CaseDocument, { paint, from, to, name }: WrittenRegion = {}): string {
  if (paint) return 'Painted';
  if (name !== undefined) return 'A named face';
  if (!from || !to) return 'The whole wall';
  return `Between points ${significant(distance(toWorld(document, from), toWorld(document, to)), 2)} mm apart`;
}

/** Adds an entry, for the whole wall if there is no region, and shows it. */
export function addWall(document: CaseDocument, region?: WrittenRegion): void {
  edit({ walls: [...wallsOf(document), { ...(region && { region }), slip: FIRST_SLIP.slip }] });
  useStage.setState({ shown: 'Wall conditions', tool: undefined });
}

export const WALL_CONDITIONS: RegionList = {
  field: 'walls',
  noun: 'region',
  picture: 'Wall conditions',
  title: 'The wall’s conditions in 3D',
  plain: 'No slip, no leak',
  takesFaces: true,
  entriesOf: (document) =>
    wallsOf(document).map(({ region }, entry) => ({ region, text: regionName(entry), colour: regionColour(entry) })),
  add: addWall,
};

export const regionAt = (document: CaseDocument, { field }: RegionList, entry: number): WrittenRegion | undefined =>
  valueOf(document, `${field}[${entry}].region`) as WrittenRegion | undefined;

/** The region is written whole: emptied of its balls it must stay, or the entry would mean all of the wall. */
export const setPaint = ({ field }: RegionList, entry: number, paint: WrittenRegion['paint']): void =>
  edit({ [`${field}[${entry}].region`]: { paint } });
