import type { Lumen } from '../../../app/model/anatomy.ts';
import type { Vec3 } from '../../../app/model/vec3.ts';
import type { TubeBall } from '../aneurysm/tube.ts';
import type { Ball } from '../medial-graph.ts';

/** Where a repair was made (mm). */
export interface RepairSite {
  at: Vec3;
  /** The repaired stretch of the main vessel. */
  path: Ball[];
  length: number;
  /** The least diameter along it. */
  diameterBefore: number;
  diameterAfter: number;
  /** Branches that started in an aneurysm's base, and were given a tube to the parent artery. */
  ledOn?: Vec3[];
}

export interface Repaired {
  lumen: Lumen;
  site: RepairSite;
}

/** Voxels in a radius: of the repaired vessel, and at least of the thinnest beside it. */
const VOXELS = { repaired: 12, thinnest: 5 };

export const voxelFor = (radius: number, beside: TubeBall[]): number =>
  Math.min(radius / VOXELS.repaired, ...beside.map((ball) => ball.radius / VOXELS.thinnest));
