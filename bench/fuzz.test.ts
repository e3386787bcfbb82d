import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { scratchFiles } from '../native-workers/formats/scratch.fixture.ts';
import { single, trialsOf } from './fuzz-target.ts';
import { FUZZ_TARGETS } from './fuzz-worker.ts';

const folder = scratchFiles();

async function outcomesOf(target, name, count) {
  const attempt = await trialsOf(target, folder(name));
  const outcomes = [];
  for (let index = 0; index < count; index++) outcomes.push(await attempt(index));
  target.close?.();
  return outcomes;
}

it.each(Object.keys(FUZZ_TARGETS))('%s: a mutated input is read or refused', async (name) => {
  const outcomes = await outcomesOf(await FUZZ_TARGETS[name](folder(name)), name, 24);
  expect(outcomes.filter(({ fault }) => fault)).toEqual([]);
  expect(outcomes).toContain('refused');
});

it.each([
  ['throws', (bytes) => bytes.readUInt8(5), /RangeError/],
  ['gives NaN', (bytes) => ({ last: Float64Array.of(bytes[5]) }), /last is NaN/],
  ['misses a cut', (bytes) => bytes.length, /read cut short/],
])('the fuzzer catches a reader that %s', async (name, parse, fault) => {
  const target = { seeds: [single('a', 'abcdef')], seesCuts: true, read: (path) => parse(readFileSync(path)) };
  expect(await outcomesOf(target, name, 1)).toEqual([{ fault: expect.stringMatching(fault) }]);
});
