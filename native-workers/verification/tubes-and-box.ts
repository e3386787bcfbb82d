import type { VesselTree } from '../../app/model/anatomy.ts';
import type { KidneyMesh, RenalOpening, VesselKind } from '../../app/model/kidney.ts';
import type { Patch, TetMesh } from '../../app/model/mesh.ts';
import { pointAt, type Vec3 } from '../../app/model/vec3.ts';
import { graded, INLET, OUTLET, sweptMesh, WALL, type Sweep } from './swept-mesh.ts';

const TIPS: Patch[] = ['artery', 'vein'].map((name) => ({ name, kind: 'interface', branch: 0 }));
const CAPSULE: Patch = { name: 'capsule', kind: 'wall' };

/** A round tube along x, from its opening to the tissue. */
interface Tube {
  y: number;
  radius: number;
  from: number;
  to: number;
}

/** Two triangles for each square of a grid in (y, z) that `keeps`, facing +x. Diagonals alternate, to favour no direction. */
function gridTriangles(columns: number, rows: number, keeps: (i: number, j: number) => boolean): Vec3[] {
  const triangles: Vec3[] = [];
  for (let j = 0; j < rows; j++) {
    for (let i = 0; i < columns; i++) {
      if (!keeps(i, j)) continue;
      const [a, b, c, d] = [0, 1, columns + 2, columns + 1].map((offset) => i + j * (columns + 1) + offset);
      triangles.push(
        ...(((i + j) % 2
          ? [
              [a, b, d],
              [b, c, d],
            ]
          : [
              [a, b, c],
              [a, c, d],
            ]) as Vec3[]),
      );
    }
  }
  return triangles;
}

/** Turns the square max(|u|, |v|) = 1 into the unit circle. The change fades out by the square of size 2. */
function rounded(u: number, v: number): [number, number] {
  const size = Math.max(Math.abs(u), Math.abs(v));
  const factor = 1 + Math.max(0, 1 - Math.abs(size - 1)) * (size / (Math.hypot(u, v) || 1) - 1);
  return [factor * u, factor * v];
}

function straightTree(name: VesselKind, { y, radius, from, to }: Tube, opening: number): VesselTree {
  const points = Float64Array.from(graded(from, to, 20).flatMap((x) => [x, y, 0]));
  const radii = new Float64Array(points.length / 3).fill(radius);
  return {
    nodes: [{ position: [from, y, 0], opening }, { position: [to, y, 0] }],
    branches: [{ name, from: 0, to: 1, points, radii, areas: radii.map(() => Math.PI * radius ** 2) }],
    blindTips: [],
  };
}

/** Joins two meshes that were swept on the same points. */
function joined(vessels: TetMesh, tissue: TetMesh, tubes: Tube[], isVein: (point: Vec3) => boolean): KidneyMesh {
  const pointsOf = ({ points }: TetMesh): Vec3[] =>
    Array.from({ length: points.length / 3 }, (_, i) => pointAt(points, i));
  const tissuePoints = new Map(pointsOf(tissue).map((point, i) => [point.join(), i]));
  const openings = tubes.map(({ y, radius, from, to }, i): RenalOpening => {
    const normal: Vec3 = [Math.sign(from - to), 0, 0];
    return { center: [from, y, 0], normal, radius, rim: new Int32Array(), vessel: i ? 'vein' : 'artery' };
  });
  return {
    vessels,
    inVein: Uint8Array.from(pointsOf(vessels), (point) => Number(isVein(point))),
    tissue: {
      ...tissue,
      againstVessel: Uint8Array.from(tissue.facePatches, (patch) => Number(tissue.patches[patch] !== CAPSULE)),
    },
    tissuePointOf: Int32Array.from(pointsOf(vessels), (point) => tissuePoints.get(point.join()) ?? -1),
    openings,
    centerlines: { artery: straightTree('artery', tubes[0], 0), vein: straightTree('vein', tubes[1], 1) },
  };
}

export interface TubesAndBox {
  /** Of each tube. All lengths are mm. */
  radius: number;
  /** Cells along one radius. */
  cells: number;
  /** In radii: the tubes' length, and the box's sides along x, y and z. */
  tube: number;
  box: Vec3;
  /** A cell's length along the tubes, and along x in the box, over its width in the tubes. */
  stretch?: number;
  /** Cells from a square of twice the tube's size to the box's side, which grow on the way. */
  outerCells: number;
}

/** The test geometry of Qi et al.: an artery and a vein, side by side, that end on the face x = 0 of a box. */
export function tubesAndBox({ radius, cells, tube, box, stretch = 1, outerCells }: TubesAndBox): KidneyMesh {
  const outward = (from: number, to: number): number[] => (to > from ? graded(from, to, outerCells, 3).slice(1) : []);
  const mirrored = (half: number[]): number[] => [
    ...half
      .slice(1)
      .map((value) => -value)
      .reverse(),
    ...half,
  ];
  const ys = mirrored([...graded(0, 4, 4 * cells), ...outward(4, box[1] / 2)]);
  const zs = mirrored([...graded(0, 2, 2 * cells), ...outward(2, box[2] / 2)]);
  const tubeLevels = Math.round((tube * cells) / stretch);
  const boxLevels =
    box[0] > 4
      ? [...graded(0, 2, Math.round((2 * cells) / stretch)), ...graded(2, box[0], 2 * outerCells, 4).slice(1)]
      : graded(0, box[0], Math.round((box[0] * cells) / stretch));
  const xs = [...graded(-tube, 0, tubeLevels), ...boxLevels.slice(1)];
  const positionOf = (point: number, level: number): Vec3 => {
    const y = ys[point % ys.length];
    const center = y < 0 ? -2 : 2;
    const [u, v] = rounded(y - center, zs[Math.floor(point / ys.length)]);
    return [radius * xs[level], radius * (center + u), radius * v];
  };
  const inTube = (y: number, z: number): boolean => Math.abs(Math.abs(y) - 2) < 1 && Math.abs(z) < 1;
  const section = (keeps: (y: number, z: number) => boolean): Vec3[] =>
    gridTriangles(ys.length - 1, zs.length - 1, (i, j) => keeps((ys[i] + ys[i + 1]) / 2, (zs[j] + zs[j + 1]) / 2));
  const isAt = (x: number, level: number): boolean => Math.abs(x / radius - xs[level]) < 1e-9;
  const vessels = sweptMesh([{ triangles: section(inTube), from: 0, to: tubeLevels }], positionOf, ([x, y]) =>
    isAt(x, 0) ? [INLET, OUTLET][Number(y > 0)] : isAt(x, tubeLevels) ? TIPS[Number(y > 0)] : WALL,
  );
  const tissue = sweptMesh(
    [{ triangles: section(() => true), from: tubeLevels, to: xs.length - 1 }],
    positionOf,
    ([x, y, z]) => (isAt(x, tubeLevels) && Math.hypot(Math.abs(y) - 2 * radius, z) < radius ? TIPS[0] : CAPSULE),
  );
  const tubes = [-2, 2].map((y) => ({ y: y * radius, radius, from: -tube * radius, to: 0 }));
  return joined(vessels, tissue, tubes, ([, y]) => y > 0);
}

/** A porous cylinder from x = 0 to `length`, between two tubes of its own radius that are each `tube` long (mm). */
export function porousPlug(radius: number, length: number, tube: number, cells: number): KidneyMesh {
  const steps = graded(-1, 1, 2 * cells);
  const [inTube, inPlug] = [tube, length].map((span) => Math.ceil((span * cells) / radius / 2));
  const xs = [
    ...graded(-tube, 0, inTube),
    ...graded(0, length, inPlug).slice(1),
    ...graded(length, length + tube, inTube).slice(1),
  ];
  const positionOf = (point: number, level: number): Vec3 => {
    const [u, v] = rounded(steps[point % steps.length], steps[Math.floor(point / steps.length)]);
    return [xs[level], radius * u, radius * v];
  };
  const triangles = gridTriangles(2 * cells, 2 * cells, () => true);
  const between = (from: number, to: number): Sweep => ({ triangles, from, to });
  const ends = [0, inTube, inTube + inPlug, xs.length - 1];
  const endAt = ([x]: Vec3): number => ends.findIndex((level) => Math.abs(x - xs[level]) < 1e-9 * radius);
  const vessels = sweptMesh(
    [between(ends[0], ends[1]), between(ends[2], ends[3])],
    positionOf,
    (center) => [INLET, ...TIPS, OUTLET][endAt(center)] ?? WALL,
  );
  const tissue = sweptMesh([between(ends[1], ends[2])], positionOf, (center) =>
    endAt(center) < 0 ? CAPSULE : TIPS[0],
  );
  const tubes = [
    { y: 0, radius, from: -tube, to: 0 },
    { y: 0, radius, from: length + tube, to: length },
  ];
  return joined(vessels, tissue, tubes, ([x]) => x > length / 2);
}
