import { describe, expect, it } from 'vitest';
import { InputError } from '../../../app/model/errors.ts';
import { addScaled, distance, dot, normalize, perpendicularPair, pointAt } from '../../../app/model/vec3.ts';
import { distancesAlong } from '../branch-measures.ts';
import { enclosedVolume } from '../measure.ts';
import { expectSoundLumen, levelsOf, silent } from '../synthetic.fixture.ts';
import { TriangleTree } from '../triangle-tree.ts';
import { beanKidney, GROWN } from './bean.fixture.ts';
import { clearancesOf, nearestShares } from './clearances.fixture.ts';
import { findHilum } from './hilum.ts';
import { buildRenalAnatomy } from './renal-anatomy.ts';
import { TissueShape } from './tissue-shape.ts';

const long = normalize([0.4, -0.3, 1]);
const axes = [...perpendicularPair(long), long];
const center = [70, 30, 300];
const kidney = beanKidney({ axes, center, sinus: 18, voxel: 3 });

describe('trees grown into a tilted synthetic kidney', () => {
  const anatomy = buildRenalAnatomy(kidney, GROWN, silent);
  const capsule = new TriangleTree(kidney.surface);

  it('start from the floor of the sinus, and are marked as synthetic', () => {
    expect(distance(anatomy.hilum, addScaled(center, axes[0], -10))).toBeLessThan(2);
    expect(levelsOf(anatomy.checks)).toEqual({ 'synthetic-vessels': 'warning' });
    expect(anatomy.assumptions).toHaveLength(2);
  });

  it.each([
    ['artery', 2.5],
    ['vein', 3.5],
  ])("give the %s a root outside, eight tips inside and Murray's radii", (kind, typicalRadius) => {
    const { lumen, centerlines, grown } = anatomy[kind];
    expectSoundLumen(lumen);
    const [root, ...tips] = lumen.openings;
    expect(root.radius / (typicalRadius * Math.cbrt(enclosedVolume(kidney.surface) / 150e3))).toBeCloseTo(1, 1);
    expect(
      capsule.castRay(
        root.center,
        root.normal.map((x) => -x),
      ),
    ).toMatchObject({ leaving: false, distance: expect.toSatisfy((mm) => mm > 25) });
    expect(tips).toHaveLength(8);
    for (const tip of tips) expect(Math.abs((2 * tip.radius) / root.radius - 1)).toBeLessThan(0.02);

    const { nodes, branches } = centerlines;
    expect(grown).toEqual(branches.map(() => true));
    expect(branches.slice(0, 3).map(({ name }) => name)).toEqual([kind, `${kind} 1`, `${kind} 1.1`]);
    expect(new Set(branches.map(({ name }) => name)).size).toBe(branches.length);
    lumen.openings.forEach((opening, i) => expect(nodes[i]).toEqual({ position: opening.center, opening: i }));
    branches.forEach(({ from, to, points, radii }, i) => {
      expect([pointAt(points, 0), pointAt(points, radii.length - 1)]).toEqual([
        nodes[from].position,
        nodes[to].position,
      ]);
      if (i > 0) expect(branches.slice(0, i).map((earlier) => earlier.to)).toContain(from);
    });
  });

  it('keep clear of each other and of the capsule, share the tissue and stay cheap to mesh', () => {
    const { gap, cosine, tipRoom, shortCut } = clearancesOf(anatomy);
    expect(gap).toBeGreaterThan(0.9);
    expect(cosine).toBeLessThan(0.9);
    expect(tipRoom).toBeGreaterThan(1.5);
    expect(shortCut).toBeGreaterThan(10);
    for (const share of nearestShares(anatomy)) expect(Math.abs(8 * share - 1)).toBeLessThan(0.4);
    const branches = [...anatomy.artery.centerlines.branches, ...anatomy.vein.centerlines.branches];
    expect(branches.reduce((sum, branch) => sum + distancesAlong(branch).at(-1) / branch.radii[0], 0)).toBeLessThan(
      270,
    );
  });
});

it('narrows the trunk by the degree of a stenosis, and leaves the rest as it was', () => {
  const plan = (stenosis) => ({
    artery: { grow: true, tips: 3, diameter: 5, stenosis },
    vein: { grow: true, tips: 1 },
  });
  const [healthy, narrowed] = [undefined, { degree: 0.7 }].map((stenosis) =>
    buildRenalAnatomy(kidney, plan(stenosis), silent),
  );
  expectSoundLumen(narrowed.artery.lumen);
  const [trunk] = narrowed.artery.centerlines.branches;
  const arcs = distancesAlong(trunk);
  arcs.forEach((arc, i) => {
    const radius = 2.5 * (1 - (arc > 5 && arc < 15 ? 0.7 * Math.sin((Math.PI * (arc - 5)) / 10) ** 2 : 0));
    expect(trunk.radii[i]).toBeCloseTo(radius, 1);
    if (arc < 30) expect(Math.abs(Math.sqrt(trunk.areas[i] / Math.PI) / radius - 1)).toBeLessThan(0.025);
  });
  expect(narrowed.assumptions.at(-1)).toContain('70 % of its diameter, to 1.5 mm');
  expect(narrowed.artery.centerlines.nodes).toEqual(healthy.artery.centerlines.nodes);
  expect(narrowed.vein.lumen.wall.points.every((x, i) => x === healthy.vein.lumen.wall.points[i])).toBe(true);
});

describe('the hilum of a convex shape', () => {
  const tissue = new TissueShape(beanKidney({ center, bend: 0, sinus: 0, voxel: 4 }).surface);

  it('faces the midline, with a warning', () => {
    const { point, outward, checks } = findHilum(tissue);
    expect(distance(point, [70 - 28, 30, 300])).toBeLessThan(3);
    expect(dot(outward, [-1, 0, 0])).toBeGreaterThan(0.98);
    expect(levelsOf(checks)).toEqual({ hilum: 'warning' });
  });

  it('is where the case puts it, if that is near the kidney', () => {
    const { outward, checks } = findHilum(tissue, [70, 60, 300]);
    expect(dot(outward, [0, 1, 0])).toBeGreaterThan(0.98);
    expect(checks).toEqual([]);
    expect(() => findHilum(tissue, [-70, -30, 300])).toThrow(/\(-70.0, -30.0, 300.0\).* from the kidney's surface/);
  });
});

it('refuses a kidney that is too thin, with the place', () => {
  const build = () => buildRenalAnatomy(beanKidney({ halves: [28, 4, 40], sinus: 0 }), GROWN, silent);
  expect(build).toThrow(
    expect.toSatisfy((error) => error instanceof InputError && /too small or thin.*\(LPS\)/.test(error.message)),
  );
});
