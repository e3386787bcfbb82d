import { ComputationError } from '../../../app/model/errors.ts';
import { StoppedCoupling, type FsiSolution } from '../../../app/model/fsi-solution.ts';
import type { Pool } from '../../parallel/pool.ts';
import { resolutionCheck } from '../flow/checks/resolution.ts';
import { reynoldsCheck, throatsOf } from '../flow/checks/reynolds.ts';
import { balanceCheck, cycleCheck, steppingCheck } from '../flow/checks/solve.ts';
import { Corrector } from '../flow/corrector.ts';
import { StalledError } from '../flow/divergence.ts';
import { CAPACITOR, PRESSURE } from '../flow/outlet.ts';
import { periodOf } from '../flow/problem.ts';
import type { TimeSettings } from '../flow/recorder.ts';
import type { SolverSettings } from '../flow/settings.ts';
import { FlowSystem } from '../flow/system.ts';
import { Network } from '../network/network.ts';
import { deformationCheck } from '../wall/checks.ts';
import { WallCorrector } from '../wall/corrector.ts';
import { applyLoad, Displacing, meanPressure } from '../wall/loading.ts';
import { prestress } from '../wall/prestress.ts';
import { WallStepper, type WallStepperState } from '../wall/stepper.ts';
import { endSupports } from '../wall/supports.ts';
import { WallSystem } from '../wall/system.ts';
import { Contact } from './contact.ts';
import { CoupledRecorder, type CoupledRecord } from './coupled-recorder.ts';
import { MeshMotion } from './mesh-motion.ts';
import { MovingFlow, type MovingFlowState } from './moving-flow.ts';
import { farthestMove, mostStressed } from './peak-frames.ts';
import type { PartitionedProblem } from './problem.ts';
import { SubIteration } from './sub-iteration.ts';

export const COUPLING_DEFAULTS = { tolerance: 0.01, maxIterations: 200, meshStiffening: 'size' } as const;
/** One correction moves the wall by at most this share of the lumen's radius. */
const REACH = 0.003;

const sum = (values: Float64Array | Float32Array): number =>
  Array.from(values).reduce((total, value) => total + value, 0);

/** A partitioned run between two steps. */
export interface PartitionedState {
  /** Threads and subdomains, on which the numbering of the flow's nodes depends. */
  layout: string;
  flow: MovingFlowState;
  wall: WallStepperState;
  prestretches?: Float64Array;
  record: CoupledRecord;
  numbers: Record<'prestress' | 'subIterations' | 'greatestMove' | 'solves' | 'linearIterations' | 'jacobians', number>;
}

/** The flow solver and the wall solver, each with its own threads and precision, stepped together. */
export class PartitionedRun {
  private readonly problem: PartitionedProblem;
  private readonly time: TimeSettings;
  private readonly layout: string;
  private readonly system: FlowSystem;
  private readonly corrector: Corrector;
  private readonly flow: MovingFlow;
  private readonly wall: WallCorrector;
  private readonly stepper: WallStepper;
  private readonly contact: Contact;
  private readonly recorder: CoupledRecorder;
  private readonly coupling: SubIteration;
  private readonly fictitiousMass: number;
  private readonly network?: Network;
  private prestress = 0;

  constructor([flowPool, wallPool]: Pool[], problem: PartitionedProblem, time: TimeSettings, solver: SolverSettings) {
    const { flow, wall, scheme = 'bdf2', viscoelastic, coupling = {} } = problem;
    const timeStep = periodOf(flow) / time.stepsPerCycle || Infinity;
    const subdomains = Math.min(solver.subdomains ?? flowPool.threads, flow.mesh.points.length / 3);
    this.problem = problem;
    this.time = time;
    this.layout = `${flowPool.threads} ${subdomains}`;
    const system = (this.system = new FlowSystem(
      flowPool,
      { ...flow, projection: solver.stabilisation === 'projection' },
      timeStep,
      subdomains,
    ));
    this.corrector = new Corrector(system, subdomains, solver);
    this.network = flow.centerlines && new Network(flow.centerlines);
    const reduced = this.network?.solve(flow);
    if (reduced) system.expectOutflows((opening) => reduced.openings[opening].flow);
    const motion = new MeshMotion(system, subdomains, coupling.meshStiffening ?? COUPLING_DEFAULTS.meshStiffening);
    this.flow = new MovingFlow(system, this.corrector, motion);

    const solid = new WallSystem(wallPool, { ...wall, supports: endSupports(wall.mesh.ends, 'clamped') });
    this.wall = new WallCorrector(solid);
    this.stepper = new WallStepper(this.wall, {
      timeStep,
      steps: this.steps,
      scheme,
      viscoelastic: this.isSteady ? undefined : viscoelastic,
    });
    this.contact = new Contact(system, solid);
    this.recorder = new CoupledRecorder(system, solid, time, problem.anatomy, problem.sacOf);
    const radius = (2 * sum(system.cells.nodeVolumes)) / system.walls.area;
    const bloodMass = (flow.blood.density * sum(solid.inner.areas()) * radius) / 2;
    this.fictitiousMass =
      coupling.fictitiousMass ?? bloodMass / (wall.density * sum(this.recorder.wall.samples.volumes));
    this.coupling = new SubIteration(this.flow, this.wall, this.contact, this.recorder.flow.recovery, {
      tolerance: coupling.tolerance ?? COUPLING_DEFAULTS.tolerance,
      maxIterations: coupling.maxIterations ?? COUPLING_DEFAULTS.maxIterations,
      fictitiousMass: this.fictitiousMass,
      reach: REACH * radius,
    });
  }

  private get steps(): number {
    return this.time.cycles * this.time.stepsPerCycle;
  }

  private get isSteady(): boolean {
    return !periodOf(this.problem.flow);
  }

  /** `afterStep` may save the run. A failure keeps the latest frames. */
  solve(saved: PartitionedState | undefined, afterStep: () => void): FsiSolution {
    try {
      if (saved?.layout === this.layout) this.restore(saved);
      else this.start();
      if (this.isSteady) this.settle();
      else
        while (this.stepper.step < this.steps) {
          this.advance();
          afterStep();
        }
      return this.solution;
    } catch (error) {
      if (!(error instanceof ComputationError) || error instanceof StalledError) throw error;
      throw new StoppedCoupling(error.message, { flow: this.recorder.frames, wall: this.recorder.wall.frames });
    }
  }

  save(): PartitionedState {
    const { layout, coupling, wall, prestress } = this;
    const { solves, iterations: linearIterations } = this.corrector.linear;
    return {
      layout,
      flow: this.flow.save(),
      wall: this.stepper.save(),
      prestretches: wall.system.cells.prestretches,
      record: this.recorder.save(),
      numbers: {
        prestress,
        subIterations: coupling.iterations,
        greatestMove: coupling.greatestMove,
        solves,
        linearIterations,
        jacobians: wall.iterations,
      },
    };
  }

  private restore({ flow, wall, prestretches, record, numbers }: PartitionedState): void {
    if (prestretches) this.wall.system.cells.allowPrestretch().set(prestretches);
    this.flow.restore(flow);
    this.stepper.restore(wall);
    this.recorder.restore(record);
    this.prestress = numbers.prestress;
    this.wall.iterations = numbers.jacobians;
    Object.assign(this.coupling, { iterations: numbers.subIterations, greatestMove: numbers.greatestMove });
    Object.assign(this.corrector.linear, { solves: numbers.solves, iterations: numbers.linearIterations });
  }

  /** Takes up the rigid flow, and brings the wall into balance with it. */
  private start(): void {
    const { system, wall, contact, problem } = this;
    const { pressure } = wall.system;
    if (problem.rigid) {
      this.adopt(problem.rigid);
      system.assemble();
      contact.drag(this.recorder.flow.recovery.recover());
    }
    problem.progress?.(0, 'loading the wall');
    const load = contact.press(pressure.slice());
    if (problem.prestress !== false)
      prestress(wall, problem.prestress === true ? load : pressure.map(() => Number(problem.prestress)));
    this.prestress = meanPressure(wall.system);
    if (problem.prestress !== true && load.some(Boolean))
      applyLoad(wall, new Displacing(wall), load, { when: 'on taking up the starting load' });
    contact.displace(this.flow.displacement);
    this.flow.start();
  }

  private adopt({ frames, openings }: NonNullable<PartitionedProblem['rigid']>): void {
    const { state, mesh, outlets } = this.system;
    const { velocity, pressure } = frames.at(-1)!;
    mesh.originalOf.forEach((point, node) =>
      state.set([...velocity.subarray(3 * point, 3 * point + 3), pressure[point]], 4 * node),
    );
    for (const { node, outlet } of outlets) {
      const [flow, applied] = [
        openings[outlet.opening].flow.at(-1)!,
        openings[outlet.opening].boundaryPressure.at(-1)!,
      ];
      state[4 * node + PRESSURE] = applied;
      state[4 * node + CAPACITOR] = 'fraction' in outlet.condition ? 0 : applied - outlet.condition.proximal * flow;
    }
    this.system.imposeInflow(0);
  }

  private settle(): void {
    this.system.capacitors = 'full';
    this.coupling.markStart();
    this.coupling.balance();
    this.recorder.record(0, 0, this.flow.displacement);
  }

  private advance(): void {
    const { flow, stepper, coupling, recorder, steps } = this;
    const step = stepper.step + 1;
    const time = step * this.system.timeStep;
    coupling.markStart();
    stepper.begin();
    flow.begin(time);
    coupling.balance();
    flow.finish();
    stepper.finish();
    recorder.record(step - 1, time, flow.displacement);
    const pressures_Pa = Object.fromEntries(
      recorder.flow.openings.map(({ pressure }, opening) => [opening, pressure[step - 1]]),
    );
    this.problem.progress?.(step / steps, `step ${step} of ${steps}`, {
      step,
      time_s: time,
      residual: flow.residual,
      pressures_Pa,
    });
  }

  private get solution(): FsiSolution {
    const { system, recorder, steps, time, wall, network } = this;
    const { solves, iterations } = this.corrector.linear;
    const statistics = {
      steps,
      threads: system.pool.threads,
      linearIterationsPerSolve: iterations / Math.max(1, solves),
      solvesPerStep: solves / steps,
    };
    const recorded = recorder.flow.solution;
    const { openings, lastCycleStart, period } = recorded;
    const checks = [
      balanceCheck(system.problem, openings, lastCycleStart, recorder.swelling, 'the change in volume'),
      ...(period ? [steppingCheck(0, steps), cycleCheck(recorder.flow, time)] : []),
      reynoldsCheck(system, openings, network && throatsOf(network, system.problem)),
      resolutionCheck(system, recorder.flow, time),
    ];
    const { frames } = recorder.wall;
    return {
      flow: { ...recorded, frames: recorder.frames, statistics, checks, assumptions: [] },
      wall: {
        ...recorder.wall.save(),
        period,
        peakFrame: mostStressed(frames),
        prestress: this.prestress,
        statistics: {
          ...statistics,
          unknowns: wall.system.unknowns,
          subdomains: wall.subdomains,
          newtonIterations: wall.iterations,
          eliminations: 0,
        },
        checks: [deformationCheck(wall.system, farthestMove(frames))],
        assumptions: [],
      },
      statistics: {
        coupling: 'partitioned',
        iterationsPerStep: this.coupling.iterations / steps,
        fictitiousMass: this.fictitiousMass,
      },
    };
  }
}
