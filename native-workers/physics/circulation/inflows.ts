import type { Inlet as CaseInlet } from '../../../app/model/case-types.ts';
import { InputError } from '../../../app/model/errors.ts';
import { METRES_PER_MM } from '../../../app/model/scale.ts';
import { inUnit } from '../../../app/model/units.ts';
import { waveformPresets, type WaveformPresetName } from '../../../app/model/waveform-presets.ts';
import { readWaveform } from '../../formats/waveform.ts';
import type { Inlet } from '../flow/problem.ts';
import { constant, extremesOf, meanOf, scaleSignal, type Harmonics } from '../harmonics.ts';
import { signalThrough } from './waveform-signal.ts';

export interface NamedInlet {
  opening: number;
  name: string;
  /** In mm. */
  radius: number;
  inlet: CaseInlet;
}

/** The preset for an inlet that names none: the first whose radius (mm) is not exceeded. */
const PRESET_BY_RADIUS: [number, WaveformPresetName][] = [
  [1.6, 'middle-cerebral'],
  [4, 'internal-carotid'],
  [11.5, 'infrarenal-aorta'],
  [Infinity, 'ascending-aorta'],
];
const PERIOD_TOLERANCE = 0.005;
const NOTABLE_SMOOTHING = 0.03;
/** Faster than any jet in the body (m/s). */
const IMPOSSIBLE_SPEED = 20;

const presetFor = (radius: number): WaveformPresetName => PRESET_BY_RADIUS.find(([most]) => radius <= most)![1];
const millilitres = (flow: number): string => `${inUnit(flow, 'mL/s').toPrecision(3)} mL/s`;

interface Shape {
  signal: Harmonics;
  /** The signal is a flow in m³/s, not only a shape. */
  isFlow: boolean;
  preset: WaveformPresetName;
}

function shapeOf({ name, radius, inlet: { waveform } }: NamedInlet, assumptions: string[]): Shape {
  const preset = waveform?.kind === 'preset' ? (waveform.name as WaveformPresetName) : presetFor(radius);
  if (waveform?.kind === 'steady') return { signal: constant(1), isFlow: false, preset };
  if (waveform?.kind === 'file') {
    const { times, values, period, hasFlowUnit } = readWaveform(waveform.path);
    const { signal, miss } = signalThrough(times, values, period);
    if (miss > NOTABLE_SMOOTHING) {
      assumptions.push(
        `The waveform of ${name} is smoothed to 50 harmonics, which changes it by up to ${(100 * miss).toFixed(0)} % of its peak.`,
      );
    }
    return { signal, isFlow: hasFlowUnit, preset };
  }
  const { points, period, source } = waveformPresets[preset];
  const reason = waveform ? '' : `, chosen by its radius of ${radius.toPrecision(2)} mm because the case names none`;
  assumptions.push(`${name} has the ${preset} waveform${reason}. It is not this patient's: it follows ${source}.`);
  return {
    signal: signalThrough(
      points.map(([time]) => time),
      points.map(([, flow]) => flow),
      period,
    ).signal,
    isFlow: false,
    preset,
  };
}

/** Neither the case nor a waveform's file says how much flows. */
export const isFlowGuessed = ({ flow, waveform }: CaseInlet): boolean =>
  flow === undefined && !(waveform?.kind === 'file' && readWaveform(waveform.path).hasFlowUnit);

function flowOf(
  { name, radius, inlet }: NamedInlet,
  { signal, isFlow, preset }: Shape,
  factor: number,
  assumptions: string[],
): Harmonics {
  const area = Math.PI * (radius * METRES_PER_MM) ** 2;
  let flow = signal;
  if (inlet.flow !== undefined || !isFlow) {
    const { meanVelocity } = waveformPresets[preset];
    if (inlet.flow === undefined) {
      assumptions.push(
        `The case gives no flow for ${name}, so it is scaled from the inlet's area: ${millilitres(meanVelocity * area)}, ` +
          `at the ${preset} preset's mean velocity of ${meanVelocity} m/s. Wall shear follows this guess closely.`,
      );
    }
    flow = scaleSignal(signal, (inlet.flow ?? meanVelocity * area) / meanOf(signal));
  }
  flow = scaleSignal(flow, factor);
  const peak = extremesOf(flow).greatest;
  if (peak / area < IMPOSSIBLE_SPEED) return flow;
  throw new InputError(
    `inlets: ${millilitres(peak)} at its peak would cross ${name}, of radius ${radius.toPrecision(3)} mm, at ` +
      `${(peak / area).toPrecision(3)} m/s, which no blood does. Check the flow's unit, and source.units.`,
  );
}

/** The inlet with its waveform and its flow, times `factor`, spelled out, so that neither depends on its radius any more. */
export function statedInlet(named: NamedInlet, factor: number): CaseInlet {
  const shape = shapeOf(named, []);
  const waveform = named.inlet.waveform ?? { kind: 'preset', name: shape.preset };
  return { ...named.inlet, waveform, flow: meanOf(flowOf(named, shape, factor, [])) };
}

/** A period that the case or a file states; presets are stretched to it. */
function sharedPeriod(inlets: NamedInlet[], shapes: Shape[]): number {
  const stated = inlets.flatMap(({ name, inlet }, i) => {
    const period = inlet.period ?? (inlet.waveform?.kind === 'file' ? shapes[i].signal.period : undefined);
    return period ? [{ name, period }] : [];
  });
  const odd = stated.find(({ period }) => Math.abs(period / stated[0].period - 1) > PERIOD_TOLERANCE);
  if (!odd) return stated[0]?.period ?? shapes.find(({ signal }) => signal.period)?.signal.period ?? 0;
  const [first, second] = [stated[0], odd].map(
    ({ name, period }) => `${name} has a period of ${period.toPrecision(3)} s`,
  );
  throw new InputError(`inlets: ${first} and ${second}, but one heart drives both. Give them the same "period".`);
}

/** Each inlet's flow over a cycle, times `factor`. What the case leaves open is chosen here, and added to `assumptions`. */
export function resolveInlets(inlets: NamedInlet[], assumptions: string[], factor = 1): Inlet[] {
  const shapes = inlets.map((inlet) => shapeOf(inlet, assumptions));
  const period = sharedPeriod(inlets, shapes);
  return inlets.map((named, i) => {
    const flow = flowOf(named, shapes[i], factor, assumptions);
    if (flow.period && named.inlet.period === undefined && Math.abs(flow.period / period - 1) > PERIOD_TOLERANCE) {
      assumptions.push(
        `The waveform of ${named.name} is stretched to ${period.toPrecision(3)} s, the period of the other inlets.`,
      );
    }
    return { opening: named.opening, profile: named.inlet.profile, flow: { ...flow, period: flow.period && period } };
  });
}
