import type { FsiSolution } from '../../app/model/fsi-solution.ts';
import type { Checkpoints } from '../../app/model/progress.ts';
import { complex } from '../physics/complex.ts';
import { simulateFlow } from '../physics/flow/simulate.ts';
import type { PartitionedState } from '../physics/fsi/partitioned.ts';
import type { PartitionedProblem } from '../physics/fsi/problem.ts';
import { simulatePartitioned } from '../physics/fsi/simulate.ts';
import { pack, unpack } from '../stages/container.ts';
import { BLOOD, meshPipe } from './pipe.ts';
import { atLeast, below, partOf, within, type Verification } from './problem.ts';
import { solidTube } from './solid-tube.ts';

const ORDERS = [0, 0.2, 0.4, 1];
const [STRAIN_TIME, STRESS_TIME] = [0.05, 0.025];
const PERIOD = 0.8;
const MEAN_FLOW = 20e-6 / 60;

/**
 * The tube of Yu et al. (2016) with an RC outlet, after its rigid flow. A sine stands for their inflow, which is not given.
 * It starts at its mean, so that the wall does not also creep toward that.
 */
export async function yuTube(size: number, stepsPerCycle: number, cycles: number): Promise<PartitionedProblem> {
  const { mesh, centerlines, inlet, outlet } = meshPipe(1, 4, { quality: 'preview', size, layers: 0 });
  const flow = {
    mesh,
    centerlines,
    blood: BLOOD,
    inlets: [
      {
        opening: inlet,
        profile: 'womersley' as const,
        flow: { period: PERIOD, amplitudes: [complex(MEAN_FLOW), complex(0, -0.6 * MEAN_FLOW)] },
      },
    ],
    outlets: [{ opening: outlet, condition: { proximal: 0, capacitance: 3.4e-12, distal: 2.8e8, distalPressure: 0 } }],
  };
  const tube = {
    inner: 1,
    outer: 1.105,
    length: 4,
    cells: [1, Math.round(4 / size), Math.round(3 / size)] as [number, number, number],
  };
  const wall = solidTube(tube, { law: 'linear', youngModulus: 3e5, poissonRatio: 0.3 });
  const time = { cycles, stepsPerCycle, frames: 4 };
  return {
    flow,
    wall,
    rigid: await simulateFlow({ problem: flow, time, threads: 1 }),
    prestress: true,
    time,
    threads: 1,
  };
}

export const withOrder = (problem: PartitionedProblem, order: number): PartitionedProblem => ({
  ...problem,
  viscoelastic: { order, strainTime: STRAIN_TIME, stressTime: STRESS_TIME, method: 'fast' },
});

/** The sine of the angle by which displacement lags pressure: the loop's area over that of the widest ellipse in its box. */
export function loopWidth({ wall: { loop } }: FsiSolution): number {
  const area = loop.reduce(
    (sum, point, i) =>
      sum + (loop.at(i - 1)!.pressure * point.displacement - point.pressure * loop.at(i - 1)!.displacement) / 2,
    0,
  );
  const [pressures, displacements] = (['pressure', 'displacement'] as const).map((key) => {
    const values = loop.map((point) => point[key]);
    return Math.max(...values) - Math.min(...values);
  });
  return (4 * area) / (Math.PI * pressures * displacements);
}

/** The same for the complex modulus (1 + (iωτ_ε)^α) / (1 + (iωτ_σ)^α). */
export function exactWidth(order: number): number {
  const angleOf = (time: number): number => {
    const size = ((2 * Math.PI * time) / PERIOD) ** order;
    return Math.atan2(size * Math.sin((order * Math.PI) / 2), 1 + size * Math.cos((order * Math.PI) / 2));
  };
  return Math.sin(angleOf(STRAIN_TIME) - angleOf(STRESS_TIME));
}

/** The greatest difference in any opening's pressure or flow at any step, as a share of its swing, after a resume at `step`. */
export async function resumeError(problem: PartitionedProblem, step: number): Promise<number> {
  let stored: Uint8Array | undefined;
  const checkpoints: Checkpoints<PartitionedState> = {
    load: () => stored && (unpack(Buffer.from(stored)) as PartitionedState),
    offer(state) {
      if (!stored && state().wall.step === step) stored = Buffer.concat(pack(state()));
    },
  };
  const unbroken = await simulatePartitioned(problem, checkpoints);
  const resumed = await simulatePartitioned(problem, checkpoints);
  const seriesOf = ({ flow, wall }: FsiSolution): number[][] => [
    ...flow.openings.flatMap(({ flow: rate, pressure }) => [[...rate], [...pressure]]),
    wall.loop.map(({ displacement }) => displacement),
  ];
  const others = seriesOf(resumed);
  const errors = seriesOf(unbroken).map(
    (values, series) =>
      Math.max(...values.map((value, i) => Math.abs(value - others[series][i]))) /
      (Math.max(...values) - Math.min(...values)),
  );
  return Math.max(...errors);
}

/** A fractional wall in partitioned coupling: its loop widens with α as its modulus says, and a resumed run has no spike. */
export const hysteresis: Verification = async (context) => {
  const problem = await yuTube(0.3, 100, 2);
  const widths: number[] = [];
  for (const [i, order] of ORDERS.entries())
    widths.push(
      loopWidth(
        await simulatePartitioned({
          ...withOrder(problem, order),
          progress: partOf(context, i, ORDERS.length + 2).progress,
        }),
      ),
    );
  return [
    below('Width of the loop, α = 0', widths[0], 0.002),
    ...ORDERS.slice(1).map((order, i) =>
      within(`Width of the loop, α = ${order}`, widths[i + 1], exactWidth(order), 0.05),
    ),
    atLeast(
      'Least gain in width from one α to the next',
      Math.min(...widths.slice(1).map((width, i) => width - widths[i])),
      0,
    ),
    below(
      'A run resumed in its second cycle against an unbroken one, α = 0.4 (% of the swing)',
      100 * (await resumeError(withOrder(problem, 0.4), 130)),
      0.1,
    ),
  ];
};
