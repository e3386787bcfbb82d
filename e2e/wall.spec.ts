import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from '@playwright/test';
import { encodeVtp } from '../native-workers/formats/vtk-writer.ts';
import { sweptTube } from '../native-workers/geometry/shapes.ts';
import { expectAccessible } from './accessibility.fixture.ts';
import { test } from './app.fixture.ts';
import { colourShares } from './pixels.fixture.ts';

test('a plaque is painted on a tube, whose wall is loaded, deformed and cut', async ({ app }) => {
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
      mesh: { size: '1.5 mm', quality: 'preview' },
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
  await expectAccessible(page);
  await button('Run').click();

  // Lamé's tube, 2 to 2.5 mm at 2 kPa, with its ends held: the von Mises stress falls from 9.6 to 6.2 kPa outward.
  const mean = Number(await cells('Stress by tissue', 'Whole wall').nth(2).textContent());
  expect(mean).toBeGreaterThan(6.2);
  expect(mean).toBeLessThan(9.6);
  expect(Number(await cells('Stress in the caps', 'Plaque 1').nth(2).textContent())).toBeGreaterThan(mean);
  await expect(page.locator('.scene-label')).toHaveText(/^Peak stress [\d.]+ kPa$/);

  const picture = page.getByRole('img', { name: 'The deformed wall in 3D' });
  const covered = async () => Object.values(await colourShares(picture)).reduce((sum, share) => sum + share);
  await choose('Thickness');
  const atTrueScale = await covered();
  await page.getByLabel('Exaggeration').selectOption('50');
  await expect(page.getByRole('note')).toHaveText('Displacement drawn × 50');
  // The radius grows by about 0.8 %, so by 40 % as drawn.
  expect((await covered()) / atTrueScale).toBeGreaterThan(1.2);

  await page.getByRole('slider', { name: 'Load step' }).press('Home');
  await expect(page.getByRole('timer')).toContainText('Step 1 of');
  await choose('Section');
  await expect(page.getByLabel('Section shown')).toHaveText('Through plaque 1');
  await expect(page.locator('.review-legend')).toContainText('MediaAdventitiaLipid');
  await expectAccessible(page);
});
