import { Group, SegmentedControl, Stack, Text } from '@mantine/core';
import { useEffect, useMemo, useRef, useState, type ReactElement, type Ref } from 'react';
import { MECHANICS_FIELD_NAMES } from '../../app/model/review-wall.ts';
import { FIELDS, type Camera, type View } from '../../app/model/review.ts';
import type { Vec3 } from '../../app/model/vec3.ts';
import { PlaneStage } from '../fsi/PlaneStage.tsx';
import { ShearStage } from '../fsi/ShearStage.tsx';
import { isPlane } from '../fsi/use-plane-picture.ts';
import { ColourKey } from '../kidney/parts.tsx';
import { Legend } from '../result/Legend.tsx';
import { PaneFrame, useSharedCamera } from '../result/Pane.tsx';
import { captionOf, cautionsOf, ReviewStage, useShifts } from '../result/ReviewStage.tsx';
import { automaticRange, withOwnRange, type Scale } from '../result/scale.ts';
import { saveScreenshot } from '../result/screenshot.ts';
import { hasFlow, thoseWith, type ShownRuns } from '../result/shown-run.ts';
import { changeView, useActivity, useView } from '../result/view-store.ts';
import { PictureState } from '../viewers/PictureState.tsx';
import type { Scene } from '../viewers/scene.ts';
import { exaggerationText, frameOf, IN_SECTION, type WallColours } from './shown-wall.ts';
import { useWallPicture, type WallPicture } from './use-wall-picture.ts';
import { ColourBar, ExaggerationChoice, ExaggerationNote, SectionChoice } from './WallBars.tsx';
import { shownValues, tissueKeyOf, WallPane } from './WallPane.tsx';
import { WallPlayer } from './WallPlayer.tsx';

type Part = View['mechanicsPart'];

const PARTS: Record<Part, string> = {
  surface: 'Deformed wall',
  section: 'Section',
  flow: 'Flow',
  shear: 'Moving and rigid',
};
const COLOURS: WallColours[] = [...MECHANICS_FIELD_NAMES, 'Tissue'];
const SURFACE_NOTES: Partial<Record<WallColours, string>> = {
  PeakVonMises: 'Von Mises: the greatest through the wall',
  VonMises: 'On the inner surface',
  MaxPrincipalStress: 'On the inner surface',
};

/** One scale for all the pictures and their frames. */
function useScale(pictures: (WallPicture | undefined)[], colours: WallColours, view: View): Scale | undefined {
  const field = colours === 'Tissue' ? undefined : colours;
  const own = field && view.ranges[field];
  return useMemo(() => {
    if (!field) return undefined;
    const parts = pictures.flatMap((each) => each?.frames.map((frame) => shownValues(each.shape, frame, field)) ?? []);
    return withOwnRange(field, automaticRange(field, parts), view);
  }, [field, own, view.colourMap, ...pictures.map((picture) => picture?.frames)]);
}

interface PaneProps {
  picture: WallPicture;
  scale?: Scale;
  shift: Vec3;
  caption?: string;
  ref: Ref<Scene | undefined>;
}

/** A section has a camera of its own, so that the wall stays as it was turned. */
function RunPane({ picture, scale, shift, caption, ref }: PaneProps): ReactElement {
  const { shape, frame, labels, section, isBusy, error } = picture;
  const exaggeration = useView((view) => view.exaggeration);
  const shared = useSharedCamera(shift);
  const [camera, onCamera] = useState<Camera | undefined>(section?.camera);
  return (
    <PaneFrame caption={caption}>
      <WallPane
        {...{ shape, frame, labels, scale, exaggeration, ref }}
        {...(section ? { camera, onCamera } : shared)}
        title={section ? 'A section of the wall' : 'The deformed wall in 3D'}
        compact={caption !== undefined}
      />
      <PictureState what="the frames" isBusy={isBusy} error={error} />
    </PaneFrame>
  );
}

function DeformedStage({
  runs,
  part,
  partChoice,
}: {
  runs: ShownRuns;
  part: Part;
  partChoice: ReactElement;
}): ReactElement {
  const view = { ...useView(), mechanicsPart: part };
  const { summary, sections } = runs[0].mechanics!;
  const isCut = part === 'section';
  const colours = (isCut && IN_SECTION[view.mechanicsColours]) || view.mechanicsColours;
  const scenes = [useRef<Scene>(undefined), useRef<Scene>(undefined)];
  const shifts = useShifts(runs);
  const both = [useWallPicture(runs[0], view), useWallPicture(runs[1], view)];
  const pictures = both.filter((picture) => picture !== undefined);
  const scale = useScale(both, colours, view);
  const key = useMemo(
    () => tissueKeyOf(pictures.map(({ shape }) => shape)),
    both.map((picture) => picture?.shape),
  );
  const isReady = pictures.every(({ isBusy }) => !isBusy);
  const note = isCut ? undefined : SURFACE_NOTES[colours];

  function screenshot(): void {
    const shots = pictures.map(({ labels, moment }, pane) => ({
      scene: scenes[pane].current!,
      labels,
      caption: captionOf(runs, pane, moment),
    }));
    const title = scale ? FIELDS[scale.field].title : 'Tissues';
    saveScreenshot(shots, scale, [title, note, exaggerationText(view.exaggeration), ...cautionsOf(runs)], colours);
  }

  return (
    <>
      <Group className="review-bar" gap="sm">
        {partChoice}
        {isCut && (
          <SectionChoice
            {...{ sections }}
            value={sections.indexOf(pictures[0].section!)}
            onChange={(section) => changeView({ section })}
          />
        )}
        <ExaggerationChoice value={view.exaggeration} onChange={(exaggeration) => changeView({ exaggeration })} />
      </Group>
      <ColourBar
        offered={COLOURS.filter((each) => !isCut || !IN_SECTION[each])}
        value={colours}
        onChange={(mechanicsColours) => changeView({ mechanicsColours })}
        onScreenshot={isReady ? screenshot : undefined}
      />
      <div className="review-panes">
        {pictures.map((picture, pane) => (
          <RunPane
            key={`${pane} of ${runs.length}: ${runs[pane].run.id} ${picture.section?.name}`}
            {...{ picture, scale }}
            ref={scenes[pane]}
            shift={shifts[pane]}
            caption={runs[1] && captionOf(runs, pane, isCut ? picture.section!.name : picture.moment)}
          />
        ))}
        <Stack className="review-legend">
          <ExaggerationNote factor={view.exaggeration} />
          {scale ? <Legend {...{ scale, note }} /> : <ColourKey entries={key} />}
        </Stack>
      </div>
      {!isCut && (summary.frames?.length ?? 0) > 1 ? (
        <WallPlayer {...{ summary, isReady }} frame={frameOf(summary, view)} />
      ) : (
        <Text className="review-bar" size="xs">
          At the peak: {pictures[0].moment}
        </Text>
      )}
    </>
  );
}

/** The pictures of a run whose wall was solved, beside those that another run also has. */
export function WallReview({ runs }: { runs: ShownRuns }): ReactElement {
  const walls = thoseWith(runs, ({ mechanics }) => mechanics);
  const isFlat = isPlane(runs[0]);
  const isOffered = {
    surface: true,
    section: !isFlat && walls.every(({ mechanics }) => mechanics!.sections.length > 0),
    flow: hasFlow(runs[0]),
    shear: runs[0].summary.fsi?.rigid !== undefined,
  };
  const part = useView(({ mechanicsPart }) => (isOffered[mechanicsPart] ? mechanicsPart : 'surface'));
  // A tool of the panel works on the flow's pictures.
  const hasTool = useActivity(({ tool }) => tool !== undefined);
  useEffect(() => {
    if (hasTool) changeView({ mechanicsPart: 'flow' });
  }, [hasTool]);
  function choose(chosen: string): void {
    useActivity.setState({ isPlaying: false, tool: undefined });
    changeView({ mechanicsPart: chosen as Part });
  }
  const data = Object.entries({ ...PARTS, ...(isFlat && { surface: 'Blood and solid' }) }).flatMap(([value, label]) =>
    isOffered[value as Part] ? [{ value, label }] : [],
  );
  const partChoice = <SegmentedControl aria-label="Part" data={data} value={part} onChange={choose} />;
  return (
    <div className="review">
      {part === 'flow' && (
        <>
          <Group className="review-bar">{partChoice}</Group>
          <ReviewStage runs={thoseWith(runs, hasFlow)} />
        </>
      )}
      {part === 'shear' && <ShearStage shown={runs[0]} partChoice={partChoice} />}
      {part === 'surface' && isFlat && (
        <PlaneStage key={runs[0].run.id} runs={thoseWith(runs, isPlane)} partChoice={partChoice} />
      )}
      {(part === 'surface' || part === 'section') && !isFlat && (
        <DeformedStage runs={walls} {...{ part, partChoice }} />
      )}
    </div>
  );
}
