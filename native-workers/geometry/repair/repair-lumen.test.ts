import { describe, expect, it } from 'vitest';
import { distance, pointAt } from '../../../app/model/vec3.ts';
import { PHANTOMS } from '../aneurysm/phantoms.fixture.ts';
import { findCenterlines } from '../centerlines.ts';
import { Interior } from '../interior.ts';
import { loopPoints } from '../measure.ts';
import { capsule, expectSoundLumen, lumenOf, silent, sphere, torus, union } from '../synthetic.fixture.ts';
import { repairLumen } from './repair-lumen.ts';

const bump = (along, length) => (Math.abs(along) < length / 2 ? Math.cos((Math.PI * along) / length) ** 2 : 0);
/** A pipe of radius 2 along x that loses `depth` of it at x = 0, off-centre by `shift`. */
const pipe =
  (depth, shift = 0) =>
  ([x, y, z]) =>
    Math.hypot(y - shift * bump(x, 9), z) - 2 + depth * bump(x, 9);

function anatomyOf(shape, low = [-16, -4, -4], high = [16, 4, 4]) {
  const { lumen } = lumenOf(shape, low, high, { voxel: 0.35 });
  return { lumen, centerlines: findCenterlines(lumen, silent), inlets: [0], aneurysms: [] };
}

/** Repairs, and asserts a sound wall with the very same openings. */
function repair(anatomy, ...repairs) {
  const repaired = repairLumen(anatomy, repairs);
  expectSoundLumen(repaired.lumen);
  const rims = ({ wall, openings }) => openings.map(({ rim }) => loopPoints(wall.points, rim));
  expect(rims(repaired.lumen)).toEqual(rims(anatomy.lumen));
  return repaired;
}

const pointsOf = ({ wall }) => Array.from({ length: wall.points.length / 3 }, (_, i) => pointAt(wall.points, i));
const farthestFrom = (shape, lumen) => pointsOf(lumen).reduce((most, at) => Math.max(most, Math.abs(shape(at))), 0);
const STENOSIS = { kind: 'stenosis', at: [0, 0, 0] };

describe('a stenosis', () => {
  const eccentric = anatomyOf(pipe(1.2, 1.2));

  it('is restored about the healthy axis, and not about its throat', () => {
    const { lumen, sites } = repair(eccentric, STENOSIS);
    expect(farthestFrom(pipe(0), lumen)).toBeLessThan(0.1);
    expect(sites[0].diameterBefore).toBeCloseTo(1.6, 0);
    expect(Math.abs(sites[0].diameterAfter - 4)).toBeLessThan(0.12);
  });

  it('is widened to a given diameter, and narrowed nowhere', () => {
    const { lumen, sites } = repair(eccentric, { ...STENOSIS, diameter: 3 });
    expect(Math.abs(sites[0].diameterAfter - 3)).toBeLessThan(0.15);
    const interior = new Interior(lumen.wall);
    const outside = pointsOf(eccentric.lumen).filter((at) => Math.abs(at[0]) < 15 && !interior.closed.contains(at));
    expect(Math.max(...outside.map((at) => interior.clearance(at).radius))).toBeLessThan(0.03);
  });

  it('follows a bend', () => {
    const bend = ([x, y, z]) => torus(10, 2)([x, y + 10, z]);
    const narrowed = (at) => bend(at) + 1.1 * bump(10 * Math.atan2(at[0], at[1] + 10), 9);
    const { lumen } = repair(anatomyOf(narrowed, [-14, -12, -4], [14, 4, 4]), STENOSIS);
    expect(farthestFrom(bend, lumen)).toBeLessThan(0.15);
  });

  it('keeps open a branch that leaves it', () => {
    const branch = capsule([2.5, 0, 0], [12, 20, 0], 0.9);
    const { lumen } = repair(anatomyOf(union(pipe(1.1), branch), [-18, -4, -4], [20, 10, 4]), STENOSIS);
    expect(lumen.openings).toHaveLength(3);
    expect(farthestFrom(union(pipe(0), branch), lumen)).toBeLessThan(0.25);
  });

  it('is refused where it would run into another vessel', () => {
    const corners = [
      [-13, 0, 0],
      [-10, 6, 0],
      [0, 2.5, 0],
      [10, 8, 0],
      [12, 20, 0],
    ];
    const beside = corners.slice(1).map((corner, i) => capsule(corners[i], corner, 1));
    const anatomy = anatomyOf(union(pipe(1.2), ...beside), [-20, -4, -4], [18, 12, 4]);
    expect(() => repairLumen(anatomy, [STENOSIS])).toThrow(/repairs\[0\].*would run into another near/);
  });

  it.each([
    [[{ ...STENOSIS, at: [12, 0, 0] }], /repairs\[0\]: there is no stenosis at \(12.0, 0.0, 0.0\).*one of those at/],
    [[{ ...STENOSIS, diameter: 30 }], /a diameter of 30.0 mm does not suit/],
    [[{ ...STENOSIS, diameter: 1 }], /a diameter of 1.00 mm does not suit/],
    [[STENOSIS, STENOSIS], /repairs\[1\]: repairs\[0\] already repairs this stenosis/],
  ])('refuses %j', (repairs, message) => {
    expect(() => repairLumen(eccentric, repairs)).toThrow(message);
  });
});

describe('an aneurysm', () => {
  function without({ vessel, sacs: [[sac, at]], top, bottom = -5 }) {
    const anatomy = anatomyOf(union(vessel, sac), [-top[0], bottom, -top[2]], top);
    return repair(anatomy, { kind: 'aneurysm', at }).lumen;
  }

  it('gives way to the vessel under a wide neck', () => {
    const phantom = PHANTOMS['a wide-necked sac'];
    expect(farthestFrom(phantom.vessel, without(phantom))).toBeLessThan(0.15);
  });

  it('gives way to a fork', () => {
    const phantom = PHANTOMS['a terminal sac'];
    const heights = pointsOf(without(phantom)).map(phantom.vessel);
    expect(Math.max(...heights)).toBeLessThan(0.3);
    // The phantom's trunk ends in a ball, which stands 0.5 mm out of its thinner branch and which no vessel foretells.
    expect(Math.min(...heights)).toBeGreaterThan(-0.6);
  });

  it('leaves the sac that faces it', () => {
    const { vessel, sacs, top, bottom } = PHANTOMS['two sacs face to face'];
    const anatomy = anatomyOf(union(vessel, sacs[0][0], sacs[1][0]), [-top[0], bottom, -top[2]], top);
    const { lumen } = repair(anatomy, { kind: 'aneurysm', at: sacs[0][1] });
    expect(farthestFrom(union(vessel, sacs[1][0]), lumen)).toBeLessThan(0.4);
    expect(Math.min(...pointsOf(lumen).map((at) => distance(at, [1, -5.9, 0])))).toBeLessThan(0.4);
  });

  it('is narrowed to its parent if it is fusiform', () => {
    const anatomy = anatomyOf(pipe(-2), [-18, -6, -6], [18, 6, 6]);
    expect(farthestFrom(pipe(0), repair(anatomy, { kind: 'aneurysm', at: [0, 0, 0] }).lumen)).toBeLessThan(0.15);
  });

  it('leads a branch that leaves it on to the parent, and says so', () => {
    const shape = union(pipe(0), sphere([0, 0, 0], 4.5), capsule([0, 0, 0], [0, 30, 0], 1));
    const anatomy = anatomyOf(shape, [-18, -6, -6], [18, 12, 6]);
    const { lumen, sites } = repair(anatomy, { kind: 'aneurysm', at: [0, 0, 0] });
    expect(sites[0].ledOn).toHaveLength(1);
    expect(Math.max(...pointsOf(lumen).map((at) => Math.abs(at[2])))).toBeLessThan(2.2);
  });
});
