import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { packageFile } from '../app/model/package-root.ts';
import { STOP_STAGES } from '../app/model/stages.ts';
import type { Summary } from '../app/model/summary.ts';
import type { Vec3 } from '../app/model/vec3.ts';
import type { Volume } from '../app/model/volume.ts';
import { writeScan } from '../native-workers/formats/scan.ts';
import { normalNumbers } from '../native-workers/imaging/synthetic-scan.ts';
import type { BenchFigure } from './figure.ts';
import { printRow } from './peer-flow.ts';
import { inTemporaryFolder, run } from './peer-process.ts';

/** In mm. One piece of the vessel has one wave and one side branch. */
const [PIECE, WIDTH, VOXEL] = [32, 24, 0.3];
const [RADIUS, BRANCH_RADIUS, SWAY] = [2.2, 1.5, 1.5];
const FACTOR = 10;
/** Twice what linear growth would give. */
const MOST_GROWTH = 2 * FACTOR;

/** A synthetic CT angiogram of a wavy artery along z, whose branches leave through the scan's side. */
function arteryScan(pieces: number): Volume<Int16Array> {
  const size = [WIDTH, WIDTH, pieces * PIECE].map((length) => Math.round(length / VOXEL)) as Vec3;
  const origin: Vec3 = [-WIDTH / 2, -WIDTH / 2, 0];
  const noise = normalNumbers();
  const values = new Int16Array(size[0] * size[1] * size[2]).map((_, voxel) => {
    const x = origin[0] + VOXEL * (voxel % size[0]);
    const y = origin[1] + VOXEL * (Math.floor(voxel / size[0]) % size[1]);
    const z = (VOXEL * Math.floor(voxel / (size[0] * size[1]))) % PIECE;
    const toArtery = Math.hypot(x - SWAY * Math.cos((2 * Math.PI * z) / PIECE), y) - RADIUS;
    const toBranch = Math.hypot(x + SWAY, Math.min(y, 0), z - PIECE / 2) - BRANCH_RADIUS;
    return 220 - 180 * Math.tanh(Math.min(toArtery, toBranch) / VOXEL) + 10 * noise();
  });
  return {
    size,
    spacing: [VOXEL, VOXEL, VOXEL],
    origin,
    axes: [
      [1, 0, 0],
      [0, 1, 0],
      [0, 0, 1],
    ],
    values,
  };
}

/** One run for each stopping point, so that each process does only its own stages. */
function measure(pieces: number): Promise<Summary[]> {
  return inTemporaryFolder(async (folder) => {
    await writeScan(join(folder, 'scan.mha'), arteryScan(pieces));
    const written = {
      format: 1,
      source: { scan: 'scan.mha' },
      segmentation: { seeds: [[-SWAY, 0, PIECE / 2]] },
      inlets: [{ at: [SWAY, 0, 0], flow: '2 mL/s', waveform: 'internal-carotid' }],
      time: { cycles: 1, stepsPerCycle: 100, frames: 5 },
    };
    writeFileSync(join(folder, 'case.json'), JSON.stringify(written));
    const summaries: Summary[] = [];
    for (const until of [...STOP_STAGES.map((stage) => ['--until', stage]), []]) {
      await run([process.execPath, packageFile('app/bin/hemodesk.cjs'), 'run', 'case.json', '--out', 'out', ...until], {
        cwd: folder,
      });
      summaries.push(JSON.parse(readFileSync(join(folder, 'out', 'summary.json'), 'utf8')));
    }
    return summaries;
  });
}

/** The stages that each of those runs is the first to do. */
const STAGES_OF_RUN = [
  ['scan', 'segmentation', 'surface'],
  ['centerlines'],
  ['regions'],
  ['mesh'],
  ['solve', 'indices', 'report'],
] as const;

/** Each stage's time and memory on a vessel ten times as long: ten times the voxels, triangles, branches and cells. */
export async function benchGrowth(): Promise<BenchFigure[]> {
  const [usual, large] = [await measure(1), await measure(FACTOR)];
  console.log(`Tetrahedra: ${usual.at(-1)!.mesh!.tets} and ${large.at(-1)!.mesh!.tets}`);
  printRow('Stage', 'usual (s)', 'tenfold (s)', 'usual (MB)', 'tenfold (MB)');
  return STAGES_OF_RUN.flatMap((stages, index) => {
    const memory = [usual, large].map((runs) => runs[index].peakMemory_MB!);
    const times = stages.map((stage): BenchFigure => {
      const seconds = [usual, large].map((runs) => runs[index].time_s[stage]!);
      printRow(stage, ...seconds.map((value) => value.toFixed(2)), ...memory.map(String));
      return {
        label: `${stage}: time, tenfold over usual`,
        value: seconds[1] / seconds[0],
        target: MOST_GROWTH,
        atMost: true,
      };
    });
    return [
      ...times,
      {
        label: `${stages.join(', ')}: memory, tenfold over usual`,
        value: memory[1] / memory[0],
        target: FACTOR,
        atMost: true,
      },
    ];
  });
}
