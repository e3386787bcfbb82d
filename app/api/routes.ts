import { Hono } from 'hono';
import { readSummary } from '../library/indices.ts';
import { batchRoutes } from './batch-routes.ts';
import { fileResponse } from './files.ts';
import { hostRoutes } from './host-routes.ts';
import { libraryRoutes } from './library-routes.ts';
import { accepts } from './requests.ts';
import { reviewRoutes } from './review-routes.ts';
import { runRoutes } from './run-routes.ts';
import { resultsOf, type Services } from './services.ts';

/** Everything that the window can ask of the back end. The window's client takes its types from this table. */
export const api = new Hono<{ Bindings: Services }>()
  .route('/', hostRoutes)
  .route('/', libraryRoutes)
  .route('/', runRoutes)
  .route('/', reviewRoutes)
  .route('/', batchRoutes)

  .post('/uploads', (c) => c.json({ id: c.env.uploads.begin() }))
  .put('/uploads/:id', accepts.uploadedFile, async (c) => {
    await c.env.uploads.receive(c.req.param('id'), c.req.valid('query').name, c.req.raw.body);
    return c.json({});
  })
  .delete('/uploads/:id', async (c) => {
    await c.env.uploads.end(c.req.param('id'));
    return c.json({});
  })
  .post('/scans', accepts.origin, async (c) => {
    const { uploads, scans } = c.env;
    uploads.hold(c.req.valid('json'));
    return c.json(await uploads.use(c.req.valid('json'), (path) => scans.list(path)));
  })

  .get('/cases', (c) => {
    const { cases, runs } = c.env.library;
    runs.markInterrupted();
    const runsByCase = Map.groupBy(runs.list(), ({ caseId }) => caseId);
    return c.json(cases.list().map((record) => ({ ...record, runs: runsByCase.get(record.id) ?? [] })));
  })
  .post('/cases', accepts.newCase, async (c) => {
    const request = c.req.valid('json');
    const { uploads, importer } = c.env;
    return c.json(await uploads.use(request.origin, (path, uploaded) => importer.addCase(request, path, uploaded)));
  })
  .post('/example', accepts.example, async (c) => c.json(await c.env.importer.addExample(c.req.valid('json').name)))
  .get('/cases/:id', (c) => {
    const { cases, runs } = c.env.library;
    return c.json({ ...cases.get(c.req.param('id')), runs: runs.ofCase(c.req.param('id')) });
  })
  .put('/cases/:id', accepts.document, (c) =>
    c.json(c.env.importer.saveDocument(c.req.param('id'), c.req.valid('json'))),
  )
  .delete('/cases/:id', async (c) => {
    c.env.runner.requireIdle(c.req.param('id'));
    await c.env.library.cases.remove(c.req.param('id'));
    return c.json({});
  })
  .post('/cases/:id/waveforms', accepts.origin, async (c) => {
    const { uploads, importer } = c.env;
    return c.json({
      path: await uploads.use(c.req.valid('json'), (path) => importer.addWaveform(c.req.param('id'), path)),
    });
  })
  .get('/cases/:id/scan', async (c) => c.json(await c.env.scans.describe(c.req.param('id'))))
  .get('/cases/:id/scan/voxels', async (c) => fileResponse(await c.env.scans.slicesOf(c.req.param('id')), 'volume.bin'))
  .post('/cases/:id/scan/within', accepts.box, (c) => c.env.scans.within(c.req.param('id'), c.req.valid('json').box))
  .post('/cases/:id/labels', accepts.origin, async (c) => {
    const { uploads, importer } = c.env;
    return c.json(await uploads.use(c.req.valid('json'), (path) => importer.addLabels(c.req.param('id'), path)));
  })
  .get('/cases/:id/labels', accepts.caseInput, async (c) =>
    c.json(await c.env.scans.labels(c.req.param('id'), c.req.valid('query').path)),
  )

  .get('/runs/:id/summary', async (c) => c.json(await readSummary(resultsOf(c.env.library, c.req.param('id')))))
  .get('/runs/:id/files/:name{.+}', (c) =>
    fileResponse(resultsOf(c.env.library, c.req.param('id')), c.req.param('name')),
  );

export type Api = typeof api;
