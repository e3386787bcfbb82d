import { addScaled, distance, dot, normalize } from '../../../app/model/vec3.ts';
import { nearestStation } from '../branch-measures.ts';
import { Interior } from '../interior.ts';
import { areaVector, boundingBox, triangleCenter } from '../measure.ts';
import { indexOfLeast } from '../medial-graph.ts';
import { randomNumbers } from '../synthetic.fixture.ts';
import { TriangleTree } from '../triangle-tree.ts';

const normalOf = (surface, triangle) => normalize(areaVector(surface, triangle));

/**
 * The worst figures of an anatomy, measured on its finished walls: `gap` between walls that face each other, in the
 * smaller radius; `cosine` between a wall and the capsule within 1 mm of it, which is 0 at a square crossing and 1 where it
 * grazes; `tipRoom` in front of a tip, in its radii; and the `shortCut` from an arterial tip to a venous one (mm).
 */
export function clearancesOf(anatomy) {
  const vessels = [anatomy.artery, anatomy.vein];
  const capsule = new TriangleTree(anatomy.surface);
  const walls = vessels.map(({ lumen }) => new TriangleTree(lumen.wall));
  const closed = vessels.map(({ lumen }) => new Interior(lumen.wall).closed);
  const worst = { gap: Infinity, cosine: 0, tipRoom: Infinity, shortCut: Infinity };
  const radiusAt = (which, point) => {
    const { branch, index } = nearestStation(vessels[which].centerlines, point);
    return branch.radii[index];
  };
  vessels.forEach(({ lumen: { wall, openings } }, own) => {
    for (let t = 0; t < wall.triangles.length / 3; t += 7) {
      const [point, normal] = [triangleCenter(wall, t), normalOf(wall, t)];
      for (const near of capsule.within(point, 1))
        worst.cosine = Math.max(worst.cosine, Math.abs(dot(normal, normalOf(anatomy.surface, near))));
      walls.forEach((other, which) => {
        const hit = closed[which].castRay(addScaled(point, normal, 1e-3), normal, 4);
        if (
          !hit ||
          3 * hit.triangle >= other.surface.triangles.length ||
          (which === own && dot(normalOf(wall, hit.triangle), normal) > -0.9)
        )
          return;
        const smaller = Math.min(radiusAt(own, point), radiusAt(which, triangleCenter(other.surface, hit.triangle)));
        worst.gap = Math.min(worst.gap, hit.leaving ? -1 : hit.distance / smaller);
      });
    }
    for (const { center, normal, radius } of openings.slice(1)) {
      const ahead = addScaled(center, normal, 2 * radius);
      const room = Math.min(...[capsule, ...walls].map((tree) => tree.closestPoint(ahead).distance));
      worst.tipRoom = Math.min(worst.tipRoom, capsule.contains(ahead) ? room / radius : -1);
      for (const tip of vessels[1 - own].lumen.openings.slice(1))
        worst.shortCut = Math.min(worst.shortCut, distance(center, tip.center));
    }
  });
  return worst;
}

/** The share of the kidney that is nearest to each arterial tip, by random points. */
export function nearestShares({ surface, artery }, count = 3000) {
  const capsule = new TriangleTree(surface);
  const [low, high] = boundingBox(surface.points);
  const random = randomNumbers();
  const tips = artery.lumen.openings.slice(1);
  const shares = tips.map(() => 0);
  for (let found = 0; found < count;) {
    const point = low.map((x, axis) => x + random() * (high[axis] - x));
    if (!capsule.contains(point)) continue;
    shares[indexOfLeast(tips, ({ center }) => distance(center, point))] += 1 / count;
    found++;
  }
  return shares;
}
