import type { WallShape } from '../../../app/model/case-wall-shape.ts';
import { InputError } from '../../../app/model/errors.ts';
import type { MeshQuality, MeshSettings } from '../../../app/model/mesh.ts';
import { resolutionOf, type Resolution } from '../resolution.ts';

export interface WallMeshSettings extends Pick<MeshSettings, 'quality' | 'size'> {
  shape: WallShape;
  /** Multiplies the edge length. */
  coarsening?: number;
}

interface Quality extends Pick<Resolution, 'cellsAcross' | 'largestTurn'> {
  /** Of a layer of the media, in radii. */
  tallestLayer: number;
  /** The unknowns beyond which sizes that follow the radius are coarsened. */
  budget: number;
}

export const QUALITIES: Record<MeshQuality, Quality> = {
  preview: { cellsAcross: 4.4, largestTurn: 0.9, tallestLayer: 0.2, budget: 130_000 },
  standard: { cellsAcross: 7.1, largestTurn: 0.6, tallestLayer: 0.13, budget: 350_000 },
  fine: { cellsAcross: 10, largestTurn: 0.45, tallestLayer: 0.1, budget: 600_000 },
};

/** About what the solver's 4 GiB can hold. */
export const MOST_UNKNOWNS = 800_000;
/** Eight quadratic cells still follow a circle to a thousandth of its radius. */
const FEWEST_ACROSS = 2.6;
const MOST_LAYERS = 4;

/**
 * How many times longer the edges must be for a wall of so many unknowns to keep to its budget. That follows the
 * `coarsening`, or else a large tree would have one mesh at every level.
 */
export function stretchFor(unknowns: number, { quality, size, coarsening = 1 }: WallMeshSettings): number {
  if (size !== undefined) return 1;
  const { budget, cellsAcross } = QUALITIES[quality];
  return Math.max(1, Math.min(coarsening * Math.sqrt(unknowns / budget), cellsAcross / FEWEST_ACROSS / coarsening));
}

export function surfaceResolution({ quality, size }: WallMeshSettings, coarsening: number): Resolution {
  const { cellsAcross, largestTurn } = QUALITIES[size === undefined ? quality : 'preview'];
  const across = Math.max(FEWEST_ACROSS, cellsAcross / coarsening);
  return {
    ...resolutionOf({ quality, size: size && size * coarsening, extensions: 0 }),
    cellsAcross: across,
    fewestAcross: across,
    largestTurn: largestTurn * coarsening,
  };
}

export type LayerCounts = Record<'cap' | 'plaque' | 'media' | 'adventitia', number>;

/** Stress falls as r⁻² through a wall, so a thick one needs more layers, and most of all on its inner side. */
export function layerCounts({ quality, shape, coarsening = 1 }: WallMeshSettings, inRadii: number): LayerCounts {
  const layers = (share: number): number =>
    Math.min(MOST_LAYERS, Math.ceil((share * inRadii) / (coarsening * QUALITIES[quality].tallestLayer)));
  return {
    cap: quality === 'fine' && coarsening === 1 ? 2 : 1,
    plaque: quality === 'preview' || coarsening > 1 ? 1 : 2,
    media: layers(shape.mediaShare),
    adventitia: layers((1 - shape.mediaShare) / 2),
  };
}

/** Three a node. Each level and each half level has a node for every vertex and edge, which is two a triangle. */
export const unknownsOver = (triangles: number, layers: number): number => 6 * triangles * (2 * layers + 1);

export const roughly = (count: number): string => Number(count.toPrecision(2)).toLocaleString('en-US');

export function requireSolvable(unknowns: number, { size }: WallMeshSettings): void {
  if (unknowns <= MOST_UNKNOWNS) return;
  const wayOut = size === undefined ? 'Crop' : 'Give a larger mesh.size or none, or crop';
  throw new InputError(
    `mesh: the wall would have about ${roughly(unknowns)} unknowns, and the limit is ${roughly(MOST_UNKNOWNS)}. ` +
      `${wayOut} the anatomy, as with "trim".`,
  );
}
