import { SegmentedControl } from '@mantine/core';
import { useEffect, useState, type ReactElement } from 'react';
import type { RunRecord } from '../../app/api/types.ts';
import type { Camera } from '../../app/model/review.ts';
import { Awaited } from '../components/Awaited.tsx';
import { useCase } from '../state/open-case.ts';
import { useLoaded } from '../state/use-loaded.ts';
import { ConditionsStage } from '../stenosis/ConditionsStage.tsx';
import { RepairedStage } from '../stenosis/RepairedStage.tsx';
import { repairsOf } from '../stenosis/repairs.ts';
import { wallsOf } from '../stenosis/walls.ts';
import { readSurface } from '../viewers/read-surface.ts';
import { MeshStage } from './MeshStage.tsx';
import { resetStage, useStage, type StagePicture } from './stage-store.ts';
import { forgetNeckMoves } from './use-aneurysms.ts';
import { WallStage } from './WallStage.tsx';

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
  const offered: StagePicture[] = [
    'Wall',
    ...(wallsOf(document).length > 0 || stage.tool ? (['Wall conditions'] as const) : []),
    ...(repairsOf(document).length > 0 ? (['Repaired'] as const) : []),
    'Mesh cut',
  ];
  const shown = offered.includes(stage.shown) ? stage.shown : 'Wall';
  const Stage = { Wall: WallStage, 'Wall conditions': ConditionsStage, Repaired: RepairedStage, 'Mesh cut': null }[
    shown
  ];
  return (
    <>
      {Stage ? (
        <Awaited loaded={surface} what="the vessel">
          {(loaded) => <Stage run={run} surface={loaded} {...view} />}
        </Awaited>
      ) : (
        <MeshStage />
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
