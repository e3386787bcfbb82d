import type { WallStatistics } from './indices.ts';

/** What a moving wall adds. The rest of the summary is of the coupled run, with its wall in `wallMechanics`. */
export interface FsiSummary {
  coupling: 'partitioned' | 'monolithic';
  /** Sub-iterations, or Newton iterations. */
  iterationsPerStep: number;
  fictitiousMass?: number;
  multigrid?: { levels: number; smoother: 'field-split' | 'schwarz' };
  /** Present if the mesh is plane: its results are a slab of this depth, through which flows are given. */
  depth_mm?: number;
  /** The greatest less the least, over the last cycle. */
  volumeChange_mL: number;
  /** Each aneurysm's change from its own mesh shape, at the times of `wallMechanics.loop`. */
  sacVolumes: { change_mm3: number[]; swing_percent: number }[];
  /** The same flow in a rigid wall. `tawssChange_percent` is the area mean of |moving − rigid| over that of rigid. */
  rigid?: {
    wall: WallStatistics;
    tawssChange_percent: number;
    aneurysms: { tawss_Pa: number; normalisedWss?: number; osi?: number }[];
    /** In the order of `Summary.openings`. */
    openings: { maxFlow_mL_s: number; maxPressure_Pa: number; minPressure_Pa: number }[];
    /** Spent on it in this run, where it is a stage of its own. */
    time_s?: number;
  };
}
