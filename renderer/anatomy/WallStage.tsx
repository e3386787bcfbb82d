import type vtkPolyData from '@kitware/vtk.js/Common/DataModel/PolyData';
import { Group, SegmentedControl, Stack, Switch, Text } from '@mantine/core';
import { useMemo, useState, type ReactElement } from 'react';
import type { RunRecord } from '../../app/api/types.ts';
import type { Vec3 } from '../../app/model/vec3.ts';
import { significant } from '../components/format.ts';
import { Problem } from '../components/Problem.tsx';
import { useHoldsSolid } from '../fsi/use-holds-solid.ts';
import { fromWorld } from '../state/document.ts';
import { useCase } from '../state/open-case.ts';
import { activeRun } from '../state/runs.ts';
import { solvesFlow } from '../state/study.ts';
import { useAction } from '../state/use-action.ts';
import { useLoaded } from '../state/use-loaded.ts';
import { stenosisLabels } from '../stenosis/ffr.ts';
import { SurfaceView, type SceneLabel, type SharedCamera } from '../viewers/SurfaceView.tsx';
import { candidateName } from './AneurysmSection.tsx';
import { Centerlines, readCenterlines } from './Centerlines.tsx';
import { Doubts } from './Doubts.tsx';
import { MovedNecks } from './MovedNecks.tsx';
import { carried, movedPlane } from './neck-plane.ts';
import { NeckHandles } from './NeckHandles.tsx';
import { OpeningPicker } from './OpeningPicker.tsx';
import { pathOf, type Project } from './projection.ts';
import { rimsOf } from './rims.ts';
import { readSacOverlay } from './sac-overlay.ts';
import { SceneLines } from './SceneLines.tsx';
import { useAnatomy } from './use-anatomy.ts';
import { editAnatomy, UNMOVED, useNeckMoves } from './use-aneurysms.ts';

const TOOLS = [
  { value: 'look', label: 'Only look' },
  { value: 'aneurysms', label: 'Mark an aneurysm' },
  { value: 'trim', label: 'Trim a branch' },
] as const;

/** The wall with its openings, aneurysms and centerlines, and the tools that change them. */
export function WallStage({
  run,
  surface,
  ...view
}: SharedCamera & { run: RunRecord; surface: vtkPolyData }): ReactElement {
  const detail = useCase();
  const { document } = detail;
  const { rows, summary } = useAnatomy();
  const holdsSolid = useHoldsSolid(summary);
  const moves = useNeckMoves();
  const [tool, setTool] = useState<(typeof TOOLS)[number]['value']>('look');
  const [showsLines, setShowsLines] = useState(false);
  const action = useAction();
  const hasSacs = summary?.files.includes('aneurysms.vtp');
  const sacs = useLoaded(async () => (hasSacs ? readSacOverlay(run.id) : undefined), [run.id, hasSacs]);
  const lines = useLoaded(async () => (showsLines ? readCenterlines(run.id) : undefined), [surface, showsLines]);
  const rims = useMemo(() => rimsOf(surface.getPoints().getData(), surface.getPolys().getData()), [surface]);

  const aneurysms = summary?.aneurysms ?? [];
  const necks = aneurysms.map(({ neck }) => neck && { center: neck.center_mm, normal: neck.normal });
  const label = (text: string, position: Vec3): SceneLabel => ({ text, position, emphasis: false });
  const labels = [
    ...stenosisLabels(summary?.stenoses),
    ...aneurysms.map(({ at_mm }, entry) => label(`Aneurysm ${entry + 1}`, at_mm)),
    ...(summary?.aneurysmCandidates ?? []).flatMap(({ at_mm, isMarked }, place) =>
      isMarked ? [] : [label(candidateName(place), at_mm)],
    ),
  ];
  const outlines = sacs.value?.necks.map((outline, entry) => {
    const neck = necks[entry];
    return neck ? outline.map((point) => carried(point, neck, movedPlane(neck, moves[entry] ?? UNMOVED))) : outline;
  });
  const narrowings = (summary?.stenoses ?? []).map(({ start_mm, at_mm, end_mm }) => [start_mm, at_mm, end_mm]);
  const overlay = (project: Project): ReactElement => (
    <>
      {lines.value && (
        <Centerlines project={project} lines={lines.value} branches={summary?.centerlines?.branchList ?? []} />
      )}
      <SceneLines>
        <path data-kind="stenosis" d={pathOf(project, narrowings)} />
      </SceneLines>
      <OpeningPicker project={project} rows={rows} rims={rims} disabled={tool !== 'look'} />
      {tool === 'look' &&
        necks.map(
          (neck, entry) =>
            neck && <NeckHandles key={entry} {...{ project, entry, neck }} height={aneurysms[entry].height_mm!} />,
        )}
    </>
  );
  function pick(point: Vec3): void {
    if (tool === 'look' || activeRun(detail)) return;
    setTool('look');
    action.perform(() => editAnatomy({ [tool]: [...(document[tool] ?? []), { at: fromWorld(document, point) }] }));
  }

  return (
    <>
      <SurfaceView
        {...{ surface, labels, outlines, overlay, ...view }}
        regions={sacs.value?.surface}
        onPick={tool === 'look' ? undefined : pick}
      />
      {!holdsSolid && (
        <Group className="overlay" right={12} bottom={8} gap="sm">
          <Switch label="Centerlines" checked={showsLines} onChange={() => setShowsLines(!showsLines)} />
          <SegmentedControl
            aria-label="A click on the wall will"
            data={TOOLS.filter(({ value }) => value !== 'trim' || !document.source.mesh)}
            value={tool}
            onChange={(value) => setTool(value as typeof tool)}
          />
        </Group>
      )}
      {summary && (
        <Stack className="overlay" left={16} top={12} gap={4} maw={300}>
          <Text size="sm">
            Lumen of {significant(summary.lumen.volume_mL)} mL, with {summary.openings.length} openings
          </Text>
          {solvesFlow(document) && <Text size="xs">Click an opening to make it an inlet or an outlet.</Text>}
          {hasSacs && <Text size="xs">Gold: sac · Blue: parent artery · Dashed: neck</Text>}
          <MovedNecks
            run={run}
            necks={necks}
            onKeep={(kept) => action.perform(() => editAnatomy({ aneurysms: kept }))}
          />
          <Problem title="Could not show the aneurysms" message={sacs.error} />
          <Problem title="Could not show the centerlines" message={lines.error} />
          <Problem title="Could not start" message={action.error} />
          {/* A whole run's checks are mostly about its flow, and are shown with its result. */}
          {run.until !== null && <Doubts checks={summary.checks} />}
        </Stack>
      )}
    </>
  );
}
