import { InputError } from '../../app/model/errors.ts';
import type { MeshQuality, MeshSettings } from '../../app/model/mesh.ts';

/** What the settings ask for, in numbers. */
export interface Resolution {
  /** Wall edges are the local diameter over this, unless there is a `uniformSize`. */
  cellsAcross: number;
  uniformSize?: number;
  /** Even a uniform size keeps this many cells across a vessel. */
  fewestAcross: number;
  /** Most that the wall's normal may turn along an edge (radians). */
  largestTurn: number;
  /** Edge length in the core over that on the wall. */
  coreGrowth: number;
  /** Heights of the layers from the wall inward, in wall edge lengths. */
  layerHeights: number[];
  /** With no layers asked for, one row of cells as tall as they are wide lines the wall; it counts as core. */
  hasThinLayers: boolean;
  /** Accepted relative miss of the lumen's volume. */
  volumeTolerance: number;
  /** Length of the flow extensions in radii. */
  extensions: number;
}

const QUALITIES: Record<
  MeshQuality,
  { cellsAcross: number; layers: number; largestTurn: number; volumeTolerance: number }
> = {
  preview: { cellsAcross: 8, layers: 2, largestTurn: 0.7, volumeTolerance: 0.04 },
  standard: { cellsAcross: 14, layers: 3, largestTurn: 0.5, volumeTolerance: 0.02 },
  fine: { cellsAcross: 22, layers: 4, largestTurn: 0.4, volumeTolerance: 0.02 },
};

const FEWEST_ACROSS = 4;
const WIDEST_TURN = 1;
const MOST_LAYERS = 20;
const INNERMOST_HEIGHT = 0.55;
const LAYER_GROWTH = 1.5;
/** The innermost layer is at most this many times as tall as the one on the wall. */
const HEIGHT_RANGE = 12;

export function resolutionOf({
  quality,
  size,
  layers = QUALITIES[quality].layers,
  extensions,
  coarsening = 1,
}: MeshSettings): Resolution {
  if (size !== undefined && !(size > 0 && size < Infinity)) {
    throw new InputError(`mesh.size is ${size}. Give a positive length, or leave it out.`);
  }
  if (!Number.isInteger(layers) || layers < 0 || layers > MOST_LAYERS) {
    throw new InputError(`mesh.layers is ${layers}. Give a whole number from 0 to ${MOST_LAYERS}.`);
  }
  if (!(extensions >= 0 && extensions < Infinity)) {
    throw new InputError(`mesh.extensions is ${extensions}. Give a length in radii, or 0 for none.`);
  }
  const { cellsAcross, largestTurn, volumeTolerance } = QUALITIES[quality];
  const growth = Math.min(LAYER_GROWTH, HEIGHT_RANGE ** (1 / Math.max(1, layers - 1)));
  const heights = Array.from({ length: layers }, (_, layer) => INNERMOST_HEIGHT / growth ** (layers - 1 - layer));
  return {
    cellsAcross: Math.max(FEWEST_ACROSS, cellsAcross / coarsening),
    uniformSize: size && size * coarsening,
    fewestAcross: FEWEST_ACROSS / Math.min(1, coarsening),
    largestTurn: Math.min(WIDEST_TURN, coarsening * (size === undefined ? largestTurn : QUALITIES.preview.largestTurn)),
    coreGrowth: size === undefined ? 1.25 : 1,
    layerHeights: layers > 0 ? heights : [0.75],
    hasThinLayers: layers > 0,
    volumeTolerance: volumeTolerance * Math.max(1, coarsening) ** 2,
    extensions,
  };
}
