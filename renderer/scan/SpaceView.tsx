import type vtkPolyData from '@kitware/vtk.js/Common/DataModel/PolyData';
import { Button, Center, Checkbox, Group, Text } from '@mantine/core';
import { useState, type ReactElement } from 'react';
import type { Vec3 } from '../../app/model/vec3.ts';
import { pathOf, type Project } from '../anatomy/projection.ts';
import { SceneLines } from '../anatomy/SceneLines.tsx';
import { Awaited } from '../components/Awaited.tsx';
import type { Loaded } from '../state/use-loaded.ts';
import { SurfaceView } from '../viewers/SurfaceView.tsx';
import { useScanView, type Scan } from './scan-store.ts';
import { nearestVoxel, voxelToWorld, worldToVoxel } from './slice-plane.ts';
import { VolumeView } from './VolumeView.tsx';

interface Props {
  scan: Scan;
  box?: [Vec3, Vec3];
  /** Absent until a run has outlined the vessel. */
  surface?: Loaded<vtkPolyData | undefined>;
  isCurrent: boolean;
}

const NO_LABELS: [] = [];
/** Half the length of the crosshair's arms (voxels). */
const ARM = 8;

/** The wall with the slices' crosshair, which a click on it moves; or, on request, a volume rendering. */
export function SpaceView({ scan, box, surface, isCurrent }: Props): ReactElement {
  const { cursor, large } = useScanView();
  const [showsVolume, setShowsVolume] = useState(false);
  const arms = cursor.map((index, axis) => {
    const reach = (ARM * Math.min(...scan.spacing)) / scan.spacing[axis];
    return [-reach, reach].map((by) => voxelToWorld(scan, cursor.with(axis, index + by) as Vec3));
  });
  const crosshair = (project: Project): ReactElement => (
    <SceneLines>
      <path data-kind="cursor" d={pathOf(project, arms)} />
    </SceneLines>
  );
  const moveTo = (point: Vec3): void => useScanView.setState({ cursor: nearestVoxel(scan, worldToVoxel(scan, point)) });

  return (
    <section className="slice" aria-label="3D view" data-large={large === '3D'}>
      <Group className="slice-bar" px="xs" gap="xs" wrap="nowrap">
        <Text size="xs" fw={600}>
          3D
        </Text>
        <Text size="xs" flex={1} c="orange.4" truncate>
          {surface && !isCurrent && !showsVolume && 'Outdated'}
        </Text>
        <Checkbox
          size="xs"
          label="Volume rendering"
          checked={showsVolume}
          onChange={() => setShowsVolume(!showsVolume)}
        />
        {large !== '3D' && (
          <Button
            size="compact-xs"
            variant="transparent"
            c="gray.4"
            onClick={() => useScanView.setState({ large: '3D' })}
          >
            Enlarge
          </Button>
        )}
      </Group>
      {showsVolume && (
        <Awaited loaded={{ value: scan }} what="the volume">
          {() => <VolumeView scan={scan} box={box} />}
        </Awaited>
      )}
      {!showsVolume && surface && (
        <Awaited loaded={surface} what="the wall">
          {(wall) => <SurfaceView compact surface={wall!} labels={NO_LABELS} overlay={crosshair} onPick={moveTo} />}
        </Awaited>
      )}
      {!showsVolume && !surface && (
        <Center px="md">
          <Text size="xs" ta="center" c="gray.5">
            The outline appears here in 3D once it is found. Volume rendering needs no seed, but is slow without a
            graphics card.
          </Text>
        </Center>
      )}
    </section>
  );
}
