import type { Material } from '../../../app/model/case-materials.ts';
import { addScaled, dot, normalize, pointAt, scale } from '../../../app/model/vec3.ts';
import { WALL_TISSUES, type SolidMesh, type WallTissue } from '../../../app/model/wall-mesh.ts';
import { BlockMatrix } from '../../algebra/block-matrix.ts';
import { allNodes } from '../../algebra/breadth-first.ts';
import { findEntry } from '../../algebra/graph.ts';
import { partitionGraph } from '../../algebra/partition.ts';
import { cellPoints, cornerCount, unitMass } from '../../fem/quadratic.ts';
import { carryThroughCell, measureQuadratic, pointStride } from '../../fem/quadratic-geometry.ts';
import { nodeGraph } from '../../fem/solver-order.ts';
import type { Reals } from '../../parallel/heap.ts';
import type { Pool } from '../../parallel/pool.ts';
import { isMixed, packLaw } from './laws.ts';

const SCRATCH_BYTES = 12288;
const NOBODY = 255;
const JACOBIAN_CODES = { none: 0, newton: 1, strain: 2 };

export type CellMesh = Pick<SolidMesh, 'points' | 'size' | 'cells' | 'tissues' | 'directions'>;

export interface SolidMatter {
  materials: Partial<Record<WallTissue, Material>>;
  density: number;
}

export interface SolidFields {
  free: Reals;
  /** The displacement and pressure that the laws see. */
  strained: Float64Array;
  acceleration?: Float64Array;
  residual: Float64Array;
  /** The derivatives of `strained` and `acceleration` by the unknowns. */
  stiffnessFactor: number;
  massFactor: number;
}

/** Each cell's nodes, and then those of its pressure. That jumps between materials, so a second one gets a node of its own. */
function withPressureNodes(
  { points, size, cells, tissues }: CellMesh,
  materials: (Material | undefined)[],
): [Int32Array, number] {
  const corners = cornerCount(size);
  const kinds = materials.map((material) =>
    materials.findIndex((other) => JSON.stringify(other) === JSON.stringify(material)),
  );
  const nodes = new Int32Array(tissues.length * (size + corners));
  let rows = points.length / 3;
  const firstKind = new Int8Array(rows).fill(-1);
  const further = new Map<number, number>();
  tissues.forEach((tissue, cell) => {
    const own = cells.subarray(size * cell, size * (cell + 1));
    const pressures = own.slice(0, corners).map((node) => {
      if (!isMixed(materials[tissue]!)) return node;
      if (firstKind[node] < 0) firstKind[node] = kinds[tissue];
      if (firstKind[node] === kinds[tissue]) return node;
      const key = node * kinds.length + kinds[tissue];
      if (!further.has(key)) further.set(key, rows++);
      return further.get(key)!;
    });
    nodes.set(own, (size + corners) * cell);
    nodes.set(pressures, (size + corners) * cell + size);
  });
  return [nodes, rows];
}

/** The cells' terms of a solid's equations, and their matrix. A row's slots are a node's displacement and pressure. */
export class SolidCells {
  /** It may have more rows than the mesh has nodes; those hold only a pressure. */
  readonly matrix: BlockMatrix;
  readonly count: number;
  /** `width` a cell: the mesh's nodes, and then the rows of the corners' pressures. */
  readonly nodes: Int32Array;
  readonly width: number;
  /** See `measureQuadratic`. */
  readonly points: Float64Array;
  /** The state of the mesh's own shape: F₀ by rows at each quadrature point, and then `holding`. */
  prestretches?: Float64Array;
  /** Four values a row: the forces with which the couples of a prestress hold that shape. */
  holding?: Float64Array;
  /** Against rotation, in the `strain` Jacobian (Pa). */
  spinStiffness = 0;
  private readonly pool: Pool;
  private readonly mesh: CellMesh;
  private readonly materials: (Material | undefined)[];
  private readonly tables: ArrayBufferView[];
  private readonly threadOf: Int32Array;
  /** The thread that writes each row, and the cells that each thread visits. */
  private readonly owners: Uint8Array;
  private readonly listStart: Int32Array;
  private readonly lists: Int32Array;
  private readonly inverted: Int32Array;
  private readonly scratch: Uint8Array;

  constructor(pool: Pool, mesh: CellMesh, { materials, density }: SolidMatter) {
    const { heap, threads } = pool;
    const { size, tissues } = mesh;
    this.pool = pool;
    this.mesh = mesh;
    this.materials = WALL_TISSUES.map((tissue) => materials[tissue]);
    this.count = tissues.length;
    this.width = size + cornerCount(size);
    const [nodes, rows] = withPressureNodes(mesh, this.materials);
    this.nodes = heap.copyIndices(nodes);
    this.matrix = new BlockMatrix(pool, nodeGraph(nodes, rows, this.width));
    this.points = heap.doubles(this.count * cornerCount(size) * pointStride(size));
    measureQuadratic(mesh, this.points);
    const lawOf = heap.allocate(Uint8Array, this.count);
    lawOf.set(tissues);
    const anyMaterial = this.materialOf(0);
    const laws = this.materials.flatMap((material) => packLaw(material ?? anyMaterial, density));
    const [shapes, masses, packed] = [cellPoints(size).flat(), unitMass(size), laws].map((values) =>
      heap.copyDoubles(values),
    );
    this.tables = [this.nodes, this.findSlots(), this.points, shapes, masses, lawOf, packed, this.layFibres()];
    this.threadOf = partitionGraph(this.matrix, allNodes(rows), threads);
    this.owners = heap.allocate(Uint8Array, rows);
    this.listStart = heap.indices(threads + 1);
    this.lists = heap.indices(Math.min(threads, this.width) * this.count);
    this.inverted = heap.indices(threads);
    this.scratch = heap.allocate(Uint8Array, threads * SCRATCH_BYTES);
    this.restrictTo();
  }

  /** A cell that the last assembly found inside out. */
  get invertedCell(): number | undefined {
    const mark = Math.max(...this.inverted);
    return mark ? mark - 1 : undefined;
  }

  /** Gives each quadrature point a prestretch, at first the identity. */
  allowPrestretch(): Float64Array {
    const entries = 9 * cornerCount(this.mesh.size) * this.count;
    const stretches = this.pool.heap.doubles(entries + 4 * this.matrix.rows);
    for (let i = 0; i < entries; i++) stretches[i] = Number((i % 9) % 4 === 0);
    this.holding = stretches.subarray(entries);
    return (this.prestretches = stretches);
  }

  materialOf(cell: number): Material {
    return this.materials[this.mesh.tissues[cell]]!;
  }

  assembles(row: number): boolean {
    return this.owners[row] !== NOBODY;
  }

  /** Makes assembly write only these rows, or all again. */
  restrictTo(rows?: Int32Array): void {
    const { owners, nodes, width, threadOf, lists } = this;
    if (!rows) owners.set(threadOf);
    else owners.fill(NOBODY);
    rows?.forEach((row) => (owners[row] = threadOf[row]));
    let length = 0;
    for (let thread = 0; thread < this.pool.threads; thread++) {
      for (let cell = 0; cell < this.count; cell++) {
        let at = width * cell;
        while (at < width * (cell + 1) && owners[nodes[at]] !== thread) at++;
        if (at < width * (cell + 1)) lists[length++] = cell;
      }
      this.listStart[thread + 1] = length;
    }
  }

  /** `strain` has `spinStiffness` in place of the stress's own against rotation. `stresses`, in the heap, gets six values a quadrature point. */
  assemble(fields: SolidFields, jacobian: keyof typeof JACOBIAN_CODES, stresses?: Float64Array): void {
    const { matrix } = this;
    const { free, strained, acceleration = 0, residual, stiffnessFactor, massFactor } = fields;
    this.pool.run(
      'assembleSolid',
      ...[matrix.rows, this.owners, this.listStart, this.lists, this.mesh.size, ...this.tables, this.prestretches ?? 0],
      ...[matrix.rowStart, matrix.values, free, strained, acceleration, residual, stresses ?? 0],
      ...[stiffnessFactor, massFactor, this.spinStiffness, JACOBIAN_CODES[jacobian], this.inverted, this.scratch],
    );
  }

  /** For each pair of a cell's nodes, the place of the second's block within the first's row. */
  private findSlots(): Uint16Array {
    const { nodes, width, matrix } = this;
    const slots = this.pool.heap.allocate(Uint16Array, width * nodes.length);
    nodes.forEach((row, at) => {
      for (let b = 0; b < width; b++)
        slots[width * at + b] = findEntry(matrix, row, nodes[at - (at % width) + b]) - matrix.rowStart[row];
    });
    return slots;
  }

  /** Two a quadrature point, wound either way around the vessel. A cell's directions are those of its middle, and bend with it. */
  private layFibres(): Float64Array {
    const { directions, size } = this.mesh;
    const fibres = this.pool.heap.doubles(6 * cornerCount(size) * this.count);
    for (let cell = 0; cell < this.count; cell++) {
      const material = this.materialOf(cell);
      if (material.law !== 'fibre-reinforced') continue;
      const angle = (material.fibreAngle * Math.PI) / 180;
      const [arounds, alongs] = [0, 1].map((k) => carryThroughCell(this.mesh, cell, pointAt(directions, 2 * cell + k)));
      arounds.forEach((around, q) => {
        const along = normalize(addScaled(alongs[q], around, -dot(alongs[q], around)));
        const pair = [1, -1].flatMap((hand) =>
          addScaled(scale(around, Math.cos(angle)), along, hand * Math.sin(angle)),
        );
        fibres.set(pair, 6 * (arounds.length * cell + q));
      });
    }
    return fibres;
  }
}
