import type vtkPolyData from '@kitware/vtk.js/Common/DataModel/PolyData';
import { Group, SegmentedControl } from '@mantine/core';
import { useMemo, useState, type ReactElement } from 'react';
import type { Vec3 } from '../../app/model/vec3.ts';
import { Awaited } from '../components/Awaited.tsx';
import { useLoaded } from '../state/use-loaded.ts';
import type { Layer } from './layer.ts';
import { PictureState } from './PictureState.tsx';
import { BODY_PLANES, bodyPlaneOf, middlePlane, outlineOf } from './planes.ts';
import { PlaneSlider } from './PlaneSlider.tsx';
import { grouped, valuesOf } from './poly-data.ts';
import { readPicture, readSurface } from './read-surface.ts';
import { SurfaceView } from './SurfaceView.tsx';
import { useAnswer } from './use-answer.ts';

interface Props {
  runId: string;
  /** The result file of the surface around the mesh. */
  around?: string;
  /** Of the mesh's regions, from 1. */
  colours?: Vec3[];
}

const ONE_COLOUR: Vec3[] = [[0.7, 0.84, 0.95]];

function MovableCut({ runId, surface, colours = ONE_COLOUR }: Props & { surface: vtkPolyData }): ReactElement {
  const [plane, setPlane] = useState(() => middlePlane(surface));
  const { value: cells, error } = useAnswer(readPicture, runId, { kind: 'meshCut' as const, plane });
  const layers = useMemo((): Layer[] => {
    if (!cells) return [];
    const regions = valuesOf(cells, 'Region');
    const slabs = [...grouped(cells, ([corner]) => regions[corner])];
    return slabs.map(([region, data]) => ({ data, colour: colours[region - 1], hasEdges: true }));
  }, [cells, colours]);
  const outlines = cells ? [] : [outlineOf(plane, surface)];
  return (
    <>
      <SurfaceView {...{ surface, layers, outlines }} labels={[]} isOpened />
      <PictureState what="the cut" isBusy={!cells} isEmpty={cells?.getNumberOfPoints() === 0} error={error} />
      <Group className="overlay" right={16} bottom={8} w={420} wrap="nowrap">
        <SegmentedControl
          aria-label="Cut"
          data={Object.keys(BODY_PLANES)}
          value={bodyPlaneOf(plane)}
          onChange={(name) => setPlane({ at: plane.at, normal: BODY_PLANES[name] })}
        />
        <PlaneSlider surface={surface} plane={plane} onChange={setPlane} />
      </Group>
    </>
  );
}

/** The cells of a run's mesh that a movable plane passes through. */
export function MeshCut({ runId, around = 'surface.vtp', colours }: Props): ReactElement {
  return (
    <Awaited loaded={useLoaded(() => readSurface(runId, around), [runId])} what="the mesh">
      {(surface) => <MovableCut key={runId} {...{ runId, surface, colours }} />}
    </Awaited>
  );
}
