import { fieldError } from '../../app/model/case-reader.ts';
import type { SymmetricTensor, TissueRegion, TissueSettings } from '../../app/model/case-tissue.ts';
import type { KidneyMesh } from '../../app/model/kidney.ts';
import type { PerfusionSolution } from '../../app/model/perfusion-solution.ts';
import { didYouMean } from '../../app/model/spelling.ts';
import type {
  KidneyFlowSummary,
  KidneySummary,
  RenalBranchSummary,
  TerritorySummary,
} from '../../app/model/summary-kidney.ts';
import { inUnit } from '../../app/model/units.ts';
import { describePoint } from '../../app/model/vec3.ts';
import { mean } from '../indices/statistics.ts';
import { meanDiagonal } from '../physics/perfusion/problem.ts';
import { flowThrough } from '../physics/perfusion/results.ts';

/** From flow over volume (1/s) to mL/min per 100 g. */
export const perfusionPerMass = (rate: number, density: number): number => inUnit((0.1 * rate) / density, 'mL/min');

function resistiveIndex(flow: Float64Array): number | undefined {
  if (flow.length === 1) return undefined;
  const [least, peak] = [Math.min, Math.max].map((pick) => flow.reduce((a, b) => pick(a, b)));
  return 1 - least / peak;
}

const total = <Item>(items: Item[], of: (item: Item) => number): number =>
  items.reduce((sum, item) => sum + of(item), 0);

function describeRegion(region: TissueRegion): string {
  if ('name' in region) return region.name;
  return 'depth' in region
    ? `within ${region.depth} mm of the capsule`
    : `within ${region.radius} mm of ${describePoint(region.at)}`;
}

/** The names that a case may give: the artery's branches, and where those are not known, its parts of the interface. */
export function requireBranchNames(field: string, given: string[], names: string[]): void {
  const unknown = given.find((name) => !names.includes(name));
  if (unknown === undefined) return;
  const advice = didYouMean(unknown, names) ?? `Give one of ${names.map((name) => `"${name}"`).join(', ')}.`;
  throw fieldError(field, `the artery has no branch named "${unknown}". ${advice}`);
}

/** Adds to each branch what it and the branches after it feed. `branchOf` gives each territory's branch. */
function withSupply(
  branches: RenalBranchSummary[],
  territories: TerritorySummary[],
  branchOf: (number | undefined)[],
): RenalBranchSummary[] {
  const leadsTo = (from: RenalBranchSummary, to?: RenalBranchSummary): boolean => {
    for (let hops = 0; to && to !== from && hops < branches.length; hops++)
      to = branches.find(({ name }) => name === to!.parent);
    return to === from;
  };
  return branches.map((branch) => {
    const fed = territories.filter((_, k) => leadsTo(branch, branches[branchOf[k] ?? -1]));
    return {
      ...branch,
      flow_mL_min: total(fed, ({ flow_mL_min }) => flow_mL_min),
      territories: fed.map(({ id }) => id),
      suppliedVolume_mL: total(fed, ({ volume_mL }) => volume_mL),
      suppliedShare_percent: total(fed, ({ share_percent }) => share_percent),
    };
  });
}

function clampOf(
  clamp: string[],
  branches: RenalBranchSummary[],
  territories: TerritorySummary[],
): KidneyFlowSummary['clamp'] {
  if (clamp.length === 0) return undefined;
  const ids = branches.flatMap(({ name, territories: fed = [] }) => (clamp.includes(name) ? fed : []));
  const lost = territories.filter(({ id, name }) => ids.includes(id) || clamp.includes(name));
  return {
    branches: clamp,
    territories: lost.map(({ id }) => id),
    lostVolume_mL: total(lost, ({ volume_mL }) => volume_mL),
    lostShare_percent: total(lost, ({ share_percent }) => share_percent),
  };
}

export interface SolvedKidney {
  mesh: KidneyMesh;
  solution: PerfusionSolution;
  /** The `id` of its first territory. */
  firstTerritory: number;
  clamp: string[];
}

export function withPerfusion(
  kidney: KidneySummary,
  { mesh, solution, firstTerritory, clamp }: SolvedKidney,
  tissue: TissueSettings,
): KidneySummary {
  const { feeders, tissueVolume, proximalPressure, distalPressure, permeabilityScale, vessels } = solution;
  const { patches } = mesh.vessels;
  const territories = feeders.map(({ patch, flow, pressure, volume, center }, k): TerritorySummary => ({
    id: firstTerritory + k,
    name: patches[patch].name,
    volume_mL: inUnit(volume, 'mL'),
    share_percent: (100 * volume) / tissueVolume,
    center_mm: center,
    flow_mL_min: inUnit(mean(flow), 'mL/min'),
    perfusion_mL_min_100g: volume && perfusionPerMass(mean(flow) / volume, tissue.density),
    pressureRatio: pressure / proximalPressure,
    resistiveIndex: resistiveIndex(flow),
  }));
  const branches = withSupply(
    kidney.artery!.branches,
    territories,
    feeders.map(({ patch }) => patches[patch].branch),
  );
  const [inflow, outflow] = ['artery', 'vein'].map((kind) =>
    flowThrough(
      vessels,
      [...mesh.openings.keys()].filter((opening) => mesh.openings[opening].vessel === kind),
    ),
  );
  const tensor = tissue.permeability.map((value) => permeabilityScale * value) as SymmetricTensor;
  const tissueVolume_mL = inUnit(tissueVolume, 'mL');
  const flow: KidneyFlowSummary = {
    tissueVolume_mL,
    unsuppliedVolume_mL: Math.max(
      0,
      Number((tissueVolume_mL - total(territories, ({ volume_mL }) => volume_mL)).toFixed(3)),
    ),
    mass_g: inUnit(tissueVolume * tissue.density, 'g'),
    inflow_mL_min: inUnit(mean(inflow), 'mL/min'),
    outflow_mL_min: inUnit(mean(outflow), 'mL/min'),
    perfusion_mL_min_100g: perfusionPerMass(mean(inflow) / tissueVolume, tissue.density),
    meanTissuePressure_Pa: solution.meanPressure,
    renalFfr: distalPressure / proximalPressure,
    proximalPressure_Pa: proximalPressure,
    distalPressure_Pa: distalPressure,
    resistiveIndex: resistiveIndex(inflow),
    venousResistiveIndex: resistiveIndex(outflow),
    permeability_m3_s_kg: meanDiagonal(tensor),
    permeabilityTensor_m3_s_kg: tensor,
    regions: tissue.regions.map((region) => ({
      where: describeRegion(region),
      permeability_m3_s_kg: permeabilityScale * meanDiagonal(region.permeability),
    })),
    storativity_per_Pa: tissue.storativity,
    slipCoefficient_Pa_s_m: solution.slipCoefficient,
    fitted: solution.fitted,
    interface: tissue.interface,
    vesselFlow: solution.stokes ? 'stokes' : 'navier-stokes',
    territories,
    clamp: clampOf(clamp, branches, territories),
  };
  return { ...kidney, artery: { ...kidney.artery!, branches }, ...flow };
}
