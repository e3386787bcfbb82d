import type vtkPolyData from '@kitware/vtk.js/Common/DataModel/PolyData';
import { Button, Group, Stack, Text } from '@mantine/core';
import { useWindowEvent } from '@mantine/hooks';
import { useRef, useState, type ReactElement } from 'react';
import type { RunRecord } from '../../app/api/types.ts';
import { add, distance, scale, type Vec3 } from '../../app/model/vec3.ts';
import { Centerlines, readCenterlines } from '../anatomy/Centerlines.tsx';
import { useStage, type WallTool } from '../anatomy/stage-store.ts';
import { useAnatomy } from '../anatomy/use-anatomy.ts';
import { ColourKey } from '../kidney/parts.tsx';
import { fromWorld } from '../state/document.ts';
import { useCase } from '../state/open-case.ts';
import { useLoaded } from '../state/use-loaded.ts';
import { PictureState } from '../viewers/PictureState.tsx';
import type { Scene } from '../viewers/scene.ts';
import { SurfaceView, type SharedCamera } from '../viewers/SurfaceView.tsx';
import { nearestOn } from './along-line.ts';
import { Brush } from './Brush.tsx';
import { BrushBar } from './BrushBar.tsx';
import { stenosisLabels } from './ffr.ts';
import { PLAIN_WALL, useRegionColours } from './region-colours.ts';
import { setPaint, stretchOf, WALL_CONDITIONS, type RegionList } from './walls.ts';

const putDown = (): void => useStage.setState({ tool: undefined });

function hintFor(tool: WallTool, { noun }: RegionList): string {
  if (tool.kind === 'paint') return 'Click or drag on the wall to paint. Drag beside it to turn the view.';
  return `Click the vessel where the ${noun} ${tool.from ? 'ends' : 'begins'}.`;
}

/** The wall, coloured by the case's conditions on it or by another list, and the tools that choose their regions. */
export function ConditionsStage({
  run,
  surface,
  list = WALL_CONDITIONS,
  ...view
}: SharedCamera & { run: RunRecord; surface: vtkPolyData; list?: RegionList }): ReactElement {
  const { document } = useCase();
  const { summary } = useAnatomy();
  const tool = useStage((stage) => stage.tool);
  const scene = useRef<Scene>(undefined);
  const entries = list.entriesOf(document);
  const { colouring, isBusy, error } = useRegionColours(run.id, surface, document, entries, summary?.lumen.wallFaces);
  const isPicking = tool?.kind === 'stretch';
  const lines = useLoaded(async () => (isPicking ? readCenterlines(run.id) : undefined), [surface, isPicking]);
  const vesselRadius = Math.max(...(summary?.openings.map(({ radius_mm }) => radius_mm) ?? [1]));
  const [radius = Number((vesselRadius / 2).toPrecision(1)), setRadius] = useState<number>();
  useWindowEvent('keydown', ({ key }) => key === 'Escape' && putDown());

  function paint(points: Vec3[]): void {
    if (tool?.kind !== 'paint') return;
    const { entry = entries.length, undo } = tool;
    const before = entries[entry]?.region?.paint ?? [];
    const balls = points.map((point) => ({ at: fromWorld(document, point), radius: `${radius} mm` }));
    if (entry === entries.length) list.add(document, { paint: balls });
    else setPaint(list, entry, [...before, ...balls]);
    useStage.setState({ tool: { kind: 'paint', entry, undo: [...undo, before.length] } });
  }

  function pick(near: Vec3, far = near): void {
    if (!isPicking || !lines.value) return;
    const point = nearestOn(lines.value, scale(add(near, far), 0.5));
    if (!tool.from) useStage.setState({ tool: { kind: 'stretch', from: point } });
    else if (distance(tool.from, point) > 0) list.add(document, stretchOf(document, tool.from, point));
  }

  const start =
    isPicking && tool.from ? [{ text: 'From here', position: tool.from, emphasis: true, isRaised: true }] : [];
  const hasUnseenFace = summary && !summary.lumen.wallFaces && entries.some(({ region }) => region?.name !== undefined);
  return (
    <div className="review">
      <Brush scene={scene} radius={tool?.kind === 'paint' ? radius : undefined} onStroke={paint}>
        <SurfaceView
          {...{ surface, colouring, ...view }}
          ref={scene}
          title={list.title}
          labels={[...stenosisLabels(summary?.stenoses), ...start]}
          onPick={isPicking ? pick : undefined}
          overlay={(project) => lines.value && <Centerlines project={project} lines={lines.value} branches={[]} />}
          compact={tool !== undefined}
        />
      </Brush>
      <Stack className="overlay" left={16} top={12} gap={4} maw={300}>
        <ColourKey entries={[{ text: list.plain, colour: PLAIN_WALL }, ...entries]} />
        {hasUnseenFace && <Text size="xs">Named faces are not drawn. Find the anatomy again to see them.</Text>}
      </Stack>
      <PictureState what="the regions" isBusy={isBusy} error={error ?? lines.error} />
      {tool && (
        <Group className="review-bar" gap="sm" wrap="nowrap">
          <Text role="status" size="xs" c="black" bg="yellow.3" px="sm" py={4} bdrs="sm">
            {hintFor(tool, list)}
          </Text>
          {tool.kind === 'paint' && <BrushBar {...{ list, tool, radius, vesselRadius }} onRadius={setRadius} />}
          <Button size="xs" ml="auto" onClick={putDown}>
            {tool.kind === 'paint' ? 'Done' : 'Cancel'}
          </Button>
        </Group>
      )}
    </div>
  );
}
