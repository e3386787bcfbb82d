import { expect, it } from 'vitest';
import { straightTube } from '../geometry/shapes.ts';
import { extendSurface } from '../geometry/topology.ts';
import { pixelAt } from './png.fixture.ts';
import { drawAneurysm, drawThumbnail } from './wall-pictures.ts';

const tube = (x, y, [from, to], radius) => straightTube({ start: [x, y, from], end: [x, y, to], radius, around: 48 });

/** Halfway along viridis, as matplotlib gives it. */
const expectMidScale = (png) =>
  pixelAt(png).forEach((channel, i) => expect(Math.abs(channel - [33, 145, 140][i])).toBeLessThan(5));

it('shows an aneurysm on a scale of its own, through the vessels around it', () => {
  const sac = tube(0, 0, [0, 4], 2);
  const around = tube(0, 0, [-40, 40], 20);
  const wall = extendSurface(
    sac,
    around.points,
    around.triangles.map((point) => point + sac.points.length / 3),
  );
  const TAWSS = wall.points.filter((_, i) => i % 3 === 2).map((z, point) => (3 * point < sac.points.length ? z : 90));
  const { pictures } = drawAneurysm(
    wall,
    { TAWSS, OSI: TAWSS.map(() => 0) },
    { wall: sac, neck: { normal: [0, 0, 1] } },
  );
  expect(pictures[0]).toMatchObject({ index: 'TAWSS', range: [0, 4], isClipped: true });
  for (const image of pictures[0].images) expectMidScale(Buffer.from(image, 'base64'));
});

it('draws a thumbnail in one colour, or by TAWSS once that is known', () => {
  const wall = tube(0, 0, [0, 20], 2);
  const openings = [{ center_mm: [0, 0, 0] }];
  const [red, green, blue] = pixelAt(drawThumbnail(wall, openings));
  expect(red).toBeGreaterThan(1.5 * Math.max(green, blue));
  expectMidScale(drawThumbnail(wall, openings, { TAWSS: wall.points.filter((_, i) => i % 3 === 2) }));
});
