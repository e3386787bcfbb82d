import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from '@playwright/test';
import { encodeVtp } from '../native-workers/formats/vtk-writer.ts';
import { sweptTube } from '../native-workers/geometry/shapes.ts';
import { expectAccessible } from './accessibility.fixture.ts';
import { test } from './app.fixture.ts';
import { colourShares } from './pixels.fixture.ts';

test('a wall study hands its tube on to an fsi study, in which it moves with the flow', async ({ app }) => {
  const { page } = app;
  const button = (name) => page.getByRole('button', { name, exact: true });
  const choose = (name) => page.locator('label').getByText(name, { exact: true }).click();
  const cells = (table, row) =>
    page.getByRole('table', { name: table }).getByRole('row', { name: row }).getByRole('cell');

  const path = Array.from({ length: 21 }, (_, ring) => [0, 0, ring / 2 - 5]);
  writeFileSync(join(app.folder, 'tube.vtp'), encodeVtp(sweptTube(path, Array(21).fill(2), 32)));
  const file = join(app.folder, 'case.json');
  writeFileSync(
    file,
    JSON.stringify({
      format: 1,
      source: { surface: 'tube.vtp', units: 'mm' },
      mesh: { size: '1.5 mm', quality: 'preview', layers: 0, extensions: 0 },
      time: { cycles: 1, stepsPerCycle: 6 },
    }),
  );
  await page.evaluate((path) => (location.hash = `#/open?path=${encodeURIComponent(path)}`), file);
  await page.getByRole('button', { name: /^Add/ }).click();
  await choose('Wall stress');
  await page.getByLabel('The wall is').selectOption('length');
  await page.getByLabel('The pressure is').selectOption('steady');
  await page.getByLabel('Pressure on the wall').fill('2 kPa');
  await button('Find the anatomy').click();

  await button('Start painting').click();
  await expect(page.locator('.brush [data-drawn=true]')).toBeVisible();
  await page.getByRole('img', { name: 'The wall’s plaques in 3D' }).click();
  await page.getByRole('group', { name: 'Plaque 1' }).getByLabel('Depth').fill('0.5 mm');
  await choose('Flow in a moving wall');
  await expect(page.getByLabel('Wall thickness')).toHaveValue('0.5 mm');
  // Solving with the plaque would cost half as much again.
  await page
    .getByRole('group', { name: 'Plaque 1' })
    .getByRole('button', { name: /^Remove/ })
    .click();
  await expect(page.getByLabel('The coupling is')).toHaveValue('partitioned');
  await button('Run').click();

  // Lamé's tube, 2 to 2.5 mm, with its ends held: the von Mises stress falls outward from 0.64 to 0.41 kPa a mmHg.
  const peak = Number(await cells('Moving against rigid', 'peak pressure').nth(1).textContent());
  const mean = Number(await cells('Stress by tissue', 'Whole wall').nth(2).textContent());
  expect(mean / peak).toBeGreaterThan(0.41);
  expect(mean / peak).toBeLessThan(0.64);
  await expect(page.locator('.scene-label')).toHaveText(/^Peak stress [\d.]+ kPa$/);

  // The same tube, 10 mm long and of 1 MPa, swells by 0.144 mm³ a mmHg, less what its clamped ends hold back.
  const pulse = Number(await cells('Moving against rigid', 'pulse pressure').nth(1).textContent());
  const swelling = await page.getByRole('group', { name: 'Lumen’s change in volume' }).textContent();
  const share = Number(/[\d.]+/.exec(swelling)[0]) / (0.144 * pulse);
  expect(share).toBeGreaterThan(0.7);
  expect(share).toBeLessThan(1);

  const picture = page.getByRole('img', { name: 'The deformed wall in 3D' });
  const covered = async () => Object.values(await colourShares(picture)).reduce((sum, part) => sum + part);
  await choose('Thickness');
  await page.getByLabel('Exaggeration').selectOption('20');
  await expect(page.getByRole('note')).toHaveText('Displacement drawn × 20');
  const inSystole = await covered();
  await page.getByRole('slider', { name: 'Time in the heartbeat' }).press('End');
  await expect(button('Save a picture')).toBeEnabled();
  // From diastole the radius grows by about 2 %, so by 40 % as drawn.
  expect(inSystole / (await covered())).toBeGreaterThan(1.2);

  await choose('Section');
  await expect(page.getByLabel('Section shown')).toHaveText('Across the vessel');
  await expect(page.locator('.review-legend')).toContainText('MediaAdventitia');
  await choose('Moving and rigid');
  await expect(page.locator('.review-pane [data-drawn=true]')).toHaveCount(2);
  await expect(page.getByRole('figure', { name: 'Legend' })).toContainText('TAWSS (Pa)');
  await expectAccessible(page);
});
