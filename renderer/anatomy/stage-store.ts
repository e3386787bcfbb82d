import { create } from 'zustand';
import type { Vec3 } from '../../app/model/vec3.ts';

export type StagePicture = 'Wall' | 'Wall conditions' | 'Plaques' | 'Repaired' | 'Mesh cut' | 'Wall mesh';

/** What the pointer does to the wall's conditions or its plaques, whichever is shown. */
export type WallTool =
  /** `entry` is absent until a first stroke has made one. `undo` has its number of balls before each stroke. */
  | { kind: 'paint'; entry?: number; undo: number[] }
  /** `from` (mm, LPS) is set by the first of two clicks. */
  | { kind: 'stretch'; from?: Vec3 };

interface Stage {
  shown: StagePicture;
  tool?: WallTool;
}

/** What the anatomy screen shows, which its panel can change too. It is not saved. */
export const useStage = create<Stage>(() => ({ shown: 'Wall' }));

export const resetStage = (): void => useStage.setState({ shown: 'Wall' }, true);
