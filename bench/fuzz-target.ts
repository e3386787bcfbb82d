import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { InputError } from '../app/model/errors.ts';
import { drawsFrom, mutate, pick } from './fuzz-mutate.ts';

export type Files = Record<string, Buffer>;

/** A sound input. */
export interface Seed {
  /** One of these is mutated at a time. */
  files: Files;
  /** Packs them afterwards, so that a mutation gets past a checksum. */
  wrap?: (files: Files) => Files;
  /** What to open, if not the first file. */
  open?: string;
  /** In place of the target's. */
  read?: FuzzTarget['read'];
}

export interface FuzzTarget {
  seeds: Seed[];
  /** Throws if the result breaks a rule of its own kind. */
  read(path: string): unknown;
  /** Whether a file that is cut short must be refused, unless it reads the same or is reported as left out. */
  seesCuts?: boolean;
  close?(): void;
}

/** Makes a target, which may keep files in `folder`. */
export type TargetMaker = (folder: string) => FuzzTarget | Promise<FuzzTarget>;

export type Outcome = 'read' | 'refused' | { fault: string };

export const bytesOf = (...parts: (string | ArrayBufferView)[]): Buffer =>
  Buffer.concat(
    parts.map((part) =>
      typeof part === 'string' ? Buffer.from(part) : new Uint8Array(part.buffer, part.byteOffset, part.byteLength),
    ),
  );

export const single = (name: string, ...parts: (string | ArrayBufferView)[]): Seed => ({
  files: { [name]: bytesOf(...parts) },
});

/** Writes the files, and gives the path of the first. */
export function writeFiles(folder: string, files: Files): string {
  for (const [name, bytes] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), bytes);
  }
  return join(folder, Object.keys(files)[0]);
}

function requireFinite(value: unknown, place: string): void {
  if (typeof value === 'number' && !Number.isFinite(value)) throw new Error(`${place} is ${value}`);
  if (ArrayBuffer.isView(value)) (value as Float64Array).forEach((item) => requireFinite(item, place));
  else if (typeof value === 'object' && value !== null) {
    for (const [key, item] of Object.entries(value)) requireFinite(item, `${place}.${key}`);
  }
}

/** The words of a slip in our own code, which a refusal must not pass on as its cause. */
const ENGINE_WORDS = /Cannot (read|convert|destructure)|is not (a function|iterable)|call stack|must be of type/;
const CUT_EVERY = 10;

/** Gives the outcome of input `index`, which is the same on every run. Every tenth is a file cut short. */
export async function trialsOf(target: FuzzTarget, folder: string): Promise<(index: number) => Promise<Outcome>> {
  async function read(seed: Seed, files: Files): Promise<unknown> {
    const own = join(folder, `seed-${target.seeds.indexOf(seed)}`);
    const first = writeFiles(own, seed.wrap?.(files) ?? files);
    const result = await (seed.read ?? target.read)(seed.open ? join(own, seed.open) : first);
    requireFinite(result, 'the result');
    return result;
  }
  const wholes = new Map<Seed, unknown>();
  for (const seed of target.seeds) wholes.set(seed, await read(seed, seed.files));

  return async (index) => {
    const draw = drawsFrom(index);
    const seed = pick(target.seeds, draw);
    const [name, bytes] = pick(Object.entries(seed.files), draw);
    const isCut = index % CUT_EVERY === 0;
    const changed = isCut ? bytes.subarray(0, -1 - draw(draw(2) ? bytes.length : 24)) : mutate(bytes, draw);
    try {
      const result = await read(seed, { ...seed.files, [name]: changed });
      const isMisread = isCut && target.seesCuts && !isDeepStrictEqual(result, wholes.get(seed));
      return isMisread && !JSON.stringify(result).includes('left out')
        ? { fault: `${name} was read cut short` }
        : 'read';
    } catch (error) {
      if (error instanceof InputError && !ENGINE_WORDS.test(error.message)) return 'refused';
      return { fault: error instanceof Error ? error.stack!.split('\n', 3).join(' ').slice(0, 400) : String(error) };
    }
  };
}
