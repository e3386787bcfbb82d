import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { FLUID } from '../../../app/model/fsi-mesh.ts';
import { cornerCount } from '../../fem/quadratic.ts';
import { measureQuadratic, pointStride } from '../../fem/quadratic-geometry.ts';
import { groupedMeshChunks, readGroupedMesh } from '../../formats/grouped-mesh.ts';
import { AS_STORED } from '../../formats/placement.ts';
import { scratchFolder } from '../../stages/tube-case.fixture.ts';
import { tube } from '../shapes.fixture.ts';
import { adoptFsiMesh } from './adopt-fsi-mesh.ts';
import { aneurysm2dMesh } from './aneurysm-2d.ts';
import { aorticAneurysmMesh } from './aortic-aneurysm.ts';
import { channelMesh } from './channel.fixture.ts';
import { meshLumenWithWall } from './from-lumen.ts';
import { holdsBloodAndSolid, withGroupNames } from './group-names.ts';
import { compliantTubeMesh } from './tube.ts';
import { turekHronMesh } from './turek-hron.ts';
import { venousValveMesh } from './venous-valve.ts';

/** Of blood and of solid, in mm² or mm³. */
function measure(mesh) {
  const [stride, corners] = [pointStride(mesh.size), cornerCount(mesh.size)];
  const values = new Float64Array(stride * corners * mesh.regions.length);
  measureQuadratic(mesh, values);
  const sums = [0, 0];
  for (let point = 0; point < values.length / stride; point++)
    sums[Number(mesh.regions[Math.floor(point / corners)] !== FLUID)] += values[stride * point] * 1000 ** (corners - 1);
  return sums;
}

const smallTube = () => compliantTubeMesh({ radius: 2, thickness: 0.5, length: 6, cells: { around: 8, along: 2 } });

it('fills a tube and the flag’s channel to their exact sizes', () => {
  const [blood, wall] = measure(smallTube());
  expect(blood / (Math.PI * 4 * 6)).toBeCloseTo(1, 2);
  expect(wall / (Math.PI * 2.25 * 6)).toBeCloseTo(1, 2);
  const [fluid, flag] = measure(turekHronMesh());
  expect((fluid + flag) / (2500 * 410 - Math.PI * 50 ** 2)).toBeCloseTo(1, 4);
  expect(flag / (400 * 20 - 10 * Math.sqrt(2400) - 2500 * Math.asin(0.2))).toBeCloseTo(1, 4);
});

it.each([aneurysm2dMesh, venousValveMesh, aorticAneurysmMesh])('reads back %o from a Gmsh file', (build) => {
  const [mesh, path] = [build(), join(scratchFolder(), 'a.msh')];
  writeFileSync(path, [...groupedMeshChunks(withGroupNames(mesh))].join(''));
  expect(holdsBloodAndSolid(path)).toBe(true);
  const read = adoptFsiMesh(readGroupedMesh(path, AS_STORED));
  expect(read.checks.map(({ level }) => level)).toEqual(['ok']);
  expect([read.mesh.points, read.mesh.cells, read.mesh.regions]).toEqual([
    mesh.points.map((x) => x + 0),
    mesh.cells,
    mesh.regions,
  ]);
  expect(read.mesh.facets.length).toBe(mesh.facets.length);
});

const renamed = (from, to) => (mesh) => {
  for (const item of [...mesh.cells, ...mesh.facets])
    item.groups = item.groups.map((name) => (name === from ? to : name));
};

it.each([
  ['UTF-16', (text) => Buffer.from(`\uFEFF${text}`, 'utf16le')],
  ['big-endian UTF-16 with no mark', (text) => Buffer.from(text, 'utf16le').swap16()],
  ['carriage returns', (text) => text.replaceAll('\n', '\r')],
])('reads a Gmsh file saved with %s', (_, save) => {
  const [mesh, path] = [channelMesh(), join(scratchFolder(), 'a.msh')];
  writeFileSync(path, save([...groupedMeshChunks(withGroupNames(mesh))].join('')));
  expect(holdsBloodAndSolid(path)).toBe(true);
  expect(adoptFsiMesh(readGroupedMesh(path, AS_STORED)).mesh.cells).toEqual(mesh.cells);
});

it.each([
  [['3 1 "fluid"', '3 2 "structure"'], true],
  [['3 1 "fluid"', '3 2 "leaflet-fluid"'], false],
  [['2 1 "lumen_inlet"', '2 2 "lumen_wall"'], false],
])('tells from the groups %j whether a mesh holds its solid', (groups, holdsSolid) => {
  const path = join(scratchFolder(), 'a.msh');
  writeFileSync(path, ['$PhysicalNames', 2, ...groups, '$EndPhysicalNames'].join('\n'));
  expect(holdsBloodAndSolid(path)).toBe(holdsSolid);
});

it.each([
  [renamed('media', 'medai'), /"medai", which names no region. Did you mean "media"/],
  [renamed('outlet', 'top'), /needs two openings.*"top"/],
  [renamed('fixed-ends', 'ends'), /Nothing holds the solid/],
  [(mesh) => (mesh.points[2] = 1), /leave the plane z = 0/],
  [(mesh) => mesh.cells.push({ ...mesh.cells[0] }), /overlap/],
  [(mesh) => (mesh.points[3 * mesh.cells[0].nodes[3]] += 5), /folds over/],
  [
    (mesh) => mesh.facets.forEach((facet) => facet.groups[0] === 'fixed-ends' || (facet.groups = ['inlet'])),
    /two openings/,
  ],
])('refuses a faulty mesh %#', (spoil, message) => {
  const mesh = withGroupNames(aneurysm2dMesh());
  spoil(mesh);
  expect(() => adoptFsiMesh(mesh)).toThrow(message);
});

it('warns of blood that has no wall behind it, and takes an opening that the case names', () => {
  const mesh = withGroupNames(smallTube());
  renamed('outlet', 'top')(mesh);
  mesh.cells = mesh.cells.filter(
    ({ groups, nodes }) => groups[0] === 'lumen' || nodes.every((n) => mesh.points[3 * n + 2] <= 3),
  );
  expect(adoptFsiMesh(mesh, ['top']).checks[1].message).toMatch(/^50 % of the blood's wall/);
});

it('grows a curved wall on a coarse mesh of a lumen', () => {
  const shape = { thickness: { length: 0.2 }, sacThickness: { ratio: 1 }, mediaShare: 0.5, plaques: [] };
  const anatomy = tube({ length: 2, around: 48 });
  anatomy.centerlines.branches[0].areas = new Float64Array(41).fill(Math.PI);
  const { mesh } = meshLumenWithWall(anatomy, { quality: 'preview', shape }, () => {});
  const [blood, wall] = measure(mesh);
  expect(Math.abs(blood / (Math.PI * 2) - 1)).toBeLessThan(0.005);
  expect(Math.abs(wall / (Math.PI * 0.44 * 2) - 1)).toBeLessThan(0.005);
  expect(adoptFsiMesh(withGroupNames(mesh)).checks).toHaveLength(1);
});
