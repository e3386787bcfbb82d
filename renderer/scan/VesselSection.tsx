import { Alert, Group, RangeSlider, Switch, Text } from '@mantine/core';
import type { ReactElement, ReactNode } from 'react';
import type { Vec3 } from '../../app/model/vec3.ts';
import { significant } from '../components/format.ts';
import { Hint, Section } from '../components/Section.tsx';
import { LabelFile } from '../library/LabelFile.tsx';
import { LumenExports } from '../library/LumenExports.tsx';
import { NumberField } from '../setup/fields.tsx';
import { fromWorld, valueOf, type Field } from '../state/document.ts';
import { edit, useCase, useOpenCase } from '../state/open-case.ts';
import { isOfKidneys } from '../state/study.ts';
import { worldBox } from './crop-box.ts';
import { ExpertSwitches } from './ExpertSwitches.tsx';
import { MarkList } from './MarkList.tsx';
import { OutlineControls } from './OutlineControls.tsx';
import { Resolution } from './Resolution.tsx';
import { useScanView, type Scan } from './scan-store.ts';
import { worldBounds } from './slice-plane.ts';
import { useOutlinedRun, useSummary } from './use-outline.ts';

const OWN_WINDOW = 'segmentation.window';

/** The range of the scan's values that counts as `what`. Only the case's own window is tinted and proposed. */
export function ValueWindow({ what, field = OWN_WINDOW }: { what: string; field?: Field }): ReactElement {
  const isSet = valueOf(useCase().document, field) !== undefined;
  const problem = useOpenCase(({ problems }) => problems.get(field));
  const { greys, extent } = useScanView();
  const { run } = useOutlinedRun();
  const summary = useSummary(run);
  const { window, labels } = run?.document.segmentation ?? {};
  const proposed = window || labels || field !== OWN_WINDOW ? undefined : summary?.segmentation?.window;
  const guessed = [(greys[0] + greys[1]) / 2, extent[1] + 0.2 * (extent[1] - extent[0])];
  const start = (proposed ?? guessed).map((value) => Number(value.toPrecision(3)));
  const otherwise = `Otherwise they are found from the seeds${proposed ? `: last ${start.join(' to ')}` : ''}.`;
  return (
    <>
      <Switch
        label={`Set the ${what}’s values myself`}
        description={isSet ? field === OWN_WINDOW && 'Voxels within them are tinted red.' : otherwise}
        checked={isSet}
        error={problem}
        onChange={() => edit({ [field]: isSet ? undefined : start })}
      />
      {isSet && (
        <Group grow gap="xs">
          <NumberField required field={`${field}[0]`} label="Lowest" />
          <NumberField required field={`${field}[1]`} label="Highest" />
        </Group>
      )}
    </>
  );
}

const BOX_AXES = ['Right to left', 'Front to back', 'Foot to head'];

function CropBox({ scan }: { scan: Scan }): ReactElement {
  const { document } = useCase();
  const box = worldBox(document);
  const bounds = worldBounds(scan);
  const setBox = (corners?: Vec3[]): void =>
    edit({ 'segmentation.box': corners?.map((corner) => fromWorld(document, corner)) });
  return (
    <>
      <Switch
        label="Crop to a box"
        description={
          isOfKidneys(document) ? 'No kidney is looked for outside it.' : 'Vessels are cut open where they leave it.'
        }
        checked={box !== undefined}
        onChange={() => setBox(box ? undefined : bounds)}
      />
      {box &&
        BOX_AXES.map((name, axis) => (
          <Group key={name} gap="xs" wrap="nowrap">
            <Text size="xs" w={84}>
              {name}
            </Text>
            <RangeSlider
              flex={1}
              size="xs"
              thumbSize={14}
              min={bounds[0][axis]}
              max={bounds[1][axis]}
              step={0.5}
              minRange={1}
              label={(at) => `${at} mm`}
              thumbFromLabel={`${name}, from`}
              thumbToLabel={`${name}, to`}
              value={[box[0][axis], box[1][axis]]}
              onChange={(ends) => setBox(box.map((corner, end) => corner.with(axis, ends[end]) as Vec3))}
            />
          </Group>
        ))}
    </>
  );
}

interface Props {
  title: string;
  /** What is outlined, such as "lumen". */
  what: string;
  lead: ReactNode;
  children: ReactNode;
}

/** The scan's warnings, the marks on it and the outline that they give, as both studies have them. */
export function OutlineSection({ title, what, lead, children }: Props): ReactElement {
  const { id, document } = useCase();
  const scan = useScanView((view) => (view.caseId === id ? view.scan : undefined));
  const whole = useScanView((view) => view.whole);
  const hasLabels = document.segmentation?.labels !== undefined;
  return (
    <Section
      title={title}
      note={
        scan &&
        `${scan.modality ?? 'Scan'}, voxels of ${scan.spacing.map((x, axis) => significant(x / scan.step[axis], 2)).join(' × ')} mm`
      }
    >
      {scan?.warnings.map((warning) => (
        <Alert key={warning} color="yellow" p="xs" styles={{ message: { fontSize: 12 } }}>
          {warning}
        </Alert>
      ))}
      {lead}
      {scan && <MarkList scan={scan} />}
      <OutlineControls />
      {!hasLabels && scan && <ValueWindow what={what} />}
      {scan && <CropBox scan={whole ?? scan} />}
      {scan && <Resolution />}
      {children}
    </Section>
  );
}

export function VesselSection(): ReactElement {
  const hint = useCase().document.segmentation?.labels
    ? 'The vessel comes from the case’s label image.'
    : 'Scroll through the slices and click inside the vessel. One seed is usually enough.';
  return (
    <OutlineSection title="Vessel" what="lumen" lead={<Hint>{hint}</Hint>}>
      <LabelFile />
      <LumenExports />
      <ExpertSwitches />
    </OutlineSection>
  );
}
