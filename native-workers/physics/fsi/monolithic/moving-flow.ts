import { METRES_PER_MM } from '../../../../app/model/scale.ts';
import type { Vec3 } from '../../../../app/model/vec3.ts';
import { BlockMatrix } from '../../../algebra/block-matrix.ts';
import { buildGraph, rowOf } from '../../../algebra/graph.ts';
import { Cells } from '../../../fem/cells.ts';
import { MovingCells } from '../../../fem/moving-cells.ts';
import { facetSizeOf } from '../../../fem/refinement.ts';
import { nodeGraph } from '../../../fem/solver-order.ts';
import type { Pool } from '../../../parallel/pool.ts';
import { CellAssembly } from '../../flow/cell-assembly.ts';
import { valueAt, type Harmonics } from '../../harmonics.ts';
import { FacetTerms } from './facet-terms.ts';
import { InflowProfile } from './inflow.ts';
import type { CoupledMesh } from './mesh.ts';
import { startingPressure, type MonolithicProblem } from './problem.ts';
import { ShapeDerivative, type MovingFields } from './shape-derivative.ts';
import { facetsWhere, INTERFACE } from './surfaces.ts';
import { openingTraction, wallTraction } from './tractions.ts';

/** `lagged` keeps the cells' last derivative by the displacement, which is the dearest part. */
export type Jacobian = 'exact' | 'lagged';

/**
 * The flow's equations on a mesh that moves, with no row left out. The residual at a node of a wall is the wall's
 * force on the blood.
 */
export class MovingFlow implements MovingFields {
  readonly cells: Cells;
  /** The derivatives by (u, p) and by the displacement. They have one pattern. */
  readonly matrix: BlockMatrix;
  readonly byDisplacement: BlockMatrix;
  /** Four values a node. */
  readonly state: Float64Array;
  readonly history: Float64Array;
  readonly residual: Float64Array;
  readonly free: Float64Array;
  readonly displacement: Float64Array;
  readonly positions: Float64Array;
  readonly meshVelocity: Float64Array;
  /** The pressure of the blood at rest. */
  readonly restPressure: number;
  rateFactor = 0;
  timeScale = Infinity;
  /** Whether the blood sticks to a patch. */
  readonly isWall: (patch: number) => boolean;
  private readonly points: Float64Array;
  private readonly moving: MovingCells;
  private readonly assembly: CellAssembly;
  private readonly shape?: ShapeDerivative;
  private readonly fixedWalls: FacetTerms;
  private readonly facetTerms: FacetTerms[];
  private readonly inflows: InflowProfile[] = [];
  private readonly pressures: { given: Harmonics; now: number }[] = [];

  constructor(pool: Pool, mesh: CoupledMesh, problem: MonolithicProblem) {
    const { fluid, dimensions, patches } = mesh;
    const { blood } = problem;
    const { nodeCount, surface } = fluid;
    const facetSize = facetSizeOf(mesh.size);
    const wet = facetsWhere(surface, (patch) => patch === INTERFACE);
    const graphs = [nodeGraph(fluid.tets, nodeCount), nodeGraph(wet, nodeCount, facetSize)];
    const pattern = buildGraph(nodeCount, nodeCount, (node, add) =>
      graphs.forEach((graph) => rowOf(graph, node).forEach(add)),
    );
    [this.matrix, this.byDisplacement] = [0, 1].map(() => new BlockMatrix(pool, pattern));
    [this.state, this.history, this.residual, this.free, this.displacement, this.positions, this.meshVelocity] =
      Array.from({ length: 7 }, () => pool.heap.doubles(4 * nodeCount));
    this.points = fluid.points;
    const cells = (this.cells = new Cells(pool, fluid, pattern, nodeCount));
    this.moving = new MovingCells(pool, cells, fluid.points);
    this.assembly = new CellAssembly(pool, cells, this.matrix, nodeCount, { blood });
    if (!problem.rigid) this.shape = new ShapeDerivative(pool, cells, this.matrix, { blood });
    this.free.fill(1);

    this.isWall = (patch) => patch < 0 || patches[patch].kind === 'fixed';
    const traction = wallTraction(dimensions, blood.viscosity);
    const fixed = facetsWhere(surface, (patch) => patch !== INTERFACE && this.isWall(patch));
    this.fixedWalls = new FacetTerms(fixed, facetSize, traction);
    this.facetTerms = [new FacetTerms(wet, facetSize, traction)];
    patches.forEach(({ name, kind }, patch) => {
      if (kind !== 'opening') return;
      const condition = problem.openings[name];
      if ('flow' in condition) {
        this.inflows.push(new InflowProfile(mesh, patch, condition, facetsWhere(surface, this.isWall), blood));
        return;
      }
      const pressure = { given: condition.pressure, now: 0 };
      const faces = facetsWhere({ facets: fluid.faces, patches: fluid.facePatches }, (other) => other === patch);
      this.pressures.push(pressure);
      this.facetTerms.push(
        new FacetTerms(
          faces,
          dimensions,
          openingTraction(dimensions, blood.density, () => pressure.now),
        ),
      );
    });
    this.restPressure = problem.prestress === true ? startingPressure(problem) : problem.prestress || 0;
  }

  /** Takes the openings `strength` of the way from rest to their values at a time. Inflows go into `state`. */
  drive(state: Float64Array, time: number, strength: number): void {
    const { restPressure } = this;
    for (const inflow of this.inflows) inflow.impose(state, time, strength);
    for (const pressure of this.pressures)
      pressure.now = restPressure + strength * (valueAt(pressure.given, time) - restPressure);
  }

  /** Moves the mesh by `displacement`. Returns where a cell is turned inside out (mm, at rest), if one is. */
  move(): Vec3 | undefined {
    const { points, positions, displacement } = this;
    for (let i = 0; i < points.length; i++) {
      const slot = i + Math.floor(i / 3);
      positions[slot] = METRES_PER_MM * points[i] + displacement[slot];
    }
    return this.moving.moveTo(displacement);
  }

  assemble(jacobian?: Jacobian): void {
    const { residual, positions, state, shape, matrix, byDisplacement } = this;
    this.assembly.assemble(this, this.timeScale, jacobian && 'newton');
    if (jacobian === 'exact') shape?.update(this);
    if (jacobian && shape) byDisplacement.values.set(shape.values);
    this.fixedWalls.addTo(residual, positions, state);
    for (const terms of this.facetTerms) terms.addTo(residual, positions, state, jacobian && [matrix, byDisplacement]);
  }
}
