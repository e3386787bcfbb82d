import type { ReactElement } from 'react';
import type { Field } from '../state/document.ts';
import { NumberField } from './fields.tsx';

/** The three numbers of a point or a direction, to stand in a row. */
export const Coordinates = ({ field, label }: { field: Field; label: string }): ReactElement[] =>
  ['x', 'y', 'z'].map((name, axis) => (
    <NumberField key={name} required field={`${field}[${axis}]`} label={`${label} ${name}`} />
  ));
