import type { Case } from '../../app/model/case.ts';
import type { Check } from '../../app/model/check.ts';
import type { ScannedKidney } from '../../app/model/kidney.ts';
import type { Segmentation } from '../../app/model/volume.ts';
import { scanKidneys, type KidneyImages, type KidneySeeding, type ScannedKidneys } from '../geometry/scan-kidneys.ts';
import type { ResultFolder } from './result-folder.ts';
import { keyedByContent, type Artifact, type StageRunner } from './stage-runner.ts';
import type { Stage } from './stage.ts';

/** In segmentation.nii.gz, kidney k is k, its artery 10 + k and its vein 20 + k. */
const LABEL_STEP = 10;

/** One artifact holds all kidneys, since the store keeps only a few for each stage. */
const kidneyStage: Stage<KidneySeeding, { images: KidneyImages }, ScannedKidneys> = {
  name: 'segmentation',
  version: 1,
  settings({ perfusion }) {
    const { seeds, exclude, window, box } = perfusion!.segmentation;
    const kidneys = perfusion!.kidneys.map(({ seeds: own, label, artery, vein }) => ({
      seeds: own,
      label,
      artery: artery.seeding,
      vein: vein.seeding,
    }));
    return { kidneys, seeds, exclude, window, box };
  },
  compute: (seeding, { images }, { progress }) => scanKidneys(images, seeding, progress),
};

/** Finds the kidneys of a perfusion study, and the vessels that it seeds, and writes them as a label map. */
export async function segmentKidneys(
  theCase: Case,
  runner: StageRunner,
  results: ResultFolder,
): Promise<{ kidneys: Artifact<ScannedKidney>[]; checks: Check[]; modality?: string }> {
  const { scan, images, warnings } = await runner.step('scan', async (progress) => {
    // The image readers are slow to load, and a mesh needs none.
    const input = await (await import('./kidney-scan-input.ts')).readKidneyInput(theCase, progress);
    return { ...input, images: keyedByContent(input.images) };
  });
  const { kidneys, tissues, checks } = (await runner.run(kidneyStage, { images })).value;
  const parts = Array.from<Segmentation | undefined>({ length: 3 * LABEL_STEP });
  kidneys.forEach(({ artery, vein }, index) => {
    for (const [kind, part] of [tissues[index], artery, vein].entries()) parts[kind * LABEL_STEP + index] = part;
  });
  await (await import('./lumen-export.ts')).exportLabels(results, parts, scan);
  return {
    kidneys: kidneys.map((kidney) => keyedByContent(kidney)),
    checks: [...warnings.map((message): Check => ({ name: 'scan', level: 'warning', message })), ...checks],
    modality: scan.identity.modality,
  };
}
