import { describe, expect, it } from 'vitest';
import { distance } from '../../../app/model/vec3.ts';
import { closeLoops } from '../holes.ts';
import { Slicer } from '../section.ts';
import { capsule, expectSoundLumen, levelsOf, lumenOf, segmentationOf, silent, union } from '../synthetic.fixture.ts';
import { beanKidney, GROWN } from './bean.fixture.ts';
import { openBluntEnd } from './blunt-end.ts';
import { clearancesOf } from './clearances.fixture.ts';
import { buildRenalAnatomy } from './renal-anatomy.ts';
import { scannedVessel } from './scanned-vessel.ts';
import { leavesOf } from './stretch.ts';
import { TissueShape } from './tissue-shape.ts';

// The hilum's floor is at (−18, 0, 0).
const kidney = beanKidney({ voxel: 3 });
const tissue = new TissueShape(kidney.surface);
const box = [
  [-65, -12, -28],
  [35, 12, 28],
];
const scan = (...shapes) => segmentationOf(union(...shapes), ...box, { voxel: 1 });
const fork = [-35, 5, 0];
const trunk = capsule([-80, 5, 0], fork, 2.6);

it('keeps a scanned artery with its stenosis, closes its side branch and grows its ends on', () => {
  const artery = scan(
    capsule([-80, 5, 0], [-58, 5, 0], 2.6),
    capsule([-58, 5, 0], [-54, 5, 0], 2.6, 1.5),
    capsule([-54, 5, 0], [-50, 5, 0], 1.5, 2.6),
    capsule([-50, 5, 0], fork, 2.6),
    capsule(fork, [-5, 5, 14], 2.1),
    capsule(fork, [-22, 5, -9], 2.1),
    capsule([-44, 5, 0], [-50, 5, 40], 1.6),
  );
  const anatomy = buildRenalAnatomy(
    { ...kidney, artery },
    { artery: { grow: true, tips: 4 }, vein: { grow: true, tips: 2 } },
    silent,
  );
  const { lumen, centerlines, grown } = anatomy.artery;
  expectSoundLumen(lumen);
  expect(lumen.openings).toHaveLength(5);
  expect(distance(lumen.openings[0].center, [-65, 5, 0])).toBeLessThan(2);
  expect(centerlines.branches.filter((_, i) => !grown[i]).map(({ name }) => name)).toEqual(['artery']);
  expect(levelsOf(anatomy.checks)).toEqual({ 'side-branches': 'warning', 'synthetic-vessels': 'warning' });
  const { gap, tipRoom } = clearancesOf(anatomy);
  expect(gap).toBeGreaterThan(0.9);
  expect(tipRoom).toBeGreaterThan(1.5);

  const throatOf = ({ wall }) => new Slicer(wall).section([-54, 5, 0], [1, 0, 0]).radius;
  expect(throatOf(lumen)).toBeCloseTo(throatOf(scannedVessel('artery', artery, tissue, true)), 9);
  expect(throatOf(lumen)).toBeLessThan(1.8);
});

it('opens the ends as tips where nothing is grown, and cuts back a branch that runs out at the far side', () => {
  const artery = scan(trunk, capsule(fork, [0, 5, -18], 2), capsule(fork, [33, 5, 18], 2));
  const { tree, checks } = scannedVessel('artery', artery, tissue, false);
  expect(leavesOf(tree).map(({ mouth }) => tissue.depth(mouth.center) > 3.5)).toEqual([true, true]);
  expect(levelsOf(checks)).toEqual({ 'ends-cut-back': 'warning' });
});

it('cuts across a vessel whose far end was left closed', () => {
  const { lumen } = lumenOf(capsule([-80, 0, 0], [-30, 0, 0], 3), [-65, -5, -5], [-20, 5, 5], { voxel: 1 });
  const [root, end] = lumen.openings.toSorted((a, b) => a.center[0] - b.center[0]);
  const opened = openBluntEnd({ wall: closeLoops(lumen.wall, [end.rim]), openings: [root] });
  expectSoundLumen(opened.lumen);
  expect(distance(opened.place, [-30, 0, 0])).toBeLessThan(3);
});

describe('a scanned vessel is refused, with the place,', () => {
  const build =
    (artery, grow = true) =>
    () =>
      scannedVessel('artery', artery, tissue, grow);

  it('if it misses the kidney', () => {
    expect(build(scan(capsule([-58, 0, -60], [-58, 0, 20], 2.6)))).toThrow(
      /misses the kidney: its nearest end, at \(-58/,
    );
    expect(build(scan(trunk), false)).toThrow(/misses the kidney.* mm outside.*artery\.grow/);
  });

  it('if its root is inside', () => {
    expect(build(scan(capsule([-8, 0, 0], [10, 0, 18], 2.6)))).toThrow(/root, at .*\(LPS\), lies inside the kidney/);
  });

  it('if the artery touches the vein', () => {
    const touching = { ...kidney, artery: scan(trunk), vein: scan(capsule([-80, -10, 0], [-30, 2, 0], 3)) };
    expect(() => buildRenalAnatomy(touching, GROWN, silent)).toThrow(/artery touches the vein at \(-3\d/);
  });
});
