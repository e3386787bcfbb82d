import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from '@playwright/test';
import { encodeVtp } from '../native-workers/formats/vtk-writer.ts';
import { straightTube } from '../native-workers/geometry/shapes.ts';
import { expectAccessible } from './accessibility.fixture.ts';
import { test } from './app.fixture.ts';

test('an engineer changes an RCR outlet and compares, and a reviewer gets the same numbers from the export', async ({
  app,
}) => {
  let { page } = app;
  const button = (name: string) => page.getByRole('button', { name, exact: true });
  const pressureAt = async (name: string) =>
    Number(
      await page
        .getByRole('table', { name: 'Openings' })
        .getByRole('row', { name })
        .getByRole('cell')
        .last()
        .textContent(),
    );
  const file = join(app.folder, 'tube.vtp');
  writeFileSync(file, encodeVtp(straightTube({ start: [0, 0, 0], end: [0, 0, 1.2], radius: 0.2 })));
  await button('Open a scan or model').click();
  await expectAccessible(page);
  await app.host.choose('Choose a file', file);
  await page.getByLabel('The file’s lengths are in').selectOption('cm');
  await button('Add and open').press('Enter');

  await page.getByRole('group', { name: 'outlet-1' }).getByLabel('Role').selectOption('Outlet: RCR');
  await page.getByLabel('Mean flow').fill('1 mL/s');
  await page.getByLabel('Proximal resistance').fill('10 mmHg s/mL');
  await page.getByLabel('Distal resistance').fill('80 mmHg s/mL');
  await page.getByLabel('Capacitance').fill('0.01 mL/mmHg');
  await expect(page.getByRole('group', { name: 'outlet-1' })).toContainText('1 mL/s at 90 mmHg');
  await expectAccessible(page);
  await page.getByRole('button', { name: /^Time/ }).click();
  await page.getByLabel('Steps a heartbeat').fill('50');
  await page.getByRole('button', { name: /^Mesh Preview/ }).click();
  await page.getByLabel('Uniform cell size').fill('1 mm');
  await button('Run').click();
  await expect(page.getByLabel('Legend')).toBeVisible({ timeout: 0 });
  // The mean pressure of an RCR outlet is the mean flow times its two resistances.
  await expect.poll(() => pressureAt('outlet-1')).toBeCloseTo(90, 0);

  await page.getByRole('link', { name: 'Anatomy' }).click();
  await page.getByLabel('Distal resistance').fill('60 mmHg s/mL');
  await expect(page.getByRole('link', { name: 'Result (outdated)' })).toBeVisible();
  // Only a user who has left the case is told that its run ended, so the news is held back until then.
  const left = Promise.withResolvers<void>();
  await page.route('**/api/runs/*', (route) => left.promise.then(() => route.continue()));
  await button('Run').click();
  await page.getByRole('link', { name: 'Library' }).click();
  left.resolve();
  await expect(page.getByText('The flow is solved')).toBeVisible({ timeout: 0 });
  await page.unrouteAll({ behavior: 'wait' });
  await button('Dismiss').click();
  await expectAccessible(page);
  await page.getByRole('row', { name: 'tube' }).getByRole('link').click();
  await expect.poll(() => pressureAt('outlet-1')).toBeCloseTo(70, 0);
  const summary = await page.evaluate(async () => {
    const get = async (path: string) => (await fetch(`/api/${path}`)).json();
    const { runs } = await get(`cases/${location.hash.split('/')[2]}`);
    return get(`runs/${runs[0].id}/summary`);
  });
  expect(summary.reused).toContain('mesh');
  expect(summary.reused).not.toContain('solution');
  const numbers = async () => [
    await page.getByRole('table', { name: 'Openings' }).textContent(),
    await page.getByLabel('Legend').textContent(),
  ];
  const original = await numbers();

  await page.getByRole('tab', { name: 'Compare' }).click();
  await page.getByLabel('Compare with').selectOption({ index: 1 });
  await expect(page.getByRole('table', { name: 'Settings that differ' })).toContainText(/60 mmHg s\/mL.*80 mmHg s\/mL/);
  await expect(page.locator('[data-drawn=true]')).toHaveCount(2);
  await expectAccessible(page);

  await button('Export case').click();
  await expectAccessible(page);
  const exported = await app.host.save(button('Save the file'), join(app.folder, 'case.hemodesk'));
  await app.restart('another library');
  ({ page } = app);
  await button('Open a scan or model').click();
  await app.host.choose('Choose a file', exported);
  await expect.poll(numbers).toEqual(original);
  await expect(page.getByRole('link', { name: 'Result', exact: true })).toBeVisible();
  await page.getByRole('tab', { name: 'Explore' }).click();
  await expectAccessible(page);
});
