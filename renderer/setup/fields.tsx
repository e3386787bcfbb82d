// Inputs that are each bound to one key of the case file, and show what its reader says of that key.
import { NativeSelect, TextInput } from '@mantine/core';
import { useState, type ReactElement } from 'react';
import { quantityExample, type QuantityKind } from '../../app/model/units.ts';
import { defaultOf, valueOf, type Field } from '../state/document.ts';
import { edit, useCase, useOpenCase } from '../state/open-case.ts';

interface Props {
  field: Field;
  label: string;
  description?: string;
  /** What holds if it is left empty, where the case file's reader has no default to show. */
  placeholder?: string;
  /** Keeps the key when it is emptied, so that it is refused and not dropped. */
  required?: boolean;
  /** The fields that a value sets, where it is not just this one. */
  sets?: (value: unknown) => Record<Field, unknown>;
}

function useField(field: Field): { value: unknown; fallback?: string; error?: string } {
  const { document } = useCase();
  const error = useOpenCase(({ problems }) => problems.get(field));
  return { value: valueOf(document, field), fallback: defaultOf(document, field), error };
}

function TypedField({
  field,
  placeholder,
  required,
  read,
  sets = (value) => ({ [field]: value }),
  ...labels
}: Props & { read: (text: string) => unknown }): ReactElement {
  const { value, fallback, error } = useField(field);
  // What was typed is shown for as long as it stands for the value, so that "1." can become "1.5".
  const [typed, setTyped] = useState('');
  const stored = (text: string): unknown => (text.trim() === '' ? (required ? '' : undefined) : read(text));
  return (
    <TextInput
      {...labels}
      value={stored(typed) === value ? typed : String(value ?? '')}
      placeholder={fallback ?? placeholder}
      error={error && value === '' ? 'Fill this in.' : error}
      inputWrapperOrder={['label', 'input', 'error', 'description']}
      spellCheck={false}
      onChange={({ target }) => {
        setTyped(target.value);
        edit(sets(stored(target.value)));
      }}
    />
  );
}

export const TextField = (props: Props): ReactElement => <TypedField {...props} read={(text) => text} />;

export const NumberField = (props: Props): ReactElement => (
  <TypedField {...props} read={(text) => (Number.isFinite(Number(text)) ? Number(text) : text)} />
);

export const QuantityField = ({ kind, ...props }: Props & { kind: QuantityKind }): ReactElement => (
  <TextField placeholder={`such as ${quantityExample(kind)}`} {...props} />
);

interface ChoiceProps extends Pick<Props, 'field' | 'label' | 'description'> {
  /** Labels by value. The first holds if the key is absent and has no default. */
  options: Record<string, string>;
  /** Other fields that a new choice sets or clears. */
  alsoSets?: (choice: string) => Record<Field, unknown>;
}

export function ChoiceField({ field, options, alsoSets, ...labels }: ChoiceProps): ReactElement {
  const { value, fallback, error } = useField(field);
  return (
    <NativeSelect
      {...labels}
      data={Object.entries(options).map(([value, label]) => ({ value, label }))}
      value={String(value ?? fallback ?? Object.keys(options)[0])}
      error={error}
      inputWrapperOrder={['label', 'input', 'error', 'description']}
      onChange={({ target }) => edit({ ...alsoSets?.(target.value), [field]: target.value || undefined })}
    />
  );
}

/** One of the names in the source, which has to be typed until those are known. */
export function NameField({ names, ...props }: Pick<Props, 'field' | 'label'> & { names?: string[] }): ReactElement {
  const { value = '' } = useField(props.field);
  if (!names) return <TextField required {...props} />;
  const absent = names.includes(String(value)) ? [] : [[value, `${value} (not in the mesh)`]];
  return <ChoiceField {...props} options={Object.fromEntries([...absent, ...names.map((name) => [name, name])])} />;
}
