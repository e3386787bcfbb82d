import type { VesselTree } from '../../app/model/anatomy.ts';
import type { Check } from '../../app/model/check.ts';
import type { StenosisSummary } from '../../app/model/summary-stenosis.ts';
import type { NamedArrays } from '../formats/vtk-writer.ts';
import { Stations } from '../geometry/stations.ts';
import type { Stenosis } from '../geometry/stenosis/stenoses.ts';

/** Across a throat. In fewer, the scanner's blur sets the diameter as much as the vessel does. */
const FEWEST_VOXELS = 4;

export const stenosisName = (index: number): string => `stenosis-${index + 1}`;

export const summarizeStenoses = (stenoses: Stenosis[], { branches }: VesselTree): StenosisSummary[] =>
  stenoses.map(({ branch, at, points, radii, referenceRadii, throat, degree, length }, index) => ({
    name: stenosisName(index),
    branch: branches[branch].name,
    at_mm: at,
    start_mm: points[0],
    end_mm: points.at(-1)!,
    length_mm: length,
    minDiameter_mm: 2 * radii[throat],
    referenceDiameter_mm: 2 * referenceRadii[throat],
    degree_percent: 100 * degree,
    areaDegree_percent: 100 * (1 - (1 - degree) ** 2),
  }));

/** For centerlines.vtp. Outside its stenoses, a vessel is its own reference. */
export function narrowingData(stenoses: Stenosis[], tree: VesselTree): NamedArrays {
  const { radii } = new Stations(tree);
  const references = radii.slice();
  for (const { stations, referenceRadii } of stenoses)
    stations.forEach((station, i) => (references[station] = referenceRadii[i]));
  return {
    ReferenceRadius: { values: references, components: 1 },
    Narrowing: { values: radii.map((radius, i) => Math.max(0, 1 - radius / references[i])), components: 1 },
  };
}

/** `voxelSize` (mm) is absent unless the source is a scan. */
export function voxelChecks(stenoses: StenosisSummary[], voxelSize?: number): Check[] {
  const thin = stenoses.filter(({ minDiameter_mm }) => minDiameter_mm < FEWEST_VOXELS * (voxelSize ?? 0));
  if (thin.length === 0) return [];
  const widths = thin.map(
    ({ name, minDiameter_mm }) => `${name} is ${(minDiameter_mm / voxelSize!).toFixed(1)} voxels wide`,
  );
  const message =
    `At its throat, ${widths.join(', ')}. Under ${FEWEST_VOXELS} the scan's blur sets much of the degree, and a ` +
    'diameter that is 10 % out changes the pressure drop by 40 %. Compare the outline with the scan there.';
  return [{ name: 'stenosis-voxels', level: 'warning', message }];
}
