import { once } from 'node:events';
import { rename, rm, writeFile } from 'node:fs/promises';
import { extname, join } from 'node:path';
import { Worker } from 'node:worker_threads';
import type { RunFigures } from '../model/report-figures.ts';
import type { Summary } from '../model/summary.ts';
import { writeFailure } from '../model/write-failure.ts';
import type { Report } from './content.ts';
import { renderPage } from './page.ts';
import { describeRun } from './report.ts';

/** Beside the sources this is a .ts file, and in dist/ a .js file. */
const THREAD = new URL(`./render-thread${extname(import.meta.url)}`, import.meta.url);

/** Lays out one PDF on a thread of its own, which starts at once to load the library. */
export class PdfThread {
  private readonly worker = new Worker(THREAD, { execArgv: [] });
  /** Settled rather than rejected, as the thread may fail before anyone waits for it. */
  private readonly answer = Promise.allSettled([once(this.worker, 'message')]);

  async render(report: Report): Promise<Uint8Array> {
    this.worker.postMessage(report);
    const [outcome] = await this.answer;
    if (outcome.status === 'rejected') throw outcome.reason;
    return outcome.value[0];
  }

  close(): void {
    void this.worker.terminate();
  }
}

async function writeWhole(folder: string, name: string, content: string | Uint8Array): Promise<void> {
  const [partial, path] = [join(folder, `.${name}.partial`), join(folder, name)];
  try {
    await writeFile(partial, content, { flush: true });
    await rename(partial, path);
  } catch (error) {
    await rm(partial, { force: true }).catch(() => undefined);
    throw writeFailure(path, error);
  }
}

/** Writes report.html and report.pdf, leaving the caller's thread free. */
export async function writeReports(
  folder: string,
  summary: Summary,
  figures: RunFigures,
  thread = new PdfThread(),
): Promise<void> {
  try {
    const report = describeRun(summary, figures);
    const [pdf] = await Promise.all([thread.render(report), writeWhole(folder, 'report.html', renderPage(report))]);
    await writeWhole(folder, 'report.pdf', pdf);
  } finally {
    thread.close();
  }
}
