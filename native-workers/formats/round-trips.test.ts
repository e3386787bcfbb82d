import * as fc from 'fast-check';
import { expect, it } from 'vitest';
import { cross, normalize, perpendicularPair, scale } from '../../app/model/vec3.ts';
import { writeSeries } from '../../bench/synthetic-series.ts';
import { indexToPoint, voxelCount, voxelPoint } from '../imaging/grid.ts';
import { pack, unpack } from '../stages/container.ts';
import { encodeDicomSegmentation } from './dicom/segmentation-writer.ts';
import { readLabels } from './labels.ts';
import { readMesh } from './mesh.ts';
import { encodeNiftiMask } from './nifti-writer.ts';
import { AS_STORED } from './placement.ts';
import { gmshChunks, metaImageChunks } from './plain-writers.ts';
import { openScan, readScan, writeScan } from './scan.ts';
import { scratchFiles } from './scratch.fixture.ts';
import { encodeVtp, encodeVtu } from './vtk-writer.ts';
import { readVtp } from './vtp.ts';
import { weldPoints } from './weld.ts';

const file = scratchFiles();
const holds = (numRuns, ...property) => fc.assert(fc.asyncProperty(...property), { seed: 8, numRuns });
const joined = (chunks) => Buffer.concat([...chunks].map((chunk) => Buffer.from(chunk)));
const exactly = (item, length) => fc.array(item, { minLength: length, maxLength: length });
const between = (min, max) => fc.integer({ min: 1000 * min, max: 1000 * max }).map((count) => count / 1000);
const near = (values, digits) => [...values].map((value) => expect.closeTo(value, digits));

const coordinate = fc.double({ noNaN: true, noDefaultInfinity: true }).map((value) => value + 0);
const cells = (corners) =>
  fc.uniqueArray(fc.shuffledSubarray([0, 1, 2, 3, 4, 5, 6], { minLength: corners, maxLength: corners }), {
    minLength: 1,
    selector: (cell) => cell.toSorted().join(),
  });
const packed = (list) => Int32Array.from(list.flat());
const points = exactly(coordinate, 21).map((list) => Float64Array.from(list));
const name = fc.stringMatching(/^[a-zµ腎<&][a-z <>&']{0,8}[a-z]$/);

const grid = fc
  .record({
    size: exactly(fc.integer({ min: 2, max: 5 }), 3),
    spacing: exactly(between(0.1, 5), 3),
    origin: exactly(between(-500, 500), 3),
    normal: exactly(between(-1, 1), 3).filter((vector) => Math.hypot(...vector) > 0.1),
    hand: fc.constantFrom(1, -1),
  })
  .map(({ normal, hand, ...rest }) => {
    const [u, v] = perpendicularPair(normalize(normal));
    return { ...rest, axes: [u, v, scale(cross(u, v), hand)] };
  });
const TYPES = [Uint8Array, Int8Array, Uint16Array, Int16Array, Uint32Array, Int32Array, Float32Array, Float64Array];
const volume = fc
  .tuple(grid, fc.constantFrom(...TYPES), exactly(fc.integer(), 125))
  .map(([shape, Type, values]) => ({ ...shape, values: Type.from(values.slice(0, voxelCount(shape))) }));

function expectSameVolume(read, written, digits) {
  expect([read.size, [...read.values]]).toEqual([written.size, [...written.values]]);
  for (const index of [0, 1, 2, 3].map((corner) => [1, 2, 3].map((axis) => 5 * (axis === corner)))) {
    expect(indexToPoint(read, index)).toEqual(near(indexToPoint(written, index), digits));
  }
}

it('VTP keeps points, triangles, lines and named arrays', () =>
  holds(25, points, cells(3), cells(5), name, (points, triangles, lines, key) => {
    const pointData = { [key]: { values: points, components: 3 } };
    const written = { points, triangles: packed(triangles), lines: lines.map(packed), pointData };
    expect(readVtp(file('a.vtp', encodeVtp(written)))).toMatchObject(written);
  }));

it('VTU keeps points, tetrahedra and regions', () =>
  holds(25, points, cells(4), fc.integer(), async (points, tets, first) => {
    const written = { points, tets: packed(tets), tetTags: Int32Array.from(tets, (_, at) => first + at) };
    const cellData = { ModelRegionID: { values: written.tetTags, components: 1 } };
    expect(await readMesh(file('a.vtu', encodeVtu({ ...written, cellData })), AS_STORED)).toMatchObject(written);
  }));

it('Gmsh keeps cells, groups and their names', () =>
  holds(25, points, cells(4), cells(3), name, name, async (points, tets, faces, ofFaces, ofTets) => {
    const written = {
      points,
      tets: packed(tets),
      faces: packed(faces),
      tetTags: Int32Array.from(tets, ([corner]) => corner + 1),
      faceTags: Int32Array.from(faces, ([corner]) => corner + 1),
      tagNames: { [faces[0][0] + 1]: ofFaces },
      tetTagNames: { [tets[0][0] + 1]: ofTets },
    };
    expect(await readMesh(file('a.msh', joined(gmshChunks(written))), AS_STORED)).toEqual(written);
  }));

it('MetaImage keeps any grid and type of value', () =>
  holds(25, volume, async (written) =>
    expectSameVolume((await readScan(file('a.mha', joined(metaImageChunks(written))))).volume, written, 9),
  ));

it.each(['nii', 'nii.gz', 'nrrd', 'mha'])('a .%s that itk-wasm writes is read the same', (ending) =>
  holds(2, volume, async (written) => {
    await writeScan(file(`itk.${ending}`), written);
    expectSameVolume((await readScan(file(`itk.${ending}`))).volume, written, 3);
  }),
);

/** Of each of five slices, some of its first four pixels. */
const marks = exactly(fc.subarray([0, 1, 2, 3]), 5).filter((slices) => slices.flat().length > 0);

it('a NIfTI mask keeps its grid and its voxels', () =>
  holds(15, grid, marks, async (shape, marked) => {
    const area = shape.size[0] * shape.size[1];
    const values = new Uint8Array(voxelCount(shape)).map((_, at) => marked[Math.floor(at / area)].includes(at % area));
    const { volume } = await readScan(file('mask.nii.gz', await encodeNiftiMask(shape, marked)));
    expectSameVolume(volume, { ...shape, values }, 3);
  }));

it('a DICOM segmentation marks the same places in its series', () =>
  holds(8, grid, marks, async ({ size, spacing, origin }, marked) => {
    const heights = marked.map((_, slice) => origin[2] + slice * spacing[2]);
    const pixels = (_, slice) => new Int16Array(size[0] * size[1]).map((_, at) => marked[slice].includes(at));
    const folder = writeSeries(file('series'), { size, spacing: spacing.slice(0, 2), heights, pixels });
    const placesOf = (image, value) =>
      [...image.values].flatMap((each, at) => (each === value ? voxelPoint(image, at) : []));
    const scan = await openScan(folder);
    const path = file('seg.dcm', encodeDicomSegmentation(scan, marked));
    const expected = placesOf((await readScan(folder)).volume, 1 - 1024);
    expect(expected).toHaveLength(3 * marked.flat().length);
    expect(placesOf((await readLabels({ path, label: 1 }, scan)).volume, 1)).toEqual(near(expected, 3));
  }));

it('an artifact keeps plain data and arrays', () =>
  holds(25, fc.jsonValue(), volume, (data, { values }) => {
    const written = { data: JSON.parse(JSON.stringify(data)), values };
    expect(unpack(Buffer.concat(pack(written)))).toEqual(written);
  }));

it('welding moves no point and leaves none twice', () =>
  holds(50, fc.array(exactly(fc.constantFrom(0, -0, 1, 0.1), 3), { maxLength: 60 }), (list) => {
    const { points, newIndex } = weldPoints(list.flat());
    expect([...newIndex].map((at) => points.subarray(3 * at, 3 * at + 3).join())).toEqual(list.map(String));
    expect(points.length / 3).toBe(new Set(list.map(String)).size);
  }));
