import { CloseButton } from '@mantine/core';
import type { ReactElement, ReactNode } from 'react';
import { Card } from '../components/Section.tsx';
import { entriesOf, type Field } from '../state/document.ts';
import { edit, useCase } from '../state/open-case.ts';

interface Props {
  list: Field;
  /** What an entry is called, such as "Region". */
  noun: string;
  children: (field: Field, entry: object) => ReactNode;
}

/** A card for each entry of one of the case's lists, with a button that removes it. */
export function Entries({ list, noun, children }: Props): ReactElement[] {
  const entries = entriesOf(useCase().document, list);
  return entries.map((entry, place) => (
    <Card
      key={`${place} of ${entries.length}`}
      title={`${noun} ${place + 1}`}
      action={
        <CloseButton
          size="sm"
          ml="auto"
          aria-label={`Remove ${noun.toLowerCase()} ${place + 1}`}
          onClick={() => edit({ [list]: entries.toSpliced(place, 1) })}
        />
      }
    >
      {children(`${list}[${place}]`, entry)}
    </Card>
  ));
}
