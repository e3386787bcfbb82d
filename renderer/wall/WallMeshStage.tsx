import { Group, SegmentedControl, Stack, Text } from '@mantine/core';
import { useMemo, useState, type ReactElement } from 'react';
import type { Check } from '../../app/model/check.ts';
import { Doubts } from '../anatomy/Doubts.tsx';
import { OnceMeshed } from '../anatomy/MeshStage.tsx';
import { fetchSummary } from '../anatomy/use-anatomy.ts';
import { Awaited } from '../components/Awaited.tsx';
import { significant } from '../components/format.ts';
import { ColourKey } from '../kidney/parts.tsx';
import { Legend } from '../result/Legend.tsx';
import { automaticRange, type Scale } from '../result/scale.ts';
import { useLoaded } from '../state/use-loaded.ts';
import { readShownWall, type ShownWall } from './shown-wall.ts';
import { plaqueName } from './tissues.ts';
import { fieldValues } from './wall-shapes.ts';
import { SectionChoice } from './WallBars.tsx';
import { tissueKeyOf, WallPane } from './WallPane.tsx';

function GrownWall({
  wall: { summary, surface, sections },
  checks,
}: {
  wall: ShownWall;
  checks: Check[];
}): ReactElement {
  const { mesh, thickness_mm, plaques } = summary;
  const [picture, setPicture] = useState('Thickness');
  const [place, setPlace] = useState(0);
  const offered = ['Thickness', ...(plaques.length > 0 ? ['Tissue'] : []), ...(sections.length > 0 ? ['Section'] : [])];
  const section = picture === 'Section' ? sections[place] : undefined;
  const shape = section?.data ?? surface;
  const thicknesses = useMemo(
    (): Scale => ({
      field: 'Thickness',
      map: 'Viridis',
      ...automaticRange('Thickness', [fieldValues(surface, 'Thickness')]),
    }),
    [surface],
  );
  const scale = picture === 'Thickness' ? thicknesses : undefined;
  return (
    <div className="review">
      <div className="review-panes">
        <div className="review-pane">
          <WallPane key={section?.name} {...{ shape, scale }} camera={section?.camera} title="The wall’s mesh in 3D" />
        </div>
        <Stack className="review-legend">
          {scale ? <Legend scale={scale} isFixed /> : <ColourKey entries={tissueKeyOf([shape])} />}
        </Stack>
        <Stack className="overlay" left={16} top={12} gap={4} maw={260}>
          <Text size="sm">{mesh.cells.toLocaleString('en')} quadratic cells</Text>
          <Text size="xs">
            {[...new Set([thickness_mm.min, thickness_mm.max].map((length) => significant(length, 2)))].join(' to ')} mm
            thick
          </Text>
          {plaques.map(({ tissue, volume_mm3, capThickness_mm }, entry) => (
            <Text key={entry} size="xs">
              {plaqueName(entry)}: {significant(volume_mm3)} mm³ of {tissue}, cap {significant(capThickness_mm, 2)} mm
            </Text>
          ))}
          <Doubts checks={checks} />
        </Stack>
      </div>
      <Group className="review-bar" gap="sm">
        <SegmentedControl aria-label="Show of the wall" data={offered} value={picture} onChange={setPicture} />
        {section && <SectionChoice {...{ sections }} value={place} onChange={setPlace} />}
      </Group>
    </div>
  );
}

function BuiltWall({ runId }: { runId: string }): ReactElement {
  const loaded = useLoaded(async () => {
    const summary = await fetchSummary(runId);
    // A whole run's checks are mostly about its solution, and are shown with its result.
    return { wall: await readShownWall(runId, summary.wallMechanics!), checks: summary.until ? summary.checks : [] };
  }, [runId]);
  return (
    <Awaited loaded={loaded} what="the wall">
      {(parts) => <GrownWall {...parts} />}
    </Awaited>
  );
}

/** The wall that a run would use, or the way to grow it. */
export const WallMeshStage = (): ReactElement => (
  <OnceMeshed step="wall">{(runId) => <BuiltWall runId={runId} />}</OnceMeshed>
);
