import type { SymmetricTensor } from './case-tissue.ts';
import type { Vec3 } from './vec3.ts';

export interface RenalBranchSummary {
  name: string;
  /** Absent for the trunk. */
  parent?: string;
  /** Grown, in whole or in part, and not seen in the scan. */
  synthetic: boolean;
  length_mm: number;
  meanRadius_mm: number;
  /** The rest are those of an artery whose flow is solved. The cycle mean into the branch. */
  flow_mL_min?: number;
  /** The `id`s of the territories that it and the branches after it feed, which a clamp on it would cut off. */
  territories?: number[];
  /** Their volume, and its share of all the tissue. */
  suppliedVolume_mL?: number;
  suppliedShare_percent?: number;
}

export interface RenalVesselSummary {
  /** `grown` and `extended` trees are synthetic, wholly or beyond the branches that the scan shows. */
  origin: 'scan' | 'extended' | 'grown' | 'mesh';
  /** Empty where an imported mesh gives no centerlines. A branch is listed after its parent. */
  branches: RenalBranchSummary[];
  /** A narrowing that the case adds. */
  syntheticStenosis_percent?: number;
}

/** The tissue that one arterial branch feeds. */
export interface TerritorySummary {
  /** Its `Territory` in kidney.vtp and tissue.vtu: from 1, through all kidneys. 0 there is tissue that no blood reaches. */
  id: number;
  /** The branch, or the part of an imported mesh's interface. */
  name: string;
  volume_mL: number;
  share_percent: number;
  center_mm: Vec3;
  flow_mL_min: number;
  perfusion_mL_min_100g: number;
  /** Mean pressure where its blood enters the tissue, over that at the artery's inlet. */
  pressureRatio: number;
  /** Absent for a steady flow. */
  resistiveIndex?: number;
}

/** Cycle statistics cover the last cycle. */
export interface KidneyFlowSummary {
  /** The mesh's tissue, and the vessels that run inside the kidney. Together they make up `volume_mL`. */
  tissueVolume_mL: number;
  vesselVolume_mL?: number;
  /** Tissue that no blood reaches, and so is in no territory. */
  unsuppliedVolume_mL: number;
  mass_g: number;
  inflow_mL_min: number;
  outflow_mL_min: number;
  perfusion_mL_min_100g: number;
  meanTissuePressure_Pa: number;
  /** Mean distal over mean proximal pressure: at the end of the artery's trunk, and at its inlet. */
  renalFfr: number;
  proximalPressure_Pa: number;
  distalPressure_Pa: number;
  /** (peak − least flow) / peak flow, into the artery and out of the vein. Absent if steady. */
  resistiveIndex?: number;
  venousResistiveIndex?: number;
  /** A third of the tensor's trace, outside any region. */
  permeability_m3_s_kg: number;
  permeabilityTensor_m3_s_kg: SymmetricTensor;
  regions?: { where: string; permeability_m3_s_kg: number }[];
  storativity_per_Pa: number;
  slipCoefficient_Pa_s_m: number;
  /** What was adjusted to reach the case's blood pressure. `both` is for an artery whose narrowing the given flow leaves out. */
  fitted: 'permeability' | 'flow' | 'both' | 'nothing';
  interface: 'tips' | 'wall';
  vesselFlow: 'stokes' | 'navier-stokes';
  territories: TerritorySummary[];
  /** Present if the case clamps branches. Their territories are `Clamped` in the result files. */
  clamp?: { branches: string[]; territories: number[]; lostVolume_mL: number; lostShare_percent: number };
}

/** Keys of stages that did not run are absent. */
export interface KidneySummary extends Partial<KidneyFlowSummary> {
  /** `kidney-1`, `kidney-2`, in the order of the case. */
  name: string;
  volume_mL: number;
  center_mm: Vec3;
  hilum_mm?: Vec3;
  artery?: RenalVesselSummary;
  vein?: RenalVesselSummary;
}

/** What the window and the report say wherever a kidney's results rest on grown vessels. */
export function syntheticNotice({ artery, vein }: KidneySummary): string | undefined {
  const describe = (kind: string, vessel?: RenalVesselSummary): string[] =>
    vessel?.origin === 'grown'
      ? [`the ${kind}`]
      : vessel?.origin === 'extended'
        ? [`the ${kind}’s deeper branches`]
        : [];
  const parts = [...describe('artery', artery), ...describe('vein', vein)];
  if (parts.length === 0) return undefined;
  return `Synthetic vessels: ${parts.join(' and ')} were grown into this kidney’s shape, not seen in the scan. The territories are one plausible layout, not this patient’s.`;
}
