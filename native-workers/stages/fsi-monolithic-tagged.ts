import { basename } from 'node:path';
import { fieldError } from '../../app/model/case-reader.ts';
import type { Case } from '../../app/model/case-types.ts';
import type { FsiMesh } from '../../app/model/fsi-mesh.ts';
import { assignOpenings } from '../../app/model/openings.ts';
import { METRES_PER_MM } from '../../app/model/scale.ts';
import type { StopStage } from '../../app/model/stages.ts';
import { WALL_TISSUES } from '../../app/model/wall-mesh.ts';
import { Boundary } from '../fem/boundary.ts';
import { readGroupedMesh } from '../formats/grouped-mesh.ts';
import type { Placement } from '../formats/placement.ts';
import { encodeVtp } from '../formats/vtk-writer.ts';
import { checkUnits, unitsAssumption } from '../geometry/units-check.ts';
import { drawThumbnail } from '../indices/wall-pictures.ts';
import { adoptFsiMesh } from '../meshing/fsi/adopt-fsi-mesh.ts';
import { bloodMeshOf } from '../physics/fsi/results/blood-mesh.ts';
import { refusingAt } from './case-file.ts';
import { lumenOf, refine, type PreparedSource } from './fsi-monolithic-meshes.ts';
import type { Findings, Run } from './study.ts';
import { summarizeLumen, summarizeOpenings } from './summarize.ts';

/** In mm. */
const USUAL_DEPTH = 1;

/** Refuses the keys that this mesh cannot take, drops the defaults of tissues that it lacks, and gives a plane's depth. */
function settleKeys({ aneurysms, fsi, wall, defaults }: Case, { size, regions }: FsiMesh): number | undefined {
  if (aneurysms.length > 0)
    throw fieldError(
      'aneurysms',
      'no sac is measured on a mesh that holds its solid. Remove this key, or give the lumen alone.',
    );
  for (const tissue of WALL_TISSUES.filter((_, region) => !regions.includes(region))) {
    delete wall!.materials[tissue];
    for (const key of Object.keys(defaults)) if (key.startsWith(`wall.${tissue}.`)) delete defaults[key];
  }
  if (size === 10 && fsi!.depth)
    throw fieldError('fsi.depth', 'this is for a plane mesh, and this one has a volume. Remove it.');
  if (size === 10) return undefined;
  if (!fsi!.depth) defaults['fsi.depth'] = `${USUAL_DEPTH} mm`;
  return fsi!.depth ?? USUAL_DEPTH;
}

/** Opens a mesh that holds both blood and solid. It has no centerlines, and no regions to mark. */
export async function prepareTagged(
  { caseFile, theCase, runner, results }: Run,
  until?: StopStage,
): Promise<PreparedSource> {
  const { source: given, inlets, outlets, defaults } = theCase;
  const placement = given as Placement;
  const named = [...inlets, ...outlets].flatMap(({ name }) => name ?? []);
  const grouped = await runner.step('scan', () => readGroupedMesh(given.path, placement));
  return runner.step('surface', () => {
    const { mesh, checks } = refusingAt(given.path, () => adoptFsiMesh(grouped, named));
    const depth = refusingAt(caseFile, () => settleKeys(theCase, mesh));
    const refined = refusingAt(caseFile, () => refine(theCase, mesh));
    const names = mesh.patches.filter(({ kind }) => kind === 'opening').map(({ name }) => name);
    const blood = bloodMeshOf(refined.finest, names, depth ?? 0);
    const lumen = refusingAt(given.path, () => lumenOf(blood, depth));
    results.write('surface.vtp', encodeVtp(lumen.wall));
    const assignment = refusingAt(caseFile, () => assignOpenings(theCase, lumen.openings));
    const findings: Findings = {
      until,
      source: { kind: given.kind, file: basename(given.path) },
      lumen: {
        ...summarizeLumen(lumen),
        area_mm2: new Boundary(blood, ({ kind }) => kind === 'wall').area / METRES_PER_MM ** 2,
      },
      openings: summarizeOpenings(lumen, assignment),
      checks: [checkUnits(lumen, placement.units, !('source.units' in defaults)), ...checks],
      assumptions: [unitsAssumption(lumen, placement.units)],
    };
    if (mesh.patches.some(({ kind }) => kind === 'symmetry'))
      findings.assumptions.push(
        'Flows, areas and volumes are those of the meshed part alone, without its mirror image.',
      );
    if (until) results.write('thumbnail.png', drawThumbnail(lumen.wall, findings.openings));
    if (until && until !== 'mesh') return { findings };
    const { openings } = lumen;
    const tree = { axis: depth ? ([0, 0, 1] as [number, number, number]) : openings[0].normal };
    const patchNames = openings.map(({ faceName }) => faceName!);
    return { findings, source: { ...refined, openings, patchNames, assignment, marks: {}, tree, depth } };
  });
}
