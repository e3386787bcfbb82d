import type { Lumen, Opening, Surface, VesselTree } from './anatomy.ts';
import type { Check } from './check.ts';
import type { TetMesh } from './mesh.ts';
import type { Vec3 } from './vec3.ts';
import type { Segmentation } from './volume.ts';

export const VESSEL_KINDS = ['artery', 'vein'] as const;
export type VesselKind = (typeof VESSEL_KINDS)[number];

/** What a scan shows of one kidney (mm, LPS). */
export interface ScannedKidney {
  /** Closed, in one piece, smooth, and facing outward. It does not go round the vessels that run through the tissue. */
  surface: Surface;
  /** Each is present if the case seeds it. */
  artery?: Segmentation;
  vein?: Segmentation;
}

/** A tree whose root lies outside the kidney and whose tips lie inside it. */
export interface RenalVessel {
  /** Opening 0 is the root; the others are the tips. */
  lumen: Lumen;
  /** Branch 0 is the trunk. Branches point away from the root, and their names are unique within the kidney. */
  centerlines: VesselTree;
  /** For each branch: whether it was grown, in whole or in part, and so is synthetic. */
  grown: boolean[];
}

/** One kidney with an artery and a vein that do not touch. */
export interface RenalAnatomy extends Record<VesselKind, RenalVessel> {
  surface: Surface;
  hilum: Vec3;
  checks: Check[];
  assumptions: string[];
}

/** The porous part of a kidney's mesh. */
export interface TissueMesh {
  points: Float64Array;
  /** Of positive volume, with no unused point. */
  tets: Int32Array;
  /** Its whole boundary, facing out of the tissue. */
  faces: Int32Array;
  /** 1 for each of those triangles that lies against a vessel, and 0 on the kidney's capsule. */
  againstVessel: Uint8Array;
  /** Of an imported mesh with several tissue volumes: each cell's index into their names. */
  volumes?: { names: string[]; ofCell: Int32Array };
}

/** Where blood enters an artery or leaves a vein: the anatomical opening, before any flow extension. */
export interface RenalOpening extends Opening {
  vessel: VesselKind;
}

/** Vessels and tissue, which match triangle for triangle where they touch. */
export interface KidneyMesh {
  /** Artery and vein, which share no point. Blood passes into the tissue through the patches of kind `interface`. */
  vessels: TetMesh;
  /** For each point of `vessels`: 1 in a vein, 0 in an artery. */
  inVein: Uint8Array;
  tissue: TissueMesh;
  /** For each point of `vessels`: the same point in `tissue`, or −1. */
  tissuePointOf: Int32Array;
  /** Indexed by `Patch.opening`. */
  openings: RenalOpening[];
  /**
   * As in `RenalVessel`, except that only a node at one of `openings` has an `opening`, which indexes those. Absent where
   * an imported mesh gives none.
   */
  centerlines?: Record<VesselKind, VesselTree>;
}
