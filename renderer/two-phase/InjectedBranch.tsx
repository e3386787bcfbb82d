import type { ReactElement } from 'react';
import type { Summary } from '../../app/model/summary.ts';
import { readCenterlines } from '../anatomy/Centerlines.tsx';
import type { Project } from '../anatomy/projection.ts';
import { ArteryLines } from '../kidney/ArteryLines.tsx';
import { clampSites, type Clamp } from '../kidney/clamp.ts';
import { useLoaded } from '../state/use-loaded.ts';

interface Props {
  project: Project;
  runId: string;
  summary: Summary;
  branch?: string;
  onChoose?: (branch: Clamp) => void;
}

/** The branch that is injected, and all those beyond it, drawn over a 3D view. */
export function InjectedBranch({ project, runId, summary, branch, onChoose }: Props): ReactElement | undefined {
  const lines = useLoaded(() => readCenterlines(runId), [runId]).value;
  const sites = clampSites(summary.kidneys!);
  const first = sites.findIndex(({ name }) => name === branch);
  const rest = first < 0 ? [] : sites.slice(first);
  const end = rest.findIndex(({ depth }, place) => place > 0 && depth <= rest[0].depth);
  const [marked, traced] = [rest.slice(0, 1), end < 0 ? rest : rest.slice(0, end)];
  return lines && <ArteryLines {...{ project, summary, lines, marked, traced, onChoose }} word="Injection" />;
}
