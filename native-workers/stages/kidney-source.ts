import type { Check } from '../../app/model/check.ts';
import { readMesh } from '../formats/mesh.ts';
import { checkUnits, unitsAssumption } from '../geometry/units-check.ts';
import { refusingAtAsync } from './case-file.ts';
import {
  renalAnatomyStage,
  shapeOf,
  shapeOfMesh,
  vesselsOfMesh,
  vesselsOfScan,
  type KidneyShape,
  type KidneyVessels,
} from './kidney-anatomy.ts';
import { adoptKidneyStage, kidneyMeshStage, type MeshedKidney } from './kidney-mesh.ts';
import { keyedByContent, type Artifact } from './stage-runner.ts';
import type { Run } from './study.ts';

/** One kidney, whose later stages run when they are asked for. */
export interface SourcedKidney {
  shape: KidneyShape;
  findVessels(): Promise<{ vessels: KidneyVessels; makeMesh(isToBeSolved: boolean): Promise<Artifact<MeshedKidney>> }>;
}

export interface KidneySource {
  kidneys: SourcedKidney[];
  checks: Check[];
  assumptions: string[];
  modality?: string;
}

async function ofScan({ theCase, runner, results }: Run): Promise<KidneySource> {
  // Loading the image readers takes longer than reading a mesh does.
  const { segmentKidneys } = await import('./kidney-segmentation.ts');
  const { kidneys, checks, modality } = await segmentKidneys(theCase, runner, results);
  const sourced = kidneys.map((scanned, k): SourcedKidney => ({
    shape: shapeOf(scanned.value.surface),
    async findVessels() {
      const field = `kidneys[${k}]`;
      const anatomy = await refusingAtAsync(field, () => runner.run(renalAnatomyStage(k), { scanned }));
      return {
        vessels: vesselsOfScan(anatomy.value, scanned.value, theCase.perfusion!.kidneys[k]),
        makeMesh: (isToBeSolved) =>
          refusingAtAsync(field, () => runner.run(kidneyMeshStage(isToBeSolved ? theCase : undefined), { anatomy })),
      };
    },
  }));
  return { kidneys: sourced, checks, assumptions: [], modality };
}

async function ofMesh({ theCase, runner }: Run): Promise<KidneySource> {
  const { source, defaults } = theCase;
  const tagged = await runner.step('scan', async () => keyedByContent(await readMesh(source.path, source)));
  const adopted = await refusingAtAsync('source.mesh', () => runner.run(adoptKidneyStage, { tagged }));
  const { mesh, checks } = adopted.value;
  const vessels = vesselsOfMesh(mesh);
  const lumen = { wall: vessels.walls, openings: vessels.openings };
  // Listing another inlet reruns the stage but seldom changes the mesh.
  const meshed = keyedByContent({ mesh, checks: [] });
  return {
    kidneys: [{ shape: shapeOfMesh(mesh), findVessels: async () => ({ vessels, makeMesh: async () => meshed }) }],
    checks: [checkUnits(lumen, source.units, !('source.units' in defaults)), ...checks],
    assumptions: [unitsAssumption(lumen, source.units)],
  };
}

export const readKidneys = (run: Run): Promise<KidneySource> =>
  run.theCase.source.kind === 'scan' ? ofScan(run) : ofMesh(run);
