import type { WallShape } from '../../../app/model/case-wall-shape.ts';
import type { WallTissue } from '../../../app/model/wall-mesh.ts';
import { average, neighboursOf, type Vertex } from '../editable-surface.ts';
import { blur, limitSlope } from '../vertex-values.ts';
import type { Depth } from './image-depths.ts';
import type { Posts } from './posts.ts';
import type { LayerCounts } from './resolution.ts';

/** The slope at which a thickened wall falls back to a healthy one. */
const SHOULDER_SLOPE = 0.6;
/** Filling under this share of the healthy wall would only make slivers. */
const THINNEST = 0.05;

/** A sheet of one tissue, which is absent where its depth is 0. Bands are listed from the lumen outward. */
export interface Band {
  tissue: WallTissue;
  layers: number;
  /** By vertex (mm). */
  depths: number[];
  /** The number, from 1, of the plaque that it is. */
  plaque?: number;
  /** It lies between the lumen and a plaque. */
  isCap?: boolean;
}

/** The lowest heights that are at least these, and nowhere steeper than a shoulder. */
function withShoulders(vertices: Vertex[], heights: number[]): number[] {
  const top = heights.reduce((a, b) => Math.max(a, b));
  const drops = heights.map((height) => top - height);
  limitSlope(vertices, drops, SHOULDER_SLOPE);
  return drops.map((drop) => top - drop);
}

/** Plaques that overlap are stacked, the shallowest first. Fibrous tissue, which counts as media, fills what they leave. */
export function stackBands(
  vertices: Vertex[],
  healthy: number[],
  plaques: (Depth | undefined)[][],
  shape: WallShape,
  counts: LayerCounts,
): Band[] {
  const bands: Band[] = [];
  let used = healthy.map(() => 0);
  const meanStarts = plaques.map((depths) => average(depths.flatMap((depth) => depth?.start ?? [])));
  for (const index of [...plaques.keys()].sort((a, b) => Math.round(1e6 * (meanStarts[a] - meanStarts[b])))) {
    const own = plaques[index];
    // A plaque runs out at the vertices around it, and keeps its cap that far.
    const starts = vertices.map((vertex) => {
      const around = neighboursOf(vertex).flatMap((other) => own[other.index]?.start ?? []);
      return own[vertex.index]?.start ?? (around.length > 0 ? average(around) : 0);
    });
    const cap = withShoulders(vertices, starts).map((tapered, i) => {
      const lacking = (starts[i] || tapered) - used[i];
      return lacking > THINNEST * (starts[i] || healthy[i]) ? lacking : 0;
    });
    const depths = own.map((depth) => depth?.thickness ?? 0);
    bands.push(
      { tissue: 'media', layers: counts.cap, depths: cap, isCap: true },
      { tissue: shape.plaques[index].tissue, layers: counts.plaque, depths, plaque: index + 1 },
    );
    used = used.map((height, i) => height + cap[i] + depths[i]);
  }
  const rounded = bands.length > 0 ? blur(vertices, withShoulders(vertices, used), 1) : used;
  const media = healthy.map((thickness, i) => shape.mediaShare * thickness + Math.max(0, rounded[i] - used[i]));
  const adventitia = healthy.map((thickness) => (1 - shape.mediaShare) * thickness);
  return [
    ...bands,
    { tissue: 'media', layers: counts.media, depths: media },
    { tissue: 'adventitia', layers: counts.adventitia, depths: adventitia },
  ];
}

export const totalDepth = (bands: Band[], vertex: number): number =>
  bands.reduce((sum, { depths }) => sum + depths[vertex], 0);

/**
 * Each band's depth at a vertex, in the room that its post has. A cap decides the stress, so it yields last. The media
 * fills a hollow.
 */
export function fittedDepths(bands: Band[], { shares, fillings }: Posts, vertex: number): number[] {
  const [total, share] = [totalDepth(bands, vertex), shares[vertex]];
  const caps = bands.reduce((sum, { depths, isCap }) => sum + (isCap ? depths[vertex] : 0), 0);
  const ofCaps = Math.max(share, Math.min(1, (share * total) / (2 * caps)));
  const ofRest = (share * total - ofCaps * caps) / (total - caps);
  const fitted = bands.map(({ depths, isCap }) => depths[vertex] * (isCap ? ofCaps : ofRest));
  return fitted.with(-2, fitted.at(-2)! + share * total * fillings[vertex]);
}
