import { Button, List, NativeSelect } from '@mantine/core';
import { useState, type ReactElement } from 'react';
import {
  COMBINATION_RULE,
  describeCauses,
  describeConvergence,
  describeDominant,
  type ErrorBarsSummary,
} from '../../app/model/summary-error-bars.ts';
import { significant } from '../components/format.ts';
import { Problem } from '../components/Problem.tsx';
import { Hint, Section } from '../components/Section.tsx';
import { NumberTable } from '../result/NumberTable.tsx';
import { valueOf } from '../state/document.ts';
import { edit, startRun, useCase, useOpenCase } from '../state/open-case.ts';
import { isTwoPhase } from '../state/study.ts';
import { useAction } from '../state/use-action.ts';
import { rangeText } from './ranges.tsx';
import { Tornado } from './Tornado.tsx';

export const ERROR_BARS_TITLE = 'Error bars';

function Offer(): ReactElement | null {
  const { document, runs } = useCase();
  const hasProblems = useOpenCase(({ problems }) => problems.size > 0);
  const start = useAction();
  if (isTwoPhase(document)) return null;
  const find = (): Promise<void> => {
    edit({ errorBars: valueOf(document, 'errorBars') || true });
    return startRun();
  };
  return (
    <Section title={ERROR_BARS_TITLE} note="Not found yet">
      <Button
        variant="default"
        disabled={hasProblems || start.busy || runs.some(({ state }) => state === 'running')}
        onClick={() => start.perform(find)}
      >
        Find error bars
      </Button>
      <Hint>Up to six more runs show how far the wall’s position, the inflow and the mesh move each number.</Hint>
      <Problem title="Could not start" message={start.error} />
    </Section>
  );
}

function Found({ errorBars }: { errorBars: ErrorBarsSummary }): ReactElement {
  const { indices, meaning } = errorBars;
  const leading = indices.filter(({ isLeading }) => isLeading);
  const [chosen, choose] = useState<string>();
  const range = indices.find(({ key }) => key === chosen) ?? leading[0] ?? indices.at(0);
  const mesh = range?.effects.mesh;
  return (
    <Section title={ERROR_BARS_TITLE} note="A sensitivity, not a confidence interval">
      {range && (
        <>
          <NumberTable
            label="Ranges"
            columns={['Index', 'Value', 'Range', 'Largest cause']}
            rows={leading.map((each) => [
              each.unit ? `${each.title} (${each.unit})` : each.title,
              significant(each.value),
              rangeText(each),
              describeDominant(each),
            ])}
          />
          <NativeSelect
            label="What moves"
            data={indices.map(({ key, title }) => ({ value: key, label: title }))}
            value={range.key}
            onChange={({ target }) => choose(target.value)}
          />
          <Tornado range={range} />
          {!range.isComplete && <Hint>* A value is missing, so the bar may be longer. The checks say why.</Hint>}
          {mesh && (
            <Hint>
              From the finest mesh to the coarsest: {mesh.values.map((value) => significant(value ?? NaN)).join(', ')} (
              {describeConvergence(mesh)}).
            </Hint>
          )}
        </>
      )}
      <List size="xs" spacing={4}>
        {describeCauses(errorBars).map((text) => (
          <List.Item key={text}>{text}</List.Item>
        ))}
      </List>
      <Hint>
        {meaning} {COMBINATION_RULE}
      </Hint>
    </Section>
  );
}

export const ErrorBarResults = ({ errorBars }: { errorBars?: ErrorBarsSummary }): ReactElement =>
  errorBars ? <Found errorBars={errorBars} /> : <Offer />;
