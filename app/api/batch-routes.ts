import { zValidator } from '@hono/zod-validator';
import { Hono } from 'hono';
import { z } from 'zod';
import { resultsCsv } from '../batch/results-csv.ts';
import { slurmSettingsSchema } from '../model/slurm.ts';
import { casesInFolder, chosenCases, sweptCases } from './batch-cases.ts';
import { asAttachment } from './exports.ts';
import { origin, refuseIfInvalid } from './requests.ts';
import type { Services } from './services.ts';

const slurm = slurmSettingsSchema.optional();
const caseIds = z.array(z.string()).min(1);
const axes = z.array(z.strictObject({ field: z.string().max(200), values: z.string().max(100_000) }));

const accepts = {
  sweep: zValidator('json', z.strictObject({ axes: axes.min(1).max(10), slurm }), refuseIfInvalid),
  batch: zValidator(
    'json',
    z.strictObject({ of: z.union([z.strictObject({ cases: caseIds }), origin]), slurm }),
    refuseIfInvalid,
  ),
  place: zValidator('json', z.strictObject({ slurm }), refuseIfInvalid),
  cases: zValidator('json', z.strictObject({ cases: caseIds.optional() }), refuseIfInvalid),
  removal: zValidator('query', z.object({ cluster: z.literal('leave').optional() }), refuseIfInvalid),
};

export const batchRoutes = new Hono<{ Bindings: Services }>()
  .post('/cases/:id/sweep', accepts.sweep, async (c) => {
    const request = c.req.valid('json');
    return c.json(await c.env.batches.add(await sweptCases(c.env, c.req.param('id'), request.axes), request.slurm));
  })
  .post('/batches', accepts.batch, async (c) => {
    const { of } = c.req.valid('json');
    const cases = 'cases' in of ? chosenCases(c.env.library, of.cases) : await casesInFolder(c.env, of);
    return c.json(await c.env.batches.add(cases, c.req.valid('json').slurm));
  })
  .get('/batches', (c) => c.json(c.env.batches.list()))
  .get('/batches/:id/results.csv', async (c) => {
    const table = await resultsCsv(c.env.batches.get(c.req.param('id')));
    return c.body(table, 200, asAttachment('results.csv', 'text/csv; charset=utf-8'));
  })
  .post('/batches/:id/resume', accepts.place, async (c) =>
    c.json(await c.env.batches.resume(c.req.param('id'), c.req.valid('json').slurm)),
  )
  .post('/batches/:id/watch', (c) => c.json(c.env.batches.watch(c.req.param('id'))))
  .post('/batches/:id/cancel', accepts.cases, async (c) =>
    c.json(await c.env.batches.cancel(c.req.param('id'), c.req.valid('json').cases)),
  )
  .delete('/batches/:id', accepts.removal, async (c) => {
    await c.env.batches.remove(c.req.param('id'), c.req.valid('query').cluster === 'leave');
    return c.json({});
  });
