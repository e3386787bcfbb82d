import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { groupedMeshChunks, readGroupedMesh } from '../formats/grouped-mesh.ts';
import { AS_STORED } from '../formats/placement.ts';
import { aneurysm2dMesh } from '../meshing/fsi/aneurysm-2d.ts';
import { withGroupNames } from '../meshing/fsi/group-names.ts';
import { inspectSource } from './inspect-source.ts';
import { writePlainCopies } from './plain-copies.ts';
import { scratchFolder } from './tube-case.fixture.ts';

it('inspects a plane mesh of blood and solid, and copies it with its curved cells and groups', async () => {
  const mesh = withGroupNames(aneurysm2dMesh());
  const [path, to] = ['plane.msh', 'copy.msh'].map((name) => join(scratchFolder(), name));
  writeFileSync(path, [...groupedMeshChunks(mesh)].join(''));
  const found = await inspectSource(path);
  expect(found).toMatchObject({ kind: 'mesh', triangles: mesh.cells.length, holdsSolid: true });
  expect(found.volumes.map(({ name }) => name).sort()).toEqual(['lumen', 'media']);

  const { names } = await writePlainCopies([{ kind: 'mesh', path, to, isCoupled: true }]);
  expect(names).toContain('inlet');
  expect(readGroupedMesh(to, AS_STORED).cells).toEqual(mesh.cells);
});
