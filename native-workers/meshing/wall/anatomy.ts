import type { Lumen, VesselTree } from '../../../app/model/anatomy.ts';
import type { Aneurysm } from '../../../app/model/aneurysm.ts';
import type { Sac } from '../../../app/model/sac.ts';
import type { Volume } from '../../../app/model/volume.ts';

/** What a wall is grown on. */
export interface WallAnatomy {
  lumen: Lumen;
  centerlines: VesselTree;
  aneurysms?: Pick<Aneurysm, 'wall' | 'deepest'>[];
  sacs?: Sac[];
  /** By plaque: the scan for one with a window, and 1 on the label and 0 elsewhere for one with labels. */
  images?: (Volume | undefined)[];
}
