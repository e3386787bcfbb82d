import type { MaterialLaw } from './case-materials.ts';
import type { Vec3 } from './vec3.ts';
import type { WallTissue } from './wall-mesh.ts';

/** A peak is the 99th percentile by volume of the greatest stress under the load. The wall near its ends is left out. */
export interface StressSummary {
  volume_mm3: number;
  peakVonMises_Pa: number;
  meanVonMises_Pa: number;
  peakPrincipal_Pa: number;
  /** Where the von Mises stress above its peak is most concentrated. */
  peakAt_mm: Vec3;
}

/** A flat cut in wall-section.vtp. `number` is that of the plaque or the aneurysm, from 1. */
export interface WallSectionSummary {
  through: 'plaque' | 'aneurysm' | 'wall';
  number?: number;
  at_mm: Vec3;
  normal: Vec3;
  /** How far from `at_mm` it goes, if it is not whole. */
  reach_mm?: number;
}

/** The wall's mesh. The keys after `sections` are present once it is solved. */
export interface WallMechanicsSummary {
  mesh: { nodes: number; cells: number };
  thickness_mm: { min: number; mean: number; max: number };
  tissues: ({ name: WallTissue; material: MaterialLaw; volume_mm3: number } & Partial<StressSummary>)[];
  /** In the order of the case. `cap` is the stress in the tissue between a plaque and the blood. */
  plaques: {
    tissue: 'lipid' | 'calcification';
    volume_mm3: number;
    center_mm: Vec3;
    capThickness_mm: number;
    cap?: StressSummary;
  }[];
  /** `Section` in wall-section.vtp counts these from 1. */
  sections: WallSectionSummary[];
  /** `prestress_Pa` is 0 if the lumen is taken as unloaded. Pressures are means over the inner surface. */
  load?: { kind: 'follower' | 'fixed'; isDynamic: boolean; prestress_Pa: number; peakPressure_Pa: number };
  stress?: StressSummary;
  /** In the order of `Summary.aneurysms`. A change in volume is the greatest less the least. */
  aneurysms?: (StressSummary & { volumeChange_mm3: number; maxDisplacement_mm: number })[];
  maxDisplacement_mm?: number;
  /** Mean outward displacement against mean pressure. `hysteresis` is the loop's area over that of the box around it. */
  loop?: { time_s?: number[]; pressure_Pa: number[]; displacement_mm: number[]; hysteresis: number };
  /** The files of `wall.pvd`, in order, and the place of the one that wall.vtp shows. */
  frames?: { file: string; time_s?: number; pressure_Pa: number }[];
  peakFrame?: number;
  solver?: { unknowns: number; subdomains: number; newtonIterations: number; eliminations: number };
}
