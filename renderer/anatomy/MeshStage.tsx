import { Button, Stack, Text } from '@mantine/core';
import type { ComponentProps, ReactElement, ReactNode } from 'react';
import { describeMeshQuality } from '../../app/model/summary-anatomy.ts';
import { Empty } from '../components/Empty.tsx';
import { Problem } from '../components/Problem.tsx';
import { valueOf } from '../state/document.ts';
import { startRun, useCase, useOpenCase } from '../state/open-case.ts';
import { hasReached, outdatedStages } from '../state/outdated.ts';
import { activeRun } from '../state/runs.ts';
import { isTwoPhase } from '../state/study.ts';
import { useAction } from '../state/use-action.ts';
import { useLoaded } from '../state/use-loaded.ts';
import { MeshCut } from '../viewers/MeshCut.tsx';
import { Doubts } from './Doubts.tsx';
import { fetchSummary } from './use-anatomy.ts';

/** `children` go under the mesh's figures. */
type Props = Omit<ComponentProps<typeof MeshCut>, 'runId'> & { children?: ReactNode };

function BuiltMesh({ runId, children, ...cut }: Props & { runId: string }): ReactElement {
  const { document } = useCase();
  const hasExtensions = !document.source.mesh && !isTwoPhase(document) && valueOf(document, 'mesh.extensions') !== 0;
  const { mesh, checks = [] } = useLoaded(() => fetchSummary(runId), [runId]).value ?? {};
  return (
    <>
      <MeshCut runId={runId} {...cut} />
      {mesh && (
        <Stack className="overlay" left={16} top={12} gap={4} maw={300}>
          <Text size="sm">{mesh.tets.toLocaleString('en')} tetrahedra</Text>
          <Text size="xs">{describeMeshQuality(mesh, isTwoPhase(document))}</Text>
          {hasExtensions && <Text size="xs">The straight ends are flow extensions.</Text>}
          {children}
          <Doubts checks={checks.filter(({ name }) => name.startsWith('mesh'))} />
        </Stack>
      )}
    </>
  );
}

/** Shows a finished run whose mesh, of the lumen or of the wall, the case would use; or the way to make one. */
export function OnceMeshed({
  step,
  children,
}: {
  step: 'mesh' | 'wall';
  children: (runId: string) => ReactElement;
}): ReactElement {
  const detail = useCase();
  const { runs, document } = detail;
  const hasProblems = useOpenCase(({ problems }) => problems.size > 0);
  const start = useAction();
  const run = runs.find(
    (each) => hasReached(each, step, document) && !outdatedStages(each.document, document).includes(step),
  );
  if (run) return children(run.id);
  if (activeRun(detail))
    return <Empty title="Working on it" advice="The mesh appears here when the run has finished." />;
  return (
    <Empty title="No mesh for these settings yet" advice="Build it now to look at its cells. The run then reuses it.">
      <Button disabled={hasProblems} loading={start.busy} onClick={() => start.perform(() => startRun('mesh'))}>
        Build the mesh
      </Button>
      <Problem title="Could not start" message={start.error} />
    </Empty>
  );
}

/** A cut through the lumen's mesh. */
export const MeshStage = (props: Props): ReactElement => (
  <OnceMeshed step="mesh">{(runId) => <BuiltMesh runId={runId} {...props} />}</OnceMeshed>
);
