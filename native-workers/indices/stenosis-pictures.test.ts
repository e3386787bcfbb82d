import { expect, it } from 'vitest';
import { straightTube } from '../geometry/shapes.ts';
import { pixelAt } from './png.fixture.ts';
import { drawFfr, drawRepair, drawWallRegions } from './stenosis-pictures.ts';

const tube = (radius) => straightTube({ start: [0, 0, 0], end: [0, 0, 20], radius, around: 48 });
const along = ({ points }, valueAt) => points.filter((_, i) => i % 3 === 2).map(valueAt);
const openings = [{ name: 'inlet-1', center_mm: [0, 0, 0], radius_mm: 2 }];

function expectColour({ image }, colour, y = 300) {
  const found = pixelAt(Buffer.from(image, 'base64'), 299, y);
  found.forEach((channel, i) => expect(Math.abs(channel - colour[i])).toBeLessThan(5));
}

/** Of viridis, as matplotlib gives it. */
const [MIDDLE, TOP] = [
  [33, 145, 140],
  [253, 231, 37],
];

it('colours FFR up to 1 and names the stenosis, and draws nothing without one', () => {
  const wall = tube(2);
  const ffr = along(wall, (z) => 1 - 0.02 * z);
  const stenosis = { name: 's', at_mm: [0, 0, 10], start_mm: [0, 0, 8], end_mm: [0, 0, 12], referenceDiameter_mm: 4 };
  const { range, panels } = drawFfr(
    wall,
    ffr.map((value) => Math.max(value, 0.61)),
    openings,
    [stenosis],
  );
  expect(range).toEqual([0.6, 1]);
  expectColour(panels[0], MIDDLE);
  expect(panels[0].labels[1]).toMatchObject({ text: 's', y: expect.closeTo(300, 0) });
  expect(drawFfr(wall, ffr, openings, [])).toBeUndefined();
});

it('gives each wall region the colour of its key', () => {
  const wall = tube(2);
  const { panels, key } = drawWallRegions(
    wall,
    along(wall, (z) => (z > 10 ? 2 : 0)),
    openings,
  );
  expect(key.map(({ text }) => text)).toEqual(['0', '2']);
  [450, 150].forEach((y, entry) => expectColour(panels[0], key[entry].colour.match(/\d+/g), y));
});

it('shows both states of a repair at one size and on one scale', () => {
  const state = (wall, tawss, ffr) => ({ wall, tawss: along(wall, () => tawss), ffr: along(wall, () => ffr) });
  const repair = { at_mm: [0, 0, 10], length_mm: 2, diameterBefore_mm: 3, diameterAfter_mm: 4 };
  const { ffr, tawss } = drawRepair(state(tube(1.5), 8, 0.7), state(tube(2), 4, 1), openings, [repair]);
  expect([ffr.range, tawss[0].range]).toEqual([
    [0.6, 1],
    [0, 8],
  ]);
  expectColour(ffr.panels[1], TOP);
  [TOP, MIDDLE].forEach((colour, at) => expectColour(tawss[0].panels[at], colour));
  expect(tawss[0].panels[0].pixelsPerMillimetre).toBe(tawss[0].panels[1].pixelsPerMillimetre);
});
