import type { Lumen } from '../../../app/model/anatomy.ts';
import type { Aneurysm } from '../../../app/model/aneurysm.ts';
import { InputError } from '../../../app/model/errors.ts';
import { describePoint, distance, dot, pointAt, subtract, type Vec3 } from '../../../app/model/vec3.ts';
import { clamp } from '../../imaging/statistics.ts';
import type { TubeBall } from '../aneurysm/tube.ts';
import { arcLengths } from '../ball-path.ts';
import { closeLoops } from '../holes.ts';
import { areaVector } from '../measure.ts';
import { Slicer } from '../section.ts';
import { selectTriangles } from '../topology.ts';
import { TriangleTree } from '../triangle-tree.ts';
import { graft, partAt } from './graft.ts';
import { leastDiameter, tubeDistance } from './healthy-tube.ts';
import { parentTubes } from './parent-tubes.ts';
import { seamsAround } from './seams.ts';
import { voxelFor, type Repaired } from './site.ts';
import { WallPatch } from './wall-patch.ts';

/** In radii: wall that stands `RAISED` off the healthy tubes within `FLARE` of the sac goes with it, and `SKIRT` more. */
const RAISED = 0.12;
const FLARE = 1.2;
const SKIRT = { saccular: 0.4, fusiform: 1 };
/** The most that a healthy wall is taken to lie off its tube, in radii. */
const OVALITY = 0.35;
const BORDER_SAMPLES = 120;
/** A given diameter may be this share of the parent's, at least. */
const NARROWEST = 0.5;

/** A real vessel is not round: the tubes are moved by what parts them from the border, weighted by distance⁻⁴. */
function fittedTo(border: Vec3[], toTubes: (point: Vec3) => number, radius: number): (point: Vec3) => number {
  const samples = border.filter((_, i) => i % Math.ceil(border.length / BORDER_SAMPLES) === 0);
  const offsets = samples.map((point) => clamp(toTubes(point), -OVALITY * radius, OVALITY * radius));
  return (point) => {
    let [sum, total] = [0, 0];
    samples.forEach((sample, i) => {
      const weight = (distance(sample, point) ** 2 + (0.2 * radius) ** 2) ** -2;
      sum += weight * offsets[i];
      total += weight;
    });
    return toTubes(point) - sum / total;
  };
}

function checkDiameter(diameter: number, { neck, deepest, parent }: Aneurysm): void {
  if (neck) throw new InputError('a sac is closed along its parent artery, so "diameter" has no use here. Remove it.');
  const [least, most] = [NARROWEST * (parent?.diameter ?? deepest.radius), 2 * deepest.radius];
  if (diameter >= least && diameter < most) return;
  throw new InputError(
    `a diameter of ${diameter.toPrecision(3)} mm does not suit this aneurysm. Give ${least.toFixed(2)} to ${most.toFixed(2)} mm, or leave it out.`,
  );
}

/** Cuts the lumen back to the healthy vessels where its wall is the aneurysm's. Nothing is widened. */
export function removeAneurysm(lumen: Lumen, tube: TubeBall[], aneurysm: Aneurysm, diameter?: number): Repaired {
  const { neck, deepest } = aneurysm;
  if (diameter !== undefined) checkDiameter(diameter, aneurysm);
  const slicer = new Slicer(lumen.wall);
  const own = WallPatch.on(lumen.wall, aneurysm.wall, 0.03 * deepest.radius);
  const at = neck?.center ?? deepest.center;
  if (own.points.size === 0) {
    throw new InputError(`an earlier repair has changed the aneurysm at ${describePoint(at)}. List this one first.`);
  }
  const { core, ledOn, present, main, all, radius } = parentTubes(tube, aneurysm, own.border, slicer, diameter);
  const toTubes = tubeDistance(all);
  const patch = own
    .grown(FLARE * radius, (point) => toTubes(point) > RAISED * radius)
    .grown(SKIRT[neck ? 'saccular' : 'fusiform'] * radius);
  const toHealthy = fittedTo(patch.border, toTubes, radius);

  const spared = patch.grown(radius).points;
  const { sections, members } = seamsAround(
    slicer,
    tube,
    core.filter((ball) => tube[ball].neighbours.every((next) => tube[next].neighbours.length > 1)),
    ({ halfEdges }) => halfEdges.every((h) => !spared.has(lumen.wall.triangles[h])),
  );
  const parted = partAt(lumen, slicer, sections);
  const { piece } = parted;
  const isRemoved = (t: number): boolean => pointAt(piece.triangles, t).some((point) => patch.points.has(point));
  const removed = new TriangleTree(selectTriangles(piece, isRemoved));
  const kept = new TriangleTree(selectTriangles(piece, (t) => !isRemoved(t)));
  const outline = neck && { points: Float64Array.from(neck.outline.flat()), triangles: new Int32Array() };
  const mouth = outline && new TriangleTree(closeLoops(outline, [Int32Array.from(neck.outline.keys())]));
  /** From outside the sac, as in a vessel that its dome leans on, its wall does not count as near. */
  const toSac = (point: Vec3, isInLumen: boolean): number => {
    const nearest = removed.closestPoint(point);
    const isBehind = dot(subtract(point, nearest.point), areaVector(removed.surface, nearest.triangle)) > 0;
    const isApart = isInLumen && isBehind && kept.closestPoint(point).distance < nearest.distance;
    return Math.min(isApart ? Infinity : nearest.distance, mouth?.closestPoint(point).distance ?? Infinity);
  };

  const repaired = graft(parted, {
    voxel: voxelFor(
      radius,
      members.map((ball) => tube[ball]),
    ),
    growth: 0,
    field(point, toWall) {
      if (toWall > radius) return toWall;
      const toNew = toHealthy(point);
      if (toNew <= toWall) return toWall;
      // The cut lifts off the wall along a parabola, as the kept wall comes nearer than the sac's.
      const lead = Math.max(0, toSac(point, toWall < 0) - 1.5 * kept.closestPoint(point).distance);
      return Math.max(toWall, toNew - (2 * lead ** 2) / radius);
    },
    loopRefusal: `the aneurysm at ${describePoint(at)} is fused with a vessel beside it, so it cannot be removed alone. Part them in the segmentation or the surface.`,
  });
  const site = {
    at,
    ledOn,
    path: main,
    length: arcLengths(main)[main.length - 1],
    diameterBefore: leastDiameter(slicer, present),
    diameterAfter: leastDiameter(new Slicer(repaired.wall), main),
  };
  return { lumen: repaired, site };
}
