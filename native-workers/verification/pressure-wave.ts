import { FLUID } from '../../app/model/fsi-mesh.ts';
import { distance, pointAt } from '../../app/model/vec3.ts';
import type { WallEnd } from '../../app/model/wall-mesh.ts';
import type { Figure } from '../../app/model/verification.ts';
import { ringedTubeMesh } from '../meshing/fsi/tube.ts';
import { regionOf } from '../meshing/fsi/tags.ts';
import { totalVolume } from '../meshing/tetrahedra.ts';
import { Pool } from '../parallel/pool.ts';
import { fixedPressure } from '../physics/flow/problem.ts';
import type { CoupledMesh } from '../physics/fsi/monolithic/mesh.ts';
import { Readings } from '../physics/fsi/monolithic/readings.ts';
import { MonolithicSolver } from '../physics/fsi/monolithic/solver.ts';
import { bloodMeshOf } from '../physics/fsi/results/blood-mesh.ts';
import { simulatePartitioned } from '../physics/fsi/simulate.ts';
import { constant, harmonicsOf } from '../physics/harmonics.ts';
import { BLOOD } from './pipe.ts';
import { below, partOf, reported, within, type Verification, type VerificationContext } from './problem.ts';

const TUBE = { radius: 2, thickness: 0.08, length: 48, around: 12, along: 20 };
/** The blood's outer ring is thin, as is the layer in which a fast pulse feels the wall. */
const RADII = [0.55 * TUBE.radius, 0.92 * TUBE.radius, TUBE.radius, TUBE.radius + TUBE.thickness];
const YOUNG_MODULUS = 3e5;
const WALL = {
  materials: { media: { law: 'neo-hookean', youngModulus: YOUNG_MODULUS, poissonRatio: 0.3 } },
  density: 1120,
} as const;
/** Along the axis (mm). The outlet's reflection reaches neither within the run. */
const PROBES = [12, 28.8];
const [DURATION, STEPS] = [0.024, 80];
const TIME_STEP = DURATION / STEPS;
/** A Gaussian pulse of 0.5 mL/s, some 20 mm long in the tube, which widens it by about 1 %. */
const PULSE = harmonicsOf(
  Array.from({ length: STEPS }, (_, step) => 5e-7 * Math.exp(-(((step * TIME_STEP - 0.008) / 0.002) ** 2) / 2)),
  DURATION,
  14,
);
const INFLOW = { flow: PULSE, profile: 'parabolic' } as const;

/** At the end of each step (SI). */
interface Wave {
  pressures: number[][];
  netInflows: number[];
  volumeChanges: number[];
  iterationsPerStep: number;
}

function probeNodes({ fluid: { points } }: CoupledMesh): number[] {
  const nodes = Array.from({ length: points.length / 3 }, (_, node) => node);
  return PROBES.map((z) => nodes.find((node) => distance(pointAt(points, node), [0, 0, z]) < 1e-6)!);
}

function solveMonolithic({ threads, progress }: VerificationContext): Promise<Wave & { mesh: CoupledMesh }> {
  const openings = { inlet: INFLOW, outlet: { pressure: constant(0) } };
  const mesh = ringedTubeMesh({ ...TUBE, regions: [FLUID, FLUID, FLUID, regionOf('media')], radiiAt: () => RADII });
  const problem = { ...WALL, mesh, refinements: 0, blood: BLOOD, openings };
  return Pool.with(threads, 'double', (pool) => {
    // The Δt in τ is the one that the flow solver takes for this period.
    const solver = new MonolithicSolver(pool, problem, { stabilisationTime: DURATION / 200 });
    const readings = new Readings(solver.system);
    const [probes, volume] = [probeNodes(solver.mesh), readings.volume()];
    const steps = Array.from({ length: STEPS }, (_, step) => {
      solver.stepTo((step + 1) * TIME_STEP);
      progress((step + 1) / STEPS, 'monolithic');
      const { pressure } = readings.fields();
      const netInflow = -readings.opening('inlet').outflow - readings.opening('outlet').outflow;
      return { pressures: probes.map((node) => pressure[node]), netInflow, volumeChange: readings.volume() - volume };
    });
    return {
      mesh: solver.mesh,
      pressures: probes.map((_, probe) => steps.map(({ pressures }) => pressures[probe])),
      netInflows: steps.map(({ netInflow }) => netInflow),
      volumeChanges: steps.map(({ volumeChange }) => volumeChange),
      iterationsPerStep: solver.statistics.newtonIterations / STEPS,
    };
  });
}

async function solvePartitioned(mesh: CoupledMesh, { threads, progress }: VerificationContext): Promise<Wave> {
  const { points } = mesh.solid;
  const ends = [0, TUBE.length].map((z): WallEnd => {
    const nodes = new Int32Array(points.length / 3)
      .map((_, node) => node)
      .filter((node) => Math.abs(points[3 * node + 2] - z) < 1e-6);
    return { nodes, normal: [0, 0, z ? 1 : -1], radial: new Float64Array() };
  });
  const blood = bloodMeshOf(mesh, ['inlet', 'outlet'], 0);
  const volumeAt = (moved?: Float32Array): number =>
    1e-9 *
    totalVolume(
      blood.points.map((x, i) => x + 1000 * (moved?.[i] ?? 0)),
      blood.tets,
    );
  const { flow, statistics } = await simulatePartitioned({
    flow: {
      mesh: blood,
      blood: BLOOD,
      inlets: [{ opening: 0, ...INFLOW }],
      outlets: [{ opening: 1, condition: fixedPressure(0) }],
    },
    wall: { ...WALL, mesh: { ...mesh.solid, ends }, load: 'follower' },
    prestress: false,
    time: { cycles: 1, stepsPerCycle: STEPS, frames: STEPS },
    threads,
    progress,
  });
  const [inlet, outlet] = flow.openings;
  return {
    pressures: probeNodes(mesh).map((node) => flow.frames.map(({ pressure }) => pressure[node])),
    netInflows: Array.from(inlet.flow, (inflow, step) => inflow - outlet.flow[step]),
    volumeChanges: flow.frames.map(({ displacement }) => volumeAt(displacement) - volumeAt()),
    iterationsPerStep: statistics.iterationsPerStep,
  };
}

/** From the times at which the pressure peaks at the two probes, each by a parabola through three steps. */
function speedOf({ pressures }: Wave): number {
  const [first, second] = pressures.map((series) => {
    const step = series.indexOf(Math.max(...series));
    const [before, peak, after] = series.slice(step - 1, step + 2);
    return TIME_STEP * (step + (before - after) / (2 * (before - 2 * peak + after)));
  });
  return (PROBES[1] - PROBES[0]) / 1000 / (second - first);
}

const greatestMiss = (values: number[], expected: number[]): number =>
  (100 * Math.max(...values.map((value, i) => Math.abs(value - expected[i])))) / Math.max(...expected.map(Math.abs));

function figuresOf(name: string, wave: Wave): Figure[] {
  const moensKorteweg = Math.sqrt((YOUNG_MODULUS * TUBE.thickness) / (2 * BLOOD.density * TUBE.radius));
  let entered = 0;
  const volumes = wave.netInflows.map(
    (inflow, step) => (entered += (TIME_STEP * (inflow + (wave.netInflows[step - 1] ?? 0))) / 2),
  );
  return [
    within(`${name}: wave speed against Moens-Korteweg (m/s)`, speedOf(wave), moensKorteweg, 0.1),
    below(
      `${name}: net inflow against the change in volume, at worst (%)`,
      greatestMiss(wave.volumeChanges, volumes),
      1,
    ),
  ];
}

/** A pulse runs down a thin elastic tube, by each coupling on the same mesh. */
export const pressureWave: Verification = async (context) => {
  const monolithic = await solveMonolithic(partOf(context, 0, 2));
  const partitioned = await solvePartitioned(monolithic.mesh, partOf(context, 1, 2));
  return [
    ...figuresOf('Monolithic', monolithic),
    ...figuresOf('Partitioned', partitioned),
    within('Wave speed, partitioned against monolithic (m/s)', speedOf(partitioned), speedOf(monolithic), 0.03),
    below(
      'Pressure at the probes, partitioned against monolithic, at worst (% of its peak)',
      greatestMiss(partitioned.pressures.flat(), monolithic.pressures.flat()),
      3,
    ),
    reported(
      'Sub-iterations a step, and Newton iterations',
      partitioned.iterationsPerStep,
      monolithic.iterationsPerStep,
    ),
  ];
};
