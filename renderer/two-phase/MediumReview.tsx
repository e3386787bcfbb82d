import { Button, Group, SegmentedControl, Stack } from '@mantine/core';
import { useMemo, useRef, type ReactElement } from 'react';
import { MEDIUM_FIELD_NAMES, MEDIUM_FIELDS, type MediumField } from '../../app/model/review-two-phase.ts';
import { add } from '../../app/model/vec3.ts';
import { significant } from '../components/format.ts';
import { TissueCutBar } from '../kidney/KidneyBars.tsx';
import { ColourKey, SyntheticBanner, VesselChoice } from '../kidney/parts.tsx';
import { Legend } from '../result/Legend.tsx';
import { lookAtCut } from '../result/PictureBar.tsx';
import { captionOf, cautionsOf, useShifts } from '../result/ReviewStage.tsx';
import { saveScreenshot } from '../result/screenshot.ts';
import type { ShownRuns } from '../result/shown-run.ts';
import { changeView, useView } from '../result/view-store.ts';
import { middlePlane } from '../viewers/planes.ts';
import type { Scene } from '../viewers/scene.ts';
import { mediumLabels, MediumPane } from './MediumPane.tsx';
import { MediumPlayer } from './MediumPlayer.tsx';
import { arrayOf, frameNear, limitsOf, mediumScale, momentText, NEVER_REACHED, valuesOn } from './shown-medium.ts';
import type { MediumPart } from './shown-medium.ts';
import { useMediumPicture } from './use-medium-picture.ts';

const PARTS: { value: MediumPart; label: string }[] = [
  { value: 'reached', label: 'Reached' },
  { value: 'cut', label: 'Cut' },
  { value: 'skin', label: 'Outside' },
];

function Choices({ part, onScreenshot }: { part: MediumPart; onScreenshot?: () => void }): ReactElement {
  return (
    <Group className="review-bar" gap="sm">
      <SegmentedControl
        aria-label="Show"
        data={PARTS}
        value={part}
        onChange={(value) => changeView({ mediumPart: value as MediumPart })}
      />
      <SegmentedControl
        aria-label="Colour the medium by"
        data={MEDIUM_FIELD_NAMES.map((value) => ({ value, label: MEDIUM_FIELDS[value].label }))}
        value={useView(({ mediumColours }) => mediumColours)}
        onChange={(value) => changeView({ mediumColours: value as MediumField })}
      />
      <Button size="xs" variant="default" ml="auto" disabled={!onScreenshot} onClick={onScreenshot}>
        Save a picture
      </Button>
    </Group>
  );
}

/** The pictures of one or two runs of a two-phase study, on one scale and by the first one's clock. */
export function MediumReview({ runs }: { runs: ShownRuns }): ReactElement {
  const [first, second] = runs;
  const [view, summary, shifts] = [useView(), first.summary.twoPhase!, useShifts(runs)];
  const { cut, frameTimes_s } = summary.displacement!;
  const { mediumPart: part = first.renal ? 'reached' : 'cut', mediumColours: field, hiddenVessels } = view;
  const scenes = [useRef<Scene>(undefined), useRef<Scene>(undefined)];
  const plane = useMemo(
    () => view.tissuePlane ?? { ...middlePlane(first.wall), at: cut.at },
    [view.tissuePlane, first],
  );
  const planes = shifts.map((shift) => ({ ...plane, at: add(plane.at, shift) }));
  const time = frameTimes_s[frameNear(summary.displacement!, view.mediumTime_s)];
  const both = [useMediumPicture(first, part, planes[0], time), useMediumPicture(second, part, planes[1], time)];
  const pictures = both.filter((picture) => picture !== undefined);
  const limits = useMemo(
    () =>
      limitsOf(
        field,
        pictures.map(({ shown, data }) => ({ summary: shown.summary.twoPhase!, data })),
      ),
    [field, first, second, ...both.map((picture) => picture?.data)],
  );
  const scale = useMemo(() => {
    const values = pictures.flatMap(({ coloured, frame }) => valuesOn(coloured, arrayOf(field, frame)));
    return mediumScale(view, summary, limits, values);
  }, [limits, view.ranges, view.colourMap, time, ...both.map((picture) => picture?.coloured)]);

  const isReady = pictures.every(({ data }) => data);
  const isTimed = field !== 'ArrivalTime' || part === 'reached';
  const vessels = part === 'cut' ? [] : (runs.find(({ renal }) => renal)?.renal!.vessels ?? []);
  const hasUnreached = pictures.some(({ unreached }) => unreached);
  const levels = [...new Set(runs.map((shown) => shown.summary.twoPhase!.displacement!.reachedSaturation))];
  const note =
    part === 'reached' || field === 'ArrivalTime'
      ? `Reached: once past a saturation of ${levels.map((level) => significant(level)).join(' and ')}`
      : undefined;
  const timedCaption = (pane: number): string =>
    captionOf(runs, pane, isTimed ? momentText(runs[pane].summary.twoPhase!, pictures[pane].frame) : undefined);

  function screenshot(): void {
    const shots = runs.map((shown, pane) => ({
      scene: scenes[pane].current!,
      labels: mediumLabels(shown, part),
      caption: timedCaption(pane),
    }));
    const brown = hasUnreached ? 'Brown was never reached' : undefined;
    saveScreenshot(shots, scale, [MEDIUM_FIELDS[field].title, note, brown, ...cautionsOf(runs)], field);
  }

  return (
    <div className="review">
      <Choices part={part} onScreenshot={isReady ? screenshot : undefined} />
      {runs.some(({ renal }) => renal) && (
        <Group className="review-bar" gap="md" wrap="nowrap">
          {part !== 'cut' && (
            <VesselChoice hidden={hiddenVessels} onChange={(hidden) => changeView({ hiddenVessels: hidden })} />
          )}
          <SyntheticBanner summaries={runs.map((shown) => shown.summary)} />
        </Group>
      )}
      {part === 'cut' && (
        <TissueCutBar
          kidney={first.wall}
          plane={plane}
          onLook={
            pictures[0].data?.getNumberOfPoints()
              ? () => lookAtCut(pictures[0].data!, plane, scenes[0].current?.camera())
              : undefined
          }
        />
      )}
      <div className="review-panes">
        {pictures.map((picture, pane) => (
          <MediumPane
            key={`${pane} of ${runs.length}: ${picture.shown.run.id}`}
            {...{ picture, part, scale }}
            ref={scenes[pane]}
            plane={planes[pane]}
            shift={shifts[pane]}
            caption={second && timedCaption(pane)}
          />
        ))}
        <Stack className="review-legend" gap="xs">
          <ColourKey
            entries={[
              ...vessels.filter(({ kind }) => !hiddenVessels.includes(kind)),
              ...(hasUnreached ? [NEVER_REACHED] : []),
            ]}
          />
          {isReady && <Legend {...{ scale, note }} />}
        </Stack>
      </div>
      {isTimed && <MediumPlayer {...{ summary, isReady }} frame={pictures[0].frame} />}
    </div>
  );
}
