import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from '@playwright/test';
import { packageFile } from '../app/model/package-root.ts';
import { expectAccessible } from './accessibility.fixture.ts';
import { test } from './app.fixture.ts';

test('a backup is restored, the library checked and backed up, and a patient deleted', async ({ app }) => {
  const { page, folder } = app;
  const press = (name: string) => page.getByRole('button', { name, exact: true }).click();
  const status = page.getByRole('dialog').getByRole('status');
  cpSync(packageFile('app/library/stored/format-2/library'), join(folder, 'old'), { recursive: true });
  await press('Check and back up');
  await page.getByLabel('Folder of the backup').fill(join(folder, 'old'));
  await press('Restore');
  await expect(status).toHaveText('Restored 2 cases.');

  cpSync(join(folder, 'old', 'cases'), join(folder, 'library', 'cases', 'stray'), { recursive: true });
  await press('Check');
  await expect(status).toContainText('cases/stray belongs to no case');
  await expectAccessible(page);
  await press('Repair');
  await expect(status).toContainText('Repaired 1 fault');
  await page.getByLabel('Folder of the backup').fill(join(folder, 'new'));
  await press('Back up');
  await expect(status).toContainText('2 cases and 1 finished run: no fault');
  await page.getByLabel('Folder of the backup').press('Escape');

  await page.getByRole('tab', { name: 'Patients' }).click();
  await page.getByRole('button', { name: /^Delete .*Zebedee/ }).click();
  await press('Delete for good');
  await expect(page.getByText('No patients yet')).toBeVisible();
});
