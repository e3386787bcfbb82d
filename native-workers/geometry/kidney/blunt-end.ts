import type { Lumen } from '../../../app/model/anatomy.ts';
import { addScaled, normalize, scale, subtract, type Vec3 } from '../../../app/model/vec3.ts';
import { median } from '../../imaging/statistics.ts';
import { lumenOfWall } from '../rims.ts';
import { Slicer, type Section } from '../section.ts';

/** In radii. */
const STEP = 0.3;
const MOST_STEPS = 300;
/** The walk heads the way that it has come over this many steps. */
const MEMORY = 5;
/** A section is the vessel's own if its radius is within this share of the usual one, and its wall tapers by under 12°. */
const CALIBRE_TOLERANCE = 0.2;
const TAPER = 0.2;

/**
 * Opens a vessel that has one opening and ends bluntly, as in a flattened stump or a fork of stubs: walks along it from
 * section to section, and cuts at the last that is still its own. Undefined if there is none.
 */
export function openBluntEnd({ wall, openings: [opening] }: Lumen): { lumen: Lumen; place: Vec3 } | undefined {
  const slicer = new Slicer(wall);
  const reach = 3 * opening.radius;
  const walked: Section[] = [];
  let heading = scale(opening.normal, -1);
  while (walked.length < MOST_STEPS) {
    const { center, radius } = walked.at(-1) ?? opening;
    const section = slicer.section(addScaled(center, heading, STEP * radius), heading, reach);
    if (!section) break;
    walked.push(section);
    if (walked.length > MEMORY)
      heading = normalize(subtract(section.center, walked[walked.length - 1 - MEMORY].center));
  }
  const calibre = median(walked.map(({ radius }) => radius));
  for (const { center, normal } of walked.slice(2 * MEMORY).reverse()) {
    const section = slicer.normalSection(center, normal, reach);
    if (!section || Math.abs(section.radius / calibre - 1) > CALIBRE_TOLERANCE || Math.abs(section.taper) > TAPER)
      continue;
    const lumen = slicer.beyond(section) && lumenOfWall(slicer.cut([section]).wall);
    if (lumen?.openings.length === 2) return { lumen, place: section.center };
  }
  return undefined;
}
