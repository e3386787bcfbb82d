import { addScaled, cross, distance, dot, norm, subtract, type Vec3 } from '../../../app/model/vec3.ts';
import { PATIENT_AXES } from '../../imaging/grid.ts';
import { median } from '../../imaging/statistics.ts';
import { askForSpacing, UNKNOWN_POSTURE } from '../given-spacing.ts';
import { gridProblem, sizeProblem } from '../scan-limits.ts';
import type { Obstacle } from '../scan-types.ts';
import { layOutStack, type SliceStack, type StackLayout } from '../slice-stack.ts';
import type { DicomFrame } from './header.ts';
import { byPlace, inAcquiredOrder } from './volumes.ts';

/** A volume's frames in order along their normal, and the grid that they make. */
export interface PlacedFrames {
  frames: DicomFrame[];
  stack: SliceStack;
  layout: StackLayout;
  warnings: string[];
}

/** A gap this many times the usual one is too wide to fill by interpolation. */
const WIDEST_GAP = 5.5;
const EXPORT_AGAIN = 'Export the original series from the scanner or archive.';

export const isPlaced = ({ axes, position }: DicomFrame): boolean => Boolean(axes && position);

export const isParallel = (a: DicomFrame, b: DicomFrame): boolean =>
  a.axes && b.axes ? a.axes.every((axis, at) => distance(axis, b.axes![at]) < 1e-3) : a.axes === b.axes;

export const isSameSize = (a: DicomFrame, b: DicomFrame): boolean =>
  [0, 1].every(
    (axis) =>
      a.file.encoding.size[axis] === b.file.encoding.size[axis] &&
      Math.abs((a.spacing?.[axis] ?? -1) / (b.spacing?.[axis] ?? -1) - 1) < 1e-3,
  );

/** Why frames can make no volume, whatever their positions. */
export function mismatchOf(frames: DicomFrame[]): string | undefined {
  const [first] = frames;
  if (frames.some(({ axes }) => axes && (Math.abs(dot(...axes)) > 1e-3 || norm(cross(...axes)) < 0.5))) {
    return `The images' rows and columns are not at right angles, so their orientation is wrong. ${EXPORT_AGAIN}`;
  }
  if (!frames.every((frame) => isParallel(frame, first))) {
    return 'The slices are not parallel, as in a localiser or a set of projections. Choose a series of parallel slices.';
  }
  return frames.every((frame) => isSameSize(frame, first))
    ? undefined
    : `The slices differ in size or pixel spacing. ${EXPORT_AGAIN}`;
}

/** Slices with no positions follow their numbers, so that a missing one leaves its gap. */
function stackEvenly(unsorted: DicomFrame[], axes: [Vec3, Vec3], gap: number): [DicomFrame[], Vec3[]] {
  const frames = unsorted.toSorted(inAcquiredOrder);
  const numbers = frames.map(({ file }) => file.instanceNumber ?? NaN);
  const step = median(numbers.slice(1).map((number, at) => number - numbers[at]));
  const isNumbered = step === 1 && new Set(numbers).size === frames.length && numbers.every(Number.isInteger);
  const start = frames[0].position ?? [0, 0, 0];
  return [
    frames,
    numbers.map((number, at) => addScaled(start, cross(...axes), gap * (isNumbered ? number - numbers[0] : at))),
  ];
}

function stackByPosition(unsorted: DicomFrame[]): [DicomFrame[], Vec3[]] | Obstacle {
  const places = byPlace(unsorted);
  if (places.length === unsorted.length) return [places.flat(), places.map(([frame]) => frame.position!)];
  const problem =
    places.length === 1
      ? `Its ${unsorted.length} images all show one slice. Choose a series that covers a volume.`
      : `Its ${unsorted.length} images lie at only ${places.length} positions, and nothing in their headers parts them into whole volumes. ${EXPORT_AGAIN}`;
  return { problem };
}

/** `given` supplies only what the headers lack. */
export function placeFrames(unsorted: DicomFrame[], given?: Vec3): PlacedFrames | Obstacle {
  const [first] = unsorted;
  const hasPositions = unsorted.every(isPlaced);
  const normal = first.axes && cross(...first.axes);
  const known = {
    spacing: [first.spacing?.[0], first.spacing?.[1], undefined],
    origin: first.position,
    axes: normal && [...first.axes!, normal],
  } satisfies Obstacle['known'];
  if (unsorted.length === 1) {
    const alsoMissing = first.spacing ? '' : ', and its pixel spacing is not given';
    return { problem: `This is a single slice${alsoMissing}. Give the folder that holds the whole series.`, known };
  }
  const excess = sizeProblem([...first.file.encoding.size, unsorted.length]);
  if (excess) return { problem: excess, known };
  if (!hasPositions && unsorted.filter(isPlaced).length > 1) {
    return { problem: `Some of the slices give no position. ${EXPORT_AGAIN}`, known };
  }
  const byPosition = hasPositions ? stackByPosition(unsorted) : undefined;
  if (byPosition && 'problem' in byPosition) return { ...byPosition, known };
  if (!given && !(first.spacing && byPosition)) {
    const positions = byPosition?.[1];
    const gap = positions && median(positions.slice(1).map((next, at) => dot(normal!, subtract(next, positions[at]))));
    const hint = !byPosition && first.statedGap ? ` The header suggests slices ${first.statedGap} mm apart.` : '';
    const missing = [!first.spacing && 'pixel spacing', !byPosition && 'slice positions']
      .filter(Boolean)
      .join(' and no ');
    const partly = { ...known, spacing: known.spacing.with(2, gap) };
    return { problem: `The files give no ${missing}.${hint} ${askForSpacing}`, needsSpacing: true, known: partly };
  }

  const axes = first.axes ?? [PATIENT_AXES[0], PATIENT_AXES[1]];
  const [frames, positions] = byPosition ?? stackEvenly(unsorted, axes, given![2]);
  const stack: SliceStack = {
    size: first.file.encoding.size,
    spacing: first.spacing ?? [given![0], given![1]],
    axes,
    positions,
  };
  const layout = layOutStack(stack);
  const [widest, usual] = [Math.max(...layout.gaps), median(layout.gaps)];
  if (widest > WIDEST_GAP * usual) {
    const problem = `Slices are missing: there is a gap of ${widest.toFixed(1)} mm where ${usual.toFixed(1)} mm is usual. Copy the whole series again.`;
    return { problem, known };
  }
  const problem = gridProblem(layout.grid);
  if (problem) return { problem, known };
  return { frames, stack, layout, warnings: hasPositions ? [] : [UNKNOWN_POSTURE] };
}
