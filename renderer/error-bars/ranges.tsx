import { Text } from '@mantine/core';
import { createContext, useContext, type ReactElement } from 'react';
import { describeDominant, describeSpan, type Format, type IndexRange } from '../../app/model/summary-error-bars.ts';
import { significant } from '../components/format.ts';

/** Those of the run whose numbers are shown. */
export const Ranges = createContext<IndexRange[] | undefined>(undefined);

export const rangeText = (range: IndexRange, format: Format = significant): string =>
  describeSpan(range, range.isComplete, format);

/** Goes under a value, and shows nothing if the index with this key has no range. */
export function RangeOf({ index, format }: { index?: string; format?: Format }): ReactElement | null {
  const range = useContext(Ranges)?.find(({ key }) => key === index);
  if (!range) return null;
  const title = `A sensitivity, not a confidence interval. Largest cause: ${describeDominant(range)}`;
  return (
    <Text span display="block" fz={11} lh={1.2} c="dimmed" title={title}>
      {rangeText(range, format)}
    </Text>
  );
}

/** A table's cell. A value that is rounded in its own way needs its range rounded alike, or it may seem to lie outside. */
export const withRange = (text: string, index: string, format?: Format): ReactElement => (
  <>
    {text}
    <RangeOf {...{ index, format }} />
  </>
);
