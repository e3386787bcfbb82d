// Compiles the AssemblyScript kernels twice: with single-precision and with double-precision matrices.
import { mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import process from 'node:process';
import asc from 'assemblyscript/asc';

const root = join(import.meta.dirname, '..');
const output = join(root, 'build', 'kernels');
const options = [
  ...['native-workers/kernels/assembly/index.ts', '--baseDir', root, '--outFile', 'kernels.wasm'],
  ...['-O3', '--noAssert', '--runtime', 'stub', '--use', 'abort=', '--debug'],
  ...['--enable', 'simd,relaxed-simd,threads', '--importMemory', '--sharedMemory', '--noExportMemory'],
  ...['--initialMemory', '1', '--maximumMemory', '65536'],
];

/** Sets the precision, and inlines every function not marked otherwise: `@inline` cannot stand in the sources, as it is not TypeScript. */
function prepare(source, real) {
  return source
    .replace('export type Real = f32;', `export type Real = ${real};`)
    .replace(/(?<!^\/\/ Not inlined.*\n)^(export )?function /gm, '@inline $&');
}

mkdirSync(output, { recursive: true });
for (const [precision, real] of Object.entries({ single: 'f32', double: 'f64' })) {
  const target = join(output, `${precision}.wasm`);
  const { error } = await asc.main(options, {
    stderr: process.stderr,
    readFile(file, baseDir) {
      try {
        return prepare(readFileSync(resolve(baseDir, file), 'utf8'), real);
      } catch {
        return null; // The compiler probes for files that may not exist.
      }
    },
    writeFile(_file, contents) {
      writeFileSync(`${target}.${process.pid}`, contents);
      renameSync(`${target}.${process.pid}`, target);
    },
  });
  if (error) throw error;
}
