import type { Lumen, VesselTree } from '../../app/model/anatomy.ts';
import { fieldError } from '../../app/model/case-reader.ts';
import type { Case } from '../../app/model/case-types.ts';
import type { StopStage } from '../../app/model/stages.ts';
import type { Vec3 } from '../../app/model/vec3.ts';
import type { Volume } from '../../app/model/volume.ts';
import { TriangleTree } from '../geometry/triangle-tree.ts';
import { meshLumenWithWall, openingName, type MeshedWithWall } from '../meshing/fsi/from-lumen.ts';
import type { WallMeshSettings } from '../meshing/wall/resolution.ts';
import { markLumen, openLumen, traceLumen } from './anatomy-steps.ts';
import { refusingAt } from './case-file.ts';
import { refine, type PreparedSource } from './fsi-monolithic-meshes.ts';
import { keyedByContent } from './stage-runner.ts';
import type { Regions, Stage } from './stage.ts';
import type { Run } from './study.ts';

/** A sac's wall is cut from the lumen's, so a point is no farther (mm) from the one than from the other. */
const SAME_WALL = 0.01;

interface Upstream {
  lumen: Lumen;
  centerlines: VesselTree;
  regions: Regions;
  images: (Volume | undefined)[];
}

const coupledMeshStage: Stage<WallMeshSettings, Upstream, MeshedWithWall> = {
  name: 'wall-mesh',
  version: 1,
  // `mesh.size` is that of the blood's finest cells, which halve the last refinement's.
  settings: ({ mesh: { size }, wall, fsi }) => ({
    quality: 'preview',
    size: size && size * 2 ** (1 + (fsi!.refinements ?? 0)),
    shape: wall!.shape,
  }),
  compute: (settings, { regions: { aneurysms, sacs }, ...anatomy }, { progress }) =>
    meshLumenWithWall({ ...anatomy, aneurysms, sacs }, settings, progress),
};

export function sacFinder({ wall }: Lumen, { aneurysms }: Regions): ((point: Vec3) => number) | undefined {
  if (aneurysms.length === 0) return undefined;
  const [whole, ...sacs] = [wall, ...aneurysms.map((aneurysm) => aneurysm.wall)].map(
    (surface) => new TriangleTree(surface),
  );
  return (point) =>
    1 + sacs.findIndex((sac) => sac.closestPoint(point).distance < whole.closestPoint(point).distance + SAME_WALL);
}

function meshAssumptions({ wall, defaults }: Case): string[] {
  const { thickness } = wall!.shape;
  const given =
    'length' in thickness ? `${Number(thickness.length.toPrecision(3))} mm` : `${thickness.ratio} of the local radius`;
  for (const key of ['mesh.quality', 'mesh.layers', 'mesh.extensions']) delete defaults[key];
  return [
    `The wall’s thickness is assumed, not measured: it is ${given}. Stress goes about inversely with the thickness.`,
    'Monolithic coupling meshes blood and wall together, with no boundary layers or flow extensions. mesh.size and fsi.refinements set its cells, and mesh.quality does not.',
  ];
}

/** Takes a scan, a surface or a mesh of the blood alone as far as one mesh of its lumen and a grown wall. */
export async function prepareGrown(run: Run, until?: StopStage): Promise<PreparedSource> {
  const { caseFile, theCase, runner } = run;
  refusingAt(caseFile, () => {
    if (theCase.fsi!.depth)
      throw fieldError('fsi.depth', 'this is for a plane mesh, and the source has a volume. Remove it.');
  });
  const opened = await openLumen(run, until);
  const { findings, lumen, assignment } = opened;
  if (until === 'surface') return { findings };
  const traced = await traceLumen(run, opened);
  if (until === 'centerlines') return { findings };
  const { centerlines, regions, stenoses } = await markLumen(run, traced);
  if (until === 'regions') return { findings };

  const { images, warnings } = await (await import('./plaque-images.ts')).readPlaqueImages(theCase, lumen.value);
  const { value: meshed } = await runner.run(coupledMeshStage, {
    lumen,
    centerlines,
    regions,
    images: keyedByContent(images),
  });
  const { mesh, directions, plaqueOf, capOf, checks } = meshed;
  findings.checks.push(
    ...warnings.map((message) => ({ name: 'plaque-label', level: 'warning', message }) as const),
    ...checks,
  );
  findings.assumptions.push(...meshAssumptions(theCase));
  const { openings } = lumen.value;
  const source = {
    ...refusingAt(caseFile, () => refine(theCase, mesh, directions)),
    openings,
    patchNames: openings.map((_, opening) => openingName(opening)),
    assignment,
    marks: { plaqueOf, capOf, sacAt: sacFinder(lumen.value, regions.value) },
    tree: centerlines.value,
    anatomy: { tree: centerlines.value, regions: regions.value, stenoses },
  };
  return { findings, source };
}
