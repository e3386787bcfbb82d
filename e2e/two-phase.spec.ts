import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from '@playwright/test';
import { gmshChunks } from '../native-workers/formats/plain-writers.ts';
import { cubes } from '../native-workers/meshing/cubes.fixture.ts';
import { expectAccessible } from './accessibility.fixture.ts';
import { test } from './app.fixture.ts';
import { colourShares } from './pixels.fixture.ts';

/** Twelve cubes of 1 cm along x. */
function core() {
  const corners = Array.from({ length: 12 }, (_, x) => [x, 0, 0]);
  const tagOf = (axis, level) => (axis === 0 ? { 0: 1, 12: 2 }[level] : undefined);
  return [...gmshChunks(cubes(corners, tagOf, { 1: 'near', 2: 'far' }))].join('');
}

test('a core is flooded from one face, and its front is followed through time', async ({ app }) => {
  const { page } = app;
  const button = (name) => page.getByRole('button', { name, exact: true });
  const choose = (name) => page.locator('label').getByText(name, { exact: true }).click();
  const group = (name) => page.getByRole('group', { name, exact: true });

  writeFileSync(join(app.folder, 'core.msh'), core());
  await button('Open a scan or model').click();
  await choose('Mesh');
  await page.getByLabel('The file’s lengths are in').selectOption('cm');
  await page.getByLabel('Study').selectOption('two-phase');
  await app.host.choose('Choose a file', join(app.folder, 'core.msh'));
  await expect(page.getByText('A medium of 12 mL')).toBeVisible();
  await expect(button('Run')).toBeDisabled();

  for (const [card, face, label, value] of [
    ['Boundary 1', 'near', 'Flow in', '0.1 mL/s'],
    ['Boundary 2', 'far', 'Pressure', '0 Pa'],
  ]) {
    await button('Add a boundary').click();
    await group(card).getByRole('combobox', { name: 'Face' }).selectOption(face);
    await group(card).getByRole('textbox', { name: label }).fill(value);
  }
  await page.getByLabel('The run lasts').fill('10 s');
  await button('Run').click();

  // Q t enters, and fills under half of the 2.4 mL of pores.
  await expect(group('Injected')).toHaveText('Injected1 mL');
  await expect(group('Held at the end')).toHaveText('Held at the end1 mL');
  await expect(group('Breakthrough')).toContainText('None');
  const picture = page.getByRole('img', { name: 'The medium in 3D' });
  await expect(page.getByLabel('Legend')).toContainText('Saturation');
  expect((await colourShares(picture)).yellow).toBeGreaterThan(0.005);
  await page.getByRole('slider', { name: 'Time since the injection began' }).press('Home');
  await expect(page.getByRole('timer')).toHaveText('0 s of 10 s');
  await expect(page.getByLabel('Legend')).toContainText('Highest 0Lowest 0');

  await choose('Arrival time');
  await expect(page.getByText('Never reached')).toBeVisible();
  await expect(page.getByLabel('Legend')).toContainText('Arrival time (s)');
  await expectAccessible(page);
});
