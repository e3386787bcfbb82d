import { materialPresets, type Material, type MaterialLaw } from '../../app/model/case-materials.ts';
import { parseQuantity } from '../../app/model/units.ts';
import { add, normalize, pointAt, scale, subtract, type Vec3 } from '../../app/model/vec3.ts';
import type { QuadraticMesh, WallTissue } from '../../app/model/wall-mesh.ts';
import { EDGES } from '../fem/quadratic.ts';
import type { Support } from '../physics/wall/supports.ts';
import type { WallProblem } from '../physics/wall/system.ts';
import { solidBlock } from './solid-block.ts';

/** Gong and Cai's sizes (mm). */
const [RADIUS, LENGTH, MEDIA, ADVENTITIA] = [10, 2, 1.32, 0.96];

interface Layer {
  tissue: WallTissue;
  thickness: number;
  /** Within `halfArc` turns of the x axis the layer is this plaque, and swells as cos² to that mean thickness. */
  plaque?: { tissue: WallTissue; mean: number; halfArc: number };
}

/** From the lumen outward. The first is the plaque's cap. */
const LAYERS: Layer[] = [
  { tissue: 'media', thickness: MEDIA / 4 },
  { tissue: 'media', thickness: MEDIA / 4, plaque: { tissue: 'lipid', mean: 3, halfArc: 1 / 4 } },
  { tissue: 'media', thickness: MEDIA / 4, plaque: { tissue: 'calcification', mean: 2, halfArc: 1 / 8 } },
  { tissue: 'media', thickness: MEDIA / 4 },
  { tissue: 'adventitia', thickness: ADVENTITIA },
];

/** Cells through each layer, around the ring (a multiple of 8, so that the plaques end between cells) and along it. */
export interface SectionCells {
  through: number[];
  around: number;
  along: number;
}

function preset(law: MaterialLaw, tissue: WallTissue): Material {
  const constants = Object.entries(materialPresets(law, tissue)).map(([name, value]) => [
    name,
    typeof value === 'string' ? parseQuantity(value, 'pressure') : value,
  ]);
  return { law, ...Object.fromEntries(constants) } as Material;
}

const plaqueAt = ({ plaque }: Layer, turn: number): Layer['plaque'] =>
  plaque && Math.abs(turn) < plaque.halfArc ? plaque : undefined;

function thicknessAt(layer: Layer, turn: number): number {
  const plaque = plaqueAt(layer, turn);
  if (!plaque) return layer.thickness;
  return layer.thickness + 2 * (plaque.mean - layer.thickness) * Math.cos((Math.PI * turn) / (2 * plaque.halfArc)) ** 2;
}

/** As in the paper, cells have straight edges, so that each mesh fills a slightly different domain. */
function straighten({ points, cells }: QuadraticMesh): void {
  for (let first = 0; first < cells.length; first += 10)
    EDGES[10].forEach(([a, b], edge) => {
      const middle = scale(add(pointAt(points, cells[first + a]), pointAt(points, cells[first + b])), 0.5);
      points.set(middle, 3 * cells[first + 4 + edge]);
    });
}

/**
 * A slice of a diseased artery with the sizes and constants of Gong and Cai (2019); the shapes and supports are ours.
 * One cut face is held axially, or both are. The plane of symmetry stays in place, as does the outer line behind the plaque.
 */
export function plaqueSection({ through, around, along }: SectionCells, heldFaces: 1 | 2 = 1): WallProblem {
  const starts = through.map((_, layer) => through.slice(0, layer).reduce((sum, count) => sum + count, 0));
  const depth = starts.at(-1)! + through.at(-1)!;
  const turnOf = (j: number): number => j / around - 0.5;
  const positionOf = ([i, j, k]: Vec3): Vec3 => {
    const radius = LAYERS.reduce(
      (sum, layer, n) => sum + thicknessAt(layer, turnOf(j)) * Math.min(1, Math.max(0, (i - starts[n]) / through[n])),
      RADIUS,
    );
    const angle = 2 * Math.PI * turnOf(j);
    return [radius * Math.cos(angle), radius * Math.sin(angle), (LENGTH * k) / along];
  };
  const { places, ...mesh } = solidBlock({
    cells: [depth, around, along],
    isRing: true,
    positionOf,
    tissueAt([i, j]) {
      const layer = LAYERS[starts.findLastIndex((start) => start < i)];
      return (plaqueAt(layer, turnOf(j)) ?? layer).tissue;
    },
    directionsAt: ([i, j, k]) => [
      normalize(subtract(positionOf([i, j + 0.01, k]), positionOf([i, j - 0.01, k]))),
      [0, 0, 1],
    ],
  });
  straighten(mesh);
  const axes: Vec3[] = [
    [1, 0, 0],
    [0, 1, 0],
    [0, 0, 1],
  ];
  const supports = Array.from({ length: places.length / 3 }, (_, node): Support => {
    const [i, j, k] = pointAt(places, node);
    const isHeld = [
      i === depth && j === around / 2,
      j % (around / 2) === 0,
      k === 0 || (heldFaces === 2 && k === along),
    ];
    return { node, directions: axes.filter((_, axis) => !isHeld[axis]) };
  }).filter(({ directions }) => directions.length < 3);
  const materials = {
    media: preset('fibre-reinforced', 'media'),
    adventitia: preset('fibre-reinforced', 'adventitia'),
    lipid: preset('lipid', 'lipid'),
    calcification: preset('calcification', 'calcification'),
  };
  return { mesh, materials, density: 1120, supports, load: 'fixed' };
}
