import '../result/review.css';
import { Group, SegmentedControl, Stack, Text } from '@mantine/core';
import { useMemo, useState, type ReactElement, type ReactNode } from 'react';
import type { RunRecord } from '../../app/api/types.ts';
import type { VesselKind } from '../../app/model/kidney.ts';
import type { KidneySummary } from '../../app/model/summary-kidney.ts';
import type { Summary } from '../../app/model/summary.ts';
import { Doubts } from '../anatomy/Doubts.tsx';
import { MeshStage } from '../anatomy/MeshStage.tsx';
import type { Project } from '../anatomy/projection.ts';
import { fetchSummary } from '../anatomy/use-anatomy.ts';
import { Awaited } from '../components/Awaited.tsx';
import { significant } from '../components/format.ts';
import { useLoaded } from '../state/use-loaded.ts';
import { SurfaceView } from '../viewers/SurfaceView.tsx';
import { ColourKey, SyntheticBanner, VesselChoice } from './parts.tsx';
import {
  asShares,
  plainTissue,
  readRenalScene,
  REGION_KEY,
  renalLabels,
  vesselLayers,
  type RenalScene,
} from './renal-scene.ts';

const REGION_COLOURS = REGION_KEY.map(asShares);

function describe({ volume_mL, artery }: KidneySummary): string {
  const count = artery?.branches.length ?? 0;
  const branches = count > 1 ? `, with ${count} arterial branches` : '';
  return `${significant(volume_mL)} mL${branches}`;
}

interface Props {
  run: RunRecord;
  /** Takes the place of the cut through a perfusion study's mesh. */
  mesh?: ReactElement;
  overlay?: (project: Project, summary: Summary) => ReactNode;
}

function Vessels({
  scene,
  summary,
  overlay,
}: Pick<Props, 'overlay'> & { scene: RenalScene; summary: Summary }): ReactElement {
  const [hidden, setHidden] = useState<VesselKind[]>([]);
  const { kidneys = [] } = summary;
  const shown = useMemo(() => scene.vessels.filter(({ kind }) => !hidden.includes(kind)), [scene, hidden]);
  const layers = useMemo(() => vesselLayers(shown, true), [shown]);
  const colouring = useMemo(() => plainTissue(scene.kidney), [scene]);
  return (
    <>
      <SurfaceView
        title="The kidney and its vessels in 3D"
        surface={scene.kidney}
        opacity={0.25}
        labels={renalLabels(summary)}
        overlay={(project) => overlay?.(project, summary)}
        {...{ layers, colouring }}
      />
      <Group className="overlay" right={12} bottom={12} gap="md">
        <VesselChoice hidden={hidden} onChange={setHidden} />
      </Group>
      <Stack className="overlay" left={16} top={12} gap={4} maw={330}>
        {kidneys.map((kidney, place) => (
          <Text key={place} size="sm">
            Kidney{kidneys.length > 1 && ` ${place + 1}`} of {describe(kidney)}
          </Text>
        ))}
        <ColourKey entries={shown} />
        {/* The banner already says what is synthetic. */}
        {summary.until && <Doubts checks={summary.checks.filter(({ name }) => name !== 'synthetic-vessels')} />}
      </Stack>
    </>
  );
}

/** The kidneys with their arteries and veins, or a cut through their mesh. */
export function KidneyAnatomy({ run, mesh, overlay }: Props): ReactElement {
  const [shown, setShown] = useState('Kidney and vessels');
  const loaded = useLoaded(() => Promise.all([readRenalScene(run.id), fetchSummary(run.id)]), [run.id]);
  const isMesh = shown === 'Mesh cut';
  return (
    <div className="review">
      <Group className="review-bar" gap="sm" wrap="nowrap">
        <SegmentedControl
          aria-label="Show"
          flex="none"
          data={['Kidney and vessels', 'Mesh cut']}
          value={shown}
          onChange={setShown}
        />
        <SyntheticBanner summaries={loaded.value ? [loaded.value[1]] : []} />
      </Group>
      <div className="stage stage-rest">
        {isMesh ? (
          (mesh ?? (
            <MeshStage around="kidney.vtp" colours={REGION_COLOURS}>
              <ColourKey entries={REGION_KEY} />
            </MeshStage>
          ))
        ) : (
          <Awaited loaded={loaded} what="the kidney">
            {([scene, summary]) => <Vessels {...{ scene, summary, overlay }} />}
          </Awaited>
        )}
      </div>
    </div>
  );
}
