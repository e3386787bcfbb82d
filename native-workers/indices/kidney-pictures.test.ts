import { expect, it } from 'vitest';
import { surfaceArea } from '../geometry/measure.ts';
import { inventedKidney } from './kidney-pictures.fixture.ts';
import { drawKidney, drawKidneyThumbnail } from './kidney-pictures.ts';
import { pixelAt } from './png.fixture.ts';
import { cutTissue } from './tissue-cut.ts';

const [capsule, tissue, vessels] = inventedKidney();

it('cuts an ellipse of the right area from an ellipsoid, and keeps a linear field', () => {
  const cut = cutTissue(tissue, [0, 0, 0], [0, 1, 0]);
  expect(Math.abs(surfaceArea(cut) / (Math.PI * 30 * 50) - 1)).toBeLessThan(0.04);
  cut.pressure.forEach((pressure, at) => expect(pressure / 133.322).toBeCloseTo(50 + cut.points[3 * at + 2] / 2.5, 8));
});

it('shows a kidney from the front and upright, in the colours of its keys and scales', () => {
  const figures = drawKidney(capsule, tissue, vessels);
  const [front, back, cut] = figures.territories.panels;
  expect([front.side, back.side, cut.shows]).toEqual(['anterior', 'posterior', 'cut']);
  const heightOf = ({ labels }, id) => labels.find(({ text }) => text === id).y;
  expect(heightOf(front, '1')).toBeLessThan(heightOf(front, '2'));
  expect(heightOf(back, '3')).toBeLessThan(heightOf(back, '4'));

  const inCut = ({ panels }, y) => pixelAt(Buffer.from(panels[2].image, 'base64'), 210, y);
  const expectColour = (seen, css) =>
    css.match(/\d+/g).forEach((channel, i) => expect(Math.abs(seen[i] - channel)).toBeLessThan(4));
  expectColour(inCut(figures.territories, 100), figures.territories.key[0].colour);
  expectColour(inCut(figures.clamp, 100), figures.clamp.key[1].colour);
  expectColour(inCut(figures.clamp, 380), figures.clamp.key[0].colour);
  expect([figures.perfusion.range, figures.pressure.range]).toEqual([
    [0, 400],
    [30, 70],
  ]);
  expectColour(inCut(figures.perfusion, 380), figures.palette[4]);
  expectColour(inCut(figures.pressure, 240), figures.palette[8]);
  expect(figures.vessels.key.filter(({ isStriped }) => isStriped).map(({ text }) => text)).toEqual([
    'Artery, grown (synthetic)',
    'Vein, grown (synthetic)',
  ]);
});

it('shows the artery in the thumbnail of a kidney that is not solved', () => {
  // 162 pixels span 100 mm, and the middle is at x = −12.5 mm. The artery's trunk passes (−45, 5, 4).
  const [red, green, blue] = pixelAt(drawKidneyThumbnail({ ...capsule, territory: undefined }, vessels), 67, 83);
  expect(red).toBeGreaterThan(3 * Math.max(green, blue));
});
