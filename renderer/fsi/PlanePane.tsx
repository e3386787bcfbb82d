import { useMemo, type ReactElement, type Ref } from 'react';
import { arrayAt } from '../../app/model/review.ts';
import type { Vec3 } from '../../app/model/vec3.ts';
import { colouringOf, type Scale } from '../result/scale.ts';
import type { Layer } from '../viewers/layer.ts';
import { addValues, movedBy, polyLines, valuesOf } from '../viewers/poly-data.ts';
import type { Scene } from '../viewers/scene.ts';
import { SurfaceView, type SharedCamera } from '../viewers/SurfaceView.tsx';
import { isOfBlood, planeValues, type PlaneParts } from './use-plane-picture.ts';

const PLAIN_BLOOD: Vec3 = [0.24, 0.27, 0.31];

interface Props extends SharedCamera {
  parts: PlaneParts;
  frame: number;
  scale: Scale;
  exaggeration: number;
  /** The speed of a full-length arrow; none are drawn without it. */
  arrowSpeed?: number;
  compact: boolean;
  ref: Ref<Scene | undefined>;
}

/** The blood and the solid of a plane mesh at one moment. One is coloured, and the other plain. */
export function PlanePane({ parts, frame, scale, exaggeration, arrowSpeed, ...view }: Props): ReactElement {
  const layers = useMemo((): Layer[] => {
    const [blood, solid] = [parts.blood, parts.solid].map((data) =>
      movedBy(data, valuesOf(data, arrayAt('Displacement', frame)), exaggeration),
    );
    const coloured = isOfBlood(scale.field) ? blood : solid;
    addValues(coloured, 'Shown', planeValues(parts, scale.field, frame));
    const drawn = [{ data: blood, colour: PLAIN_BLOOD }, { data: solid }].map((layer) => ({
      ...layer,
      isFlat: true,
      colouring: layer.data === coloured ? colouringOf(scale, 'Shown') : undefined,
    }));
    return [...drawn, ...(arrowSpeed ? parts.arrows.layers(frame, arrowSpeed, exaggeration) : [])];
  }, [parts, frame, scale, exaggeration, arrowSpeed]);
  // Bare points, which only frame the view.
  const extent = useMemo(
    () =>
      polyLines(Float32Array.from([parts.blood, parts.solid].flatMap((data) => [...data.getPoints().getData()])), []),
    [parts],
  );
  return <SurfaceView {...{ layers, ...view }} surface={extent} labels={[]} title="The moving blood and solid" />;
}
