import { expect, it } from 'vitest';
import { distance, dot, pointAt, subtract } from '../../app/model/vec3.ts';
import { crossingPoints } from './crossings.ts';
import { moveWall } from './move-wall.ts';
import { lumenOfWall } from './rims.ts';
import { straightTube, sweptTube } from './shapes.ts';

const pointsOf = ({ wall: { points } }) => Array.from({ length: points.length / 3 }, (_, i) => pointAt(points, i));
const offAxis = ([x, y]) => Math.hypot(x, y);

/** A tube about the z axis, with rings 0.1 mm apart. */
function turned(rings, radiusAt) {
  const path = Array.from({ length: rings }, (_, ring) => [0, 0, ring / 10]);
  const radii = path.map(([, , z]) => radiusAt(z));
  return lumenOfWall(sweptTube(path, radii, 24));
}

it.each([-0.3, 0.3])('changes the radius of an oblique tube of long facets by %d mm, and not its ends', (offset) => {
  const lumen = lumenOfWall(straightTube({ start: [1, 2, 3], end: [9, -4, 8], radius: 2, along: 1 }));
  const moved = moveWall(lumen, offset);
  expect(moved.heldBack).toBe(0);
  moved.lumen.openings.forEach(({ center, normal, radius, rim }, opening) => {
    const before = lumen.openings[opening];
    expect(radius - before.radius).toBeCloseTo(offset, 3);
    expect(distance(center, before.center)).toBeLessThan(1e-6);
    expect(dot(normal, before.normal)).toBeCloseTo(1, 9);
    const heights = Array.from(rim, (point) => dot(subtract(pointAt(moved.lumen.wall.points, point), center), normal));
    expect(Math.max(...heights.map(Math.abs))).toBeLessThan(1e-9);
  });
});

it('keeps a vessel open that is thinner than the move, and says how much was held back', () => {
  const lumen = turned(81, (z) => Math.min(1, Math.max(0.25, 3 - z)));
  const { lumen: moved, heldBack } = moveWall(lumen, -0.3);
  const radii = pointsOf(moved).map(offAxis);
  expect(radii[0]).toBeCloseTo(0.7, 2);
  expect(Math.min(...radii)).toBeGreaterThan(0.09);
  expect(moved.openings[1].radius).toBeCloseTo(0.1, 2);
  // The thin part has a third of the area.
  expect(heldBack).toBeGreaterThan(0.3);
  expect(heldBack).toBeLessThan(0.5);
  expect(crossingPoints(moved.wall)).toEqual([]);
});

it('moves out of a sharp crease without folding', () => {
  const lumen = turned(61, (z) => Math.min(2, 1 + 1.5 * Math.abs(z - 3)));
  const moved = moveWall(lumen, 0.3).lumen;
  const heights = pointsOf(moved).flatMap(([, , z], point) => (point % 24 ? [] : z));
  expect(heights).toEqual(heights.toSorted((a, b) => a - b));
  expect(Math.min(...pointsOf(moved).map(offAxis))).toBeGreaterThan(1.1);
  expect(crossingPoints(moved.wall)).toEqual([]);
});

it('keeps apart two limbs that are closer than the move', () => {
  const limb = (x) => Array.from({ length: 10 }, (_, ring) => [x, 0, 0.3 * ring]);
  const turn = Array.from({ length: 13 }, (_, i) => (i * Math.PI) / 12).map((a) => [
    -1.1 * Math.cos(a),
    0,
    3 + 1.1 * Math.sin(a),
  ]);
  const lumen = lumenOfWall(sweptTube([...limb(-1.1), ...turn, ...limb(1.1).reverse()], Array(33).fill(1), 24));
  const moved = moveWall(lumen, 0.3).lumen;
  const across = pointsOf(moved).flatMap(([x, , z]) => (z < 2 ? Math.abs(x) : []));
  expect(Math.min(...across)).toBeGreaterThan(0.03);
  expect(Math.max(...across)).toBeCloseTo(2.4, 1);
  expect(crossingPoints(moved.wall)).toEqual([]);
});
