import type { WallIndexName } from './indices.ts';

/** The last cycle (SI), with one series an opening, in the order of the summary. */
export interface CycleHistories {
  times: number[];
  flows: number[][];
  pressures: number[][];
}

/** The wall from one side. Lengths are pixels, from the top left. */
export interface WallView {
  /** Such as "anterior": the side of the patient, by the LPS axes, that is nearest to the viewer. */
  side: string;
  width: number;
  height: number;
  pixelsPerMillimetre: number;
  labels: { text: string; x: number; y: number }[];
}

export interface WallPicture {
  index: WallIndexName;
  /** The values at the two ends of `palette`. */
  range: [number, number];
  /** Whether some of the wall is above the range, and so drawn in the last colour. */
  isClipped: boolean;
  /** A base64 PNG for each view. */
  images: string[];
}

export interface WallFigures {
  views: WallView[];
  pictures: WallPicture[];
  /** CSS colours, evenly spaced from low to high. */
  palette: string[];
}

export interface WallPanel extends WallView {
  /** A base64 PNG. */
  image: string;
}

export interface KidneyPanel extends WallPanel {
  /** A `cut` is the plane through the kidney's middle that faces the viewer. */
  shows: 'whole' | 'cut' | 'artery';
}

/** A picture whose colours stand for kinds of thing. */
export interface KeyedPicture<Panel = KidneyPanel> {
  panels: Panel[];
  /** CSS colours. A territory's or a wall region's text is its `id`. */
  key: { text: string; colour: string; isStriped?: boolean }[];
}

/** A picture whose colours stand for values. */
export interface ScaledPicture<Panel = KidneyPanel> {
  panels: Panel[];
  /** The values at the two ends of the palette. */
  range: [number, number];
  /** Whether some of what is shown is above the range, or below it. */
  isClipped: boolean;
  isClippedBelow: boolean;
}

export interface KidneyFigures {
  vessels: KeyedPicture;
  territories: KeyedPicture;
  /** Present if some tissue is clamped. */
  clamp?: KeyedPicture;
  /** In mL/min per 100 g. */
  perfusion: ScaledPicture;
  /** In mmHg. */
  pressure: ScaledPicture;
  /** CSS colours, evenly spaced from low to high. */
  palette: string[];
}

/** Each has two panels: before, and after. */
export interface RepairFigures {
  ffr: ScaledPicture<WallPanel>;
  /** A close view of each repair, in Pa. */
  tawss: ScaledPicture<WallPanel>[];
}

/** The deformed wall. Stress is von Mises', in kPa, and displacement is in mm. */
export interface StressFigures {
  stress: ScaledPicture<WallPanel>;
  /** Absent if the wall does not move. */
  displacement?: ScaledPicture<WallPanel>;
  /** A close view of each, in the order of the summary. */
  aneurysms: ScaledPicture<WallPanel>[];
  /** In the order of the summary. Each has two panels: its tissues, which `key` names, and its stress. */
  sections: (ScaledPicture<WallPanel> & KeyedPicture<WallPanel>)[];
  /** CSS colours, evenly spaced from low to high. */
  palette: string[];
}

/** Each has two panels on one scale: the moving wall, and the rigid one. They use the palette of `ReportFigures.wall`. */
export interface FsiFigures {
  tawss: ScaledPicture<WallPanel>;
  /** Absent for a steady flow. */
  osi?: ScaledPicture<WallPanel>;
  /** A close view of each one's TAWSS, in the order of the summary. */
  aneurysms: ScaledPicture<WallPanel>[];
  /** TAWSS where a long plane mesh moves most. */
  closeUp?: ScaledPicture<WallPanel>;
  plane?: PlaneFigures;
}

/** A plane mesh as it has moved, with a panel for each of `times` (s). Speed is in m/s, and von Mises' stress in kPa. */
export interface PlaneFigures {
  times: number[];
  isCloseUp: boolean;
  speed: ScaledPicture<WallPanel>;
  stress: ScaledPicture<WallPanel>;
}

/** One cut through a porous medium. */
export interface TwoPhaseFigures {
  /** A panel for each of `times` (s). */
  saturation: ScaledPicture<WallPanel>;
  times: number[];
  /** These two are in the units of `shownUnits`. The pressure is that at `pressureTime` (s). */
  arrival: ScaledPicture<WallPanel>;
  pressure: ScaledPicture<WallPanel>;
  pressureTime: number;
  /** CSS colours, evenly spaced from low to high. */
  palette: string[];
}

/** Where a run keeps its `RunFigures`, so that its report can be written again. */
export const FIGURES_FILE = 'report-figures.json';

/** What the report of a flow shows beyond the summary. */
export interface ReportFigures {
  format: 1;
  wall: WallFigures;
  /** A close view of each, in the order of the summary. */
  aneurysms: WallFigures[];
  /** Present if there is a stenosis. It and `repair` use the palette of `wall`. */
  ffr?: ScaledPicture<WallPanel>;
  /** Present if the case has `walls`. */
  wallRegions?: KeyedPicture<WallPanel>;
  repair?: RepairFigures;
  /** Of a perfusion study, in the order of the summary. */
  kidneys?: KidneyFigures[];
  cycle: CycleHistories;
}

/** A wall study has `wallMechanics`, and the rest only if it solves a flow. An fsi study has all. */
export type RunFigures = (ReportFigures | { format: 1 }) & {
  wallMechanics?: StressFigures;
  fsi?: FsiFigures;
  twoPhase?: TwoPhaseFigures;
};
