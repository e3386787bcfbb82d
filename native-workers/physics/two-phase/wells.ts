import { InputError } from '../../../app/model/errors.ts';
import type { TetMesh } from '../../../app/model/mesh.ts';
import { METRES_PER_MM } from '../../../app/model/scale.ts';
import type { Bore } from '../../../app/model/two-phase.ts';
import {
  cross,
  describePoint,
  distance,
  dot,
  normalize,
  perpendicularPair,
  subtract,
  type Vec3,
} from '../../../app/model/vec3.ts';
import { barycentric } from '../../fem/barycentric.ts';
import { sum } from '../../indices/statistics.ts';
import type { TwoPhaseProblem } from './problem.ts';

/** A barycentric coordinate within this of 0 is on the face. */
const SLACK = 1e-7;
/** The dimensionless resistance of a bore that is as wide as its cells, which then nearly have its pressure. */
const LEAST_RESISTANCE = 0.02;

/** `exposure` is the angle of a bore that a cell fills times their common length (m), or the solid angle at a point. */
interface Contact {
  cell: number;
  exposure: number;
  volume: number;
}

/** What a cell fills around a point on 0 to 3 of its faces, given their normals. */
function solidAngle(normals: Vec3[]): number {
  const dihedral = (i: number): number => Math.acos(-dot(normals[i], normals[(i + 1) % normals.length]));
  if (normals.length < 2) return (4 * Math.PI) / (normals.length + 1);
  return normals.length === 2 ? 2 * dihedral(0) : dihedral(0) + dihedral(1) + dihedral(2) - Math.PI;
}

function isApart({ points, tets }: TetMesh, cell: number, start: Vec3, end: Vec3, margin: number): boolean {
  for (let axis = 0; axis < 3; axis++) {
    let [low, high] = [Infinity, -Infinity];
    for (let at = 4 * cell; at < 4 * cell + 4; at++) {
      low = Math.min(low, points[3 * tets[at] + axis]);
      high = Math.max(high, points[3 * tets[at] + axis]);
    }
    if (low - margin > Math.max(start[axis], end[axis]) || high + margin < Math.min(start[axis], end[axis]))
      return true;
  }
  return false;
}

function contactsOf(mesh: TetMesh, { start, end = start, radius }: Bore): Contact[] {
  const contacts: Contact[] = [];
  const length = METRES_PER_MM * distance(start, end);
  for (let cell = 0; cell < mesh.tets.length / 4; cell++) {
    if (isApart(mesh, cell, start, end, radius)) continue;
    const { of, gradients, volume } = barycentric(mesh, cell);
    const [first, last] = [of(start), of(end)];
    const normals: Vec3[] = [];
    let [from, to] = [0, 1];
    first.forEach((a, face) => {
      const b = last[face];
      if (Math.max(Math.abs(a), Math.abs(b)) <= SLACK) normals.push(normalize(gradients[face]));
      else if (a <= 0 && b <= 0) to = 0;
      else if (a < 0) from = Math.max(from, a / (a - b));
      else if (b < 0) to = Math.min(to, a / (a - b));
    });
    if (to - from > SLACK)
      contacts.push({ cell, volume, exposure: solidAngle(normals) * (length ? (length * (to - from)) / 2 : 1) });
  }
  return contacts;
}

/** The geometric mean of K's principal values across `axis`, or of all three. */
function meanPermeability([xx, yy, zz, xy, xz, yz]: Float64Array, axis?: Vec3): number {
  const rows: Vec3[] = [
    [xx, xy, xz],
    [xy, yy, yz],
    [xz, yz, zz],
  ];
  if (!axis) return Math.cbrt(dot(rows[0], cross(rows[1], rows[2])));
  const [u, v] = perpendicularPair(axis);
  const form = (a: Vec3, b: Vec3): number => dot(a, [dot(rows[0], b), dot(rows[1], b), dot(rows[2], b)]);
  return Math.sqrt(form(u, u) * form(v, v) - form(u, v) ** 2);
}

/**
 * Peaceman's indices: θ L k / (ln(rₑ/r) + skin) along a bore, and Ω r k / (1 − r/rₑ + skin) at a point. The flow is spread
 * through the cells that a bore touches. They cannot show its peak of pressure, and have about that at rₑ, the radius of
 * the cylinder or ball of their volume.
 */
export function findWell(
  { mesh, permeability }: Pick<TwoPhaseProblem, 'mesh' | 'permeability'>,
  name: string,
  bores: Bore[],
): { cells: Int32Array; indices: Float64Array; isTooWide: boolean } {
  const indices = new Map<number, number>();
  let isTooWide = false;
  for (const bore of bores) {
    const { start, end = start, skin = 0 } = bore;
    const contacts = contactsOf(mesh, bore);
    if (contacts.length === 0)
      throw new InputError(
        `The well "${name}" at ${describePoint(start)} lies outside the mesh. Move it into the mesh.`,
      );
    const axis = distance(start, end) > 0 ? normalize(subtract(end, start)) : undefined;
    const radius = METRES_PER_MM * bore.radius;
    // The volume for each unit of exposure, to which a cell that the bore only grazes adds little.
    const extent =
      sum(Float64Array.from(contacts, ({ exposure }) => exposure)) /
      sum(Float64Array.from(contacts, ({ exposure, volume }) => exposure ** 2 / volume));
    const resistance = skin + (axis ? Math.log(Math.sqrt(2 * extent) / radius) : 1 - radius / Math.cbrt(3 * extent));
    isTooWide ||= resistance < LEAST_RESISTANCE;
    for (const { cell, exposure } of contacts) {
      const conductance =
        exposure * (axis ? 1 : radius) * meanPermeability(permeability.subarray(6 * cell, 6 * cell + 6), axis);
      indices.set(cell, (indices.get(cell) ?? 0) + conductance / Math.max(resistance, LEAST_RESISTANCE));
    }
  }
  return { cells: Int32Array.from(indices.keys()), indices: Float64Array.from(indices.values()), isTooWide };
}
