import { existsSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { JobQueue } from '../jobs/queue.ts';
import { chosenScan } from '../library/document.ts';
import { publishFolder } from '../library/durable.ts';
import type { Library } from '../library/library.ts';
import { pathWithin } from '../library/paths.ts';
import { InputError } from '../model/errors.ts';
import type { ScanPreview } from '../model/job.ts';
import type { ChosenScan, LabelListing, ScanListing } from '../model/scan-listing.ts';
import { hasSolidWall } from '../model/written-study.ts';
import type { Vec3 } from '../model/vec3.ts';

export function scanOfCase({ store, cases }: Library, caseId: string): ChosenScan {
  const { id, document } = cases.get(caseId);
  if (!document.source.scan) throw new InputError('This case has no scan, so it has no slices or labels.');
  return chosenScan(document, (path) => join(store.caseFolder(id), path));
}

/** The scan that a label file must lie on. A plaque's labels may come with a surface or a mesh instead. */
export function scanUnderLabels(library: Library, caseId: string): ChosenScan | undefined {
  const { document } = library.cases.get(caseId);
  return !document.source.scan && hasSolidWall(document) ? undefined : scanOfCase(library, caseId);
}

/** What the window shows of scans, all read by workers. */
export class Scans {
  private readonly library: Library;
  private readonly queue: JobQueue;
  private readonly previewsBeingMade = new Map<string, Promise<void>>();

  constructor(library: Library, queue: JobQueue) {
    this.library = library;
    this.queue = queue;
  }

  list(path: string): Promise<ScanListing> {
    return this.queue.submit('listScans', { path }).result;
  }

  /** The folder of a case's volume.json and volume.bin, which are made when first asked for. */
  async slicesOf(caseId: string): Promise<string> {
    const { store } = this.library;
    const scan = scanOfCase(this.library, caseId);
    const folder = store.slicesFolder(caseId);
    if (existsSync(folder)) return folder;
    const making =
      this.previewsBeingMade.get(caseId) ??
      store.withStage(async (dir) => {
        await this.queue.submit('scanPreview', { ...scan, dir }).result;
        await publishFolder(dir, folder);
      });
    this.previewsBeingMade.set(caseId, making);
    await making.finally(() => this.previewsBeingMade.delete(caseId));
    return folder;
  }

  async describe(caseId: string): Promise<ScanPreview> {
    const stored = JSON.parse(await readFile(join(await this.slicesOf(caseId), 'volume.json'), 'utf8'));
    return { step: [1, 1, 1], ...stored };
  }

  /** The voxels within a box, with their grid in a header. They are read anew each time, and not kept. */
  within(caseId: string, box: [Vec3, Vec3]): Promise<Response> {
    const scan = scanOfCase(this.library, caseId);
    return this.library.store.withStage(async (dir) => {
      const { size, spacing, origin, axes, step } = await this.queue.submit('scanPreview', { ...scan, box, dir })
        .result;
      const headers = {
        'Content-Type': 'application/octet-stream',
        'X-Grid': JSON.stringify({ size, spacing, origin, axes, step }),
      };
      return new Response(await readFile(join(dir, 'volume.bin')), { headers });
    });
  }

  /** `path` is as the case's document gives it. */
  labels(caseId: string, path: string): Promise<LabelListing> {
    const scan = scanUnderLabels(this.library, caseId);
    return this.queue.submit('listLabels', { path: pathWithin(this.library.store.caseFolder(caseId), path), scan })
      .result;
  }
}
