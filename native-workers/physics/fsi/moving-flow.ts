import { ComputationError } from '../../../app/model/errors.ts';
import { describePoint } from '../../../app/model/vec3.ts';
import { solveNewton, type NewtonSettings } from '../../algebra/newton.ts';
import type { SolveResult } from '../../algebra/operator.ts';
import { MovingCells } from '../../fem/moving-cells.ts';
import { TimeLevels } from '../../fem/time-levels.ts';
import type { Corrector } from '../flow/corrector.ts';
import { divergenceError } from '../flow/divergence.ts';
import { solveStep } from '../flow/steady/search.ts';
import type { FlowSystem } from '../flow/system.ts';
import type { MeshMotion } from './mesh-motion.ts';

/** Inner nodes are placed again once a wall node has moved by this share of its cells' height since they last were. */
const MOST_SQUEEZE = 0.2;
/** The change in velocity, as a share of itself, within which a Jacobian is kept. */
const DRIFT = 0.1;
const PICARD_ITERATIONS = 20;

/** What a solve leaves goes into the wall's load, and so into the slopes that the coupling learns. */
const SOLVE: NewtonSettings = {
  forcing: 0.02,
  relativeTolerance: 0.1,
  scale: { least: 2e-6, most: 2e-3 },
  leastIterations: 1,
  maxIterations: 20,
};

export type MovingFlowState = Record<'flow' | 'mesh', [number, Float64Array][]>;

/** The flow in a mesh that follows its wall (ALE). The mesh's velocity is taken by the same BDF2 as the blood's acceleration. */
export class MovingFlow {
  /** Four values a node (m). Its wall nodes are the caller's to set. */
  readonly displacement: Float64Array;
  /** What the last solve left of the equations. */
  residual = 0;
  private readonly system: FlowSystem;
  private readonly corrector: Corrector;
  private readonly motion: MeshMotion;
  private readonly cells: MovingCells;
  private readonly levels: Record<keyof MovingFlowState, TimeLevels>;
  private readonly meshHistory: Float64Array;
  /** The displacement for which the inner nodes were placed. */
  private readonly extended: Float64Array;
  private time = 0;
  private isFirstSolve = true;

  constructor(system: FlowSystem, corrector: Corrector, motion: MeshMotion) {
    const { space } = system;
    this.system = system;
    this.corrector = corrector;
    this.motion = motion;
    this.cells = new MovingCells(system.pool, system.cells, system.mesh.points);
    this.levels = { flow: new TimeLevels(space, 2), mesh: new TimeLevels(space, 2) };
    [this.displacement, this.meshHistory, this.extended, system.meshVelocity] = [0, 1, 2, 3].map(() =>
      space.createState(),
    );
  }

  /** Takes the present flow and displacement as those of time 0, with the mesh at rest. */
  start(): void {
    this.isFirstSolve = true;
    this.moveMesh();
    this.levels.flow.restart(0, this.system.state);
    this.levels.mesh.restart(0, this.displacement);
  }

  /** Predicts the flow and the mesh at the end of a step. */
  begin(time: number): void {
    const { system, levels } = this;
    this.time = time;
    this.isFirstSolve = true;
    system.rateFactor = levels.flow.differentiate(time, system.history);
    levels.mesh.differentiate(time, this.meshHistory);
    levels.flow.extrapolate(time, 2, system.state);
    levels.mesh.extrapolate(time, 2, this.displacement);
    system.imposeInflow(time);
  }

  /** For the wall's present displacement. Without `begin`, the flow is steady. */
  solve(): void {
    const { system, corrector } = this;
    const { space, meshVelocity, rateFactor } = system;
    this.moveMesh();
    space.combineStates([rateFactor, 1], [this.displacement, this.meshHistory], meshVelocity!);
    this.stickToWalls();
    if (rateFactor) corrector.beginStep(this.isFirstSolve ? DRIFT : Infinity);
    else corrector.begin('newton');
    this.isFirstSolve = false;
    const first = solveNewton(corrector, SOLVE);
    const { reason, finalNorm } = first.reason === 'converged' ? first : this.solveWarily();
    this.residual = finalNorm;
    if (reason === 'converged') return;
    const advice = 'If they are right, use more steps a cycle, or a stiffer wall.';
    throw divergenceError(system, this.when, { newton: reason, linear: corrector.lastLinearStop }, advice);
  }

  finish(): void {
    const { system, levels, time } = this;
    for (const outlet of system.outlets) outlet.finishStep();
    levels.flow.push(time, system.state);
    levels.mesh.push(time, this.displacement);
  }

  save(): MovingFlowState {
    return { flow: this.levels.flow.levels, mesh: this.levels.mesh.levels };
  }

  restore({ flow, mesh }: MovingFlowState): void {
    this.levels.flow.restore(flow, this.system.state);
    this.levels.mesh.restore(mesh, this.displacement);
  }

  get when(): string {
    return `at t = ${this.time.toFixed(4)} s`;
  }

  private stickToWalls(): void {
    const { state, meshVelocity, walls } = this.system;
    for (const node of walls.nodes)
      for (let slot = 4 * node; slot < 4 * node + 3; slot++) state[slot] = meshVelocity![slot];
  }

  /** The wall's memory needs even steps, so a hard one cannot be cut. It starts again from the last flow, by Picard's iterations. */
  private solveWarily(): SolveResult {
    const { system, corrector, time } = this;
    this.levels.flow.extrapolate(time, 1, system.state);
    system.imposeInflow(time);
    this.stickToWalls();
    for (let iteration = 0; iteration < PICARD_ITERATIONS; iteration++) {
      corrector.begin('picard');
      if (corrector.residualNorm() < SOLVE.scale!.least || !solveStep(corrector, 0.1).usable) break;
      corrector.move(iteration < PICARD_ITERATIONS / 2 ? 1 : 0.5);
    }
    corrector.begin('newton');
    return solveNewton(corrector, SOLVE);
  }

  private moveMesh(): void {
    const { displacement, extended, motion } = this;
    const isSqueezed = (node: number): boolean =>
      (displacement[4 * node] - extended[4 * node]) ** 2 +
        (displacement[4 * node + 1] - extended[4 * node + 1]) ** 2 +
        (displacement[4 * node + 2] - extended[4 * node + 2]) ** 2 >
      (MOST_SQUEEZE * motion.heights[node]) ** 2;
    if (!this.isFirstSolve && !this.system.walls.nodes.some(isSqueezed) && !this.cells.moveTo(displacement)) return;
    motion.extend(displacement);
    extended.set(displacement);
    const tangle = this.cells.moveTo(displacement);
    if (tangle)
      throw new ComputationError(
        `The blood's mesh tangled at ${describePoint(tangle)}, ${this.when}: the wall moved too far for it. ` +
          "Check the wall's stiffness and the pressure, or try wall.support, fewer mesh.layers or another fsi.meshStiffening.",
      );
  }
}
