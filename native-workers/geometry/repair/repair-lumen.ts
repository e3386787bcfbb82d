import type { Lumen, VesselTree } from '../../../app/model/anatomy.ts';
import type { Aneurysm } from '../../../app/model/aneurysm.ts';
import { fieldError } from '../../../app/model/case-reader.ts';
import type { Repair } from '../../../app/model/case-stenoses.ts';
import { InputError } from '../../../app/model/errors.ts';
import { describePoint, distance, type Vec3 } from '../../../app/model/vec3.ts';
import { AneurysmFinder, gapTo } from '../aneurysm/aneurysms.ts';
import { tubeOf } from '../aneurysm/tube.ts';
import { indexOfLeast } from '../medial-graph.ts';
import { listPlaces } from '../open-ends.ts';
import { findStenoses, LEAST_DEGREE, type Stenosis } from '../stenosis/stenoses.ts';
import { removeAneurysm } from './remove-aneurysm.ts';
import { restoreStenosis } from './restore-stenosis.ts';
import type { RepairSite } from './site.ts';

/** A point means a stenosis within this many reference radii of its centerline. */
const REACH = 1.5;
/** A point means a marked aneurysm within this share of its depth. */
const SLACK = 0.2;

export interface Diseased {
  lumen: Lumen;
  centerlines: VesselTree;
  /** Indices of openings. */
  inlets: number[];
  /** Those that the case marks, whose necks it may have adjusted. */
  aneurysms: Aneurysm[];
}

export interface RepairedLumen {
  /** Its openings are those of the given lumen, in the same order. */
  lumen: Lumen;
  sites: RepairSite[];
  /** Which of the marked aneurysms are gone. */
  removed: number[];
}

function stenosisAt(at: Vec3, stenoses: Stenosis[]): Stenosis {
  const radiiAway = ({ points, referenceRadii }: Stenosis): number =>
    Math.min(...points.map((point, i) => distance(point, at) / referenceRadii[i]));
  const nearest = stenoses[indexOfLeast(stenoses, radiiAway)];
  if (nearest && radiiAway(nearest) <= REACH) return nearest;
  const advice = nearest
    ? `Give a point in one of those at ${listPlaces(stenoses.map((found) => found.at))}, and check source.frame.`
    : `No vessel here is narrowed by ${100 * LEAST_DEGREE} % or more, so remove this repair.`;
  throw new InputError(`there is no stenosis at ${describePoint(at)}. ${advice}`);
}

/** Makes each repair in turn. What each one repairs is found in the lumen as it is given. */
export function repairLumen({ lumen, centerlines, inlets, aneurysms }: Diseased, repairs: Repair[]): RepairedLumen {
  const tube = tubeOf(centerlines);
  const stenoses = findStenoses(centerlines);
  const known = [...aneurysms];
  let finder: AneurysmFinder | undefined;
  const aneurysmAt = (at: Vec3): Aneurysm => {
    const marked = known.find((aneurysm) => gapTo(aneurysm, at) <= SLACK * aneurysm.deepest.radius);
    if (marked) return marked;
    const found = (finder ??= new AneurysmFinder(lumen, centerlines, inlets)).isolate({ at });
    return known.find((other) => gapTo(other, found.deepest.center) === 0) ?? known[known.push(found) - 1];
  };

  const targets: (Stenosis | Aneurysm)[] = [];
  const sites: RepairSite[] = [];
  let current = lumen;
  repairs.forEach(({ kind, at, diameter }, entry) => {
    try {
      const target = kind === 'stenosis' ? stenosisAt(at, stenoses) : aneurysmAt(at);
      if (targets.includes(target))
        throw new InputError(`repairs[${targets.indexOf(target)}] already repairs this ${kind}. Give it once.`);
      targets.push(target);
      const repaired =
        'throat' in target
          ? restoreStenosis(current, tube, target, diameter)
          : removeAneurysm(current, tube, target, diameter);
      current = repaired.lumen;
      sites.push(repaired.site);
    } catch (error) {
      throw error instanceof InputError ? fieldError(`repairs[${entry}]`, error.message) : error;
    }
  });
  return { lumen: current, sites, removed: [...aneurysms.keys()].filter((i) => targets.includes(aneurysms[i])) };
}
