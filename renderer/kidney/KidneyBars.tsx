import type vtkPolyData from '@kitware/vtk.js/Common/DataModel/PolyData';
import { Button, Group, SegmentedControl, Switch } from '@mantine/core';
import type { ReactElement } from 'react';
import { FIELDS, TISSUE_FIELDS, type Plane, type View } from '../../app/model/review.ts';
import { changeView, useView } from '../result/view-store.ts';
import { BODY_PLANES, bodyPlaneOf } from '../viewers/planes.ts';
import { PlaneSlider } from '../viewers/PlaneSlider.tsx';
import { VesselChoice } from './parts.tsx';
import { shownColours, type TissueColours } from './use-tissue.ts';

const PARTS: { value: View['part']; label: string }[] = [
  { value: 'kidney', label: 'Kidney' },
  { value: 'tissue', label: 'Tissue cut' },
  { value: 'vessels', label: 'Vessels' },
];

const COLOURS: { value: TissueColours; label: string }[] = [
  { value: 'Territory', label: 'Territories' },
  ...TISSUE_FIELDS.map((value) => ({ value, label: FIELDS[value].label })),
  { value: 'Clamp', label: 'Clamp' },
];

export function PartChoice(): ReactElement {
  return (
    <SegmentedControl
      aria-label="Part"
      flex="none"
      data={PARTS}
      value={useView(({ part }) => part)}
      onChange={(value) => changeView({ part: value as View['part'] })}
    />
  );
}

export function ColourChoice(): ReactElement {
  const view = useView();
  return (
    <SegmentedControl
      key={view.part}
      aria-label="Colour the tissue by"
      data={COLOURS.filter(({ value }) => value !== 'DarcySpeed' || view.part === 'tissue')}
      value={shownColours(view)}
      onChange={(value) => changeView({ tissueColours: value as TissueColours })}
    />
  );
}

export function SeeThroughBar(): ReactElement {
  const { seeThrough, hiddenVessels } = useView();
  return (
    <Group className="review-bar" gap="md">
      <Switch label="See-through" checked={seeThrough} onChange={() => changeView({ seeThrough: !seeThrough })} />
      <VesselChoice hidden={hiddenVessels} onChange={(hidden) => changeView({ hiddenVessels: hidden })} />
    </Group>
  );
}

interface CutProps {
  kidney: vtkPolyData;
  plane: Plane;
  /** Absent until there is a cut to look at. */
  onLook?: () => void;
  offersArrows?: boolean;
}

export function TissueCutBar({ kidney, plane, onLook, offersArrows }: CutProps): ReactElement {
  const { arrows } = useView();
  return (
    <Group className="review-bar" gap="sm" wrap="nowrap">
      <SegmentedControl
        aria-label="Cut"
        data={Object.keys(BODY_PLANES)}
        value={bodyPlaneOf(plane)}
        onChange={(name) => changeView({ tissuePlane: { at: plane.at, normal: BODY_PLANES[name] } })}
      />
      <PlaneSlider surface={kidney} plane={plane} onChange={(tissuePlane) => changeView({ tissuePlane })} />
      <Button size="xs" variant="default" disabled={!onLook} onClick={onLook}>
        Look straight at it
      </Button>
      {offersArrows && <Switch label="Arrows" checked={arrows} onChange={() => changeView({ arrows: !arrows })} />}
    </Group>
  );
}
