import vtkPolyData from '@kitware/vtk.js/Common/DataModel/PolyData';
import { useMemo, type ReactElement, type Ref } from 'react';
import type { MechanicsField } from '../../app/model/review-wall.ts';
import { WALL_TISSUES } from '../../app/model/wall-mesh.ts';
import { paint, type KeyEntry } from '../kidney/renal-scene.ts';
import { colouringOf, type Scale } from '../result/scale.ts';
import { PLAIN_WALL } from '../stenosis/region-colours.ts';
import type { Colouring } from '../viewers/layer.ts';
import { addValues, valuesOf } from '../viewers/poly-data.ts';
import type { Scene } from '../viewers/scene.ts';
import { SurfaceView, type SceneLabel, type SharedCamera } from '../viewers/SurfaceView.tsx';
import { TISSUE_KEY } from './tissues.ts';
import { displaced, fieldValues } from './wall-shapes.ts';

/** What each value of a section's `Tissue`, and of a surface's `Plaque`, stands for. */
const KEYS: Record<string, KeyEntry[]> = {
  Tissue: WALL_TISSUES.map((tissue) => TISSUE_KEY[tissue]),
  Plaque: [{ text: 'No plaque', colour: PLAIN_WALL }, TISSUE_KEY.lipid, TISSUE_KEY.calcification],
};

const tissueArrayOf = (shape: vtkPolyData): string => (valuesOf(shape, 'Tissue').length > 0 ? 'Tissue' : 'Plaque');

/** The tissues that some shapes show. */
export function tissueKeyOf(shapes: vtkPolyData[]): KeyEntry[] {
  const entries = shapes.flatMap((shape) => {
    const array = tissueArrayOf(shape);
    return [...new Set(valuesOf(shape, array))].sort().map((value) => KEYS[array][value]);
  });
  return [...new Set(entries)];
}

/** A field that does not change in time is the shape's own. */
export function shownValues(shape: vtkPolyData, frame: vtkPolyData, field: MechanicsField): Float32Array {
  const ofFrame = fieldValues(frame, field);
  return ofFrame.length > 0 ? ofFrame : fieldValues(shape, field);
}

/** A copy whose points and colours can change from frame to frame within one scene. */
function movable(shape: vtkPolyData): vtkPolyData {
  const copy = vtkPolyData.newInstance({ polys: shape.getPolys() });
  copy.getPointData().setNormals(shape.getPointData().getNormals());
  const tissues = tissueArrayOf(shape);
  addValues(copy, tissues, valuesOf(shape, tissues));
  return copy;
}

interface Props extends SharedCamera {
  /** A wall's surface or one of its sections, not displaced. */
  shape: vtkPolyData;
  /** Has the values of one moment at the shape's points. */
  frame?: vtkPolyData;
  exaggeration?: number;
  /** Without it, the colours are those of the tissues. */
  scale?: Scale;
  title: string;
  labels?: SceneLabel[];
  compact?: boolean;
  ref?: Ref<Scene | undefined>;
}

/** A wall, deformed and coloured. */
export function WallPane({ shape, frame = shape, exaggeration = 0, scale, labels = [], ...view }: Props): ReactElement {
  const surface = useMemo(() => movable(shape), [shape]);
  const colouring = useMemo((): Colouring => {
    surface.getPoints().setData(displaced(shape, frame, exaggeration), 3);
    if (scale) addValues(surface, 'Shown', shownValues(shape, frame, scale.field as MechanicsField));
    surface.modified();
    const tissues = tissueArrayOf(shape);
    return scale
      ? colouringOf(scale, 'Shown')
      : paint(surface, tissues, 'Colours', (value) => KEYS[tissues][value].colour);
  }, [surface, frame, exaggeration, scale]);
  return <SurfaceView {...{ surface, colouring, labels, ...view }} />;
}
