import { Hono } from 'hono';
import { cohortCsv } from '../library/cohort-csv.ts';
import { guessKind } from '../library/source-kind.ts';
import { asAttachment, beginExport, exportResponse } from './exports.ts';
import { accepts } from './requests.ts';
import type { Services } from './services.ts';
import { upkeepRoutes } from './upkeep-routes.ts';

export const libraryRoutes = new Hono<{ Bindings: Services }>()
  .route('/', upkeepRoutes)
  .get('/library', (c) => c.json(c.env.library.search.overview()))
  .post('/library/cases', accepts.caseQuery, (c) => {
    c.env.library.runs.markInterrupted();
    return c.json(c.env.library.search.cases(c.req.valid('json')));
  })
  .post('/library/patients', accepts.patientQuery, (c) => c.json(c.env.library.search.patients(c.req.valid('json'))))
  .get('/library/cohort.csv', accepts.caseQueryInAddress, (c) => {
    const { query } = c.req.valid('query');
    return c.body(
      cohortCsv(query, c.env.library.search.cases(query).rows),
      200,
      asAttachment('cohort.csv', 'text/csv; charset=utf-8'),
    );
  })
  .delete('/library/trash', async (c) => {
    await c.env.runner.remove(c.env.library.cases.inTrash());
    return c.json({});
  })
  .delete('/patients/:id', async (c) => {
    const ids = c.env.library.cases.ofPatient(c.req.param('id'));
    await c.env.runner.remove(ids);
    return c.json({ cases: ids.length });
  })
  .post('/kind', accepts.origin, async (c) => {
    c.env.uploads.hold(c.req.valid('json'));
    return c.json({ kind: await c.env.uploads.use(c.req.valid('json'), guessKind) });
  })

  .patch('/cases/:id', accepts.caseDetails, (c) => {
    if (c.req.valid('json').inTrash) c.env.runner.requireIdle(c.req.param('id'));
    return c.json(c.env.library.cases.describe(c.req.param('id'), c.req.valid('json')));
  })
  .post('/cases/:id/duplicate', async (c) => c.json(await c.env.library.cases.duplicate(c.req.param('id'))))
  .post('/cases/:id/export', accepts.exportOptions, async (c) => {
    const { store } = c.env.library;
    const begun = await beginExport(c.env, c.req.param('id'), c.req.valid('json'));
    store.tieToCase(store.stagedFolder(begun.id), c.req.param('id'));
    return c.json(begun);
  })
  .get('/exports/:id', (c) => exportResponse(c.env, c.req.param('id')));
