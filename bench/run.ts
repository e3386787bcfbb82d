// npm run bench -- [NAME…]: the named benchmarks, or the usual ones. Run it on an otherwise idle computer.
import { benchBlockProduct } from './block-product.ts';
import { describeFigure, meetsTarget, type BenchFigure } from './figure.ts';
import { benchGrowth } from './growth.ts';
import { benchFsi3 } from './fsi3.ts';
import { benchFuzz } from './fuzz.ts';
import { benchKidney } from './kidney.ts';
import { benchKills } from './kills.ts';
import { benchLargeSeries } from './large-series.ts';
import { benchLibrary } from './library.ts';
import { benchLimits } from './limits.ts';
import { benchMeshing } from './meshing.ts';
import { peerAneurysm, stepAndToleranceSensitivity } from './peer-aneurysm.ts';
import { peerWomersley } from './peer-womersley.ts';
import { benchPetsc } from './petsc.ts';
import { benchReview } from './review.ts';
import { benchPaperSize, benchScaling } from './scaling.ts';
import { benchKidneys } from './segmentation-kidneys.ts';
import { segmentationBenchmarks } from './segmentation.ts';
import { benchSlurm } from './slurm.ts';
import { benchStenosis } from './stenosis.ts';
import { benchThreads } from './threads.ts';
import { benchCoupled, benchWall } from './walls.ts';

type Benchmark = () => Promise<BenchFigure[]>;

const usual: Record<string, Benchmark> = {
  'block-product': benchBlockProduct,
  threads: benchThreads,
  aneurysm: peerAneurysm,
  sensitivity: stepAndToleranceSensitivity,
  womersley: peerWomersley,
};
const long: Record<string, Benchmark> = {
  meshing: benchMeshing,
  scaling: benchScaling,
  'paper-size': benchPaperSize,
  'large-series': benchLargeSeries,
  growth: benchGrowth,
  kidney: benchKidney,
  stenosis: benchStenosis,
  fsi3: benchFsi3,
  petsc: benchPetsc,
  wall: benchWall,
  coupled: benchCoupled,
  library: benchLibrary,
  kills: benchKills,
  slurm: benchSlurm,
  review: benchReview,
  limits: benchLimits,
  fuzz: benchFuzz,
  ...segmentationBenchmarks,
  'kidney-scans': benchKidneys,
};
const benchmarks = { ...usual, ...long };

const asked = process.argv.slice(2);
const names = asked.includes('all') ? Object.keys(benchmarks) : asked.length ? asked : Object.keys(usual);
const unknown = names.find((name) => !Object.hasOwn(benchmarks, name));
if (unknown !== undefined) {
  console.error(
    `There is no benchmark named "${unknown}". Give "all", or any of ${Object.keys(benchmarks).join(', ')}.`,
  );
  process.exit(2);
}

const figures: BenchFigure[] = [];
for (const name of names) {
  figures.push(...(await benchmarks[name]()));
  console.log();
}
console.log(figures.map(describeFigure).join('\n'));
if (!figures.every(meetsTarget)) process.exitCode = 1;
