import type { Lumen, VesselTree } from '../../app/model/anatomy.ts';
import type { Repair } from '../../app/model/case-stenoses.ts';
import type { Check } from '../../app/model/check.ts';
import { InputError } from '../../app/model/errors.ts';
import type { Assignment } from '../../app/model/openings.ts';
import { describePoint } from '../../app/model/vec3.ts';
import { encodeVtp } from '../formats/vtk-writer.ts';
import { listPlaces } from '../geometry/open-ends.ts';
import { repairLumen, type Diseased, type RepairedLumen } from '../geometry/repair/repair-lumen.ts';
import type { RepairSite } from '../geometry/repair/site.ts';
import type { MadeRepairs } from './repair-comparison.ts';
import { keyedByContent, partOf, type Artifact } from './stage-runner.ts';
import type { Regions, Stage } from './stage.ts';
import type { Run } from './study.ts';
import { summarizeLumen } from './summarize.ts';

export { compareRepairs } from './repair-comparison.ts';

/** A repaired vessel under this share of its intended diameter is worth a warning. */
const ENOUGH = 0.85;

const repairStage: Stage<Repair[], Diseased, RepairedLumen> = {
  name: 'regions',
  version: 1,
  settings: ({ repairs }) => repairs,
  compute: (repairs, diseased) => repairLumen(diseased, repairs),
};

export interface Unrepaired {
  lumen: Artifact<Lumen>;
  centerlines: Artifact<VesselTree>;
  regions: Regions;
  assignment: Assignment;
  isMeshGiven: boolean;
}

function siteChecks({ at, path, diameterAfter, ledOn = [] }: RepairSite, entry: number): Check[] {
  const checks: Check[] = [];
  const warn = (name: string, finding: string): void => {
    const message = `${finding} Look at repaired-surface.vtp before relying on the comparison.`;
    checks.push({ name, level: 'warning', message });
  };
  const intended = 2 * Math.min(...path.map(({ radius }) => radius));
  if (diameterAfter < ENOUGH * intended) {
    warn(
      'repair-shape',
      `After repairs[${entry}], the vessel near ${describePoint(at)} is ${diameterAfter.toFixed(1)} mm wide where ${intended.toFixed(1)} mm was intended.`,
    );
  }
  if (ledOn.length > 0) {
    warn(
      'repair-branch',
      `A branch starts in the base of the aneurysm of repairs[${entry}], at ${listPlaces(ledOn)}. It was kept open by a tube to the parent artery, which a treatment may not achieve.`,
    );
  }
  return checks;
}

/** The lumen with the case's `repairs` made, if it has any. */
export async function makeRepairs(
  { theCase, repairer, results }: Run,
  { lumen, centerlines, regions, assignment, isMeshGiven }: Unrepaired,
): Promise<MadeRepairs | undefined> {
  if (theCase.repairs.length === 0) return undefined;
  if (isMeshGiven) {
    throw new InputError(
      'repairs: the source is a mesh, which is used as it is, and a repaired lumen could not be meshed alike. ' +
        'Run the case without repairs, and make its surface.vtp the source of a case that has them.',
    );
  }
  const inlets = assignment.openings.flatMap(({ role }, opening) => (role === 'inlet' ? [opening] : []));
  const repaired = await repairer.run(repairStage, {
    lumen,
    centerlines,
    inlets: keyedByContent(inlets),
    aneurysms: keyedByContent(regions.aneurysms),
  });
  const { sites, removed } = repaired.value;
  results.write('repaired-surface.vtp', encodeVtp(repaired.value.lumen.wall));
  const [before, after] = [lumen.value, repaired.value.lumen].map((state) => ({
    lumenVolume_mL: summarizeLumen(state).volume_mL,
  }));
  const repairs = sites.map(({ at, diameterBefore, diameterAfter, length }, entry) => ({
    kind: theCase.repairs[entry].kind,
    at_mm: at,
    diameterBefore_mm: diameterBefore,
    diameterAfter_mm: diameterAfter,
    length_mm: length,
  }));
  return {
    lumen: partOf(repaired, 'lumen'),
    sacs: regions.sacs.filter((_, index) => !removed.includes(index)),
    sites,
    assignment,
    summary: { repairs, before, after },
    checks: sites.flatMap(siteChecks),
    assumptions: [
      'A virtual repair gives the smooth wall of a healthy vessel. It models no stent, clip or coil, and no recoil.',
    ],
  };
}
