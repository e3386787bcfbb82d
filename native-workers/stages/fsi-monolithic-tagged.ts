import { basename } from 'node:path';
import { fieldError } from '../../app/model/case-reader.ts';
import type { Case } from '../../app/model/case-types.ts';
import type { FsiMesh } from '../../app/model/fsi-mesh.ts';
import { assignOpenings } from '../../app/model/openings.ts';
import { METRES_PER_MM } from '../../app/model/scale.ts';
import type { StopStage } from '../../app/model/stages.ts';
import type { Vec3 } from '../../app/model/vec3.ts';
import { WALL_TISSUES } from '../../app/model/wall-mesh.ts';
import { Boundary } from '../fem/boundary.ts';
import { readGroupedMesh } from '../formats/grouped-mesh.ts';
import type { Placement } from '../formats/placement.ts';
import { encodeVtp } from '../formats/vtk-writer.ts';
import { checkUnits, unitsAssumption } from '../geometry/units-check.ts';
import { drawThumbnail } from '../indices/wall-pictures.ts';
import { adoptFsiMesh } from '../meshing/fsi/adopt-fsi-mesh.ts';
import { bloodMeshOf } from '../physics/fsi/results/blood-mesh.ts';
import { markLumen, traceLumen, type OpenLumen } from './anatomy-steps.ts';
import { refusingAt } from './case-file.ts';
import { varyLumen } from './error-bars/variation.ts';
import { sacFinder } from './fsi-monolithic-lumen.ts';
import { lumenOf, refine, type CoupledSource, type PreparedSource } from './fsi-monolithic-meshes.ts';
import { keyedByContent } from './stage-runner.ts';
import type { Findings, Run } from './study.ts';
import { summarizeLumen, summarizeOpenings } from './summarize.ts';

/** In mm. */
const USUAL_DEPTH = 1;

const isMirrored = ({ patches }: FsiMesh): boolean => patches.some(({ kind }) => kind === 'symmetry');

/** Refuses the keys that this mesh cannot take, drops the defaults of tissues that it lacks, and gives a plane's depth. */
function settleKeys({ aneurysms, fsi, wall, defaults }: Case, mesh: FsiMesh): number | undefined {
  const { size, regions } = mesh;
  if (aneurysms.length > 0 && (size === 6 || isMirrored(mesh)))
    throw fieldError('aneurysms', 'no sac is measured in a plane, or beside a plane of symmetry. Remove this key.');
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

async function markSacs(run: Run, opened: OpenLumen): Promise<Pick<CoupledSource, 'marks' | 'tree' | 'anatomy'>> {
  const { lumen, centerlines, regions, stenoses } = await markLumen(run, await traceLumen(run, opened));
  // A summary with no centerlines is how the window knows such a mesh.
  delete opened.findings.centerlines;
  const tree = centerlines.value;
  const marks = { sacAt: sacFinder(lumen.value, regions.value) };
  return { marks, tree, anatomy: { tree, regions: regions.value, stenoses } };
}

/** Opens a mesh that holds both blood and solid. Its lumen is traced only if the case marks an aneurysm. */
export async function prepareTagged(run: Run, until?: StopStage): Promise<PreparedSource> {
  const { caseFile, theCase, runner, results } = run;
  const { source: given, inlets, outlets, defaults } = theCase;
  const placement = given as Placement;
  const named = [...inlets, ...outlets].flatMap(({ name }) => name ?? []);
  const grouped = await runner.step('scan', () => readGroupedMesh(given.path, placement));
  const { opened, refined, depth } = await runner.step('surface', async () => {
    const { mesh, checks } = refusingAt(given.path, () => adoptFsiMesh(grouped, named));
    const depth = refusingAt(caseFile, () => settleKeys(theCase, mesh));
    const refined = refusingAt(caseFile, () => refine(theCase, mesh));
    const names = mesh.patches.filter(({ kind }) => kind === 'opening').map(({ name }) => name);
    const blood = bloodMeshOf(refined.finest, names, depth ?? 0);
    const lumen = refusingAt(given.path, () => lumenOf(blood, depth));
    results.write('surface.vtp', encodeVtp(lumen.wall));
    const roles = refusingAt(caseFile, () => assignOpenings(theCase, lumen.openings));
    const varied = await varyLumen(run, { lumen: keyedByContent(lumen), assignment: roles }, checks);
    const findings: Findings = {
      until,
      source: { kind: given.kind, file: basename(given.path) },
      lumen: {
        ...summarizeLumen(lumen),
        area_mm2: new Boundary(blood, ({ kind }) => kind === 'wall').area / METRES_PER_MM ** 2,
      },
      openings: summarizeOpenings(lumen, varied.assignment),
      checks: [checkUnits(lumen, placement.units, !('source.units' in defaults)), ...checks],
      assumptions: [unitsAssumption(lumen, placement.units)],
    };
    if (isMirrored(mesh))
      findings.assumptions.push(
        'Flows, areas and volumes are those of the meshed part alone, without its mirror image.',
      );
    if (until) results.write('thumbnail.png', drawThumbnail(lumen.wall, findings.openings));
    return { opened: { findings, ...varied }, refined, depth };
  });
  const { findings, assignment } = opened;
  const { openings } = opened.lumen.value;
  const axis: Vec3 = depth ? [0, 0, 1] : openings[0].normal;
  const hasSacs = theCase.aneurysms.length > 0 && until !== 'surface' && until !== 'centerlines';
  const marked = hasSacs ? await markSacs(run, opened) : { marks: {}, tree: { axis } };
  if (until && until !== 'mesh') return { findings };
  const patchNames = openings.map(({ faceName }) => faceName!);
  return { findings, source: { ...refined, ...marked, openings, patchNames, assignment, depth } };
}
