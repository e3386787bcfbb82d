import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { _electron, expect, test as base, type Locator, type Page } from '@playwright/test';
import { packageFile } from '../app/model/package-root.ts';
import { findElectron, hasDisplay } from '../scripts/electron.ts';
import { closeBrowser, freshPage } from './browser.fixture.ts';

const LAUNCHER = packageFile('app/bin/hemodesk.cjs');

interface Host {
  page: Page;
  /** Presses a button that asks for a file, and answers its dialog. */
  choose(button: string, path: string): Promise<void>;
  /** Presses a control that saves a file, and has it saved at a path, which it returns. */
  save(control: Locator, path: string): Promise<string>;
  close(): Promise<void>;
}

async function launchElectron(executablePath: string, library: string, watch: Watch): Promise<Host> {
  const app = await _electron.launch({ executablePath, args: [packageFile(), `--library=${library}`] });
  const page = await app.firstWindow();
  watch(page, 'app://hemodesk');
  return {
    page,
    async choose(button, path) {
      await app.evaluate(({ dialog }, chosen) => {
        dialog.showOpenDialog = async () => ({ canceled: false, filePaths: [chosen] });
      }, path);
      await page.getByRole('button', { name: button }).click();
    },
    async save(control, path) {
      const saved = app.evaluate(
        ({ session }, chosen) =>
          new Promise((resolve) =>
            session.defaultSession.once('will-download', (_, item) => {
              item.setSavePath(chosen);
              item.once('done', () => resolve(chosen));
            }),
          ),
        path,
      );
      await control.click();
      await saved;
      return path;
    },
    async close() {
      // Closing during a run asks first; the second button quits.
      await app.evaluate(({ dialog }) => {
        dialog.showMessageBox = async () => ({ response: 1, checkboxChecked: false });
      });
      await app.close();
    },
  };
}

async function launchBrowser(library: string, watch: Watch): Promise<Host> {
  const server = spawn(process.execPath, [LAUNCHER, 'serve', '--library', library], {
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const exited = once(server, 'exit');
  const [[line], page] = await Promise.all([
    Promise.race([once(createInterface(server.stdout), 'line'), exited]),
    freshPage(),
  ]);
  const url = new URL(/http\S+/.exec(line)![0]);
  watch(page, url.origin);
  await page.goto(url.href);
  return {
    page,
    async choose(button, path) {
      const [chooser] = await Promise.all([
        page.waitForEvent('filechooser'),
        page.getByRole('button', { name: button }).click(),
      ]);
      await chooser.setFiles(path);
    },
    async save(control, path) {
      const [download] = await Promise.all([page.waitForEvent('download'), control.click()]);
      await download.saveAs(path);
      return path;
    },
    async close() {
      await page.context().close();
      server.kill('SIGTERM');
      await exited;
    },
  };
}

type Watch = (page: Page, origin: string) => void;

/** The real app on a library of its own: in Electron where its program exists, otherwise in Chromium. */
export class App {
  readonly folder = mkdtempSync(join(tmpdir(), 'hemodesk-e2e-'));
  /** Console errors, uncaught errors and requests beyond the app. */
  readonly faults: string[] = [];
  host!: Host;

  get page() {
    return this.host.page;
  }

  async start(libraryName = 'library') {
    const watch: Watch = (page, origin) => {
      page.setDefaultTimeout(60_000);
      page.on('pageerror', (error) => this.faults.push(error.message));
      // Chromium logs every answer with an error status, a refusal of bad input included.
      page.on(
        'console',
        (line) => line.type() === 'error' && !/status of 422/.test(line.text()) && this.faults.push(line.text()),
      );
      page.on('request', (request) => request.url().startsWith(`${origin}/`) || this.faults.push(request.url()));
    };
    const library = join(this.folder, libraryName);
    const electron = hasDisplay() && findElectron();
    this.host = await (electron ? launchElectron(electron, library, watch) : launchBrowser(library, watch));
  }

  async restart(libraryName?: string) {
    await this.host.close();
    await this.start(libraryName);
  }

  /** Writes the synthetic angiogram and its case file into a new folder, which it returns. */
  writeExample() {
    const folder = join(this.folder, 'example');
    execFileSync(process.execPath, [LAUNCHER, 'example', folder], { stdio: 'ignore' });
    return folder;
  }
}

export const test = base.extend<{ app: App }, { browserLife: void }>({
  // eslint-disable-next-line no-empty-pattern -- As below.
  browserLife: [async ({}, use) => use().finally(closeBrowser), { scope: 'worker', auto: true }],
  // eslint-disable-next-line no-empty-pattern -- Playwright reads the fixtures that are needed from this pattern.
  app: async ({}, use) => {
    const app = new App();
    await app.start();
    await use(app);
    await app.host.close();
    rmSync(app.folder, { recursive: true, force: true });
    expect(app.faults).toEqual([]);
  },
});
