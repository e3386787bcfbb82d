import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from '@playwright/test';
import { encodeVtp } from '../native-workers/formats/vtk-writer.ts';
import { sweptTube } from '../native-workers/geometry/shapes.ts';
import { expectAccessible } from './accessibility.fixture.ts';
import { test } from './app.fixture.ts';

test('a stenosis is found and repaired, a leak is painted, and the result compares before and after', async ({
  app,
}) => {
  const { page } = app;
  const button = (name) => page.getByRole('button', { name });
  const numbers = async (table, row) =>
    (
      await page
        .getByRole('table', { name: table })
        .getByRole('row', { name: row })
        .first()
        .getByRole('cell')
        .allTextContents()
    )
      .slice(1)
      .map(Number);

  // 4 mm across, and half of that at the middle.
  const path = Array.from({ length: 81 }, (_, ring) => [0, 0, ring / 4 - 10]);
  const radii = path.map(([, , z]) => 2 - (Math.abs(z) < 3 ? Math.cos((Math.PI * z) / 6) ** 2 : 0));
  writeFileSync(join(app.folder, 'tube.vtp'), encodeVtp(sweptTube(path, radii, 32)));
  const file = join(app.folder, 'case.json');
  const inlets = [{ at: [0, 0, -10], flow: '0.1 mL/s', waveform: 'steady' }];
  const mesh = { size: '0.7 mm', layers: 0, extensions: 0 };
  const outlets = [{ at: [0, 0, 10], pressure: '1 mmHg' }];
  writeFileSync(
    file,
    JSON.stringify({ format: 1, source: { surface: 'tube.vtp', units: 'mm' }, inlets, outlets, mesh }),
  );
  await page.evaluate((path) => (location.hash = `#/open?path=${encodeURIComponent(path)}`), file);
  await button(/^Add/).click();
  await button('Find the anatomy').click();

  const stenosis = page.getByRole('group', { name: 'stenosis-1' });
  await expect(stenosis).toContainText(/(4[89]|5[012]) % by diameter/);
  await stenosis.getByRole('switch', { name: 'Virtual repair' }).press('Space');
  await expect(page.getByText(/Repair 1: ⌀ (1\.9\d|2|2\.0\d) mm becomes (3\.9\d?|4|4\.0\d) mm/)).toBeVisible();

  await button(/^Wall conditions/).click();
  await page.getByLabel('A new region is').selectOption('paint');
  await button('Start painting').click();
  const picture = page.getByRole('img', { name: 'The wall’s conditions in 3D' });
  await expect(page.locator('.brush [data-drawn=true]')).toBeVisible();
  const { width, height } = await picture.boundingBox();
  const at = (share) => ({ x: width / 2, y: share * height });
  await picture.dragTo(picture, { sourcePosition: at(0.2), targetPosition: at(0.3) });
  await button('Undo').click();
  await expect(button(/^Run$/)).toBeDisabled();
  await picture.dragTo(picture, { sourcePosition: at(0.7), targetPosition: at(0.8) });
  const region = page.getByRole('group', { name: 'Region 1' });
  await region.getByLabel('Penetration').fill('1e6 Pa s/m');
  await button(/^Flow state/).click();
  await page.getByText('Hyperaemia', { exact: true }).click();
  await page.getByLabel('Flow factor').fill('2');
  await expectAccessible(page);
  await button(/^Run$/).click();

  await expect(button(/^FFR Lowest/)).toContainText('in hyperaemia (flow × 2)', { timeout: 0 });
  await expect(page.getByRole('img', { name: 'FFR against From the inlet (mm)' }).locator('canvas')).toBeVisible();
  // Repaired, it is Poiseuille's pipe: 8 μ L Q / (π r⁴) = 2.2 Pa, or 0.017 mmHg, of which a coarse mesh gives the order.
  const [before, after] = await numbers('Before and after the repair', 'Pressure drop');
  expect(after).toBeGreaterThan(0.017 / 1.5);
  expect(after).toBeLessThan(0.017 * 1.5);
  expect(before).toBeGreaterThan(2 * after);
  // Through the wall passes area × pressure / C_n: 133 Pa / 1e6 Pa s/m is 0.008 mL/min a mm².
  const [area, , , , leak] = await numbers('Wall regions', /^1 /);
  expect(leak / area / 0.008).toBeCloseTo(1, 1);

  await page.getByLabel('Colour the wall by').getByText('FFR').click();
  await expect(page.getByLabel('Legend')).toContainText(/0\.80.*FFR in hyperaemia/);
  await expect(page.locator('[data-drawn=true]')).toHaveCount(2);
  await expectAccessible(page);
});
