import type vtkPolyData from '@kitware/vtk.js/Common/DataModel/PolyData';
import { Button, Group, Menu, SegmentedControl, Switch } from '@mantine/core';
import type { ReactElement } from 'react';
import { branchesOf } from '../../app/model/review-branches.ts';
import { FIELDS, FLOW_FIELDS, type Camera, type Plane, type View, type WallField } from '../../app/model/review.ts';
import { addScaled, dot, norm, normalize, perpendicularPair, subtract } from '../../app/model/vec3.ts';
import { BODY_PLANES } from '../viewers/planes.ts';
import { PlaneSlider } from '../viewers/PlaneSlider.tsx';
import { boxOf } from '../viewers/poly-data.ts';
import type { ShownRun } from './shown-run.ts';
import { ToolButton } from './ToolButton.tsx';
import { cutAcross } from './tools.ts';
import { changeView, shownField, useView } from './view-store.ts';

const PICTURES: { value: View['picture']; label: string }[] = [
  { value: 'wall', label: 'Wall' },
  { value: 'streamlines', label: 'Streamlines' },
  { value: 'cut', label: 'Cut' },
];

export function PictureBar({
  wallFields,
  onScreenshot,
}: {
  wallFields: WallField[];
  onScreenshot?: () => void;
}): ReactElement {
  const [picture, field] = [useView((view) => view.picture), useView(shownField)];
  const isWall = picture === 'wall';
  return (
    <Group className="review-bar" gap="sm">
      <SegmentedControl
        aria-label="Show"
        data={PICTURES}
        value={picture}
        onChange={(value) => changeView({ picture: value as View['picture'] })}
      />
      <SegmentedControl
        key={String(isWall && wallFields)}
        aria-label={isWall ? 'Colour the wall by' : 'Colour the flow by'}
        data={(isWall ? wallFields : FLOW_FIELDS).map((value) => ({ value, label: FIELDS[value].label }))}
        value={field}
        onChange={(value) => changeView({ [isWall ? 'wallField' : 'flowField']: value })}
      />
      <Button size="xs" variant="default" ml="auto" disabled={!onScreenshot} onClick={onScreenshot}>
        Save a picture
      </Button>
    </Group>
  );
}

/** From this many of its diagonals away, a cut fits the camera's 30°. */
const FITTING_DISTANCE = 2.2;

export function lookAtCut(cut: vtkPolyData, plane: Plane, seen: Camera | undefined): void {
  if (!seen) return;
  const { center, size } = boxOf(cut);
  const [toEye, normal] = [subtract(seen.position, seen.focalPoint), normalize(plane.normal)];
  const upright = addScaled(seen.up, normal, -dot(seen.up, normal));
  const position = addScaled(center, normal, (dot(toEye, normal) < 0 ? -1 : 1) * FITTING_DISTANCE * norm(size));
  const up = norm(upright) > 0.1 ? normalize(upright) : perpendicularPair(normal)[0];
  changeView({ camera: { position, focalPoint: center, up } });
}

interface CutProps {
  shown: ShownRun;
  plane: Plane;
  cut?: vtkPolyData;
  camera: () => Camera | undefined;
}

export function CutBar({ shown, plane, cut, camera }: CutProps): ReactElement {
  const arrows = useView((view) => view.arrows);
  const { aneurysms = [], stenoses = [] } = shown.summary;

  function faceScreen(): void {
    const seen = camera();
    if (seen) changeView({ plane: { at: plane.at, normal: normalize(subtract(seen.position, seen.focalPoint)) } });
  }

  const choices = [
    ...Object.entries(BODY_PLANES).map(([label, normal]) => ({
      label,
      choose: () => changeView({ plane: { at: plane.at, normal } }),
    })),
    { label: 'Facing the screen', choose: faceScreen },
    ...aneurysms.flatMap(({ at_mm, neck }, entry) => [
      {
        label: `Through aneurysm ${entry + 1}`,
        choose: () => changeView({ plane: { at: at_mm, normal: plane.normal } }),
      },
      ...(neck
        ? [
            {
              label: `In the neck of aneurysm ${entry + 1}`,
              choose: () => changeView({ plane: { at: neck.center_mm, normal: neck.normal } }),
            },
          ]
        : []),
    ]),
    ...stenoses.map(({ name, at_mm }) => ({ label: `Across ${name}`, choose: () => cutAcross(shown, at_mm) })),
    ...branchesOf(shown.summary).map(({ id, name }) => ({
      label: `Across ${name}`,
      choose: () => cutAcross(shown, undefined, id),
    })),
  ];
  return (
    <Group className="review-bar" gap="sm" wrap="nowrap">
      <Menu position="bottom-start" shadow="md" withInitialFocusPlaceholder={false}>
        <Menu.Target>
          <Button size="xs" variant="default">
            Place the cut…
          </Button>
        </Menu.Target>
        <Menu.Dropdown mah={420} style={{ overflowY: 'auto' }}>
          {choices.map(({ label, choose }) => (
            <Menu.Item key={label} onClick={choose}>
              {label}
            </Menu.Item>
          ))}
        </Menu.Dropdown>
      </Menu>
      <ToolButton tool="cut">Cut across at a click</ToolButton>
      <PlaneSlider surface={shown.wall} plane={plane} onChange={(moved) => changeView({ plane: moved })} />
      <Button size="xs" variant="default" disabled={!cut} onClick={() => lookAtCut(cut!, plane, camera())}>
        Look straight at it
      </Button>
      <Switch label="Arrows" checked={arrows} onChange={() => changeView({ arrows: !arrows })} />
    </Group>
  );
}
