import { Hono } from 'hono';
import { HTTPException } from 'hono/http-exception';
import { JobQueue } from '../jobs/queue.ts';
import { NotFoundError, storageFailure } from '../library/errors.ts';
import { Library } from '../library/library.ts';
import { defaultLibraryFolder } from '../library/paths.ts';
import { InputError } from '../model/errors.ts';
import { Batches } from './batches.ts';
import { pages } from './files.ts';
import { Importer } from './importer.ts';
import { api } from './routes.ts';
import { Runner } from './runner.ts';
import { Scans } from './scans.ts';
import type { Services } from './services.ts';
import { Uploads } from './uploads.ts';

export interface BackEnd {
  libraryFolder: string;
  handle: (request: Request) => Promise<Response>;
  /** The runs that closing would interrupt. */
  countRuns: () => number;
  /** Stops every job; the runs show as interrupted. */
  close: () => Promise<void>;
}

const HEADERS = {
  // Patient data stays out of the browser's cache.
  'Cache-Control': 'no-store',
  'Cross-Origin-Resource-Policy': 'same-origin',
  'Referrer-Policy': 'same-origin',
  'X-Content-Type-Options': 'nosniff',
};

const app = new Hono<{ Bindings: Services }>()
  .use(async (c, next) => {
    await next();
    for (const [name, value] of Object.entries(HEADERS)) c.res.headers.set(name, value);
  })
  .route('/api', api)
  .route('/', pages)
  .onError((error, c) => {
    const status = error instanceof NotFoundError ? 404 : error instanceof InputError ? 422 : 500;
    const { message } = storageFailure(error) ?? error;
    return c.json({ message }, error instanceof HTTPException ? error.status : status);
  });

/** The whole application as one handler, which Electron and `hemodesk serve` each mount. */
export function startBackEnd(options: { library?: string } & Pick<Services, 'pickPath'>): BackEnd {
  const library = new Library(options.library ?? defaultLibraryFolder());
  const queue = new JobQueue();
  const runner = new Runner(library, queue);
  const services: Services = {
    library,
    uploads: new Uploads(library.store),
    importer: new Importer(library, queue),
    scans: new Scans(library, queue),
    runner,
    batches: new Batches(library, runner, queue),
    queue,
    pickPath: options.pickPath,
  };
  services.batches.pickUp();
  return {
    libraryFolder: library.folder,
    handle: async (request) => app.fetch(request, services),
    countRuns: () => queue.countRuns(),
    close: async () => {
      await services.batches.close();
      await services.runner.close();
      await queue.close();
      await services.uploads.close();
      library.close();
    },
  };
}
