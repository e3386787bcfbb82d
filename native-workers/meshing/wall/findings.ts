import type { Check } from '../../../app/model/check.ts';
import { METRES_PER_MM } from '../../../app/model/scale.ts';
import { norm } from '../../../app/model/vec3.ts';
import type { WallMesh } from '../../../app/model/wall-mesh.ts';
import { describePlace } from '../../geometry/branch-measures.ts';
import { voxelVolume } from '../../imaging/grid.ts';
import { triangleSpan, type Vertex } from '../editable-surface.ts';
import type { WallAnatomy } from './anatomy.ts';
import { fittedDepths } from './bands.ts';
import { quadratureVolumes } from './curved-cells.ts';
import type { Layout } from './layers.ts';
import { plaqueField } from './plaque-depths.ts';
import { inLumenTest, wayOutOfLumen } from './plaque-in-lumen.ts';
import { roughly, type WallMeshSettings } from './resolution.ts';

/** Thinning to more than this share, and edges longer by less than this factor, change the stress too little to warn of. */
const [NOTABLY_THIN, NOTABLY_COARSE] = [0.9, 1.15];
/** The share by which a plaque's volume may miss its label's. */
const LABEL_TOLERANCE = 0.3;
/** The area of wall with a plaque's tissue on its blood's side, over that which the plaque covers. */
const MOST_IN_LUMEN = 0.2;

const percent = (share: number): string => `${Number((100 * share).toPrecision(2))} %`;
const millimetres = (length: number): string => `${Number(length.toPrecision(2))} mm`;
const areaAt = (vertices: Vertex[]): number =>
  vertices.flatMap(({ triangles }) => triangles).reduce((sum, triangle) => sum + norm(triangleSpan(triangle)) / 6, 0);

export function thinningCheck({ posts }: Layout, { centerlines }: WallAnatomy): Check {
  const { vertices, shares, overlapping } = posts;
  const name = 'wall-thinning';
  const thinned = vertices.filter(({ index }) => shares[index] < NOTABLY_THIN);
  if (thinned.length === 0) return { name, level: 'ok', message: 'The wall has room for its thickness everywhere.' };
  const worst = thinned.reduce((a, b) => (shares[b.index] < shares[a.index] ? b : a));
  const overlap =
    overlapping.length > 0
      ? ` Two walls still overlap at ${describePlace(centerlines, overlapping[0].position)}; they are solved as if they did not touch.`
      : '';
  const message =
    `Over ${percent(areaAt(thinned) / areaAt(vertices))} of its area the wall was thinned, where it would fold in a crease or run into another wall: ` +
    `at most to ${percent(shares[worst.index])} of its thickness, at ${describePlace(centerlines, worst.position)}. ` +
    `The stress there may be too high.${overlap}`;
  return { name, level: 'warning', message };
}

export function sizeCheck({ points }: WallMesh, stretch: number, { quality }: WallMeshSettings): Check {
  const name = 'wall-mesh';
  const size = `The wall has about ${roughly(points.length)} unknowns, and no inverted cell.`;
  if (stretch < NOTABLY_COARSE) return { name, level: 'ok', message: size };
  const message =
    `${size} To stay near that number, its cells are ${stretch.toFixed(1)} times as long as is usual at ${quality} quality, ` +
    'so peaks of stress at necks and forks are less sure. Trim the anatomy to the part that matters, or give mesh.size.';
  return { name, level: 'warning', message };
}

/** A wall holds a plaque only as a sheet over the lumen, which not every label is. */
export function labelChecks(mesh: WallMesh, { images }: WallAnatomy, { shape }: WallMeshSettings): Check[] {
  return shape.plaques.flatMap((plaque, index): Check[] => {
    if (!('labels' in plaque)) return [];
    const image = images![index]!;
    const labelled = voxelVolume(image) * (image.values as Uint8Array).reduce((sum, value) => sum + value, 0);
    const cells = mesh.cells.filter((_, at) => mesh.plaqueOf[Math.floor(at / 10)] === index + 1);
    const meshed = quadratureVolumes({ ...mesh, cells }).reduce((sum, part) => sum + part, 0) / METRES_PER_MM ** 3;
    if (Math.abs(meshed / labelled - 1) <= LABEL_TOLERANCE) return [];
    const message =
      `${plaqueField(index)} has ${roughly(meshed)} mm³ in the wall, and its label has ${roughly(labelled)} mm³ near this vessel. ` +
      'Parts that lie in the lumen or far from it, or are smaller than the cells, are not followed. Compare the wall with the label.';
    return [{ name: 'plaque-label', level: 'warning', message }];
  });
}

/** A segmentation that takes calcium for blood leaves a pouch in the lumen, and too little plaque. */
export function inLumenChecks({ bands, posts }: Layout, anatomy: WallAnatomy, { shape }: WallMeshSettings): Check[] {
  return shape.plaques.flatMap((plaque, index): Check[] => {
    const isInLumen = inLumenTest(plaque, index, anatomy);
    const { depths } = bands.find((band) => band.plaque === index + 1)!;
    const over = posts.vertices.filter((vertex) => isInLumen(vertex.position, posts.directions[vertex.index]));
    if (areaAt(over) <= MOST_IN_LUMEN * areaAt(posts.vertices.filter((vertex) => depths[vertex.index] > 0))) return [];
    const place = describePlace(anatomy.centerlines, over[over.length >> 1].position);
    const message = `Some of the tissue of ${plaqueField(index)} lies inside the lumen, as at ${place}, so the wall there has the wrong shape and lacks it. ${wayOutOfLumen(plaque)}`;
    return [{ name: 'plaque-in-lumen', level: 'warning', message }];
  });
}

/** For each plaque, the least depth of wall between it and the blood (mm). */
export function capThicknesses({ bands, posts }: Layout, { shape }: WallMeshSettings): number[] {
  return shape.plaques.map((_, index) => {
    const own = bands.findIndex(({ plaque }) => plaque === index + 1);
    const depthUnder = (vertex: number): number =>
      fittedDepths(bands, posts, vertex)
        .slice(0, own)
        .reduce((sum, depth) => sum + depth);
    return bands[own].depths.reduce(
      (least, depth, i) => (depth > 0 ? Math.min(least, depthUnder(i)) : least),
      Infinity,
    );
  });
}

export function wallAssumptions({ healthy }: Layout, { shape }: WallMeshSettings): string[] {
  const { thickness, mediaShare, plaques } = shape;
  const [least, most] = [Math.min, Math.max].map((pick) => healthy.radii.reduce((a, b) => pick(a, b)));
  const given =
    'length' in thickness
      ? `${Number(thickness.length.toPrecision(3))} mm thick`
      : `${percent(thickness.ratio)} of the local radius thick (${millimetres(thickness.ratio * least)} to ${millimetres(thickness.ratio * most)})`;
  const assumptions = [
    `The wall's thickness is assumed, not measured: it is ${given}, and its inner ${percent(mediaShare)} is media. Stress goes about inversely with the thickness.`,
    ...healthy.sacThicknesses.flatMap((length, sac) =>
      length > 0 ? `The wall of aneurysm ${sac + 1} is taken to be ${millimetres(length)} thick.` : [],
    ),
    "Facets and ripples shorter than about half the vessel's radius are smoothed out of the wall, which keeps its calibre.",
  ];
  if (plaques.length > 0)
    assumptions.push(
      'A plaque thickens the wall outward and leaves the lumen as it is. Its cap has the material of the media.',
    );
  if (plaques.some((plaque) => !('region' in plaque)))
    assumptions.push(
      'An image shows no cap thinner than a voxel. Where it shows less than a plaque\'s "cap", that is used.',
    );
  return assumptions;
}
