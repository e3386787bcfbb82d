/** A named part of a mesh's boundary. */
export interface Patch {
  name: string;
  /** `extension` is the wall of a flow extension: solved, but left out of results. Tissue lies behind an `interface`. */
  kind: 'wall' | 'extension' | 'opening' | 'interface';
  /** For `opening` and `extension`: index into `Lumen.openings`. With an extension, the patch is its far end. */
  opening?: number;
  /** For `interface`: the branch on which it lies, in the centerlines of its own vessel. Absent if there are none. */
  branch?: number;
}

/** Tetrahedra of positive volume (mm, LPS) with no unused point, and their whole boundary. */
export interface TetMesh {
  points: Float64Array;
  tets: Int32Array;
  /** Boundary triangles, facing outward. */
  faces: Int32Array;
  /** Index into `patches` for each boundary triangle. */
  facePatches: Int32Array;
  patches: Patch[];
}

export type MeshQuality = 'preview' | 'standard' | 'fine';

export interface MeshSettings {
  quality: MeshQuality;
  /** A uniform edge length (mm) in place of sizes that follow the radius. */
  size?: number;
  /** Boundary layers; the quality decides where absent. */
  layers?: number;
  /** Length of the flow extensions in radii; 0 for none. */
  extensions: number;
  /** Multiplies every edge length, for a convergence study. */
  coarsening?: number;
}
