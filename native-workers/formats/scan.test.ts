import { readFileSync } from 'node:fs';
import { deflateSync, gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { crop, indexToPoint } from '../imaging/grid.ts';
import { centredGrid, ROTATED_LEFT_HANDED_AXES } from '../imaging/segmentation.fixture.ts';
import { inspect } from './inspect.ts';
import { openScan, readScan, readVoxels, writeScan } from './scan.ts';
import { scratchFiles } from './scratch.fixture.ts';

const file = scratchFiles();

describe.each(['nii', 'nii.gz', 'nrrd', 'mha'])('a .%s file', (ending) => {
  const grid = centredGrid([20, 16, 12], [0.5, 0.7, 2], ROTATED_LEFT_HANDED_AXES);
  const volume = { ...grid, values: new Int16Array(3840).map((_, at) => ((at * at) % 1999) - 1000) };

  it('keeps values and oblique geometry, and is refused when cut short', async () => {
    const path = file(`whole.${ending}`);
    await writeScan(path, volume);
    const read = (await readScan(path)).volume;
    expect(read.values).toEqual(volume.values);
    expect(indexToPoint(read, [19, 15, 11])).toEqual(indexToPoint(grid, [19, 15, 11]).map((x) => expect.closeTo(x, 3)));
    await expect(readScan(file(`cut.${ending}`, readFileSync(path).subarray(0, -400)))).rejects.toThrow(/cut short/);
    await expect(inspect(file(`cut.${ending}`))).rejects.toThrow(/cut short/);
    expect(process.exitCode ?? 0).toBe(0);
  });

  it('gives any part of itself', async () => {
    const range = { from: [3, 2, 5], to: [10, 9, 7] };
    const part = (await readVoxels(await openScan(file(`whole.${ending}`)), { range })).volume;
    expect([...part.values]).toEqual([...crop(volume, range).values]);
    expect(part.origin).toEqual(indexToPoint(grid, range.from).map((x) => expect.closeTo(x, 3)));
  });
});

it('asks for a spacing that the file lacks, and takes it', async () => {
  const path = file(
    'bare.mha',
    'NDims = 3\nDimSize = 2 2 2\nElementType = MET_UCHAR\nElementDataFile = LOCAL\n12345678',
  );
  await expect(readScan(path)).rejects.toThrow(/voxel size is unknown.*"spacing"/);
  expect((await readScan(path, { spacing: [0.3, 0.4, 2] })).volume.spacing).toEqual([0.3, 0.4, 2]);
});

describe('a header with its voxels', () => {
  const values = [-300, -1, 0, 1, 2, 3, 258, 1000];
  const little = Buffer.from(Int16Array.from(values).buffer);
  const big = Buffer.from(little).swap16();
  const meta = (...lines) =>
    [
      'NDims = 3',
      'DimSize = 2 2 2',
      'ElementSpacing = 1 2 3',
      'Offset = -10 -20 30',
      'TransformMatrix = -1 0 0 0 -1 0 0 0 1',
      'ElementType = MET_SHORT',
      ...lines,
      '',
    ].join('\r\n');
  const nrrd = (...lines) =>
    [
      'NRRD0004',
      'type: short',
      'dimension: 3',
      'sizes: 2 2 2',
      'space: right-anterior-superior',
      'space directions: (0.1,0,0) (0,0.2,0) (0,0,0.3)',
      'space origin: (1,2,3)',
      'space units: "cm" "cm" "cm"',
      ...lines,
      '',
    ].join('\n');
  const afterFive = Buffer.concat([Buffer.alloc(5), little]);

  it.each([
    ['big.mhd', meta('BinaryDataByteOrderMSB = True', 'ElementDataFile = big.mhd data'), big],
    ['packed.mhd', meta('CompressedData = True', 'ElementDataFile = packed.mhd data'), deflateSync(little)],
    ['skip.mhd', meta('HeaderSize = 5', 'ElementDataFile = skip.mhd data'), afterFive],
    ['end.mhd', meta('HeaderSize = -1', 'ElementDataFile = end.mhd data'), afterFive],
    ['big.nhdr', nrrd('endian: big', 'encoding: raw', 'type:=CT', 'data file: big.nhdr data'), big],
    [
      'packed.nhdr',
      nrrd('endian: little', 'encoding: gzip', 'byte skip: 5', 'data file: packed.nhdr data'),
      gzipSync(afterFive),
    ],
    ['text.nhdr', nrrd('encoding: ascii', 'data file: text.nhdr data'), Buffer.from(values.join(' '))],
  ])('apart, as in %s, is read, and refused when they are cut short', async (name, header, data) => {
    file(`${name} data`, data);
    const { volume } = await readScan(file(name, header));
    expect([...volume.values]).toEqual(values);
    expect(indexToPoint(volume, [1, 1, 1])).toEqual([-11, -22, 33].map((x) => expect.closeTo(x, 6)));
    file(`${name} data`, data.subarray(0, -7));
    await expect(readScan(file(name))).rejects.toThrow(/cut short/);
  });
});

it('places a NIfTI file by its qform where it has no sform', async () => {
  const grid = centredGrid([4, 3, 2], [0.5, 0.7, 2], ROTATED_LEFT_HANDED_AXES);
  await writeScan(file('qform.nii'), { ...grid, values: new Uint8Array(24) });
  const { volume } = await readScan(file('qform.nii', readFileSync(file('qform.nii')).fill(0, 254, 256)));
  expect(indexToPoint(volume, [30, 20, 10])).toEqual(indexToPoint(grid, [30, 20, 10]).map((x) => expect.closeTo(x, 3)));
});

it("rescales a NIfTI file's values, and takes one of its time points", async () => {
  const grid = centredGrid([2, 2, 4], [1, 1, 1]);
  await writeScan(file('times.nii'), { ...grid, values: new Int16Array(16).map((_, at) => at) });
  const bytes = readFileSync(file('times.nii'));
  [4, 2, 2, 2, 2].forEach((length, at) => bytes.writeInt16LE(length, 40 + 2 * at));
  [0.5, -3].forEach((factor, at) => bytes.writeFloatLE(factor, 112 + 4 * at));
  const path = file('times.nii.gz', gzipSync(bytes));
  await expect(readScan(path)).rejects.toThrow(/2 volumes[^]*"volume": 2/);
  expect([...(await readScan(path, { volume: 2 })).volume.values]).toEqual([1, 1.5, 2, 2.5, 3, 3.5, 4, 4.5]);
});
