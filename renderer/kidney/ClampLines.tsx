import type { ReactElement } from 'react';
import { branchesOf } from '../../app/model/review-branches.ts';
import type { Summary } from '../../app/model/summary.ts';
import type { Vec3 } from '../../app/model/vec3.ts';
import { pathOf, placedAt, type Project } from '../anatomy/projection.ts';
import { SceneLines } from '../anatomy/SceneLines.tsx';
import { isSameClamp, type Clamp } from './clamp.ts';
import { tryClamp } from './use-clamps.ts';

interface Props {
  project: Project;
  summary: Summary;
  /** By the branches' ids. */
  lines: Vec3[][];
  clamps: Clamp[];
}

/** Lets a click choose an arterial branch, and marks those that are clamped. */
export function ClampLines({ project, summary, lines, clamps }: Props): ReactElement {
  const arteries = branchesOf(summary).flatMap(({ id, renal }) =>
    renal?.vessel === 'artery' ? [{ ...renal, line: lines[id] }] : [],
  );
  const clamped = arteries.filter((branch) => clamps.some((clamp) => isSameClamp(branch, clamp)));
  return (
    <>
      <SceneLines>
        {arteries.map((branch, place) => (
          <path
            key={place}
            data-kind="reach"
            data-branch={branch.name}
            d={pathOf(project, [branch.line])}
            onClick={() => tryClamp(branch)}
          />
        ))}
        <path
          data-kind="outlet"
          d={pathOf(
            project,
            clamped.map(({ line }) => line),
          )}
        />
      </SceneLines>
      {clamped.map(({ name, line }, place) => (
        <span key={place} className="scene-label" data-kind="branch" style={placedAt(project, line[0])}>
          Clamp: {name}
        </span>
      ))}
    </>
  );
}
