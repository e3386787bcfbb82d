import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { encodeVtp } from '../../native-workers/formats/vtk-writer.ts';
import { straightTube } from '../../native-workers/geometry/shapes.ts';
import { scratchFolder } from '../../native-workers/stages/tube-case.fixture.ts';
import { startBackEnd } from './back-end.ts';

/** In centimetres: a radius of 2 mm and a length of 20 mm. */
export const TUBE = encodeVtp(straightTube({ start: [0, 0, 0], end: [0, 0, 2], radius: 0.2 }));

export function start(library = scratchFolder()) {
  const backEnd = startBackEnd({ library });
  let closing;
  const close = () => (closing ??= backEnd.close());
  onTestFinished(close);
  const send = (method, path, body?) => {
    const isRaw = body === undefined || body instanceof Uint8Array;
    const init = isRaw ? { body } : { body: JSON.stringify(body), headers: { 'Content-Type': 'application/json' } };
    return backEnd.handle(new Request(`app://hemodesk/api${path}`, { method, ...init }));
  };
  const call = async (method, path, body?) => (await send(method, path, body)).json();
  async function upload(files) {
    const { id } = await call('POST', '/uploads');
    for (const [name, bytes] of Object.entries(files))
      await call('PUT', `/uploads/${id}?name=${name}`, Buffer.from(bytes));
    return { upload: id };
  }
  const addTube = async () =>
    call('POST', '/cases', { kind: 'surface', units: 'cm', origin: await upload({ 'tube.vtp': TUBE }) });
  const events = async (run) =>
    [...(await (await send('GET', `/runs/${run.id}/events`)).text()).matchAll(/^data: (.*)$/gm)].map(([, data]) =>
      JSON.parse(data),
    );
  return { library, close, send, call, upload, addTube, events };
}

/** The path of a case's export. */
export async function exported({ call, send }, id, options = {}) {
  const prepared = await call('POST', `/cases/${id}/export`, options);
  expect(prepared.message).toBeUndefined();
  const path = join(scratchFolder(), prepared.fileName);
  writeFileSync(
    path,
    Buffer.from(await (await send('GET', `/exports/${encodeURIComponent(prepared.id)}`)).arrayBuffer()),
  );
  return path;
}
