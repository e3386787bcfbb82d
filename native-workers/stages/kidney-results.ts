import type { Surface } from '../../app/model/anatomy.ts';
import type { Check } from '../../app/model/check.ts';
import type { ReportProgress } from '../../app/model/progress.ts';
import type { ReportFigures } from '../../app/model/report-figures.ts';
import type { FlowSolution, Frame, WallShear } from '../../app/model/solution.ts';
import type { KidneySummary } from '../../app/model/summary-kidney.ts';
import type { Voxels } from '../../app/model/volume.ts';
import { concatenate, joinSurfaces, joinTetrahedra } from '../formats/join-datasets.ts';
import { encodeVtu } from '../formats/vtk-writer.ts';
import { compactSurface } from '../geometry/topology.ts';
import { drawKidney, drawKidneyThumbnail } from '../indices/kidney-pictures.ts';
import { capsuleOf } from '../physics/perfusion/permeability.ts';
import type { KidneyVessels } from './kidney-anatomy.ts';
import { encodeSurfaces, withKidneyNumbers } from './kidney-files.ts';
import { SERIES, writeFrames } from './result-files.ts';
import type { ResultFolder } from './result-folder.ts';
import { perfusionPerMass, type SolvedKidney } from './summarize-kidney.ts';

/** With several kidneys, each message says whose it is. */
export const checksOfKidneys = (lists: Check[][]): Check[] =>
  lists.flatMap((checks, kidney) =>
    checks.map((check) => (lists.length > 1 ? { ...check, message: `Kidney ${kidney + 1}: ${check.message}` } : check)),
  );

const joinFrames = (series: Frame[][]): Frame[] =>
  series[0].map(({ time }, frame) => ({
    time,
    velocity: concatenate(series.map((frames) => frames[frame].velocity)),
    pressure: concatenate(series.map((frames) => frames[frame].pressure)),
  }));

/** Separate flows on the same steps, as one. */
export function joinFlows(flows: FlowSolution[]): FlowSolution {
  const shear = (key: Exclude<keyof WallShear, 'wall'>): Float64Array =>
    concatenate(flows.map(({ wallShear }) => wallShear[key]));
  const average = (key: 'linearIterationsPerSolve' | 'solvesPerStep'): number =>
    flows.reduce((sum, { statistics }) => sum + statistics[key], 0) / flows.length;
  return {
    ...flows[0],
    openings: flows.flatMap(({ openings }) => openings),
    frames: joinFrames(flows.map(({ frames }) => frames)),
    wallShear: {
      wall: joinSurfaces(flows.map(({ wallShear }) => wallShear.wall)),
      meanVector: shear('meanVector'),
      meanMagnitude: shear('meanMagnitude'),
      atPeakInflow: shear('atPeakInflow'),
    },
    statistics: {
      ...flows[0].statistics,
      linearIterationsPerSolve: average('linearIterationsPerSolve'),
      solvesPerStep: average('solvesPerStep'),
    },
    checks: checksOfKidneys(flows.map(({ checks }) => checks)),
  };
}

type TissueArrays = Record<'Territory' | 'Perfusion' | 'Pressure' | 'Clamped', Voxels>;

function arraysOf({ solution, firstTerritory }: SolvedKidney, { clamp }: KidneySummary, density: number): TissueArrays {
  const Territory = solution.feederOf.map((feeder) => (feeder < 0 ? 0 : firstTerritory + feeder));
  const factor = perfusionPerMass(1, density);
  return {
    Territory,
    Perfusion: solution.perfusion.map((rate) => factor * rate),
    Pressure: solution.mean.pressure,
    Clamped: Uint8Array.from(Territory, (id) => Number(clamp?.territories.includes(id) ?? false)),
  };
}

function onCapsule({ mesh }: SolvedKidney, arrays: TissueArrays): Surface & { data: TissueArrays } {
  const { surface, newIndex } = compactSurface(capsuleOf(mesh.tissue));
  const kept = Object.entries(arrays).map(([name, values]) => [
    name,
    values.filter((_: number, point: number) => newIndex[point] >= 0),
  ]);
  return { ...surface, data: Object.fromEntries(kept) };
}

const forPictures = ({
  Territory,
  Perfusion,
  Pressure,
  Clamped,
}: TissueArrays): Record<Uncapitalize<keyof TissueArrays>, Voxels> => ({
  territory: Territory,
  perfusion: Perfusion,
  pressure: Pressure,
  clamped: Clamped,
});

/** Writes the tissue's files, and draws each kidney for the report. */
export function publishTissue(
  results: ResultFolder,
  kidneys: { solved: SolvedKidney; summary: KidneySummary; vessels: KidneyVessels }[],
  density: number,
  progress: ReportProgress,
): ReportFigures['kidneys'] {
  const arrays = kidneys.map(({ solved, summary }) => arraysOf(solved, summary, density));
  const capsules = kidneys.map(({ solved }, k) => onCapsule(solved, arrays[k]));
  results.write('kidney.vtp', encodeSurfaces(capsules));
  const whole = joinTetrahedra(kidneys.map(({ solved }) => solved.mesh.tissue));
  const pointData = withKidneyNumbers(
    kidneys.map(({ solved }, k) => ({
      points: solved.mesh.tissue.points,
      data: { ...arrays[k], DarcyVelocity: solved.solution.mean.velocity },
    })),
  );
  results.write('tissue.vtu', encodeVtu({ ...whole, pointData }));
  writeFrames(results, whole, joinFrames(kidneys.map(({ solved }) => solved.solution.frames)), progress, SERIES.tissue);
  const territory = concatenate(capsules.map(({ data }) => data.Territory));
  results.write('thumbnail.png', drawKidneyThumbnail({ ...joinSurfaces(capsules), territory }));
  return kidneys.map(({ solved, vessels }, k) =>
    drawKidney(
      { ...capsules[k], ...forPictures(capsules[k].data) },
      { ...solved.mesh.tissue, ...forPictures(arrays[k]) },
      vessels.walls,
    ),
  );
}
