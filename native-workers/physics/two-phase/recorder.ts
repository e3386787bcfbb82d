import type { TwoPhaseSolution } from '../../../app/model/two-phase.ts';
import { overshootOf, type Bounds } from './limiter.ts';
import type { TakenStep } from './stepper.ts';
import type { TwoPhaseSystem } from './system.ts';

export type TwoPhaseHistory = Omit<TwoPhaseSolution, 'mesh' | 'statistics' | 'checks'>;

/** Volumes so far (m³), and the furthest that a node's saturation has been outside its bounds. */
export interface Ledger {
  /** Of both fluids, through the ports. */
  entered: number;
  /** Net, through the ports. */
  injectedOut: number;
  residentOut: number;
  moved: number;
  overshoot: number;
  /** The same for a cell's mean, before the limiter. */
  unlimited: number;
}

/** How well a run kept to physics. The first three are shares of the volume displaced. */
export interface Audit {
  injectedLoss: number;
  residentLoss: number;
  moved: number;
  overshoot: number;
  unlimited: number;
}

export interface TwoPhaseRecord {
  history: TwoPhaseHistory;
  ledger: Ledger;
  /** By cell, after the last step. */
  saturation: Float64Array;
}

/** Gathers the results, starting from the system's present saturation. */
export class TwoPhaseRecorder {
  record: TwoPhaseRecord;
  private readonly system: TwoPhaseSystem;
  private readonly level: number;
  private readonly bounds: Bounds;
  private readonly initial: Float64Array;

  constructor(system: TwoPhaseSystem, reachedLevel: number, bounds: Bounds) {
    this.system = system;
    this.level = reachedLevel;
    this.bounds = bounds;
    const saturation = (this.initial = system.means(1));
    const arrival = Float32Array.from(saturation, (value) => (value > reachedLevel ? 0 : NaN));
    const ports = system.problem.ports.map(({ name }) => ({ name, flow: [], injectedFlow: [] }));
    this.record = {
      history: { frames: [], arrival, times: [], reachedVolumes: [], heldVolumes: [], ports, peakPressure: -Infinity },
      ledger: { entered: 0, injectedOut: 0, residentOut: 0, moved: 0, overshoot: 0, unlimited: 0 },
      saturation,
    };
  }

  addFrame(time: number): void {
    const { history, saturation } = this.record;
    this.notePressure();
    history.frames.push({
      time,
      saturation: Float32Array.from(saturation),
      pressure: Float32Array.from(this.system.means(0)),
    });
  }

  addStep(time: number, { length, moved, unlimited }: TakenStep): void {
    const { system, level, record } = this;
    const { history, ledger, saturation: before } = record;
    let [reached, held] = [0, 0];
    record.saturation = system.means(1);
    record.saturation.forEach((value, cell) => {
      if (value > level && Number.isNaN(history.arrival[cell]))
        history.arrival[cell] = time - (length * (value - level)) / (value - before[cell]);
      if (!Number.isNaN(history.arrival[cell])) reached += system.volumes[cell];
      held += value * system.poreVolumes[cell];
    });
    history.times.push(time);
    history.reachedVolumes.push(reached);
    history.heldVolumes.push(held);
    history.ports.forEach((port, number) => {
      const { total, injected } = system.outflow(number);
      port.flow.push(total);
      port.injectedFlow.push(injected);
      ledger.entered += length * Math.max(0, -total);
      ledger.injectedOut += length * injected;
      ledger.residentOut += length * (total - injected);
    });
    this.notePressure();
    ledger.moved += moved;
    ledger.unlimited = Math.max(ledger.unlimited, unlimited);
    ledger.overshoot = Math.max(ledger.overshoot, overshootOf(system, this.bounds));
  }

  audit(): Audit {
    const { ledger, saturation } = this.record;
    let [gained, exchanged, pores] = [0, 0, 0];
    this.system.poreVolumes.forEach((volume, cell) => {
      const change = volume * (saturation[cell] - this.initial[cell]);
      gained += change;
      exchanged += Math.abs(change);
      pores += volume;
    });
    // Gravity and capillarity displace fluid even where none enters.
    const displaced = Math.max(ledger.entered, exchanged / 2, 1e-6 * pores);
    return {
      injectedLoss: Math.abs(gained + ledger.injectedOut) / displaced,
      residentLoss: Math.abs(ledger.residentOut - gained) / displaced,
      moved: ledger.moved / displaced,
      overshoot: ledger.overshoot,
      unlimited: ledger.unlimited,
    };
  }

  private notePressure(): void {
    const { history } = this.record;
    history.peakPressure = this.system.means(0).reduce((a, b) => Math.max(a, b), history.peakPressure);
  }
}
