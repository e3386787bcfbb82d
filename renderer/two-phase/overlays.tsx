// What is drawn over a 3D view to show where the fluid enters.
import type { ReactElement } from 'react';
import type { CaseDocument } from '../../app/api/types.ts';
import type { Summary } from '../../app/model/summary.ts';
import { readCenterlines } from '../anatomy/Centerlines.tsx';
import { pathOf, type Project } from '../anatomy/projection.ts';
import { SceneLines } from '../anatomy/SceneLines.tsx';
import { ArteryLines } from '../kidney/ArteryLines.tsx';
import { clampSites, type Clamp } from '../kidney/clamp.ts';
import { useLoaded } from '../state/use-loaded.ts';
import { wellLines } from './written-two-phase.ts';

interface Props {
  project: Project;
  runId: string;
  summary: Summary;
  branch?: string;
  onChoose?: (branch: Clamp) => void;
}

/** The branch that is injected, and all those beyond it. */
export function InjectedBranch({ project, runId, summary, branch, onChoose }: Props): ReactElement | undefined {
  const lines = useLoaded(() => readCenterlines(runId), [runId]).value;
  const sites = clampSites(summary.kidneys!);
  const first = sites.findIndex(({ name }) => name === branch);
  const rest = first < 0 ? [] : sites.slice(first);
  const end = rest.findIndex(({ depth }, place) => place > 0 && depth <= rest[0].depth);
  const [marked, traced] = [rest.slice(0, 1), end < 0 ? rest : rest.slice(0, end)];
  return lines && <ArteryLines {...{ project, summary, lines, marked, traced, onChoose }} word="Injection" />;
}

export function Wells({ project, document }: { project: Project; document: CaseDocument }): ReactElement {
  const lines = wellLines(document).map(({ ends }) => ends);
  return (
    <SceneLines>
      <path data-kind="outlet" d={pathOf(project, lines)} />
    </SceneLines>
  );
}
