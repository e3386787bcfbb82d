import { MESH_LEVELS, type ErrorBarSettings } from '../../../app/model/case-error-bars.ts';
import { solvesFlow } from '../../../app/model/case-wall-study.ts';
import type { Case } from '../../../app/model/case.ts';
import type { Cause, CauseSummary } from '../../../app/model/summary-error-bars.ts';
import type { Findings, Variation } from '../study.ts';

/** A further run of the case, with one thing changed. */
export interface Variant {
  name: string;
  theCase: Case;
  variation?: Variation;
}

export interface CausePlan extends CauseSummary {
  /** In the order of an effect's values. Undefined stands for the case as it is. */
  variants: (Variant | undefined)[];
}

/** A surface has no voxels. This share of its widest opening's radius is about half of those of a usual angiogram. */
const OF_RADIUS = 0.05;
const BY_THE_CASE = 'the case leaves it out';
const GIVEN_MESH = 'the source is a mesh, which is used as it is';

const rounded = (value: number): number => Number(value.toPrecision(3));
const leftOut = (reason: string): CausePlan => ({ isVaried: false, note: `Not varied: ${reason}.`, variants: [] });

function offsetOf(given: number | undefined, { source, openings }: Findings): [offset: number, origin: string] {
  if (given) return [given, 'as the case asks'];
  if (source.voxelSize_mm) return [source.voxelSize_mm / 2, 'half a voxel'];
  const radius = Math.max(...openings.map(({ radius_mm }) => radius_mm));
  const advice = 'A surface has no voxels: give half of its scan’s in errorBars.wall';
  return [OF_RADIUS * radius, `${100 * OF_RADIUS} % of the widest opening’s radius. ${advice}`];
}

function planWall(theCase: Case, { wall }: ErrorBarSettings, findings: Findings): CausePlan {
  if (wall === false) return leftOut(BY_THE_CASE);
  if (theCase.source.kind === 'mesh') return leftOut(GIVEN_MESH);
  if (theCase.perfusion) return leftOut('a perfusion study cannot move its vessels’ walls or the kidney’s outline');
  const [offset, origin] = offsetOf(wall, findings);
  // A mark near a sac's wall would be left outside it.
  const aneurysms = theCase.aneurysms.map((mark, entry) => ({
    ...mark,
    at: findings.aneurysms?.[entry].deepest_mm ?? mark.at,
  }));
  const held = solvesFlow(theCase) ? ' The inflow is held; outlets that share it by their radii share it anew.' : '';
  return {
    isVaried: true,
    note: `Moved in and out by ${rounded(offset)} mm, ${origin}.${held}`,
    offset_mm: offset,
    variants: [-offset, offset].map((wallOffset) => ({
      name: `wall moved ${wallOffset < 0 ? 'in' : 'out'}`,
      theCase: { ...theCase, aneurysms },
      variation: { wallOffset },
    })),
  };
}

function describeResponse({ perfusion, bloodPressure, totalResistance, outlets }: Case): string[] {
  if (perfusion?.tissue.fits === 'permeability') return ['The permeability is fitted again, to the same pressure.'];
  const resists = totalResistance || outlets.some(({ kind }) => kind === 'resistance' || kind === 'rcr');
  return [
    ...(bloodPressure && !perfusion ? ['Tuned outlets are tuned again, to the same blood pressure.'] : []),
    ...(resists ? ['Given resistances are kept, so their pressures follow the flow.'] : []),
  ];
}

function planInflow(theCase: Case, { inflow }: ErrorBarSettings): CausePlan {
  if (inflow === false) return leftOut(BY_THE_CASE);
  if (!solvesFlow(theCase)) return leftOut('the wall’s pressure is given, and no flow is solved');
  if (theCase.perfusion?.tissue.fits === 'flow' || theCase.inlets.some(({ pressure }) => pressure !== undefined))
    return leftOut('here the inflow is a result, which follows from the pressures');
  return {
    isVaried: true,
    note: [`Lowered and raised by ${rounded(100 * inflow)} %.`, ...describeResponse(theCase)].join(' '),
    change_percent: rounded(100 * inflow),
    variants: [-inflow, inflow].map((change) => ({
      name: `inflow ${change < 0 ? 'lowered' : 'raised'}`,
      theCase,
      variation: { inflowFactor: 1 + change },
    })),
  };
}

const LEVEL_NAMES = ['finest mesh', 'finer mesh', '', 'coarser mesh', 'coarsest mesh'];

function planMesh(theCase: Case, { mesh, meshRatio }: ErrorBarSettings): CausePlan {
  if (mesh === false) return leftOut(BY_THE_CASE);
  if (theCase.fsi?.coupling === 'monolithic') return leftOut('monolithic coupling sets its cells by fsi.refinements');
  // A wall under a given pressure has only its own mesh, which is grown on any source.
  if (theCase.source.kind === 'mesh' && solvesFlow(theCase)) return leftOut(GIVEN_MESH);
  const [first, second, third] = MESH_LEVELS[mesh].map((power) => rounded(meshRatio ** power));
  return {
    isVaried: true,
    note: `Three meshes, with edges ${first}, ${second} and ${third} times as long as the case’s.`,
    ratio: meshRatio,
    variants: MESH_LEVELS[mesh].map((power) => {
      const level = { ...theCase.mesh, coarsening: meshRatio ** power };
      return power === 0 ? undefined : { name: LEVEL_NAMES[power + 2], theCase: { ...theCase, mesh: level } };
    }),
  };
}

/** The runs that each cause needs, given what the case as it is has found. None of them makes the case's repairs. */
export function planVariants(given: Case, settings: ErrorBarSettings, findings: Findings): Record<Cause, CausePlan> {
  if (given.study === 'two-phase') {
    const none = leftOut('a two-phase study has no error bars');
    return { wall: none, inflow: none, mesh: none };
  }
  const theCase = { ...given, repairs: [] };
  return {
    wall: planWall(theCase, settings, findings),
    inflow: planInflow(theCase, settings),
    mesh: planMesh(theCase, settings),
  };
}
