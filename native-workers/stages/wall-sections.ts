import type { VesselTree } from '../../app/model/anatomy.ts';
import type { Aneurysm } from '../../app/model/aneurysm.ts';
import type { WallSectionSummary } from '../../app/model/summary-wall.ts';
import {
  add,
  addScaled,
  cross,
  distance,
  dot,
  norm,
  normalize,
  pointAt,
  scale,
  subtract,
  type Vec3,
} from '../../app/model/vec3.ts';
import { nearestStation, tangentAt } from '../geometry/branch-measures.ts';
import { boundingBox } from '../geometry/measure.ts';
import { samplePoint, samplesOfSac, samplesWhere } from '../indices/wall-solid.ts';
import type { MeasuredWall, WallMeasures } from './summarize-wall.ts';

/** Through the middle of each plaque and the peak of each sac, or else through the peak of the whole wall. */
export function placeSections(
  { mesh }: MeasuredWall,
  { plaques, aneurysms: solvedSacs, stress }: WallMeasures,
  tree: VesselTree | { axis: Vec3 },
  aneurysms: Aneurysm[],
): WallSectionSummary[] {
  const along = (point: Vec3): Vec3 => {
    if ('axis' in tree) return tree.axis;
    const { branch, index } = nearestStation(tree, point);
    return tangentAt(branch, index);
  };
  const nearestTo = (point: Vec3, samples: Int32Array): Vec3 =>
    Array.from(samples, (sample) => samplePoint(mesh, sample)).reduce((best, other) =>
      distance(other, point) < distance(best, point) ? other : best,
    );
  const ofPlaques = plaques.map(({ center_mm }, entry): WallSectionSummary => {
    const at_mm = nearestTo(
      center_mm,
      samplesWhere(mesh, (cell) => mesh.plaqueOf[cell] === entry + 1),
    );
    return { through: 'plaque', number: entry + 1, at_mm, normal: along(at_mm) };
  });
  const ofSacs = aneurysms.map(({ wall, neck, deepest: { center } }, entry): WallSectionSummary => {
    const at_mm = solvedSacs?.[entry].peakAt_mm ?? nearestTo(center, samplesOfSac(mesh, entry + 1));
    const section = { through: 'aneurysm', number: entry + 1, at_mm } as const;
    if (!neck) return { ...section, normal: along(at_mm) };
    // The plane may run on along the vessels.
    const reach_mm = distance(...boundingBox(wall.points));
    // A plane that holds the sac's axis shows the dome and the neck. Of a peak on that axis, the vessel picks one.
    const outward = normalize(subtract(at_mm, center));
    const aside = cross(outward, neck.normal);
    const tangent = along(neck.center);
    return {
      ...section,
      reach_mm,
      normal: normalize(norm(aside) > 0.1 ? aside : addScaled(tangent, outward, -dot(tangent, outward))),
    };
  });
  if (ofPlaques.length + ofSacs.length > 0) return [...ofPlaques, ...ofSacs];
  const middle = (): Vec3 =>
    'axis' in tree
      ? nearestTo(
          scale(add(...boundingBox(mesh.points)), 0.5),
          samplesWhere(mesh, () => true),
        )
      : pointAt(tree.branches[0].points, tree.branches[0].radii.length >> 1);
  const at_mm = stress?.peakAt_mm ?? middle();
  return [{ through: 'wall', at_mm, normal: along(at_mm) }];
}
