import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from '@playwright/test';
import { gmshChunks } from '../native-workers/formats/plain-writers.ts';
import { cubes } from '../native-workers/meshing/cubes.fixture.ts';
import { expectAccessible } from './accessibility.fixture.ts';
import { test } from './app.fixture.ts';
import { colourShares } from './pixels.fixture.ts';

/** A duct 8 mm square along x: 6 mm of artery, 16 mm of tissue and 6 mm of vein. */
function porousPlug() {
  const corners = Array.from({ length: 28 * 64 }, (_, cube) => [cube >> 6, (cube >> 3) % 8, cube % 8]);
  const mesh = cubes(corners, (axis, level) => (axis === 0 ? { 0: 1, 28: 2 }[level] : undefined), {
    1: 'inlet',
    2: 'outlet',
  });
  const tetTags = Int32Array.from(corners.flatMap(([x]) => Array(6).fill(x < 6 ? 1 : x < 22 ? 3 : 2)));
  return [...gmshChunks({ ...mesh, tetTags, tetTagNames: { 1: 'artery', 2: 'vein', 3: 'tissue' } })].join('');
}

test('the synthetic kidney is outlined, and a porous plug is fitted, cut and clamped', async ({ app }) => {
  const { page } = app;
  const button = (name) => page.getByRole('button', { name, exact: true });
  const choose = (name) => page.locator('label').getByText(name, { exact: true }).click();
  const figure = async (name) => parseFloat((await page.getByRole('group', { name }).textContent()).slice(name.length));

  await button('Try the synthetic kidney').click();
  await button('Show the outline').click();
  await expect(page.getByText(/The outline holds 1\d\d mL/)).toBeVisible();
  await expect(page.locator('[data-kind=lumen][data-current=true]').first()).toBeVisible();

  writeFileSync(join(app.folder, 'plug.msh'), porousPlug());
  await page.getByRole('link', { name: 'Library' }).click();
  await button('Open a scan or model').click();
  await choose('Mesh');
  await page.getByLabel('Study').selectOption('perfusion');
  await app.host.choose('Choose a file', join(app.folder, 'plug.msh'));
  await expect(page.getByText('Kidney of 1.02 mL')).toBeVisible();
  await page.getByLabel('Waveform').selectOption('steady');
  const given = { 'Mean flow': '20 mL/min', Systolic: '120 mmHg', Diastolic: '90 mmHg', 'Venous pressure': '20 mmHg' };
  for (const [label, value] of Object.entries(given)) await page.getByLabel(label).fill(value);
  await button('Run').click();

  // k = Q L / (A Δp), from a mean of 100 mmHg to 20. The tissue weighs 1.0752 g.
  expect((await figure('Permeability, fitted')) / 7.81e-6).toBeCloseTo(1, 1);
  expect(await figure('Perfusion')).toBe(1860);
  await page.getByLabel('Clamp a branch').selectOption({ index: 1 });
  await expect(page.getByLabel('Tissue lost')).toContainText('1.02 mL lose their supply: 100 %');
  await button('Keep in the case').click();
  await expect(page.getByText('The report has the clamps of the last run')).toBeVisible();

  await choose('Tissue cut');
  await choose('Axial');
  await choose('Tissue pressure');
  await expect(page.getByLabel('Legend')).toContainText(/Highest (100|99\.\d)Lowest 20/);
  await button('Look straight at it').click();
  const shares = await colourShares(page.getByRole('img', { name: 'The kidney in 3D' }));
  expect(Math.min(...Object.values(shares))).toBeGreaterThan(0.002);
  await expectAccessible(page);
});
