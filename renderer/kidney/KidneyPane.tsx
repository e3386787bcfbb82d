import { useMemo, type ReactElement, type Ref } from 'react';
import { CLAMP_KEY, territoryColour } from '../../app/model/kidney-colours.ts';
import type { Plane } from '../../app/model/review.ts';
import type { Vec3 } from '../../app/model/vec3.ts';
import { readCenterlines } from '../anatomy/Centerlines.tsx';
import type { Project } from '../anatomy/projection.ts';
import { Arrows } from '../result/flow-lines.ts';
import { PaneFrame, useSharedCamera } from '../result/Pane.tsx';
import { colouringOf, type Scale } from '../result/scale.ts';
import type { ShownRun } from '../result/shown-run.ts';
import { useView } from '../result/view-store.ts';
import { useLoaded } from '../state/use-loaded.ts';
import type { Colouring, Layer } from '../viewers/layer.ts';
import { PictureState } from '../viewers/PictureState.tsx';
import { outlineOf } from '../viewers/planes.ts';
import type { Scene } from '../viewers/scene.ts';
import { SurfaceView } from '../viewers/SurfaceView.tsx';
import { ArteryLines } from './ArteryLines.tsx';
import { lossesTo } from './clamp.ts';
import { paint, renalLabels, vesselLayers } from './renal-scene.ts';
import { tryClamp, useClamps } from './use-clamps.ts';
import { isTissueField, shownColours, TISSUE_ARRAYS, type Tissue } from './use-tissue.ts';

interface Props {
  shown: ShownRun;
  tissue: Tissue;
  scale?: Scale;
  plane: Plane;
  /** From the first run's anatomy to this one's. */
  shift: Vec3;
  caption?: string;
  ref: Ref<Scene | undefined>;
}

/** One run's kidneys, whole or cut, with their vessels. */
export function KidneyPane({ shown, tissue: { data, error }, scale, plane, shift, caption, ref }: Props): ReactElement {
  const { run, summary, renal } = shown;
  const view = useView();
  const [colours, isCut] = [shownColours(view), view.part === 'tissue'];
  // Tissue that is lost behind the kidney must not go unseen.
  const showsFarSide = colours === 'Clamp' && !isCut && view.seeThrough;
  const isEmpty = data?.getNumberOfPoints() === 0;
  const { all: clamps } = useClamps(run);
  const lost = lossesTo(clamps, summary.kidneys!).flatMap(({ territories }) => territories.map(({ id }) => id));
  const offersBranches = colours === 'Clamp' && !isCut && summary.files.includes('centerlines.vtp');
  const lines = useLoaded(async () => (offersBranches ? readCenterlines(run.id) : undefined), [run.id, offersBranches]);

  const colouring = useMemo((): Colouring | undefined => {
    if (!data || isEmpty) return undefined;
    if (isTissueField(colours)) return scale && colouringOf(scale, TISSUE_ARRAYS[colours]);
    if (colours === 'Territory') return paint(data, 'Territory', 'Territories', territoryColour);
    const colourOf = (id: number): number[] =>
      id === 0 ? territoryColour(0) : CLAMP_KEY[Number(lost.includes(id))].colour;
    return paint(data, 'Territory', `Lost ${lost}`, colourOf);
  }, [data, colours, scale, lost.join()]);
  const layers = useMemo((): Layer[] => {
    const vessels = renal!.vessels.filter(({ kind }) => !view.hiddenVessels.includes(kind));
    const nearSide = showsFarSide ? [{ data: renal!.kidney, colouring, opacity: 0.5, isEmbedded: true }] : [];
    // Drawn in front of the kidney, the vessels show through it and change none of its colours.
    if (!isCut) return [...vesselLayers(vessels, !view.seeThrough), ...nearSide];
    if (!data || isEmpty) return [];
    const arrows = colours === 'DarcySpeed' && view.arrows ? new Arrows(data, plane.normal, 1) : undefined;
    return [{ data, colouring, isFlat: true }, ...(arrows?.layers(0, arrows.reference) ?? [])];
  }, [renal, view.hiddenVessels, view.seeThrough, view.arrows, isCut, data, colouring]);
  const overlay = (project: Project): ReactElement | undefined =>
    lines.value && (
      <ArteryLines {...{ project, summary }} lines={lines.value} marked={clamps} word="Clamp" onChoose={tryClamp} />
    );

  return (
    <PaneFrame caption={caption}>
      <SurfaceView
        {...{ ref, layers, overlay }}
        {...useSharedCamera(shift)}
        title="The kidney in 3D"
        surface={renal!.kidney}
        colouring={isCut ? undefined : colouring}
        isOpened={isCut || showsFarSide}
        labels={isCut ? [] : renalLabels(summary)}
        outlines={isCut && !data ? [outlineOf(plane, renal!.kidney)] : []}
        compact={caption !== undefined}
      />
      <PictureState
        what={isCut ? 'the cut' : 'the branches'}
        isBusy={!data}
        isEmpty={isEmpty}
        error={error ?? lines.error}
      />
    </PaneFrame>
  );
}
