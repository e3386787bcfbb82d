import '../result/review.css';
import type vtkPolyData from '@kitware/vtk.js/Common/DataModel/PolyData';
import { Group, SegmentedControl, Stack, Text } from '@mantine/core';
import { useMemo, useState, type ReactElement } from 'react';
import type { RunRecord } from '../../app/api/types.ts';
import type { Summary } from '../../app/model/summary.ts';
import { shownUnits } from '../../app/model/two-phase-indices.ts';
import { add, scale } from '../../app/model/vec3.ts';
import { Doubts } from '../anatomy/Doubts.tsx';
import { MeshStage } from '../anatomy/MeshStage.tsx';
import { fetchSummary } from '../anatomy/use-anatomy.ts';
import { Awaited } from '../components/Awaited.tsx';
import { KidneyAnatomy } from '../kidney/KidneyAnatomy.tsx';
import { ColourKey } from '../kidney/parts.tsx';
import { asShares, type KeyEntry } from '../kidney/renal-scene.ts';
import { valueOf } from '../state/document.ts';
import { edit, useCase } from '../state/open-case.ts';
import { useLoaded } from '../state/use-loaded.ts';
import { grouped, middleOf } from '../viewers/poly-data.ts';
import { readPolyData } from '../viewers/read-surface.ts';
import { SurfaceView } from '../viewers/SurfaceView.tsx';
import { InjectedBranch } from './InjectedBranch.tsx';
import { spelled } from './shown-medium.ts';
import { BOUNDARIES, INJECTION, portsOf, wellLines, withBranch } from './written-two-phase.ts';

const FACE_KEY = {
  flow: { text: 'A given flow', colour: [255, 204, 64] },
  pressure: { text: 'A given pressure', colour: [90, 158, 242] },
  closed: { text: 'Closed', colour: [170, 170, 170] },
} satisfies Record<string, KeyEntry>;

/** Of more faces than this, only those that the case names are labelled. */
const MOST_LABELS = 12;

function Faces({ surface, summary }: { surface: vtkPolyData; summary: Summary }): ReactElement {
  const { document } = useCase();
  const medium = summary.twoPhase!;
  const faces = useMemo(() => {
    const places = surface.getCellData().getArrayByName('Face')!.getData();
    const parts = [...grouped(surface, (_, triangle) => places[triangle])];
    return parts.map(([place, data]) => ({ name: medium.faces[place], data, middle: middleOf(data) }));
  }, [surface]);
  const looks = faces.map(({ name }): keyof typeof FACE_KEY => {
    const port = portsOf(document, BOUNDARIES).find((boundary) => boundary.name === name);
    return port ? ('pressure' in port ? 'pressure' : 'flow') : 'closed';
  });
  const layers = useMemo(
    // A closed face is seen from within, so that it hides no open one.
    () =>
      faces.map(({ data }, at) => ({ data, colour: asShares(FACE_KEY[looks[at]]), isOpened: looks[at] === 'closed' })),
    [faces, looks.join()],
  );
  const wells = wellLines(document);
  const labels = [
    ...faces
      .map(({ name, middle }, at) => ({ text: name, position: middle, emphasis: looks[at] !== 'closed' }))
      .filter(({ emphasis }) => emphasis || faces.length <= MOST_LABELS),
    ...wells.map(({ name, ends }) => ({
      text: `Well ${name}`,
      position: scale(add(ends[0], ends[1]), 0.5),
      emphasis: true,
    })),
  ];
  return (
    <>
      <SurfaceView
        {...{ surface, layers, labels }}
        title="The medium’s faces in 3D"
        isOpened
        outlines={wells.map(({ ends }) => ends)}
      />
      <Stack className="overlay" left={16} top={12} gap={4} maw={330}>
        <Text size="sm">A medium of {spelled(medium.volume_mL, shownUnits(medium).mL)}</Text>
        <ColourKey entries={Object.values(FACE_KEY)} />
        {summary.until && <Doubts checks={summary.checks} />}
      </Stack>
    </>
  );
}

const MESH = <MeshStage around="medium.vtp" />;

function MediumAnatomy({ run }: { run: RunRecord }): ReactElement {
  const [shown, setShown] = useState('Faces');
  const loaded = useLoaded(() => Promise.all([readPolyData(run.id, 'medium.vtp'), fetchSummary(run.id)]), [run.id]);
  return (
    <div className="review">
      <Group className="review-bar">
        <SegmentedControl aria-label="Show" data={['Faces', 'Mesh cut']} value={shown} onChange={setShown} />
      </Group>
      <div className="stage stage-rest">
        {shown === 'Faces' ? (
          <Awaited loaded={loaded} what="the medium">
            {([surface, summary]) => <Faces {...{ surface, summary }} />}
          </Awaited>
        ) : (
          MESH
        )}
      </div>
    </div>
  );
}

/** A kidney whose arteries can be clicked, or a mesh's faces and wells. */
export function TwoPhaseAnatomy({ run }: { run: RunRecord }): ReactElement {
  const { document } = useCase();
  if (!document.source.scan) return <MediumAnatomy run={run} />;
  return (
    <KidneyAnatomy
      run={run}
      mesh={MESH}
      overlay={(project, summary) => (
        <InjectedBranch
          {...{ project, summary }}
          runId={run.id}
          branch={valueOf(document, `${INJECTION}.branch`) as string | undefined}
          onChoose={({ name }) => edit(withBranch(name))}
        />
      )}
    />
  );
}
