import type { ReactElement } from 'react';
import type { BranchSummary } from '../../app/model/summary-anatomy.ts';
import { pointAt, type Vec3 } from '../../app/model/vec3.ts';
import { readPolyData } from '../viewers/read-surface.ts';
import { pathOf, placedAt, type Project } from './projection.ts';
import { SceneLines } from './SceneLines.tsx';

/** A polyline for each branch, by its id. */
export async function readCenterlines(runId: string): Promise<Vec3[][]> {
  const data = await readPolyData(runId, 'centerlines.vtp');
  const [points, cells] = [data.getPoints().getData(), data.getLines().getData() as Uint32Array];
  const lines: Vec3[][] = [];
  for (let at = 0; at < cells.length; at += cells[at] + 1)
    lines.push(Array.from(cells.subarray(at + 1, at + 1 + cells[at]), (point) => pointAt(points, point)));
  return lines;
}

interface Props {
  project: Project;
  lines: Vec3[][];
  branches: BranchSummary[];
}

export function Centerlines({ project, lines, branches }: Props): ReactElement {
  return (
    <>
      <SceneLines>
        <path data-kind="centerline" d={pathOf(project, lines)} />
      </SceneLines>
      {branches.map(({ id, name }) => (
        <span
          key={id}
          className="scene-label"
          data-kind="branch"
          style={placedAt(project, lines[id][lines[id].length >> 1])}
        >
          {name}
        </span>
      ))}
    </>
  );
}
