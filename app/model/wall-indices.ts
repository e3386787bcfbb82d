import type { StressSummary, WallMechanicsSummary } from './summary-wall.ts';
import type { WallTissue } from './wall-mesh.ts';

/** Channels run from 0 to 255. */
export const TISSUE_COLOURS: Record<WallTissue, number[]> = {
  media: [214, 110, 104],
  adventitia: [232, 196, 176],
  lipid: [240, 205, 70],
  calcification: [120, 160, 205],
  clot: [120, 40, 60],
};

export const inKilopascals = (pascals?: number): number | undefined => pascals && pascals / 1000;

const peakOf = (stress?: StressSummary): number | undefined => inKilopascals(stress?.peakVonMises_Pa);

function greatestPeak(stresses: (StressSummary | undefined)[]): number | undefined {
  const peaks = stresses.flatMap((stress) => peakOf(stress) ?? []);
  return peaks.length > 0 ? Math.max(...peaks) : undefined;
}

interface StressIndex {
  title: string;
  unit: string;
  read: (wall: WallMechanicsSummary) => number | undefined;
}

/** The headline of a wall study. Of several caps or sacs, the most stressed counts. */
export const STRESS_INDICES: Record<string, StressIndex> = {
  peakStress_kPa: { title: 'Peak wall stress', unit: 'kPa', read: ({ stress }) => peakOf(stress) },
  peakCapStress_kPa: {
    title: 'Peak cap stress',
    unit: 'kPa',
    read: ({ plaques }) => greatestPeak(plaques.map(({ cap }) => cap)),
  },
  peakSacStress_kPa: { title: 'Peak sac stress', unit: 'kPa', read: ({ aneurysms = [] }) => greatestPeak(aneurysms) },
  meanStress_kPa: {
    title: 'Mean wall stress',
    unit: 'kPa',
    read: ({ stress }) => inKilopascals(stress?.meanVonMises_Pa),
  },
  maxDisplacement_mm: { title: 'Greatest displacement', unit: 'mm', read: (wall) => wall.maxDisplacement_mm },
};
