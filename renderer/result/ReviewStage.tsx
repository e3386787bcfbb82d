import { Alert, Stack, Text } from '@mantine/core';
import { useMemo, useRef, type ReactElement } from 'react';
import { kidneyNotices } from '../../app/model/kidney-indices.ts';
import { FIELDS, type View } from '../../app/model/review.ts';
import { add, subtract, type Vec3 } from '../../app/model/vec3.ts';
import { dateAndTime, significant } from '../components/format.ts';
import { offeredWallFields, stateOf } from '../stenosis/ffr.ts';
import { RepairBar, withRepaired } from '../stenosis/RepairBar.tsx';
import { middlePlane } from '../viewers/planes.ts';
import { boxOf, valuesOf } from '../viewers/poly-data.ts';
import type { Scene } from '../viewers/scene.ts';
import { Legend } from './Legend.tsx';
import { labelsOf, Pane } from './Pane.tsx';
import { CutBar, PictureBar } from './PictureBar.tsx';
import { automaticRange, withOwnRange, type Scale } from './scale.ts';
import { saveScreenshot } from './screenshot.ts';
import { RUN_LETTERS, type ShownRun, type ShownRuns } from './shown-run.ts';
import { TimeBar, timeText } from './TimeBar.tsx';
import { TOOL_HINTS } from './tools.ts';
import { usePicture, type Picture } from './use-picture.ts';
import { changesInTime, shownField, useActivity, useView } from './view-store.ts';

const NO_SHIFT: Vec3 = [0, 0, 0];

/** Anatomies in the same place keep their coordinates. One that lies elsewhere is lined up by its middle. */
function shiftBetween(first: ShownRun, second = first): Vec3 {
  const [a, b] = [boxOf(first.wall), boxOf(second.wall)];
  const shift = subtract(b.center, a.center);
  return shift.every((length, axis) => Math.abs(length) <= Math.max(a.size[axis], b.size[axis]) / 2) ? NO_SHIFT : shift;
}

/** For each pane, from the first run's anatomy to its own. */
export const useShifts = ([first, second]: ShownRuns): Vec3[] =>
  useMemo(() => [NO_SHIFT, shiftBetween(first, second)], [first, second]);

export function captionOf(runs: ShownRuns, pane: number, moment?: string): string {
  const { summary, run } = runs[pane];
  if (runs[1] && runs[1] === runs[0].repaired) return ['As it is', 'Virtually repaired'][pane];
  const parts = [moment, dateAndTime(run.createdAt), summary.name].filter(Boolean);
  return (runs.length > 1 ? `${RUN_LETTERS[pane]}: ` : '') + parts.join(' · ');
}

/** What a saved picture must say for itself. */
export function cautionsOf(runs: ShownRuns): string[] {
  const isSynthetic = runs.some(({ summary: { kidneys = [] } }) => kidneys.flatMap(kidneyNotices).length > 0);
  const hasFailed = runs.some(({ run }) => run.indices?.worstCheck === 'failed');
  return [
    ...(isSynthetic ? ['The vessels are synthetic, in whole or in part'] : []),
    ...(hasFailed ? ['A check failed: do not rely on this result'] : []),
  ];
}

/** FFR means little without the flow at which it was found. */
function statesOf(runs: ShownRuns): string {
  const states = runs.map(({ summary: { ffr } }) => (ffr ? stateOf(ffr) : ''));
  const named = new Set(states).size > 1 ? states.map((state, pane) => `${RUN_LETTERS[pane]} ${state}`) : [states[0]];
  return `FFR ${named.join('; ')}`;
}

/** One scale for all the pictures, over the whole cycle. A still picture of pressure has that of its moment. */
function useScale(runs: ShownRuns, pictures: Picture[], view: View): Scale | undefined {
  const field = shownField(view);
  const isPlaying = useActivity((activity) => activity.isPlaying);
  const isOfMoment = !changesInTime(view) || (field === 'Pressure' && !isPlaying);
  const automatic = useMemo(() => {
    const parts = runs.flatMap(({ cycle }, pane) => {
      const { series, frame } = pictures[pane];
      return (isOfMoment ? [frame] : [...cycle.frameTimes.keys()]).flatMap((at) => series?.(at) ?? []);
    });
    return parts.length > 0
      ? automaticRange(
          field,
          parts.map(({ data, array }) => valuesOf(data, array)),
        )
      : undefined;
  }, [field, ...pictures.flatMap(({ series, frame }) => [series, isOfMoment && frame])]);
  const own = view.ranges[field];
  return useMemo(() => automatic && withOwnRange(field, automatic, view), [automatic, own, view.colourMap]);
}

export function ReviewStage({ runs: chosen }: { runs: ShownRuns }): ReactElement {
  const view = useView();
  const runs = withRepaired(chosen, view);
  const [first, second] = runs;
  const { tool, problem } = useActivity();
  const scenes = [useRef<Scene>(undefined), useRef<Scene>(undefined)];
  const shifts = useShifts(runs);
  const plane = useMemo(() => view.plane ?? middlePlane(first.wall), [view.plane, first]);
  const planes = shifts.map((shift) => ({ at: add(plane.at, shift), normal: plane.normal }));
  const clock = runs.findIndex(({ cycle }) => cycle.frameTimes.length > 1);
  const phase = view.phase ?? (runs[clock] ?? first).cycle.peakPhase;
  const pictures = [usePicture(first, view, planes[0], phase), usePicture(second, view, planes[1], phase)];
  const scale = useScale(runs, pictures, view);
  const isReady = runs.every((_, pane) => pictures[pane].series);
  const arrowSpeed = Math.max(...pictures.map(({ arrows }) => arrows?.reference ?? 0));
  const arrowNote = arrowSpeed > 0 ? `Arrows: flow within the cut, up to ${significant(arrowSpeed, 2)} m/s` : undefined;
  const note = scale?.field === 'FFR' ? statesOf(runs) : arrowNote;

  function timedCaption(pane: number): string {
    const { cycle } = runs[pane];
    return captionOf(
      runs,
      pane,
      changesInTime(view) && cycle.period > 0 ? timeText(cycle, pictures[pane].frame) : undefined,
    );
  }

  function screenshot(): void {
    const shots = runs.map((shown, pane) => ({
      scene: scenes[pane].current!,
      labels: labelsOf(shown, view.probes),
      caption: timedCaption(pane),
    }));
    saveScreenshot(shots, scale, [FIELDS[scale!.field].title, note, ...cautionsOf(runs)], scale!.field);
  }

  return (
    <div className="review">
      <PictureBar
        wallFields={offeredWallFields(chosen.map(({ summary }) => summary))}
        onScreenshot={isReady && scale ? screenshot : undefined}
      />
      {first.repaired && chosen.length === 1 && <RepairBar />}
      {view.picture === 'cut' && (
        <CutBar
          shown={first}
          plane={plane}
          cut={pictures[0].series?.(0)?.data}
          camera={() => scenes[0].current?.camera()}
        />
      )}
      <div className="review-panes">
        {runs.map((shown, pane) => (
          <Pane
            key={`${pane} of ${runs.length}: ${shown.run.id}`}
            {...{ shown, scale, arrowSpeed }}
            ref={scenes[pane]}
            picture={pictures[pane]}
            plane={planes[pane]}
            shift={shifts[pane]}
            caption={second && timedCaption(pane)}
            isLeading={pane === 0 && second !== undefined}
          />
        ))}
        <Stack className="review-legend">{scale && <Legend scale={scale} note={note} />}</Stack>
        <Stack className="overlay" left={12} bottom={40} maw={440} gap="xs">
          {tool && (
            <Text role="status" size="xs" c="black" bg="yellow.3" px="sm" py={4} bdrs="sm">
              {TOOL_HINTS[tool]}
            </Text>
          )}
          {problem && (
            <Alert
              color="red.9"
              variant="filled"
              withCloseButton
              closeButtonLabel="Dismiss"
              onClose={() => useActivity.setState({ problem: undefined })}
            >
              {problem}
            </Alert>
          )}
        </Stack>
      </div>
      {clock >= 0 && <TimeBar cycle={runs[clock].cycle} frame={pictures[clock].frame} isReady={isReady} />}
    </div>
  );
}
