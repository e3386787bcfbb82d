import { FLUID } from '../../../app/model/fsi-mesh.ts';
import { evenly, line } from './curves.ts';
import { planarMesh } from './planar-mesh.ts';
import { FIXED_ENDS, INLET, OUTLET, regionOf } from './tags.ts';

/** A plane channel of 10 by 1 mm, under a clamped beam 0.1 mm thick. */
export function channelMesh() {
  const edge = ([x, y], [toX, toY], edges, patch) => evenly(line([x, y, 0], [toX, toY, 0]), edges, patch);
  const wet = edge([0, 1], [10, 1], 10);
  const [left, right] = [0, 10].map((x) => edge([x, 1], [x, 1.1], 1, FIXED_ENDS));
  return planarMesh([
    {
      region: FLUID,
      outline: [edge([0, 0], [0, 1], 2, INLET), wet, edge([10, 1], [10, 0], 2, OUTLET), edge([0, 0], [10, 0], 10)],
    },
    { region: regionOf('media'), outline: [left, wet, right, edge([0, 1.1], [10, 1.1], 10)] },
  ]);
}
