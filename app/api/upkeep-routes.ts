import { zValidator } from '@hono/zod-validator';
import { Hono } from 'hono';
import { z } from 'zod';
import { repairLibrary } from '../library/repair.ts';
import { refuseIfInvalid } from './requests.ts';
import type { Services } from './services.ts';

const acceptsFolder = zValidator('json', z.strictObject({ path: z.string().min(1) }), refuseIfInvalid);

export const upkeepRoutes = new Hono<{ Bindings: Services }>()
  .get('/library/check', async (c) => c.json(await c.env.library.check()))
  .post('/library/repair', async (c) => c.json(await repairLibrary(c.env.library)))
  .post('/library/backup', acceptsFolder, async (c) =>
    c.json(await c.env.uploads.use(c.req.valid('json'), (path) => c.env.library.backUp(path))),
  )
  .post('/library/restore', acceptsFolder, async (c) =>
    c.json(await c.env.uploads.use(c.req.valid('json'), (path) => c.env.library.restore(path))),
  );
