import type { ReactElement } from 'react';
import { branchesOf } from '../../app/model/review-branches.ts';
import type { Summary } from '../../app/model/summary.ts';
import type { Vec3 } from '../../app/model/vec3.ts';
import { pathOf, placedAt, type Project } from '../anatomy/projection.ts';
import { SceneLines } from '../anatomy/SceneLines.tsx';
import { isSameClamp, type Clamp } from './clamp.ts';

interface Props {
  project: Project;
  summary: Summary;
  /** By the branches' ids. */
  lines: Vec3[][];
  /** Each is labelled with `word` and its name. */
  marked: Clamp[];
  word: string;
  /** The branches that are drawn, if more than the marked ones. */
  traced?: Clamp[];
  onChoose?: (branch: Clamp) => void;
}

/** Marks some arterial branches, and lets a click choose one. */
export function ArteryLines({ project, summary, lines, marked, word, traced = marked, onChoose }: Props): ReactElement {
  const arteries = branchesOf(summary).flatMap(({ id, renal }) =>
    renal?.vessel === 'artery' ? [{ ...renal, line: lines[id] }] : [],
  );
  const among = (wanted: Clamp[]): typeof arteries =>
    arteries.filter((branch) => wanted.some((other) => isSameClamp(branch, other)));
  return (
    <>
      <SceneLines>
        {onChoose &&
          arteries.map((branch, place) => (
            <path
              key={place}
              data-kind="reach"
              data-branch={branch.name}
              d={pathOf(project, [branch.line])}
              onClick={() => onChoose(branch)}
            />
          ))}
        <path
          data-kind="outlet"
          d={pathOf(
            project,
            among(traced).map(({ line }) => line),
          )}
        />
      </SceneLines>
      {among(marked).map(({ name, line }, place) => (
        <span key={place} className="scene-label" data-kind="branch" style={placedAt(project, line[0])}>
          {word}: {name}
        </span>
      ))}
    </>
  );
}
