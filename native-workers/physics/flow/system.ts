import { InputError } from '../../../app/model/errors.ts';
import { describePoint } from '../../../app/model/vec3.ts';
import { BlockMatrix } from '../../algebra/block-matrix.ts';
import { buildGraph, rowCount, type Graph } from '../../algebra/graph.ts';
import { keptRows, type RowShare } from '../../algebra/row-share.ts';
import { VectorSpace } from '../../algebra/vector-space.ts';
import { Boundary, cellsBehind } from '../../fem/boundary.ts';
import { Cells } from '../../fem/cells.ts';
import { orderMesh, type OrderedMesh } from '../../fem/solver-order.ts';
import type { Reals } from '../../parallel/heap.ts';
import type { Pool } from '../../parallel/pool.ts';
import { extremesOf, scaleSignal, valueAt, type Harmonics } from '../harmonics.ts';
import type { Attach, AttachedRows, Terms } from './attached.ts';
import { CellAssembly, type Linearisation } from './cell-assembly.ts';
import { assemblyStarts, shareRows } from './decomposition.ts';
import { EndProfile } from './end-profile.ts';
import { OutletCondition, PRESSURE, type Equations } from './outlet.ts';
import { periodOf, type FlowProblem, type Inlet, type Outlet, type WallLaw } from './problem.ts';
import { RobinWall } from './robin-wall.ts';

/**
 * τ takes its Δt as this part of the cycle, whatever the step is. With the step itself, as in the paper, shorter steps
 * would change the discretisation in space, and the answer would not settle as they shrink.
 */
const STABILISATION_STEPS = 200;
/** Yet that Δt spans no more steps than this, since a τ far longer than the step makes the linear systems hard. */
const MOST_STEPS_IN_TAU = 4;

function openEnd(mesh: OrderedMesh, opening: number, onWall: Uint8Array): Boundary {
  const end = Boundary.ofOpening(mesh, opening);
  if (end.nodes.some((node) => !onWall[node])) return end;
  throw new InputError(
    `The opening at ${describePoint(end.center)} has no mesh point off its rim, so no blood can pass. Use a finer mesh.`,
  );
}

/** The mesh's graph, with one more node an outlet, joined to that outlet's free nodes, and then any attached rows. */
function patternOf(
  { graph, nodeCount }: OrderedMesh,
  outlets: Boundary[],
  onWall: Uint8Array,
  attached?: AttachedRows,
): Graph {
  const flowRows = nodeCount + outlets.length;
  const size = flowRows + (attached?.partOf.length ?? 0);
  const members = outlets.map((outlet) => outlet.nodes.filter((node) => !onWall[node]));
  const outletsAt = Map.groupBy(
    members.flatMap((nodes, k) => Array.from(nodes, (node) => ({ node, k }))),
    ({ node }) => node,
  );
  return buildGraph(size, size, (row, add) => {
    attached?.addLinks(row, add);
    if (row >= flowRows) return;
    if (row >= nodeCount) return [...members[row - nodeCount], row].forEach(add);
    for (let entry = graph.rowStart[row]; entry < graph.rowStart[row + 1]; entry++) add(graph.columns[entry]);
    outletsAt.get(row)?.forEach(({ k }) => add(nodeCount + k));
  });
}

function renumbered({ slip, penetration, outerPressure }: WallLaw, { originalOf }: OrderedMesh): WallLaw {
  const ordered = (values: Float64Array): Float64Array => Float64Array.from(originalOf, (point) => values[point]);
  return { slip: ordered(slip), penetration: ordered(penetration), outerPressure: ordered(outerPressure) };
}

/** The discrete Navier-Stokes equations F(x) = 0 of one time level. x holds (u, p) at each node, then the outlets, then any attached rows. */
export class FlowSystem implements Equations {
  readonly pool: Pool;
  problem: FlowProblem;
  readonly mesh: OrderedMesh;
  readonly walls: Boundary;
  readonly cells: Cells;
  readonly space: VectorSpace;
  readonly matrix: BlockMatrix;
  /** Present on one of several ranks, whose matrix has only these rows. */
  readonly share?: RowShare;
  /** The times that the matrix has been assembled. */
  jacobians = 0;
  inlets: EndProfile[];
  readonly outlets: OutletCondition[];
  readonly state: Float64Array;
  readonly history: Float64Array;
  readonly residual: Float64Array;
  /** The residual without `terms`. At a wall node it is the wall's viscous force on the blood. */
  reactions: Float64Array;
  readonly free: Reals;
  readonly excessViscosity: Reals;
  readonly convectedDensity: number;
  /** The rows of the mesh's nodes and of the outlets. */
  readonly flowRows: number;
  readonly attached?: AttachedRows;
  /** Added after the cells' and the outlets'. Those of attached rows set their rows whole. */
  readonly terms: Terms[] = [];
  /** The greatest mean velocity through an inlet, or more with a jet, as the scale of the flow. */
  readonly typicalSpeed: number;
  rateFactor = 0;
  meshVelocity?: Float64Array;
  inflow = 0;
  time = 0;
  capacitors: Equations['capacitors'] = 'charging';
  readonly timeStep: number;
  /** C_τ at each node of a wall, and 0 elsewhere. */
  private readonly friction: Float64Array;
  private readonly assembly: CellAssembly;
  /** The diagonal entries of the rows of prescribed values. */
  private readonly prescribedEntries: number[] = [];

  constructor(pool: Pool, problem: FlowProblem, timeStep: number, subdomains: number, attach?: Attach) {
    const { blood } = problem;
    this.pool = pool;
    this.problem = problem;
    this.timeStep = timeStep;
    this.convectedDensity = problem.stokes ? 0 : blood.density;
    const inletNodes = problem.inlets.flatMap(({ opening }) => [...Boundary.ofOpening(problem.mesh, opening).nodes]);
    const mesh = (this.mesh = orderMesh(problem.mesh, Int32Array.from(inletNodes), subdomains));
    this.walls = Boundary.ofWalls(mesh);
    const law = problem.wallLaw && renumbered(problem.wallLaw, mesh);
    this.friction = new Float64Array(mesh.nodeCount);
    for (const node of this.walls.nodes) this.friction[node] = law?.slip[node] ?? Infinity;
    const onWall = Uint8Array.from(this.friction, (slip, node) =>
      Number(slip === Infinity && (law?.penetration[node] ?? Infinity) === Infinity),
    );
    const endOf = (opening: number): Boundary => openEnd(mesh, opening, onWall);
    this.inlets = problem.inlets.map((inlet) => new EndProfile(inlet, endOf(inlet.opening), this.friction, blood));
    this.typicalSpeed =
      (problem.speedUp ?? 1) *
      Math.max(...this.inlets.map(({ inlet, boundary }) => extremesOf(inlet.flow).greatest / boundary.area));

    const outletFaces = problem.outlets.map(({ opening }) => endOf(opening));
    this.flowRows = mesh.nodeCount + outletFaces.length;
    this.attached = attach?.(mesh, this.flowRows);
    const { attached, flowRows } = this;
    const pattern = patternOf(mesh, outletFaces, onWall, attached);
    this.share = pool.ranks && shareRows({ matrix: pattern, mesh, attached, flowRows }, pool.ranks);
    this.matrix = new BlockMatrix(pool, this.share ? keptRows(pattern, rowCount(pattern), this.share.owns) : pattern);
    this.cells = new Cells(pool, mesh, this.matrix, this.flowRows);
    this.space = new VectorSpace(pool, this.matrix.rows);
    this.state = this.space.createState();
    this.history = this.space.createState();
    this.residual = this.space.createState();
    this.reactions = this.residual;
    this.free = this.space.create().fill(1);
    this.assembly = new CellAssembly(pool, this.cells, this.matrix, this.flowRows, problem);
    this.excessViscosity = this.assembly.excessViscosity;
    this.outlets = problem.outlets.map((outlet, k) => {
      const boundary = outletFaces[k];
      const impedance = this.impedanceOf(boundary);
      return new OutletCondition(outlet, boundary, mesh.nodeCount + k, impedance, cellsBehind(mesh, boundary), this);
    });
    this.prescribe([
      ...this.walls.nodes.filter((node) => onWall[node]),
      ...this.inlets.flatMap(({ boundary }) => [...boundary.nodes]),
      ...this.outlets.map(({ node }) => node),
    ]);
    this.weighEquations();
    if (law) this.terms.push(new RobinWall(this, this.walls, law, (node) => this.momentumScale(node)));
  }

  /** The Δt in τ. */
  private get stabilisationTime(): number {
    const period = periodOf(this.problem);
    return period ? Math.min(period / STABILISATION_STEPS, (1.5 * MOST_STEPS_IN_TAU) / this.rateFactor) : Infinity;
  }

  /** Whether the Jacobian is the same for every state. */
  get isLinear(): boolean {
    return this.convectedDensity === 0 && !this.problem.blood.thinning;
  }

  /** Other flows through the same inlets, in the same order. */
  replaceInlets(inlets: Inlet[]): void {
    this.problem = { ...this.problem, inlets };
    this.inlets = inlets.map(
      (inlet, k) => new EndProfile(inlet, this.inlets[k].boundary, this.friction, this.problem.blood),
    );
  }

  /** Other conditions for the same outlets, in the same order. */
  replaceOutlets(outlets: Outlet[]): void {
    this.problem = { ...this.problem, outlets };
    outlets.forEach((outlet, k) => (this.outlets[k].outlet = outlet));
  }

  /** Says what flow each opening should roughly carry, so that the backflow term spares reverse flow that is developed. */
  expectOutflows(flowAt: (opening: number) => Harmonics): void {
    for (const end of this.outlets) {
      const { opening } = end.outlet;
      const reversed = { opening, flow: scaleSignal(flowAt(opening), -1), profile: 'womersley' } as const;
      end.expected = new EndProfile(reversed, end.boundary, this.friction, this.problem.blood);
    }
  }

  /** Sets the inlets' velocities in the state. */
  imposeInflow(time: number): void {
    for (const inlet of this.inlets) inlet.impose(this.state, time);
    this.time = time;
    this.inflow = this.problem.inlets.reduce((sum, { flow }) => sum + valueAt(flow, time), 0);
  }

  /** The residual, and the Jacobian if asked for. */
  assemble(linearisation?: Linearisation): void {
    this.assembly.assemble(this, this.stabilisationTime, linearisation);
    for (const outlet of this.outlets) outlet.addTerms(linearisation !== undefined);
    if (this.terms.length) this.keepReactions();
    for (const terms of this.terms) terms.addTerms(linearisation !== undefined);
    if (linearisation) for (const entry of this.prescribedEntries) this.matrix.values[entry] = 1;
    if (linearisation) this.jacobians++;
    if (!this.share) return;
    const { ranks } = this.share;
    for (const values of new Set([this.residual, this.reactions]))
      ranks.binding.gather(
        values,
        assemblyStarts(this.flowRows, ranks).map((row) => Math.min(4 * row, values.length)),
      );
  }

  /** y = J·x, whole on every rank. */
  apply(x: Reals, y: Reals): void {
    this.matrix.apply(x, y);
    this.share?.complete(y);
  }

  private keepReactions(): void {
    const { residual } = this;
    if (this.reactions === residual) this.reactions = new Float64Array(4 * this.mesh.nodeCount);
    this.reactions.set(residual.subarray(0, this.reactions.length));
  }

  /** Takes the first three slots of these nodes out of the unknowns. */
  private prescribe(nodes: number[]): void {
    for (const node of new Set(nodes)) {
      this.free.fill(0, 4 * node, 4 * node + 3);
      const block = this.matrix.blockAt(node, node);
      this.prescribedEntries.push(block, block + 5, block + 10);
    }
  }

  /** Pressure over flow for a piece of vessel about as long as it is wide. */
  private impedanceOf({ area }: Boundary): number {
    const { density, viscosity } = this.problem.blood;
    const width = Math.sqrt(area);
    return (density * (this.typicalSpeed + width / this.timeStep) + (8 * Math.PI * viscosity) / width) / area;
  }

  /** Force over velocity: about the diagonal entry of a node's momentum equations. */
  private momentumScale(node: number): number {
    const { density, viscosity } = this.problem.blood;
    const [volume, stiffness] = [this.cells.nodeVolumes[node], this.cells.nodeStiffness[node]];
    const convection = 0.25 * this.convectedDensity * this.typicalSpeed * Math.sqrt(volume * stiffness);
    return (density * 1.5 * volume) / this.timeStep + convection + viscosity * stiffness;
  }

  /** Weighs each equation so that the residual's norm is a root-mean-square velocity, relative to the typical speed. */
  private weighEquations(): void {
    const { nodeVolumes, nodeStiffness } = this.cells;
    const { weights } = this.space;
    const unit = 1 / (this.typicalSpeed * Math.sqrt(this.mesh.nodeCount));
    nodeVolumes.forEach((volume, node) => {
      weights.fill(unit / this.momentumScale(node), 4 * node, 4 * node + 3);
      weights[4 * node + 3] = unit / Math.sqrt(volume * nodeStiffness[node]);
    });
    for (const { node, boundary } of this.outlets)
      weights[4 * node + PRESSURE] = (unit * Math.sqrt(boundary.nodes.length)) / boundary.area;
  }
}
