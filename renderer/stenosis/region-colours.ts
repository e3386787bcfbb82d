import type vtkPolyData from '@kitware/vtk.js/Common/DataModel/PolyData';
import { useMemo } from 'react';
import type { CaseDocument } from '../../app/api/types.ts';
import type { Vec3 } from '../../app/model/vec3.ts';
import { toWorld } from '../state/document.ts';
import type { Colouring } from '../viewers/layer.ts';
import { addValues, valuesOf } from '../viewers/poly-data.ts';
import { useMeasured } from '../viewers/use-answer.ts';
import { ballsOf, type RegionList } from './walls.ts';

export const PLAIN_WALL = [200, 195, 192];

/** The points, packed as x, y, z, that lie in any of some balls. */
export function pointsInBalls(points: ArrayLike<number>, balls: { at: Vec3; radius: number }[]): number[] {
  const inside: number[] = [];
  for (let point = 0; 3 * point < points.length; point++) {
    const [x, y, z] = [points[3 * point], points[3 * point + 1], points[3 * point + 2]];
    if (balls.some(({ at, radius }) => (x - at[0]) ** 2 + (y - at[1]) ** 2 + (z - at[2]) ** 2 <= radius ** 2))
      inside.push(point);
  }
  return inside;
}

interface RegionColours {
  colouring: Colouring;
  /** While a worker finds the stretches of vessel. */
  isBusy: boolean;
  error?: string;
}

/** Colours a run's surface.vtp by the last of a list's entries at each point. `faces` are those of its `WallFace`. */
export function useRegionColours(
  runId: string,
  surface: vtkPolyData,
  document: CaseDocument,
  entries: ReturnType<RegionList['entriesOf']>,
  faces: string[] = [],
): RegionColours {
  const regions = entries.map(({ region }) => region);
  const ofVessel = regions.filter((region) => region?.from && region.to);
  const stretches = ofVessel.map((region) => ({
    from: toWorld(document, region!.from!),
    to: toWorld(document, region!.to!),
  }));
  const { value: found, error } = useMeasured(
    runId,
    stretches.length ? { kind: 'wallStretches', stretches } : undefined,
  );

  const colouring = useMemo((): Colouring => {
    const points = surface.getPoints().getData();
    const all = Array.from({ length: points.length / 3 }, (_, point) => point);
    const faceOf = valuesOf(surface, 'WallFace');
    const colours = new Uint8Array(points.length).map((_, channel) => PLAIN_WALL[channel % 3]);
    regions.forEach((region, entry) => {
      let chosen = all;
      if (region?.paint) chosen = pointsInBalls(points, ballsOf(document, region));
      else if (region?.name !== undefined) chosen = all.filter((point) => faces[faceOf[point]] === region.name);
      else if (region) chosen = found?.[ofVessel.indexOf(region)] ?? [];
      for (const point of chosen) colours.set(entries[entry].colour, 3 * point);
    });
    addValues(surface, 'RegionColours', colours, 3);
    surface.modified();
    return { array: 'RegionColours' };
  }, [surface, JSON.stringify(entries), found, faces.join()]);
  return { colouring, isBusy: stretches.length > 0 && !found, error };
}
