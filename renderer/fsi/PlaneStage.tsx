import { Group, Stack, Switch } from '@mantine/core';
import { useMemo, useRef, useState, type ReactElement } from 'react';
import { PLANE_FIELDS } from '../../app/model/review-wall.ts';
import { FIELDS, type Camera, type View } from '../../app/model/review.ts';
import { significant } from '../components/format.ts';
import { Legend } from '../result/Legend.tsx';
import { PaneFrame } from '../result/Pane.tsx';
import { captionOf, cautionsOf } from '../result/ReviewStage.tsx';
import { automaticRange, withOwnRange, type Scale } from '../result/scale.ts';
import { saveScreenshot } from '../result/screenshot.ts';
import type { ShownRuns } from '../result/shown-run.ts';
import { changeView, useActivity, useView } from '../result/view-store.ts';
import { PictureState } from '../viewers/PictureState.tsx';
import type { Scene } from '../viewers/scene.ts';
import { exaggerationText } from '../wall/shown-wall.ts';
import { ColourBar, ExaggerationChoice, ExaggerationNote } from '../wall/WallBars.tsx';
import { WallPlayer } from '../wall/WallPlayer.tsx';
import { closeUpOf } from './close-up.ts';
import { PlanePane } from './PlanePane.tsx';
import { planeValues, usePlanePicture, type PlanePicture } from './use-plane-picture.ts';

/** One scale for all the pictures, over the whole cycle. A still picture of pressure has that of its moment. */
function useScale(pictures: (PlanePicture | undefined)[], view: View): Scale | undefined {
  const field = view.planeColours;
  const isOfMoment = useActivity(({ isPlaying }) => field === 'Pressure' && !isPlaying);
  return useMemo(() => {
    const values = pictures.flatMap((picture) => {
      if (!picture?.parts) return [];
      const frames = isOfMoment ? [picture.frame] : [...Array(picture.count).keys()];
      return frames.map((frame) => planeValues(picture.parts!, field, frame));
    });
    return values.length > 0 ? withOwnRange(field, automaticRange(field, values), view) : undefined;
  }, [field, view.ranges, view.colourMap, ...pictures.flatMap((each) => [each?.parts, isOfMoment && each?.frame])]);
}

/** Blood and solid of plane meshes, moving together. */
export function PlaneStage({ runs, partChoice }: { runs: ShownRuns; partChoice: ReactElement }): ReactElement {
  const view = { ...useView(), mechanicsPart: 'surface' as const };
  const { exaggeration, planeColours: field, arrows } = view;
  const both = [usePlanePicture(runs[0], view), usePlanePicture(runs[1], view)];
  const pictures = both.filter((picture) => picture !== undefined);
  const scale = useScale(both, view);
  const scenes = [useRef<Scene>(undefined), useRef<Scene>(undefined)];
  // The other pictures are of a slab, and are seen aslant.
  const [camera, onCamera] = useState<Camera | undefined>(() => closeUpOf(runs[0].wall));
  const isReady = pictures.every(({ parts }) => parts);
  const arrowSpeed = arrows ? Math.max(...pictures.map(({ parts }) => parts?.arrows.reference ?? 0)) : 0;
  const note = arrowSpeed > 0 ? `Arrows: up to ${significant(arrowSpeed, 2)} m/s` : undefined;
  const { summary } = runs[0].mechanics!;

  function screenshot(): void {
    const shots = pictures.map(({ moment }, pane) => ({
      scene: scenes[pane].current!,
      labels: [],
      caption: captionOf(runs, pane, moment),
    }));
    saveScreenshot(
      shots,
      scale,
      [FIELDS[field].title, note, exaggerationText(exaggeration), ...cautionsOf(runs)],
      field,
    );
  }

  return (
    <>
      <Group className="review-bar" gap="sm">
        {partChoice}
        <ExaggerationChoice value={exaggeration} onChange={(factor) => changeView({ exaggeration: factor })} />
        <Switch label="Arrows" checked={arrows} onChange={() => changeView({ arrows: !arrows })} />
      </Group>
      <ColourBar
        offered={PLANE_FIELDS}
        value={field}
        onChange={(planeColours) => changeView({ planeColours })}
        onScreenshot={isReady ? screenshot : undefined}
      />
      <div className="review-panes">
        {pictures.map(({ parts, frame, moment, error }, pane) => (
          <PaneFrame
            key={`${pane} of ${runs.length}: ${runs[pane].run.id}`}
            caption={runs[1] && captionOf(runs, pane, moment)}
          >
            {parts && scale && (
              <PlanePane
                {...{ parts, frame, scale, exaggeration, arrowSpeed, camera, onCamera }}
                ref={scenes[pane]}
                compact={runs.length > 1}
              />
            )}
            <PictureState what="the frames" isBusy={!parts} error={error} />
          </PaneFrame>
        ))}
        <Stack className="review-legend">
          <ExaggerationNote factor={exaggeration} />
          {scale && <Legend {...{ scale, note }} />}
        </Stack>
      </div>
      {pictures[0].count > 1 && <WallPlayer {...{ summary, isReady }} frame={pictures[0].frame} />}
    </>
  );
}
