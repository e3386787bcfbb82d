import type { PortCondition } from '../../../app/model/two-phase.ts';
import { scale } from '../../../app/model/vec3.ts';
import { BlockMatrix } from '../../algebra/block-matrix.ts';
import { buildGraph, rowOf } from '../../algebra/graph.ts';
import type { Linearisation, SparseEquations } from '../../algebra/local-problems.ts';
import { VectorSpace } from '../../algebra/vector-space.ts';
import { measureCell } from '../../fem/cells.ts';
import { cellPoints, FACE_RULE, FINE_CELL_RULE } from '../../fem/quadratic.ts';
import type { Reals } from '../../parallel/heap.ts';
import type { Pool } from '../../parallel/pool.ts';
import { CellLinks, LINK_BYTES } from './links.ts';
import type { TwoPhaseProblem } from './problem.ts';

const DEFAULT_PENALTY = 1;
/** On the two entries of `stirring`. */
const DAMPING_FACTORS = [1, 20];
const SCRATCH_BYTES = 1280;
/** A cell's record: ∇λ of its corners, V, φ, K by rows, its well's rate, index, pressure and injected share, and its damping. */
const [VOLUME, POROSITY, PERMEABILITY, WELL, DAMPING, RECORD] = [12, 13, 14, 23, 27, 29];
/** In `coefficients`, after the fluids', b and the penalty. */
const [INVERSE_STEP, CEILINGS] = [11, 12];

const evenRule = (points: number[][]): typeof FACE_RULE => points.map((at) => ({ at, weight: 1 / points.length }));
export const RULES = {
  1: { cell: evenRule(cellPoints(10)), face: evenRule(cellPoints(6)) },
  2: { cell: FINE_CELL_RULE, face: FACE_RULE },
};

/** The equations of one time step. A cell has `quads` rows of four pressures, and then as many of saturations. */
export class TwoPhaseSystem implements SparseEquations {
  readonly pool: Pool;
  readonly problem: TwoPhaseProblem;
  readonly count: number;
  /** Lagrange functions a field, in the order of fem/quadratic.ts. */
  readonly functions: 4 | 10;
  readonly quads: number;
  readonly links: CellLinks;
  readonly volumes: Float64Array;
  readonly poreVolumes: Float64Array;
  readonly matrix: BlockMatrix;
  readonly space: VectorSpace;
  readonly state: Float64Array;
  /** The state at the start of the step. */
  readonly previous: Float64Array;
  readonly residual: Float64Array;
  readonly free: Reals;
  /** ∫ q ψ of any further sources, laid out as the state is. */
  sources?: Float64Array;
  /** Two a cell, at the last assembly (m³/s): E = ∮ |face flux − own flux| + |well flow|, and the flow Q through it, buoyant flow included. */
  readonly stirring: Float64Array;
  private readonly records: Float64Array;
  private readonly conditions: Float64Array;
  private readonly coefficients: Float64Array;
  /** Ten a cell: the total and the injected flow out through each face that is a port's, and then through its well. */
  private readonly outflows: Float64Array;
  private readonly tables: (number | ArrayBufferView)[];
  private readonly scratch: Uint8Array;
  /** For each port, its places in `outflows`. */
  private readonly places: number[][];

  constructor(pool: Pool, problem: TwoPhaseProblem) {
    const { heap } = pool;
    const { mesh, degree, fluids, ports, penalty = DEFAULT_PENALTY } = problem;
    this.pool = pool;
    this.problem = problem;
    const count = (this.count = mesh.tets.length / 4);
    this.functions = degree === 1 ? 4 : 10;
    const rows = 2 * (this.quads = Math.ceil(this.functions / 4));
    const links = (this.links = new CellLinks(mesh));
    const pattern = buildGraph(rows * count, rows * count, (row, add) => {
      for (const cell of rowOf(links.graph, Math.floor(row / rows)))
        for (let k = 0; k < rows; k++) add(rows * cell + k);
    });
    this.matrix = new BlockMatrix(pool, pattern);
    const space = (this.space = new VectorSpace(pool, this.matrix.rows));
    [this.state, this.previous, this.residual] = [0, 1, 2].map(() => space.createState());
    this.free = space.create();
    this.free.forEach((_, slot) => (this.free[slot] = Number(slot % (4 * this.quads) < this.functions)));
    this.records = this.describeCells();
    this.volumes = new Float64Array(count).map((_, cell) => this.records[RECORD * cell + VOLUME]);
    this.poreVolumes = this.volumes.map((volume, cell) => volume * problem.porosity[cell]);
    this.outflows = heap.doubles(10 * count);
    this.stirring = heap.doubles(2 * count);
    this.conditions = heap.doubles(3 * ports.length);
    const { injected, resident, exponent, capillaryPressure, wetting, gravity } = fluids;
    this.coefficients = heap.copyDoubles([
      ...[injected.viscosity, resident.viscosity, injected.residual, resident.residual, exponent, capillaryPressure],
      ...[
        Number(wetting === 'injected'),
        ...scale(gravity, injected.density - resident.density),
        penalty * degree * (degree + 2),
        0,
      ],
      ...[Infinity, Infinity],
    ]);
    const linkBytes = heap.allocate(Uint8Array, LINK_BYTES * count);
    const portOf = new Map(ports.flatMap((port, number) => ('patch' in port ? [[port.patch, number]] : [])));
    links.write(linkBytes, (patch) => portOf.get(patch));
    const rules = [RULES[degree].cell, RULES[degree].face].flatMap((rule) => [
      rule.length,
      heap.copyDoubles(rule.flatMap(({ at, weight }) => [...[...at, 0].slice(0, 4), weight])),
    ]);
    this.tables = [count, degree, this.records, linkBytes, this.conditions, this.coefficients, ...rules];
    this.scratch = heap.allocate(Uint8Array, pool.threads * SCRATCH_BYTES);
    this.places = ports.map((port) =>
      'patch' in port
        ? Array.from(links.patchOf).flatMap((patch, side) =>
            patch === port.patch ? 10 * (side >> 2) + 2 * (side & 3) : [],
          )
        : Array.from(port.cells, (cell) => 10 * cell + 8),
    );
    ports.forEach(({ condition }, port) => this.setCondition(port, condition));
  }

  /** Where a cell's pressures (field 0) or saturations (1) begin in the state. */
  slotOf(cell: number, field: 0 | 1): number {
    return 4 * this.quads * (2 * cell + field);
  }

  /** A flow is spread over a patch by area, and over a well's cells by their indices. No cell may be in two wells. */
  setCondition(number: number, condition: PortCondition): void {
    const port = this.problem.ports[number];
    const [flow, pressure] = 'flow' in condition ? [condition.flow] : [undefined, condition.pressure];
    if ('patch' in port) {
      const area = this.places[number].reduce((sum, place) => sum + this.areaAt(place), 0);
      return this.conditions.set(
        [Number(flow === undefined), pressure ?? -flow! / area, condition.injectedShare],
        3 * number,
      );
    }
    const total = port.indices.reduce((sum, index) => sum + index, 0);
    port.indices.forEach((index, i) => {
      const well = flow === undefined ? [0, index, pressure!] : [(flow * index) / total, 0, 0];
      this.records.set([...well, condition.injectedShare], RECORD * port.cells[i] + WELL);
    });
  }

  /**
   * Keeps a fluid's relative permeability at 1 wherever the other is below its residual saturation. Without this it goes on
   * rising, which spares Newton's method a corner, and is right only if no solution lies there.
   */
  levelOff(fluid: 'injected' | 'resident'): void {
    this.coefficients[CEILINGS + Number(fluid === 'resident')] = 1;
  }

  /** Begins a step from the present state. The residual's norm is then a root-mean-square change in saturation. */
  beginStep(length: number): void {
    const { count, poreVolumes, quads } = this;
    this.previous.set(this.state);
    this.coefficients[INVERSE_STEP] = 1 / length;
    for (let cell = 0; cell < count; cell++) {
      const weight = (this.functions * length) / (poreVolumes[cell] * Math.sqrt(this.functions * count));
      this.space.weights.fill(weight, 8 * quads * cell, 8 * quads * (cell + 1));
    }
  }

  assemble(linearisation?: Linearisation): void {
    const { state, previous, residual, outflows, matrix, sources } = this;
    const jacobian = Number(linearisation !== undefined);
    this.pool.run(
      'assembleTwoPhase',
      ...this.tables,
      state,
      previous,
      residual,
      outflows,
      matrix.rowStart,
      matrix.values,
      jacobian,
      this.scratch,
      this.stirring,
    );
    sources?.forEach((source, slot) => (residual[slot] -= source));
  }

  /**
   * Sets the damping of the saturation's slopes within each cell. A cell's own flux differs from that through its faces, most of
   * all near a well, which would feed them without bound: E outweighs that. Q δ² calms a cell that a front is crossing. Where
   * the solution is smooth they are of order h^m and h² of the flux.
   */
  damp(stirring: Float64Array): void {
    stirring.forEach(
      (flow, i) => (this.records[RECORD * (i >> 1) + DAMPING + (i & 1)] = DAMPING_FACTORS[i & 1] * flow),
    );
  }

  /** Out through a port at the last assembly (m³/s). */
  outflow(port: number): { total: number; injected: number } {
    const sum = (offset: number): number =>
      this.places[port].reduce((flow, place) => flow + this.outflows[place + offset], 0);
    return { total: sum(0), injected: sum(1) };
  }

  cellsAt(port: number): number[] {
    return this.places[port].map((place) => Math.floor(place / 10));
  }

  /** A field's mean over a cell. A quadratic corner function has the mean −1/20, and an edge's 1/5. */
  mean(cell: number, field: 0 | 1): number {
    const { state } = this;
    const at = this.slotOf(cell, field);
    const corners = state[at] + state[at + 1] + state[at + 2] + state[at + 3];
    if (this.functions === 4) return corners / 4;
    let edges = 0;
    for (let i = 4; i < 10; i++) edges += state[at + i];
    return edges / 5 - corners / 20;
  }

  means(field: 0 | 1): Float64Array {
    return this.volumes.map((_, cell) => this.mean(cell, field));
  }

  /** Makes a field constant in each cell. */
  fill(field: 0 | 1, valueOf: (cell: number) => number): void {
    for (let cell = 0; cell < this.count; cell++)
      this.state.fill(valueOf(cell), this.slotOf(cell, field), this.slotOf(cell, field) + this.functions);
  }

  private areaAt(place: number): number {
    const cell = Math.floor(place / 10);
    const gradient = RECORD * cell + 1.5 * (place % 10);
    return 3 * this.volumes[cell] * Math.hypot(...this.records.subarray(gradient, gradient + 3));
  }

  private describeCells(): Float64Array {
    const { mesh, porosity, permeability } = this.problem;
    const records = this.pool.heap.doubles(RECORD * this.count);
    const [edges, geometry] = [new Float64Array(9), new Float64Array(16)];
    for (let cell = 0; cell < this.count; cell++) {
      measureCell(mesh.points, mesh.tets, cell, edges, geometry);
      records.set(geometry.subarray(0, POROSITY), RECORD * cell);
      records[RECORD * cell + POROSITY] = porosity[cell];
      [0, 3, 4, 3, 1, 5, 4, 5, 2].forEach(
        (entry, i) => (records[RECORD * cell + PERMEABILITY + i] = permeability[6 * cell + entry]),
      );
    }
    return records;
  }
}
