import type { Lumen, Opening, Surface, VesselTree } from '../../../app/model/anatomy.ts';
import type { Check } from '../../../app/model/check.ts';
import { InputError } from '../../../app/model/errors.ts';
import type { VesselKind } from '../../../app/model/kidney.ts';
import { describePoint, distance, pointAt, type Vec3 } from '../../../app/model/vec3.ts';
import type { Segmentation } from '../../../app/model/volume.ts';
import { warning } from '../../imaging/segmentation-checks.ts';
import { clamp, median } from '../../imaging/statistics.ts';
import { ballsOf } from '../branch-measures.ts';
import { findCenterlines } from '../centerlines.ts';
import { contourSegmentation, type LumenResult } from '../lumen.ts';
import { openingOfRim } from '../measure.ts';
import { indexOfLeast } from '../medial-graph.ts';
import { closeStumps, listPlaces } from '../open-ends.ts';
import { Slicer } from '../section.ts';
import { boundaryLoops } from '../topology.ts';
import { openBluntEnd } from './blunt-end.ts';
import { LONGEST_REACH, pruneEnds } from './scanned-ends.ts';
import { leavesOf, untilFork, withAllAfter, type Stretch } from './stretch.ts';
import type { TissueShape } from './tissue-shape.ts';

/** What is kept of a vessel in the scan. */
export interface ScannedVessel {
  /** Open at the root, and at the mouth of each leaf of the tree. */
  wall: Surface;
  tree: Stretch;
  /** The point of its centerlines that is nearest to the capsule, or the first inside. */
  entry: Vec3;
  checks: Check[];
}

/** An end outside that is thinner than this share of one inside is a twig that pokes out, and no root. */
const THINNEST_ROOT = 0.6;
/** By Murray's law, a root this many times as wide as the trunk's end carries ten times its flow. */
const WIDEST_ROOT = 2.15;
/** Ends whose Σ r³ is under this share of the trunk's r³ have faded, or some are missing. */
const NARROWEST_ENDS = 0.35;

/** The segmentation's advice names the keys of a flow study. */
const reworded = (kind: VesselKind, message: string): string =>
  `The scanned ${kind}: ${message.replace(/segmentation\.(?=\w)/g, `${kind}.`)}`;

function contour(kind: VesselKind, segmentation: Segmentation): LumenResult {
  try {
    const { lumen, checks: all } = contourSegmentation(segmentation, () => {});
    // That the branches fade out is the rule here, and the openings that they were given are grown on or reported.
    const checks = all
      .filter(({ name }) => !['too-few-openings', 'vessels-fade'].includes(name))
      .map((check) => ({ ...check, message: reworded(kind, check.message) }));
    if (lumen.openings.length >= 2) return { lumen, checks };
    const opened = lumen.openings.length === 1 ? openBluntEnd(lumen) : undefined;
    if (opened) {
      const message = `The scanned ${kind} has no clear end, and was cut at ${describePoint(opened.place)}. What the scan shows beyond is left out.`;
      return { lumen: opened.lumen, checks: [...checks, warning('blunt-end', message)] };
    }
    const place = describePoint(pointAt(lumen.wall.points, 0));
    throw new InputError(`At ${place} it is no tube with two clear ends. Set ${kind}.box to cut across its trunk.`);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(
      `${reworded(kind, error.message)} To have the ${kind} grown instead, remove its seeds or label.`,
    );
  }
}

/** The end outside that is far from the kidney and wide, by distance × area: a thin side branch may end farther off. */
function rootOf(kind: VesselKind, tissue: TissueShape, { openings }: Lumen): Opening {
  const root =
    openings[
      indexOfLeast(openings, ({ center, radius }) =>
        tissue.depth(center) < -radius ? tissue.depth(center) * radius ** 2 : Infinity,
      )
    ];
  const [widest] = openings;
  if (root && (tissue.depth(widest.center) < 0 || root.radius > THINNEST_ROOT * widest.radius)) return root;
  throw new InputError(
    `The scanned ${kind}'s root, at ${describePoint(widest.center)}, lies inside the kidney or on its surface. Seed its trunk outside the kidney, and let ${kind}.box take that in.`,
  );
}

/** Centerlines as a tree. Of the branches that meet again, as in a loop, the first is followed. */
function treeOf({ nodes, branches }: VesselTree, openings: Opening[]): { tree: Stretch; loops: Vec3[] } {
  const arriving = new Map<number, Stretch>();
  const loops: Vec3[] = [];
  for (const branch of branches) {
    if (arriving.has(branch.to)) {
      loops.push(nodes[branch.to].position);
      continue;
    }
    // The section of an ellipse is π r times its half-width.
    const girth = clamp(median(branch.areas.map((area, i) => area / (Math.PI * branch.radii[i] ** 2))), 1, 2);
    const stretch: Stretch = {
      course: 'scanned',
      path: ballsOf(branch),
      next: [],
      girth,
      mouth: openings[nodes[branch.to].opening ?? -1],
    };
    arriving.get(branch.from)?.next.push(stretch);
    arriving.set(branch.to, stretch);
  }
  return { tree: arriving.get(branches[0].to)!, loops };
}

function missError(kind: VesselKind, tissue: TissueShape, ends: Opening[], grows: boolean): InputError {
  const { center } = ends[indexOfLeast(ends, (end) => -tissue.depth(end.center))];
  const depth = tissue.depth(center);
  const where = `its nearest end, at ${describePoint(center)}, lies ${Math.abs(depth).toFixed(1)} mm ${depth < 0 ? 'outside' : 'inside'}`;
  const why = !grows
    ? 'and a tip must lie well inside'
    : depth < -LONGEST_REACH
      ? 'which is too far to grow'
      : 'and does not head into it';
  const advice = grows
    ? 'remove them to have the whole vessel grown'
    : `remove ${kind}.grow to have its ends carried on`;
  return new InputError(`The scanned ${kind} misses the kidney: ${where}, ${why}. Check its seeds, or ${advice}.`);
}

/** Warns of a root or ends whose sizes do not fit the trunk between them. */
function calibreChecks(kind: VesselKind, tree: Stretch, root: Opening): Check[] {
  const trunk = untilFork(tree);
  const calibre = median(trunk[trunk.length - 1].path.map(({ radius }) => radius));
  const checks: Check[] = [];
  if (root.radius > WIDEST_ROOT * calibre) {
    const message = `The scanned ${kind}'s root at ${describePoint(root.center)} is so wide that it may be the ${kind === 'artery' ? 'aorta' : 'vena cava'}, which then carries only this kidney's blood. If so, leave it out with ${kind}.box.`;
    checks.push(warning('wide-root', message));
  }
  const ends = leavesOf(tree).flatMap(({ mouth }) => mouth ?? []);
  if (ends.reduce((sum, { radius }) => sum + radius ** 3, 0) < NARROWEST_ENDS * calibre ** 3) {
    const message = `The scanned ${kind}'s ends at ${listPlaces(ends.map(({ center }) => center))} are narrow for its trunk, and all the blood passes through them. If the vessel only fades there, the loss of pressure is too high: end it sooner with ${kind}.box.`;
    checks.push(warning('narrow-ends', message));
  }
  return checks;
}

/** The wall of a segmented vessel from its root to the ends that lead into the kidney. Other ends are closed. */
export function scannedVessel(
  kind: VesselKind,
  segmentation: Segmentation,
  tissue: TissueShape,
  grows: boolean,
): ScannedVessel {
  const { lumen, checks } = contour(kind, segmentation);
  const root = rootOf(kind, tissue, lumen);
  const openings = [root, ...lumen.openings.filter((opening) => opening !== root)];
  const { tree, loops } = treeOf(
    findCenterlines({ wall: lumen.wall, openings }, () => {}),
    openings,
  );
  const slicer = new Slicer(lumen.wall);
  const pruning = pruneEnds(tissue, tree, slicer, grows);
  if (!pruning) throw missError(kind, tissue, openings.slice(1), grows);

  let { wall } = slicer.cut(pruning.cuts);
  const holes = new Set(boundaryLoops(wall).map((rim) => openingOfRim(wall.points, rim)));
  const claim = ({ center }: Opening): Opening => {
    const hole = [...holes][indexOfLeast([...holes], (other) => distance(other.center, center))];
    holes.delete(hole);
    return hole;
  };
  claim(root);
  for (const leaf of leavesOf(tree)) leaf.mouth = claim(leaf.mouth!);
  for (const { rim, radius } of holes) wall = closeStumps(wall, [rim], 0.7 * radius);

  const note = (name: string, places: Vec3[], message: string): void => {
    if (places.length > 0) checks.push(warning(name, message.replace('WHERE', listPlaces(places))));
  };
  note(
    'side-branches',
    pruning.strays,
    `Branches of the scanned ${kind} that end at WHERE do not lead into the kidney, and were closed. No blood passes through them.`,
  );
  note(
    'ends-cut-back',
    pruning.shortened,
    `The scanned ${kind} was cut back to WHERE, since beyond that it grazes or leaves the kidney's surface.`,
  );
  note(
    'vessel-loops',
    loops,
    `Branches of the scanned ${kind} join again at WHERE, so a clamp on one of them may cut off less tissue than is shown. If they only touch, part them with ${kind}.exclude.`,
  );
  checks.push(...calibreChecks(kind, tree, root));
  const axis = withAllAfter(tree).flatMap(({ path }) => path);
  return {
    wall,
    tree,
    entry: axis[indexOfLeast(axis, ({ center }) => Math.max(0, -tissue.depth(center)))].center,
    checks,
  };
}
