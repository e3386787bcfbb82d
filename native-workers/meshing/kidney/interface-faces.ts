import type { InterfaceKind } from '../../../app/model/case-kidneys.ts';
import { InputError } from '../../../app/model/errors.ts';
import { wordsOf } from '../adopt-mesh.ts';
import { findFacets, isFlat, isVesselEnd, splitRegions, type Region } from '../boundary-region.ts';
import type { SoundMesh } from '../mesh-boundary.ts';
import type { Tree } from './contact.ts';

const INTERFACE_NAME = /interface|(?<![a-z])tips?(?![a-z])/;

/** Where blood crosses between one tree of an imported mesh and the tissue. */
export interface Crossing {
  faces: number[];
  /** The tree's ends in the tissue, whether blood crosses there alone or not. */
  tips: Region[];
  isTagged?: boolean;
  /** Which faces these are, for a message. */
  rule: string;
}

/** `nameOf` gives the name of a face's tag in the file. */
export function findCrossing(
  fluid: SoundMesh,
  { shared, label }: Tree,
  nameOf: (face: number) => string | undefined,
  kind: InterfaceKind,
): Crossing {
  const tips = splitRegions(fluid, shared).flatMap((piece) => endsIn(fluid, piece));
  if (kind === 'wall') return { faces: shared, tips, rule: 'all faces shared with the tissue' };
  const tagged = shared.filter((face) => INTERFACE_NAME.test(wordsOf(nameOf(face) ?? '')));
  if (tagged.length > 0) return { faces: tagged, tips, isTagged: true, rule: 'the faces tagged as an interface' };
  if (tips.length === 0) {
    throw new InputError(
      `The ${label} runs into the tissue, but has no flat end there to take as a tip. Tag the faces that blood crosses ` +
        'as "interface", or set tissue.interface to "wall".',
    );
  }
  return {
    faces: tips.flatMap((tip) => tip.faces),
    tips,
    rule: `${tips.length} flat end${tips.length > 1 ? 's' : ''}`,
  };
}

/** A piece of contact is itself an end where the vessel only rests on the tissue; an embedded vessel's ends are its caps. */
function endsIn(fluid: SoundMesh, piece: Region): Region[] {
  if (isFlat(piece)) return [piece];
  return findFacets(fluid, piece.faces).filter(
    (facet) => facet.faces.length === piece.faces.length || isVesselEnd(fluid, facet),
  );
}
