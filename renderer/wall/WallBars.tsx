import { Button, Group, NativeSelect, SegmentedControl, Text } from '@mantine/core';
import type { ReactElement } from 'react';
import { FIELDS, type FieldName } from '../../app/model/review.ts';
import { exaggerationText } from './shown-wall.ts';
import type { WallSection } from './wall-shapes.ts';

const FACTORS = [0, 1, 2, 5, 10, 20, 50, 100];

interface Choice<Value> {
  value: Value;
  onChange: (value: Value) => void;
}

/** A picture can be saved once there is `onScreenshot`. */
export function ColourBar<Colours extends FieldName | 'Tissue'>({
  offered,
  value,
  onChange,
  onScreenshot,
}: Choice<Colours> & { offered: readonly Colours[]; onScreenshot?: () => void }): ReactElement {
  const labelOf = (colours: FieldName | 'Tissue'): string => (colours === 'Tissue' ? colours : FIELDS[colours].label);
  return (
    <Group className="review-bar" gap="sm">
      <SegmentedControl
        key={offered.join()}
        aria-label="Colour by"
        data={offered.map((each) => ({ value: each as string, label: labelOf(each) }))}
        value={value}
        onChange={(chosen) => onChange(chosen as Colours)}
      />
      <Button size="xs" variant="default" ml="auto" disabled={!onScreenshot} onClick={onScreenshot}>
        Save a picture
      </Button>
    </Group>
  );
}

export const ExaggerationNote = ({ factor }: { factor: number }): ReactElement => (
  <Text role="note" size="xs" mb="auto" {...(factor !== 1 && { c: 'yellow.3', fw: 600 })}>
    {exaggerationText(factor)}
  </Text>
);

export function SectionChoice({
  sections,
  value,
  onChange,
}: Choice<number> & { sections: WallSection[] }): ReactElement {
  return (
    <NativeSelect
      aria-label="Section shown"
      data={sections.map(({ name }, place) => ({ value: String(place), label: name }))}
      value={value}
      onChange={({ target }) => onChange(Number(target.value))}
    />
  );
}

export function ExaggerationChoice({ value, onChange }: Choice<number>): ReactElement {
  return (
    <NativeSelect
      aria-label="Exaggeration"
      data={[...new Set([...FACTORS, value])].map((factor) => ({
        value: String(factor),
        label: exaggerationText(factor),
      }))}
      value={value}
      onChange={({ target }) => onChange(Number(target.value))}
    />
  );
}
