import { NativeSelect, SegmentedControl } from '@mantine/core';
import type { ReactElement } from 'react';
import { MECHANICS_FIELDS } from '../../app/model/review-wall.ts';
import { exaggerationText, type WallColours } from './shown-wall.ts';
import type { WallSection } from './wall-shapes.ts';

const FACTORS = [0, 1, 2, 5, 10, 20, 50, 100];

interface Choice<Value> {
  value: Value;
  onChange: (value: Value) => void;
}

export function ColourChoice({
  offered,
  value,
  onChange,
}: Choice<WallColours> & { offered: WallColours[] }): ReactElement {
  return (
    <SegmentedControl
      key={offered.join()}
      aria-label="Colour the wall by"
      data={offered.map((each) => ({
        value: each,
        label: each === 'Tissue' ? 'Tissue' : MECHANICS_FIELDS[each].label,
      }))}
      value={value}
      onChange={(chosen) => onChange(chosen as WallColours)}
    />
  );
}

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
