import { Text } from '@mantine/core';
import { useMemo, type ReactElement, type ReactNode, type Ref } from 'react';
import { type Ball, type Camera, type Plane } from '../../app/model/review.ts';
import { add, addScaled, perpendicularPair, scale as times, type Vec3 } from '../../app/model/vec3.ts';
import { stenosisLabels } from '../stenosis/ffr.ts';
import type { Layer } from '../viewers/layer.ts';
import { PictureState } from '../viewers/PictureState.tsx';
import { BODY_PLANES, outlineOf } from '../viewers/planes.ts';
import type { Scene } from '../viewers/scene.ts';
import { SurfaceView, type SceneLabel } from '../viewers/SurfaceView.tsx';
import { colouringOf, type Scale } from './scale.ts';
import type { ShownRun } from './shown-run.ts';
import { applyTool } from './tools.ts';
import type { Picture } from './use-picture.ts';
import { changeView, useActivity, useView } from './view-store.ts';

interface Props {
  shown: ShownRun;
  picture: Picture;
  scale?: Scale;
  /** The speed of a full-length arrow. */
  arrowSpeed: number;
  plane: Plane;
  /** From the first run's anatomy to this one's. */
  shift: Vec3;
  caption?: string;
  /** Whether others are to take its framing. */
  isLeading: boolean;
  ref: Ref<Scene | undefined>;
}

const WORDS = { wall: 'the pressure', streamlines: 'the streamlines', cut: 'the cut' };

const shifted = ({ position, focalPoint, up }: Camera, by: Vec3): Camera => ({
  position: add(position, by),
  focalPoint: add(focalPoint, by),
  up,
});

const ringsOf = ({ center, radius_mm }: Ball): Vec3[][] =>
  Object.values(BODY_PLANES)
    .map(perpendicularPair)
    .map(([u, v]) =>
      Array.from({ length: 36 }, (_, step) => (step * Math.PI) / 18).map((angle) =>
        addScaled(addScaled(center, u, radius_mm * Math.cos(angle)), v, radius_mm * Math.sin(angle)),
      ),
    );

export const labelsOf = ({ summary }: ShownRun, probes: Vec3[]): SceneLabel[] => [
  ...summary.openings.map(({ name, role, center_mm }) => ({
    text: name,
    position: center_mm,
    emphasis: role === 'inlet',
  })),
  ...stenosisLabels(summary.stenoses),
  ...probes.map((position, probe) => ({ text: `P${probe + 1}`, position, emphasis: false })),
];

/** The view's camera, for a run whose anatomy lies `shift` from the first's. */
export function useSharedCamera(shift: Vec3): { camera?: Camera; onCamera: (moved: Camera) => void } {
  const shared = useView(({ camera }) => camera);
  const camera = useMemo(() => shared && shifted(shared, shift), [shared, shift]);
  return { camera, onCamera: (moved) => changeView({ camera: shifted(moved, times(shift, -1)) }) };
}

export function PaneFrame({ caption, children }: { caption?: string; children: ReactNode }): ReactElement {
  return (
    <div className="review-pane">
      {children}
      {caption && (
        <Text className="overlay" size="xs" left={12} right={12} top={8} truncate>
          {caption}
        </Text>
      )}
    </div>
  );
}

const shareCamera = (camera: Camera): void => changeView({ camera });

/** One run's picture. */
export function Pane({
  shown,
  picture,
  scale,
  arrowSpeed,
  plane,
  shift,
  caption,
  isLeading,
  ref,
}: Props): ReactElement {
  const view = useView();
  const tool = useActivity((activity) => activity.tool);
  const { frame, series, arrows, error } = picture;
  const { data, array } = series?.(frame) ?? {};
  const isWall = view.picture === 'wall';

  const colouring = useMemo(() => (scale && array ? colouringOf(scale, array) : undefined), [array, scale]);
  const layers = useMemo((): Layer[] => {
    if (isWall || !data) return [];
    const coloured = { data, colouring, isFlat: true, lineWidth: view.picture === 'cut' ? 1 : 1.5 };
    return [coloured, ...(arrows?.layers(frame, arrowSpeed) ?? [])];
  }, [isWall, data, colouring, arrows, arrowSpeed]);

  const isOnCut = tool === 'probe' && view.picture === 'cut';
  const isPlaneShown = view.picture === 'cut' && !data;
  return (
    <PaneFrame caption={caption}>
      <SurfaceView
        {...{ ref, layers }}
        {...useSharedCamera(shift)}
        onFramed={isLeading ? shareCamera : undefined}
        surface={shown.wall}
        colouring={isWall ? colouring : undefined}
        isOpened={!isWall}
        labels={labelsOf(shown, view.probes)}
        outlines={[...(view.ball ? ringsOf(view.ball) : []), ...(isPlaneShown ? [outlineOf(plane, shown.wall)] : [])]}
        pickable={isOnCut ? data : undefined}
        onPick={tool && ((point, beyond) => applyTool(tool, shown, shift, point, isOnCut ? point : beyond))}
        compact={caption !== undefined}
      />
      <PictureState what={WORDS[view.picture]} isBusy={!series} isEmpty={!data} error={error} />
    </PaneFrame>
  );
}
