import { expect } from '@playwright/test';
import { writeTinyCase } from '../bench/kills-process.ts';
import { test } from './app.fixture.ts';

test('a sweep runs from a case, and its values become a column of the cohort', async ({ app }) => {
  const { page } = app;
  const inlets = [{ at: [0, 0, 0], flow: '0.1 mL/s', waveform: 'steady' }];
  const path = writeTinyCase(app.folder, { name: 'Tube', inlets, time: undefined });
  await page.evaluate(
    async (body) => {
      const headers = { 'Content-Type': 'application/json' };
      const { id } = await (await fetch('/api/cases', { method: 'POST', headers, body })).json();
      location.hash = `#/cases/${id}/anatomy`;
    },
    JSON.stringify({ kind: 'case', origin: { path } }),
  );

  await page.getByRole('button', { name: 'Sweep or submit' }).click();
  await page.getByRole('menuitem', { name: 'Sweep settings' }).click();
  const dialog = page.getByRole('dialog');
  await dialog.getByLabel('Setting', { exact: true }).fill('inlets[0].flow');
  await dialog.getByLabel('Values, between commas').fill('0.2 mL/s, 3, 0.4 mL/s');
  await expect(dialog.getByRole('status')).toContainText('2 runs. 1 more cannot be run');
  await dialog.getByRole('button', { name: 'Start' }).click();
  await expect(page.getByText('2 done, 1 refused')).toBeVisible({ timeout: 120_000 });
  await expect(page.getByRole('table', { name: 'Runs' })).toContainText('3 has no unit');

  await page.getByRole('tab', { name: 'Cohort' }).click();
  await expect(page.getByRole('columnheader', { name: 'inlets[0].flow' })).toBeVisible();
  // Poiseuille: the wall shear is 4 μ Q / (π r³).
  for (const flow of [0.2, 0.4]) {
    const cells = page.getByRole('row', { name: `Tube (${flow} mL/s)` }).getByRole('cell');
    await expect(cells.nth(2)).toHaveText(`${flow} mL/s`);
    expect(Number(await cells.nth(5).textContent()) / ((4 * 3.5 * flow) / (Math.PI * 8))).toBeCloseTo(1, 1);
  }
  await page.getByRole('button', { name: 'inlets[0].flow' }).click();
  await expect(page.getByRole('row').nth(1)).toContainText('0.2 mL/s');
  await page.getByLabel('Across').selectOption('inlets[0].flow');
  await expect(page.getByRole('img', { name: 'Mean TAWSS (Pa) against inlets[0].flow (mL/s)' })).toBeVisible();
  await expect(page.getByText('2 points')).toBeVisible();
});
