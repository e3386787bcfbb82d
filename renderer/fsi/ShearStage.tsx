import { Group, Stack } from '@mantine/core';
import { useMemo, useRef, type ReactElement } from 'react';
import { SHEAR_FIELDS } from '../../app/model/review-wall.ts';
import { FIELDS, type View } from '../../app/model/review.ts';
import { Legend } from '../result/Legend.tsx';
import { labelsOf, PaneFrame } from '../result/Pane.tsx';
import { captionOf, cautionsOf } from '../result/ReviewStage.tsx';
import { automaticRange, colouringOf, withOwnRange, type Scale } from '../result/scale.ts';
import { saveScreenshot } from '../result/screenshot.ts';
import type { ShownRun } from '../result/shown-run.ts';
import { changeView, useView } from '../result/view-store.ts';
import { valuesOf } from '../viewers/poly-data.ts';
import { SLANT, type Scene } from '../viewers/scene.ts';
import { SurfaceView } from '../viewers/SurfaceView.tsx';
import { ColourBar } from '../wall/WallBars.tsx';
import { closeUpOf } from './close-up.ts';

type ShearField = View['shearField'];

/** The arrays of wall.vtp, by the caption of each one's picture. */
const panesOf = (field: ShearField): Record<string, string> =>
  field === 'TAWSSChange' ? { 'Moving less rigid': field } : { 'Moving wall': field, 'Rigid wall': `Rigid${field}` };

/** A difference has 0 in the middle of its colours. */
function scaleOf({ wall }: ShownRun, field: ShearField, view: View): Scale {
  const parts = Object.values(panesOf(field)).map((array) => valuesOf(wall, array));
  const range = automaticRange(field, parts);
  if (field !== 'TAWSSChange') return withOwnRange(field, range, view);
  const reach = Math.max(...range.limits.map(Math.abs));
  return { ...range, field, map: 'Cool to warm', limits: [-reach, reach] };
}

/** The moving wall's shear beside the rigid wall's, on one scale. Both are drawn at rest. */
export function ShearStage({ shown, partChoice }: { shown: ShownRun; partChoice: ReactElement }): ReactElement {
  const view = useView();
  const offered = SHEAR_FIELDS.filter((name) => name !== 'OSI' || shown.summary.period_s);
  const field = offered.includes(view.shearField) ? view.shearField : offered[0];
  const scale = useMemo(() => scaleOf(shown, field, view), [shown, field, view.ranges, view.colourMap]);
  const panes = Object.entries(panesOf(field));
  const colourings = useMemo(() => panes.map(([, array]) => colouringOf(scale, array)), [scale]);
  const scenes = [useRef<Scene>(undefined), useRef<Scene>(undefined)];
  const closeUp = useMemo(() => (shown.summary.fsi!.depth_mm ? closeUpOf(shown.wall, SLANT) : undefined), [shown]);
  const labels = labelsOf(shown, []);
  const share = (camera: View['camera']): void => changeView({ camera });

  function screenshot(): void {
    const shots = panes.map(([name], pane) => ({
      scene: scenes[pane].current!,
      labels,
      caption: captionOf([shown], 0, name),
    }));
    saveScreenshot(shots, scale, [FIELDS[field].title, ...cautionsOf([shown])], `${field}-moving-rigid`);
  }

  return (
    <>
      <Group className="review-bar">{partChoice}</Group>
      <ColourBar
        offered={offered}
        value={field}
        onChange={(shearField) => changeView({ shearField })}
        onScreenshot={screenshot}
      />
      <div className="review-panes">
        {panes.map(([name], pane) => (
          <PaneFrame key={name} caption={name}>
            <SurfaceView
              ref={scenes[pane]}
              surface={shown.wall}
              colouring={colourings[pane]}
              labels={labels}
              camera={view.camera ?? closeUp}
              onCamera={share}
              title={`${name}: shear in 3D`}
              compact
            />
          </PaneFrame>
        ))}
        <Stack className="review-legend">
          <Legend scale={scale} isFixed={panes.length === 1} />
        </Stack>
      </div>
    </>
  );
}
