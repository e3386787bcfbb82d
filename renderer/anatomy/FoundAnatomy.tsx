import { SegmentedControl } from '@mantine/core';
import { useEffect, useState, type ComponentProps, type ReactElement } from 'react';
import type { RunRecord } from '../../app/api/types.ts';
import type { Camera } from '../../app/model/review.ts';
import { Awaited } from '../components/Awaited.tsx';
import { useCase } from '../state/open-case.ts';
import { solvesFlow, solvesWall } from '../state/study.ts';
import { useLoaded } from '../state/use-loaded.ts';
import { ConditionsStage } from '../stenosis/ConditionsStage.tsx';
import { RepairedStage } from '../stenosis/RepairedStage.tsx';
import { repairsOf } from '../stenosis/repairs.ts';
import { wallsOf } from '../stenosis/walls.ts';
import { readSurface } from '../viewers/read-surface.ts';
import { PLAQUE_REGIONS } from '../wall/plaque-regions.ts';
import { WallMeshStage } from '../wall/WallMeshStage.tsx';
import { plaquesOf } from '../wall/written-wall.ts';
import { MeshStage } from './MeshStage.tsx';
import { resetStage, useStage, type StagePicture } from './stage-store.ts';
import { forgetNeckMoves } from './use-aneurysms.ts';
import { WallStage } from './WallStage.tsx';

const ON_SURFACE: Partial<Record<StagePicture, typeof WallStage>> = {
  Wall: WallStage,
  'Wall conditions': ConditionsStage,
  Plaques: (props: ComponentProps<typeof WallStage>) => <ConditionsStage {...props} list={PLAQUE_REGIONS} />,
  Repaired: RepairedStage,
};

export function FoundAnatomy({ run }: { run: RunRecord }): ReactElement {
  const { document } = useCase();
  const stage = useStage();
  useEffect(() => resetStage, []);
  // A move is measured from the neck that one run found.
  useEffect(() => forgetNeckMoves, [run.id]);
  // The wall is kept while only its aneurysms change, so that the view stays where it was turned.
  const wallKey = JSON.stringify([run.document.source, run.document.segmentation, run.document.trim]);
  const surface = useLoaded(() => readSurface(run.id, 'surface.vtp'), [wallKey]);
  const [turned, setTurned] = useState<{ wallKey: string; camera: Camera }>();
  const view = {
    camera: turned?.wallKey === wallKey ? turned.camera : undefined,
    onCamera: (camera: Camera): void => setTurned({ wallKey, camera }),
  };
  const [hasFlow, hasWall] = [solvesFlow(document), solvesWall(document)];
  const isChoosing = (picture: StagePicture): boolean => stage.tool !== undefined && stage.shown === picture;
  const isOffered: Record<StagePicture, boolean> = {
    Wall: true,
    'Wall conditions': hasFlow && (wallsOf(document).length > 0 || isChoosing('Wall conditions')),
    Plaques: hasWall && (plaquesOf(document).length > 0 || isChoosing('Plaques')),
    Repaired: repairsOf(document).length > 0,
    'Mesh cut': hasFlow,
    'Wall mesh': hasWall,
  };
  const offered = (Object.keys(isOffered) as StagePicture[]).filter((picture) => isOffered[picture]);
  const shown = isOffered[stage.shown] ? stage.shown : 'Wall';
  const Stage = ON_SURFACE[shown];
  const Mesh = shown === 'Wall mesh' ? WallMeshStage : MeshStage;
  return (
    <>
      {Stage ? (
        <Awaited loaded={surface} what="the vessel">
          {(loaded) => <Stage run={run} surface={loaded} {...view} />}
        </Awaited>
      ) : (
        <Mesh />
      )}
      <div className="stage-tools">
        <SegmentedControl
          key={offered.join()}
          aria-label="Show"
          data={offered}
          value={shown}
          onChange={(chosen) => useStage.setState({ shown: chosen as StagePicture, tool: undefined })}
        />
      </div>
    </>
  );
}
