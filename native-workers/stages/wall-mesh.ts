import type { Lumen, VesselTree } from '../../app/model/anatomy.ts';
import type { Check } from '../../app/model/check.ts';
import type { Volume } from '../../app/model/volume.ts';
import { growWall, type GrownWall } from '../meshing/wall/grow-wall.ts';
import type { WallMeshSettings } from '../meshing/wall/resolution.ts';
import { keyedByContent, type Artifact, type Artifacts } from './stage-runner.ts';
import type { Regions, Stage } from './stage.ts';
import type { Run } from './study.ts';

interface Inputs {
  lumen: Lumen;
  centerlines: VesselTree;
  regions: Regions;
}

interface PlaqueImages {
  images: (Volume | undefined)[];
  warnings: string[];
}

const wallMeshStage = (coarsening: number): Stage<WallMeshSettings, Inputs & { read: PlaqueImages }, GrownWall> => ({
  name: 'wall-mesh',
  version: 2,
  settings: ({ mesh: { quality, size, coarsening: ofCase = 1 }, wall }) => ({
    quality,
    size,
    shape: wall!.shape,
    coarsening: coarsening * ofCase,
  }),
  compute(settings, { lumen, centerlines, regions: { aneurysms, sacs }, read: { images, warnings } }, { progress }) {
    const grown = growWall({ lumen, centerlines, aneurysms, sacs, images }, settings, progress);
    const ofImages = warnings.map((message): Check => ({ name: 'plaque-label', level: 'warning', message }));
    return { ...grown, checks: [...ofImages, ...grown.checks] };
  },
});

/** The wall of a case. `coarsening` multiplies the edge length, for a solver's first guess. */
export async function growWallOf(run: Run, inputs: Artifacts<Inputs>, coarsening = 1): Promise<Artifact<GrownWall>> {
  const { theCase, runner } = run;
  const { lumen, centerlines, regions } = inputs;
  // The image readers are slow to load, and painted plaques need none.
  const read = theCase.wall!.shape.plaques.every((plaque) => 'region' in plaque)
    ? { images: [], warnings: [] }
    : await (await import('./plaque-images.ts')).readPlaqueImages(theCase, lumen.value);
  return runner.run(wallMeshStage(coarsening), {
    lumen,
    centerlines,
    regions,
    read: keyedByContent<PlaqueImages>(read),
  });
}
