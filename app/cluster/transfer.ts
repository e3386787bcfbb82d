// Many files over one connection: each is its size on a line, and then its bytes. The cluster needs no archiver, and
// has no say in what is written where.
import { mkdir, open, type FileHandle } from 'node:fs/promises';
import { dirname } from 'node:path';
import { pathWithin } from '../library/paths.ts';
import { quote } from './shell.ts';

const WIDTH = 16;

export const sendingFiles = (names: string[]): string[] =>
  names.map(quote).map((name) => `size=$(wc -c < ./${name}); printf '%${WIDTH - 1}s\\n' $size; cat ./${name}`);

/** Returns the name of the first file that did not arrive whole, or nothing. */
export async function receiveFiles(output: AsyncIterable<Buffer>, names: string[], folder: string): Promise<string> {
  let [at, left, header] = [0, 0, ''];
  let file: FileHandle | undefined;
  try {
    for await (let chunk of output) {
      while (chunk.length > 0 && at < names.length) {
        const part = chunk.subarray(0, file ? left : WIDTH - header.length);
        chunk = chunk.subarray(part.length);
        if (file) {
          await file.writeFile(part);
          left -= part.length;
        } else if ((header += part.toString('latin1')).length === WIDTH) {
          if (!/^ *\d+\n$/.test(header)) return names[at];
          const path = pathWithin(folder, names[at]);
          await mkdir(dirname(path), { recursive: true });
          [file, left, header] = [await open(path, 'w', 0o600), Number(header), ''];
        }
        if (!file || left > 0) continue;
        await file.close();
        [file, at] = [undefined, at + 1];
      }
    }
    return names[at] ?? '';
  } finally {
    await file?.close();
  }
}
