import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { ExampleName } from '../app/model/examples.ts';
import { PRIVATE_FOLDER } from '../app/model/job.ts';
import { packageFile } from '../app/model/package-root.ts';
import { petscBindingPath } from '../app/model/petsc.ts';
import type { Summary } from '../app/model/summary.ts';
import { pointAt } from '../app/model/vec3.ts';
import { readVtp } from '../native-workers/formats/vtp.ts';
import type { BenchFigure } from './figure.ts';
import { inTemporaryFolder, run } from './peer-process.ts';

const RANKS = [1, 2, 4];

interface Solved {
  summary: Summary;
  tawss: number[];
}

/** The greatest difference in any opening's mean flow or pressure, or in TAWSS as a root-mean-square, in percent. */
export function disagreement(computed: Solved, reference: Solved): number {
  const ofOpenings = (['meanFlow_mL_s', 'meanPressure_Pa', 'maxPressure_Pa'] as const).flatMap((key) => {
    const [values, expected] = [computed, reference].map(({ summary }) =>
      summary.openings.map((opening) => opening[key]!),
    );
    return values.map((value, i) => Math.abs(value - expected[i]) / Math.max(...expected.map(Math.abs)));
  });
  const size = (values: number[]): number => Math.sqrt(values.reduce((sum, value) => sum + value * value, 0));
  const ofShear = size(computed.tawss.map((value, i) => value - reference.tawss[i])) / size(reference.tawss);
  return 100 * Math.max(...ofOpenings, ofShear);
}

/** The wall's points are put in order of place, since their own order follows the subdomains. */
export function readSolved(out: string): Solved {
  const { points, pointData } = readVtp(join(out, 'wall.vtp'));
  const placed = Array.from(pointData!.TAWSS.values, (value, point) => ({
    value,
    place: pointAt(points, point).join(),
  }));
  return {
    summary: JSON.parse(readFileSync(join(out, 'summary.json'), 'utf8')),
    tawss: placed.sort((a, b) => (a.place < b.place ? -1 : 1)).map(({ value }) => value),
  };
}

async function compare(folder: string, name: ExampleName, time: object): Promise<BenchFigure[]> {
  const hemodesk = (...words: string[]): Promise<unknown> =>
    run([process.execPath, packageFile('app/bin/hemodesk.cjs'), ...words], { cwd: folder });
  await hemodesk('example', name, '--name', name);
  const [caseFile, out] = ['case.json', 'out'].map((file) => join(folder, name, file));
  const written = JSON.parse(readFileSync(caseFile, 'utf8'));
  const solve = async (engine: string, threads: number): Promise<Solved> => {
    // Tighter than the default, so that the comparison is of the engines and not of where each solve happens to stop.
    writeFileSync(caseFile, JSON.stringify({ ...written, time, solver: { engine, linearTolerance: 0.01 } }));
    await hemodesk('run', caseFile, '--out', out, '--threads', String(threads));
    const cache = join(out, PRIVATE_FOLDER);
    for (const file of readdirSync(cache)) if (file.startsWith('solution-')) rmSync(join(cache, file));
    return readSolved(out);
  };
  const embedded = await solve('embedded', 1);
  const runs: Solved[] = [];
  for (const ranks of RANKS) runs.push(await solve('petsc', ranks));
  const { mesh, time_s, solver } = embedded.summary;
  return [
    { label: `${name}: tetrahedra (thousands)`, value: mesh!.tets / 1000 },
    { label: `${name}: embedded, one thread (s)`, value: time_s.solve! },
    { label: `${name}: embedded, iterations a solve`, value: solver!.linearIterationsPerSolve },
    ...runs.flatMap((solved, i): BenchFigure[] => {
      const [own, first, before] = [solved, runs[0], runs[i - 1]].map((each) => each?.summary.solver);
      const label = `${name}, ${RANKS[i]} ranks:`;
      return [
        { label: `${label} against embedded (%)`, value: disagreement(solved, embedded), target: 0.1, atMost: true },
        { label: `${label} time over embedded's`, value: solved.summary.time_s.solve! / time_s.solve! },
        {
          label: `${label} iterations a solve`,
          value: own!.linearIterationsPerSolve,
          target: 1.25 * first!.linearIterationsPerSolve,
          atMost: true,
        },
        {
          label: `${label} memory a rank (MB)`,
          value: own!.memoryPerRank_MB!,
          target: before && before.memoryPerRank_MB! - 1,
          atMost: true,
        },
      ];
    }),
  ];
}

/** The synthetic aneurysm and kidney by the embedded engine, and by PETSc on 1, 2 and 4 ranks. */
export async function benchPetsc(): Promise<BenchFigure[]> {
  if (!existsSync(petscBindingPath())) {
    console.log(
      'SKIPPED: PETSc. Its binding is not built. On Debian: apt install petsc-dev, and then hemodesk build-petsc',
    );
    return [];
  }
  return inTemporaryFolder(async (folder) => [
    ...(await compare(folder, 'aneurysm', { cycles: 1, stepsPerCycle: 100, frames: 2 })),
    ...(await compare(folder, 'kidney', { cycles: 1, stepsPerCycle: 20, frames: 2 })),
  ]);
}
