import { useMemo, type ReactElement, type Ref } from 'react';
import type { Plane } from '../../app/model/review.ts';
import type { Vec3 } from '../../app/model/vec3.ts';
import type { Project } from '../anatomy/projection.ts';
import { asShares, plainTissue, renalLabels, vesselLayers } from '../kidney/renal-scene.ts';
import { PaneFrame, useSharedCamera } from '../result/Pane.tsx';
import { colouringOf, type Scale } from '../result/scale.ts';
import type { ShownRun } from '../result/shown-run.ts';
import { useView } from '../result/view-store.ts';
import type { Layer } from '../viewers/layer.ts';
import { PictureState } from '../viewers/PictureState.tsx';
import { outlineOf } from '../viewers/planes.ts';
import type { Scene } from '../viewers/scene.ts';
import { SurfaceView, type SceneLabel } from '../viewers/SurfaceView.tsx';
import { InjectedBranch } from './InjectedBranch.tsx';
import { arrayOf, NEVER_REACHED, type MediumPart } from './shown-medium.ts';
import type { MediumPicture } from './use-medium-picture.ts';
import { wellLines } from './written-two-phase.ts';

interface Props {
  picture: MediumPicture;
  part: MediumPart;
  scale: Scale;
  plane: Plane;
  /** From the first run's anatomy to this one's. */
  shift: Vec3;
  caption?: string;
  ref: Ref<Scene | undefined>;
}

const WORDS: Record<MediumPart, string> = { reached: 'the volume reached so far', cut: 'the cut', skin: 'the outside' };

export function mediumLabels({ summary, renal }: ShownRun, part: MediumPart): SceneLabel[] {
  if (renal) return part === 'cut' ? [] : renalLabels(summary);
  return summary.twoPhase!.displacement!.ports.map(({ name, center_mm, injects }) => ({
    text: name,
    position: center_mm,
    emphasis: injects,
  }));
}

/** One run's medium: the body that is reached, a cut, or its outside. */
export function MediumPane({ picture, part, scale, plane, shift, caption, ref }: Props): ReactElement {
  const { shown, frame, data, coloured, unreached, error } = picture;
  const { run, summary, wall, renal } = shown;
  const { hiddenVessels, mediumColours } = useView();
  const isCut = part === 'cut';
  const layers = useMemo((): Layer[] => {
    const vessels = isCut ? [] : (renal?.vessels.filter(({ kind }) => !hiddenVessels.includes(kind)) ?? []);
    const colouring = colouringOf(scale, arrayOf(mediumColours, frame));
    return [
      ...vesselLayers(vessels, false),
      ...(coloured ? [{ data: coloured, colouring, isFlat: isCut }] : []),
      ...(unreached ? [{ data: unreached, colour: asShares(NEVER_REACHED), isFlat: isCut }] : []),
    ];
  }, [renal, hiddenVessels, isCut, coloured, unreached, scale, frame]);
  // The layers lie in front of the kidney, which thus changes none of their colours.
  const isSeenThrough = renal !== undefined && part === 'reached';
  const tissue = useMemo(() => renal && plainTissue(renal.kidney), [renal]);

  const branch = summary.twoPhase!.displacement!.injection?.branch;
  const overlay = (project: Project): ReactElement | false =>
    isSeenThrough && <InjectedBranch {...{ project, summary, branch }} runId={run.id} />;

  return (
    <PaneFrame caption={caption}>
      <SurfaceView
        {...{ ref, layers, overlay }}
        {...useSharedCamera(shift)}
        {...(isSeenThrough ? { colouring: tissue, opacity: 0.25 } : { isOpened: true })}
        title="The medium in 3D"
        surface={renal?.kidney ?? wall}
        labels={mediumLabels(shown, part)}
        outlines={[
          ...wellLines(run.document).map(({ ends }) => ends),
          ...(isCut && !data ? [outlineOf(plane, wall)] : []),
        ]}
        compact={caption !== undefined}
      />
      <PictureState what={WORDS[part]} isBusy={!data} isEmpty={!coloured && !unreached} error={error} />
    </PaneFrame>
  );
}
