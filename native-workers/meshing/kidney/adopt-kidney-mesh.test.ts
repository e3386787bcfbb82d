import { describe, expect, it } from 'vitest';
import { pointAt } from '../../../app/model/vec3.ts';
import { readMesh } from '../../formats/mesh.ts';
import { AS_STORED } from '../../formats/placement.ts';
import { scratchFiles } from '../../formats/scratch.fixture.ts';
import { cubes } from '../cubes.fixture.ts';
import { totalVolume } from '../tetrahedra.ts';
import { adoptKidneyMesh } from './adopt-kidney-mesh.ts';
import { areaOf, expectConforming, patchesOf } from './kidney.fixture.ts';

const file = scratchFiles();
const LETTERS = '.AVtc';
const NAMES = { 1: 'Renal_Artery', 2: 'VEIN', 3: 'tissue', 4: 'cortex' };

/** Unit cubes as they are drawn: a list of rows for each level of z, and a letter for each volume. */
function drawn(levels, tagOf, tagNames) {
  const blocks = levels
    .flatMap((rows, z) =>
      rows.flatMap((row, y) => [...row].map((letter, x) => ({ at: [x, y, z], tag: LETTERS.indexOf(letter) }))),
    )
    .filter(({ tag }) => tag > 0);
  const tetTags = Int32Array.from(blocks.flatMap(({ tag }) => Array(6).fill(tag)));
  return {
    ...cubes(
      blocks.map(({ at }) => at),
      tagOf,
      tagNames,
    ),
    tetTags,
    tetTagNames: NAMES,
  };
}

const PLUG = [['AAAtcVVV']];
const SOLID = Array(5).fill('..tttt');
const EMBEDDED = [SOLID, ['..tttt', 'AAAAtt', '..tttt', 'VVVVVt', '..tttt'], SOLID];
const interfaceAreas = (mesh) => patchesOf(mesh, 'interface').map((patch) => areaOf(mesh, patch));
const planesOfX = (tags) => (axis, level) => (axis === 0 ? tags[level] : undefined);

describe('adoptKidneyMesh', () => {
  it('takes a porous plug between two ducts, with its named faces and volumes', () => {
    const tagOf = (axis, level) => (axis === 0 ? { 0: 1, 8: 2 }[level] : 3);
    const { mesh, checks } = adoptKidneyMesh(drawn(PLUG, tagOf, { 1: 'inlet', 2: 'outlet', 3: 'wall' }));
    expectConforming(mesh);
    expect(mesh.openings.map(({ vessel, faceName }) => `${vessel} ${faceName}`)).toEqual([
      'artery inlet',
      'vein outlet',
    ]);
    expect(interfaceAreas(mesh)).toEqual([1, 1]);
    expect(totalVolume(mesh.tissue.points, mesh.tissue.tets)).toBeCloseTo(2, 12);
    expect(mesh.tissue.volumes.names).toEqual(['tissue', 'cortex']);
    expect([...mesh.tissue.volumes.ofCell]).toEqual([...Array(6).fill(0), ...Array(6).fill(1)]);
    expect(checks.filter(({ level }) => level !== 'ok')).toEqual([]);
  });

  it('opens the tagged faces of embedded vessels, or their whole wall', () => {
    const tagged = drawn(EMBEDDED, planesOfX({ 0: 1, 4: 2, 5: 2 }), { 1: 'caps', 2: 'Tips' });
    const { mesh } = adoptKidneyMesh(tagged);
    expectConforming(mesh);
    expect(interfaceAreas(mesh)).toEqual([1, 1]);
    expect(mesh.tissue.againstVessel.reduce((a, b) => a + b)).toBe(2 * (9 + 13));
    expect(interfaceAreas(adoptKidneyMesh(tagged, { interface: 'wall' }).mesh)).toEqual([9, 13]);
  });

  it('takes two arteries, each with its own opening and patch', () => {
    const { mesh } = adoptKidneyMesh(
      drawn([['AAAt', '...tVVV', 'AAAt']], planesOfX({ 0: 1, 7: 2 }), { 1: 'inlet', 2: 'outlet' }),
    );
    expectConforming(mesh);
    expect(mesh.openings.map(({ faceName }) => faceName).sort()).toEqual(['inlet-1', 'inlet-2', 'outlet']);
    expect(patchesOf(mesh, 'interface').map(({ name }) => name)).toEqual([
      'artery-interface-1',
      'artery-interface-2',
      'vein-interface-1',
    ]);
    expect(mesh.centerlines).toBeUndefined();
  });

  it("reads Gmsh's volumes, where a cell in two groups belongs to the smaller", async () => {
    const { points, tets, tetTags } = drawn(PLUG);
    const nodes = Array.from({ length: points.length / 3 }, (_, i) => `${i + 1} ${pointAt(points, i).join(' ')}`);
    const cells = [...tetTags].flatMap((tag, cell) =>
      [9, tag].map(
        (group) =>
          `${cell + 1} 4 2 ${group} 1 ${tets
            .slice(4 * cell, 4 * cell + 4)
            .map((i) => i + 1)
            .join(' ')}`,
      ),
    );
    const names = Object.entries({ ...NAMES, 9: 'everything' }).map(([tag, name]) => `3 ${tag} "${name}"`);
    const sections = Object.entries({ PhysicalNames: names, Nodes: nodes, Elements: cells }).map(
      ([name, lines]) => `$${name}\n${lines.length}\n${lines.join('\n')}\n$End${name}\n`,
    );
    const path = file('plug.msh', `$MeshFormat\n2.2 0 8\n$EndMeshFormat\n${sections.join('')}`);
    expect((await readMesh(path, AS_STORED)).tetTags).toEqual(tetTags);
  });

  const ENDS = [planesOfX({ 0: 1, 8: 2 }), { 1: 'inlet', 2: 'outlet' }];
  it.each([
    [
      'a missing vein',
      drawn([['AAAtc']]),
      /no volume named "vein". Its volumes are "Renal_Artery", "tissue", "cortex"/,
    ],
    ['no volumes', { ...drawn(PLUG), tetTags: undefined }, /"artery" or "vein" or "tissue". It tags no volumes/],
    ['an artery on the vein', drawn([['AAAt', '...VVV']]), /artery touches the vein at \(3.0, 1.0, /],
    ['a vein that misses the tissue', drawn([['AAAt.VVV']]), /vein at \([5-8].* touches no tissue/],
    ['a stray piece of tissue', drawn([['AAAttVVV.c']], ...ENDS), /No vessel reaches the piece of tissue at \(9\./],
    ['tissue with no way out', drawn([['AAAt.tVV']], ...ENDS), /No vein reaches the piece of tissue at \(3\./],
    [
      'a vein with no opening',
      drawn(PLUG, planesOfX({ 0: 1, 8: 2 }), { 1: 'inlet', 2: 'wall' }),
      /vein at .* has no opening/,
    ],
    ['tips that cannot be told', drawn(EMBEDDED, planesOfX({ 0: 1 }), { 1: 'caps' }), /artery at .* no flat end/],
  ])('refuses %s', (_, tagged, message) => expect(() => adoptKidneyMesh(tagged)).toThrow(message));

  it('refuses a vessel that rests on the tissue without sharing its points', () => {
    const tagged = drawn([['AAAtt.VVV']]);
    tagged.points = tagged.points.map((x, i) => (i % 3 === 0 && x > 5 ? x - 1 : x));
    expect(() => adoptKidneyMesh(tagged)).toThrow(/vein meets the tissue at \(5.0, .* do not match/);
  });
});
