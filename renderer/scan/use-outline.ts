import type vtkPolyData from '@kitware/vtk.js/Common/DataModel/PolyData';
import { useMemo } from 'react';
import type { RunRecord } from '../../app/api/types.ts';
import type { Summary } from '../../app/model/summary.ts';
import { pointAt } from '../../app/model/vec3.ts';
import type { Grid } from '../../app/model/volume.ts';
import { fetchSummary } from '../anatomy/use-anatomy.ts';
import { areAlike, haveSameOutline } from '../state/document.ts';
import { useCase } from '../state/open-case.ts';
import { haveSameStudy } from '../state/study.ts';
import { useLoaded } from '../state/use-loaded.ts';
import type { Wall } from './slice-paths.ts';
import { worldToVoxel } from './slice-plane.ts';

/** The run whose lumen or kidneys are outlined: the latest with the case's present anatomy or else, though outdated, the latest on this scan. */
export function useOutlinedRun(): { run?: RunRecord; isCurrent: boolean } {
  const { runs, document } = useCase();
  const done = runs.filter(
    (run) =>
      run.state === 'done' && areAlike(run.document.source, document.source) && haveSameStudy(run.document, document),
  );
  const current = done.find((run) => haveSameOutline(run.document, document));
  return { run: current ?? done[0], isCurrent: current !== undefined };
}

export function useSummary(run?: RunRecord): Summary | undefined {
  return useLoaded(async () => run && fetchSummary(run.id), [run?.id]).value;
}

export function useWall(grid: Grid, surface?: vtkPolyData): Wall | undefined {
  return useMemo(() => {
    if (!surface) return undefined;
    const points = surface.getPoints().getData();
    const voxels = new Float32Array(points.length);
    for (let point = 0; point < points.length / 3; point++)
      voxels.set(worldToVoxel(grid, pointAt(points, point)), 3 * point);
    // Each cell is listed after its number of points.
    return { voxels, triangles: (surface.getPolys().getData() as Uint32Array).filter((_, at) => at % 4 > 0) };
  }, [surface, grid]);
}
