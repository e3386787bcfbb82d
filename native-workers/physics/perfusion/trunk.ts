import type { Branch } from '../../../app/model/anatomy.ts';
import type { KidneyMesh } from '../../../app/model/kidney.ts';
import { METRES_PER_MM } from '../../../app/model/scale.ts';
import { pointAt } from '../../../app/model/vec3.ts';
import { sectionMean, type Sampler } from '../../fem/section.ts';
import type { OrderedMesh } from '../../fem/solver-order.ts';
import { distancesAlong, tangentAt } from '../../geometry/branch-measures.ts';
import type { Throat } from '../flow/checks/reynolds.ts';

/** Before its end, in radii: a section nearer to the fork would cut its branches too. */
const FORK_CLEARANCE = 1.5;
/** By diameter. From here on, most of an artery's pressure drop comes from inertia. */
const NOTABLE_NARROWING = 0.3;

/** The trunk of a kidney's only artery. */
export const arterialTrunk = ({ centerlines, openings }: KidneyMesh): Branch | undefined =>
  openings.filter(({ vessel }) => vessel === 'artery').length === 1 ? centerlines?.artery.branches[0] : undefined;

/** The mean over a section just before the trunk's end, where a pressure wire would lie. */
export function distalSection(mesh: OrderedMesh, trunk: Branch): Sampler {
  const along = distancesAlong(trunk);
  const length = along[along.length - 1];
  const clear = along.findLastIndex((distance, i) => length - distance >= FORK_CLEARANCE * trunk.radii[i]);
  const index = Math.max(clear, along.length >> 1);
  return sectionMean(mesh, pointAt(trunk.points, index), tangentAt(trunk, index), 2 * trunk.radii[index]);
}

/** The point that is narrowest against the vessel both before and after it, and 1 − its diameter over theirs. */
function worstNarrowing({ radii }: Branch): { index: number; degree: number } {
  const degrees = Array.from(
    radii,
    (radius, i) => 1 - radius / Math.min(Math.max(...radii.subarray(0, i + 1)), Math.max(...radii.subarray(i))),
  );
  const degree = Math.max(...degrees);
  return { index: degrees.indexOf(degree), degree };
}

/** The worst narrowing of any branch of the artery, or 0 if none is notable. */
export function notableNarrowing({ centerlines }: KidneyMesh): number {
  const degree = Math.max(0, ...(centerlines?.artery.branches ?? []).map((branch) => worstNarrowing(branch).degree));
  return degree >= NOTABLE_NARROWING ? degree : 0;
}

export function throatOf(trunk: Branch, flows: ArrayLike<number>): Throat {
  const { index, degree } = worstNarrowing(trunk);
  return {
    position: pointAt(trunk.points, index),
    radius: METRES_PER_MM * trunk.radii[index],
    flows,
    widening: (1 - degree) ** -2,
  };
}
