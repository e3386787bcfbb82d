import './scan.css';
import { useMemo, type ReactElement } from 'react';
import { scale, type Vec3 } from '../../app/model/vec3.ts';
import { Awaited } from '../components/Awaited.tsx';
import { toWorld } from '../state/document.ts';
import { useCase } from '../state/open-case.ts';
import { isOfKidneys } from '../state/study.ts';
import { useLoaded } from '../state/use-loaded.ts';
import { readSurface } from '../viewers/read-surface.ts';
import { worldBox } from './crop-box.ts';
import { editsOf, placedEdit, sharedEditCount } from './marks.ts';
import { pointLists } from './point-lists.ts';
import { loadScan, useScanView, type Scan } from './scan-store.ts';
import type { Range } from './slice-pixels.ts';
import { nearestVoxel, PLANE_NAMES, worldToVoxel } from './slice-plane.ts';
import { SliceTools } from './SliceTools.tsx';
import { SliceView } from './SliceView.tsx';
import { SpaceView } from './SpaceView.tsx';
import { applyTool } from './tools.ts';
import { useOutlinedRun, useWall } from './use-outline.ts';

function Slices({ scan }: { scan: Scan }): ReactElement {
  const { document } = useCase();
  const { greys, begun } = useScanView();
  const { segmentation } = document;
  const style = useMemo(
    () => ({ greys, lumenWindow: segmentation?.window as Range | undefined, box: worldBox(document) }),
    [greys, segmentation?.window, segmentation?.box],
  );
  const { run, isCurrent } = useOutlinedRun();
  const pending = useMemo(
    () =>
      editsOf(document)
        .slice(sharedEditCount(document, run?.document))
        .flatMap((written) => placedEdit(document, written) ?? []),
    [segmentation?.edits, document.source, run],
  );
  const surface = useLoaded(
    async () => run && readSurface(run.id, isOfKidneys(document) ? 'kidney.vtp' : 'surface.vtp'),
    [run?.id],
  );
  const outline = { wall: useWall(scan, surface.value), isCurrent, pending };
  const ends = [
    ...pending.flatMap(({ kind, points }) => (kind === 'trace' || kind === 'fill' ? points : [])),
    ...(begun ? [begun] : []),
  ];
  const marks = [
    ...pointLists(document).flatMap(({ tool: kind, points }) =>
      points.map((point) => ({ kind, voxel: worldToVoxel(scan, toWorld(document, point)) })),
    ),
    ...ends.map((point) => ({ kind: 'end', voxel: worldToVoxel(scan, point) })),
  ];

  return (
    <div className="slices four-views">
      {PLANE_NAMES.map((name) => (
        <SliceView
          key={name}
          {...{ scan, name, style, marks, outline }}
          onUse={(voxels, through) => applyTool(document, scan, voxels, through)}
        />
      ))}
      <SpaceView scan={scan} box={style.box} surface={run && surface} isCurrent={isCurrent} />
      <SliceTools scan={scan} />
    </div>
  );
}

export function ScanStage(): ReactElement {
  const { id, document } = useCase();
  const [seed] = pointLists(document).flatMap(({ tool, points }) => (tool === 'seed' ? points : []));
  const startAt = (scan: Scan): Vec3 =>
    nearestVoxel(scan, seed ? worldToVoxel(scan, toWorld(document, seed)) : scale(scan.size, 0.5));
  const scan = useLoaded(() => loadScan(id, startAt, isOfKidneys(document)), [id]);
  const shown = useScanView((view) => view.scan);
  return (
    <Awaited loaded={scan} what="the scan">
      {(loaded) => <Slices scan={shown ?? loaded} />}
    </Awaited>
  );
}
