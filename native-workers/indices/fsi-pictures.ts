import type { Surface } from '../../app/model/anatomy.ts';
import type { Aneurysm } from '../../app/model/aneurysm.ts';
import type { FsiFigures, ScaledPicture, WallPanel } from '../../app/model/report-figures.ts';
import type { OpeningSummary } from '../../app/model/summary.ts';
import { pointAt } from '../../app/model/vec3.ts';
import { vertexAreas } from '../geometry/measure.ts';
import { compactSurface, selectTriangles } from '../geometry/topology.ts';
import { aneurysmCameras, opposedCameras } from './camera.ts';
import { scenesOf, type Scene } from './paint.ts';
import type { IsShown } from './plane-pictures.ts';
import { scaledPanel, scaleOf } from './scaled-panels.ts';
import type { WallIndices } from './wall-indices.ts';
import { areasNear, CLOSE, topOfIndex, WHOLE } from './wall-pictures.ts';

type Shear = Pick<WallIndices, 'TAWSS' | 'OSI'>;

/** `states` are the moving wall's and the rigid wall's, both at the points of `wall`. Each pair shares a view and a scale. */
export function drawShearComparison(
  wall: Surface,
  states: Shear[],
  openings: OpeningSummary[],
  aneurysms: Aneurysm[],
  isPulsatile: boolean,
  isClose?: IsShown,
): FsiFigures {
  const pair = (
    scene: Scene,
    index: keyof Shear,
    areas: Float64Array,
    labelled: OpeningSummary[],
  ): ScaledPicture<WallPanel> => {
    const fields = states.map((state) => ({ values: state[index], areas }));
    const scale = scaleOf(fields, (quantile) => [0, topOfIndex(index, quantile)]);
    return { ...scale, panels: fields.map((field) => scaledPanel(scene, labelled, field, scale)) };
  };
  const [whole] = scenesOf(wall, opposedCameras(wall, openings[0].center_mm, WHOLE).slice(0, 1));
  const areas = vertexAreas(wall);
  const closeUp = (isShown: IsShown): ScaledPicture<WallPanel> => {
    const shown = areas.map((area, point) => (isShown(pointAt(wall.points, point)) ? area : 0));
    const { surface } = compactSurface(
      selectTriangles(wall, (triangle) => pointAt(wall.triangles, triangle).some((point) => shown[point])),
    );
    const cameras = opposedCameras(surface, openings[0].center_mm, WHOLE).slice(0, 1);
    return pair(scenesOf(wall, cameras)[0], 'TAWSS', shown, []);
  };
  return {
    closeUp: isClose && closeUp(isClose),
    tawss: pair(whole, 'TAWSS', areas, openings),
    osi: isPulsatile ? pair(whole, 'OSI', areas, openings) : undefined,
    aneurysms: aneurysms.map((aneurysm) =>
      pair(scenesOf(wall, aneurysmCameras(aneurysm, CLOSE).slice(0, 1))[0], 'TAWSS', areasNear(wall, aneurysm), []),
    ),
  };
}
