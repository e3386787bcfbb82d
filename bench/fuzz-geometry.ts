// Seeds of each surface and mesh format: a pyramid on a square, whole or as two tetrahedra.
import { readMesh } from '../native-workers/formats/mesh.ts';
import { AS_STORED } from '../native-workers/formats/placement.ts';
import { gmshChunks } from '../native-workers/formats/plain-writers.ts';
import { readSurface } from '../native-workers/formats/surface.ts';
import { encodeVtp, encodeVtu } from '../native-workers/formats/vtk-writer.ts';
import { bytesOf, single, type FuzzTarget, type Seed, type TargetMaker } from './fuzz-target.ts';

const POINTS = [
  [0, 0, 0],
  [1.5, 0, 0],
  [1.5, 1, 0],
  [0, 1, 0],
  [0.5, 0.5, 2],
];
const SIDES = [0, 1, 2, 3].map((corner) => [corner, (corner + 1) % 4, 4]);
const POLYGONS = [[3, 2, 1, 0], ...SIDES];
const TETS = [
  [0, 1, 2, 4],
  [0, 2, 3, 4],
];
const [points, triangles, tets] = [
  Float64Array.from(POINTS.flat()),
  Int32Array.from(SIDES.flat()),
  Int32Array.from(TETS.flat()),
];

const rows = (table: number[][]): string => table.map((row) => `${row.join(' ')}\n`).join('');

function requireCells(corners: Int32Array, perCell: number, coordinates: Float64Array, tags?: Int32Array): void {
  if (!corners.every((corner) => corner >= 0 && 3 * corner + 2 < coordinates.length)) throw new Error('A bad index.');
  if (corners.length !== perCell * (tags?.length ?? Math.floor(corners.length / perCell)))
    throw new Error('A part cell.');
}

const surfaces = (...seeds: Seed[]): FuzzTarget => ({
  seeds,
  seesCuts: true,
  async read(path): Promise<unknown> {
    const surface = await readSurface(path, AS_STORED);
    requireCells(surface.triangles, 3, surface.points, surface.faceIds);
    return surface;
  },
});

const meshes = (...seeds: Seed[]): FuzzTarget => ({
  seeds,
  seesCuts: true,
  async read(path): Promise<unknown> {
    const mesh = await readMesh(path, AS_STORED);
    requireCells(mesh.tets, 4, mesh.points, mesh.tetTags);
    requireCells(mesh.faces, 3, mesh.points, mesh.faceTags);
    return mesh;
  },
});

function stlSeeds(): Seed[] {
  const facet = (side: number[]): string =>
    `facet normal 0 0 1\nouter loop\n${side.map((corner) => `vertex ${POINTS[corner].join(' ')}\n`).join('')}endloop\nendfacet\n`;
  const facets = SIDES.flatMap((side) => [
    Float32Array.of(0, 0, 1, ...side.flatMap((corner) => POINTS[corner])),
    Buffer.alloc(2),
  ]);
  return [
    single('text.stl', 'solid pyramid\n', ...SIDES.map(facet), 'endsolid pyramid\n'),
    single('binary.stl', 'solid'.padEnd(80), Uint32Array.of(SIDES.length), ...facets),
  ];
}

function plySeeds(): Seed[] {
  const header = (format: string, cells: string): string =>
    `ply\nformat ${format} 1.0\nelement vertex 5\nproperty double x\nproperty double y\nproperty double z\n` +
    `element ${cells}\nproperty list int int vertex_indices\nend_header\n`;
  const faces = POLYGONS.map((polygon) => [polygon.length, ...polygon]);
  return [
    single('text.ply', header('ascii', 'face 5'), rows(POINTS), rows(faces)),
    single('binary.ply', header('binary_little_endian', 'face 5'), points, Int32Array.from(faces.flat())),
    single('strips.ply', header('ascii', 'tristrips 1'), rows(POINTS), '8 0 1 4 2 -1 2 3 4\n'),
  ];
}

/** The same piece twice over: its arrays as text, and then as base64. */
function inlineVtk(name: string, type: string, section: string, cells: number[][], tag: string): Seed[] {
  return ['ascii', 'binary'].map((format) => {
    const array = (title: string, values: number[], components = 1): string =>
      `<DataArray type="Float32" Name="${title}" NumberOfComponents="${components}" format="${format}">` +
      (format === 'ascii'
        ? values.join(' ')
        : bytesOf(Uint32Array.of(4 * values.length), Float32Array.from(values)).toString('base64')) +
      '</DataArray>\n';
    const ends = cells.map((_, cell) => cells.slice(0, cell + 1).flat().length);
    const types = cells.map(({ length }) => (length === 4 ? 10 : 5));
    const piece =
      `<Piece NumberOfPoints="5" NumberOf${section}="${cells.length}">\n<CellData>\n${array(tag, ends)}</CellData>\n` +
      `<Points>\n${array('Points', POINTS.flat(), 3)}</Points>\n<${section}>\n${array('connectivity', cells.flat())}` +
      `${array('offsets', ends)}${array('types', types)}</${section}>\n</Piece>\n`;
    return single(name, `<VTKFile type="${type}">\n<${type}>\n`, piece, piece, `</${type}>\n</VTKFile>\n`);
  });
}

const fromOne = (cell: number[]): number[] => cell.map((node) => node + 1);
const section = (name: string, ...parts: (string | ArrayBufferView)[]): Buffer =>
  bytesOf(`$${name}\n`, ...parts, `\n$End${name}\n`);
const NAMES = section('PhysicalNames', '2\n2 5 "wall"\n3 6 "blood"');

function gmsh2Binary(): Seed {
  const nodes = POINTS.flatMap((point, node) => [Int32Array.of(node + 1), Float64Array.from(point)]);
  const block = (type: number, group: number, cells: number[][]): Int32Array =>
    Int32Array.of(type, cells.length, 2, ...cells.flatMap((cell, at) => [at + 1, group, 1, ...fromOne(cell)]));
  return single(
    'a.msh',
    section('MeshFormat', '2.2 1 8\n', Int32Array.of(1)),
    NAMES,
    section('Nodes', '5\n', ...nodes),
    section('Elements', '6\n', block(2, 5, SIDES), block(4, 6, TETS)),
  );
}

function gmsh4(isBinary: boolean): Seed {
  type Numbers = (...values: number[]) => string | ArrayBufferView;
  const writing =
    (binary: (values: number[]) => ArrayBufferView): Numbers =>
    (...values) =>
      isBinary ? binary(values) : rows([values]);
  const ints = writing((values) => Int32Array.from(values));
  const sizes = writing((values) => BigUint64Array.from(values, BigInt));
  const reals = writing((values) => Float64Array.from(values));
  const entity = (group: number): Buffer => bytesOf(ints(1), reals(0, 0, 0, 2, 1, 2), sizes(1), ints(group), sizes(0));
  const block = (dimension: number, type: number, cells: number[][]): Buffer =>
    bytesOf(ints(dimension, 1, type), sizes(cells.length), ...cells.map((cell, at) => sizes(at + 1, ...fromOne(cell))));
  return single(
    'a.msh',
    section('MeshFormat', `4.1 ${Number(isBinary)} 8\n`, isBinary ? ints(1) : ''),
    NAMES,
    section('Entities', sizes(0, 0, 1, 1), entity(5), entity(6)),
    section('Nodes', sizes(1, 5, 1, 5), ints(3, 1, 0), sizes(5, 1, 2, 3, 4, 5), reals(...points)),
    section('Elements', sizes(2, 6, 1, 6), block(2, 2, SIDES), block(3, 4, TETS)),
  );
}

const faceTags = Int32Array.of(1, 1, 2, 2);
const wall = bytesOf(encodeVtp({ points, triangles, cellData: { ModelFaceID: { values: faceTags, components: 1 } } }));
const volume = bytesOf(encodeVtu({ points, tets }));

export const geometryTargets: Record<string, TargetMaker> = {
  stl: () => surfaces(...stlSeeds()),
  ply: () => surfaces(...plySeeds()),
  vtp: () => surfaces(single('a.vtp', wall), ...inlineVtk('a.vtp', 'PolyData', 'Polys', POLYGONS, 'ModelFaceID')),
  vtu: () =>
    meshes(
      single('a.vtu', volume),
      ...inlineVtk('a.vtu', 'UnstructuredGrid', 'Cells', [...TETS, ...SIDES], 'CellEntityIds'),
    ),
  'gmsh-2-text': () =>
    meshes(single('a.msh', ...gmshChunks({ points, tets, faces: triangles, faceTags, tagNames: { 1: 'inlet' } }))),
  'gmsh-2-binary': () => meshes(gmsh2Binary()),
  'gmsh-4-text': () => meshes(gmsh4(false)),
  'gmsh-4-binary': () => meshes(gmsh4(true)),
  'mesh-complete': () =>
    meshes({ files: { 'mesh-complete.mesh.vtu': volume, 'mesh-surfaces/wall.vtp': wall }, open: '.' }),
};
