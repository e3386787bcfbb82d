import { Button, Group, Stack, Text } from '@mantine/core';
import { useMemo, useRef, type ReactElement } from 'react';
import { CLAMP_KEY } from '../../app/model/kidney-colours.ts';
import { FIELDS } from '../../app/model/review.ts';
import { add } from '../../app/model/vec3.ts';
import { Legend } from '../result/Legend.tsx';
import { lookAtCut } from '../result/PictureBar.tsx';
import { captionOf, cautionsOf, ReviewStage, useShifts } from '../result/ReviewStage.tsx';
import { saveScreenshot } from '../result/screenshot.ts';
import type { ShownRuns } from '../result/shown-run.ts';
import { useView } from '../result/view-store.ts';
import { middlePlane } from '../viewers/planes.ts';
import type { Scene } from '../viewers/scene.ts';
import { ColourChoice, PartChoice, SeeThroughBar, TissueCutBar } from './KidneyBars.tsx';
import { KidneyPane } from './KidneyPane.tsx';
import { ColourKey, SyntheticBanner } from './parts.tsx';
import { renalLabels } from './renal-scene.ts';
import { shownColours, useTissue, useTissueScale } from './use-tissue.ts';

const KEYED = {
  Territory: { title: 'Territories', note: 'A colour for each feeding branch, as in the table under Numbers.' },
  Clamp: { title: 'Clamp', note: 'Click an artery on the whole kidney, or choose a branch under Numbers.' },
};

function TissueStage({ runs }: { runs: ShownRuns }): ReactElement {
  const [first, second] = runs;
  const { kidney, vessels } = first.renal!;
  const view = useView();
  const [colours, isCut] = [shownColours(view), view.part === 'tissue'];
  const scenes = [useRef<Scene>(undefined), useRef<Scene>(undefined)];
  const shifts = useShifts(runs);
  const plane = useMemo(
    () => view.tissuePlane ?? { ...middlePlane(kidney), at: first.summary.kidneys![0].center_mm },
    [view.tissuePlane, first],
  );
  const planes = shifts.map((shift) => ({ at: add(plane.at, shift), normal: plane.normal }));
  const tissues = [useTissue(first, view, planes[0]), useTissue(second, view, planes[1])];
  const scale = useTissueScale(tissues, view);
  const keyed = colours === 'Territory' || colours === 'Clamp' ? KEYED[colours] : undefined;
  const isReady = runs.every((_, pane) => tissues[pane].data?.getNumberOfPoints());
  const arrowNote = colours === 'DarcySpeed' && view.arrows ? 'Arrows: flow within the cut' : undefined;

  function screenshot(): void {
    const shots = runs.map((shown, pane) => ({
      scene: scenes[pane].current!,
      labels: isCut ? [] : renalLabels(shown.summary),
      caption: captionOf(runs, pane),
    }));
    const title = scale
      ? FIELDS[scale.field].title
      : colours === 'Clamp'
        ? 'Purple tissue loses its supply'
        : 'Territories';
    saveScreenshot(shots, scale, [title, arrowNote, ...cautionsOf(runs)], colours);
  }

  return (
    <>
      <Group className="review-bar" gap="sm">
        <ColourChoice />
        <Button size="xs" variant="default" ml="auto" disabled={!isReady} onClick={screenshot}>
          Save a picture
        </Button>
      </Group>
      {isCut ? (
        <TissueCutBar
          {...{ kidney, plane }}
          offersArrows={colours === 'DarcySpeed'}
          onLook={isReady ? () => lookAtCut(tissues[0].data!, plane, scenes[0].current?.camera()) : undefined}
        />
      ) : (
        <SeeThroughBar />
      )}
      <div className="review-panes">
        {runs.map((shown, pane) => (
          <KidneyPane
            key={`${pane} of ${runs.length}: ${shown.run.id}`}
            {...{ shown, scale }}
            ref={scenes[pane]}
            tissue={tissues[pane]}
            plane={planes[pane]}
            shift={shifts[pane]}
            caption={second && captionOf(runs, pane)}
          />
        ))}
        <Stack className="review-legend">
          {!isCut && <ColourKey entries={vessels.filter(({ kind }) => !view.hiddenVessels.includes(kind))} />}
          {scale && (
            <Legend scale={scale} note={colours === 'Perfusion' ? 'Of each path from artery to vein' : arrowNote} />
          )}
          {keyed && (
            <Stack component="figure" aria-label="Legend" m={0} gap="xs">
              <Text size="sm" fw={600}>
                {keyed.title}
              </Text>
              {colours === 'Clamp' && <ColourKey entries={CLAMP_KEY} />}
              <Text size="xs" c="gray.5">
                {keyed.note}
              </Text>
            </Stack>
          )}
        </Stack>
      </div>
    </>
  );
}

/** The pictures of runs of which at least one is a perfusion study. Beside a flow study there are only vessels to compare. */
export function KidneyReview({ runs }: { runs: ShownRuns }): ReactElement {
  const hasTissue = runs.every(({ renal }) => renal);
  const showsTissue = useView(({ part }) => part !== 'vessels') && hasTissue;
  return (
    <div className="review">
      <Group className="review-bar" gap="sm" wrap="nowrap">
        {hasTissue && <PartChoice />}
        <SyntheticBanner summaries={runs.map(({ summary }) => summary)} />
      </Group>
      {showsTissue ? <TissueStage runs={runs} /> : <ReviewStage runs={runs} />}
    </div>
  );
}
