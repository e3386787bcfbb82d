import { Button, NativeSelect } from '@mantine/core';
import type { ReactElement } from 'react';
import type { Anatomy } from '../anatomy/use-anatomy.ts';
import { significant } from '../components/format.ts';
import { Problem } from '../components/Problem.tsx';
import { Card, Hint, Section } from '../components/Section.tsx';
import { DrivenInlet, SwingingPressure } from '../fsi/DrivenOpenings.tsx';
import { edit, useCase } from '../state/open-case.ts';
import { isMonolithic } from '../state/study.ts';
import { PressurePlot, WaveformPlot } from './CyclePlots.tsx';
import { EstimateLine, type Estimated } from './Estimate.tsx';
import { InletFields } from './InletFields.tsx';
import {
  locatedInlets,
  OUTLET_KINDS,
  withoutPlaces,
  withRole,
  type OpeningRow,
  type OutletKind,
  type RoleChoice,
} from './opening-roles.ts';
import { OutletFields } from './OutletFields.tsx';
import { choicesFor, ROLE_LABELS, roleOf } from './role-choices.ts';

function OpeningCard({
  row,
  rows,
  estimate,
}: {
  row: OpeningRow;
  rows: OpeningRow[];
  estimate: Estimated;
}): ReactElement {
  const { document } = useCase();
  const role = roleOf(document, row);
  const choices = choicesFor(document, row, rows);
  const isDriven = isMonolithic(document);
  const Inlet = isDriven ? DrivenInlet : InletFields;
  // Inlets that were told by their faces' names must be written out before any one of them is given a value.
  const isImplied = rows.filter(({ role }) => role === 'inlet').length > Math.max(document.inlets?.length ?? 0, 1);
  return (
    <Card
      title={row.name}
      note={row.found && `⌀\u00a0${significant(2 * row.found.radius)}\u00a0mm`}
      action={
        choices.length > 1 && (
          <NativeSelect
            ml="auto"
            flex="none"
            aria-label="Role"
            data={choices.map((value) => ({ value, label: ROLE_LABELS[value] }))}
            value={role}
            onChange={({ target }) => edit(withRole(document, rows, row, target.value as RoleChoice))}
          />
        )
      }
    >
      {role === 'inlet' && isImplied && (
        <Button size="compact-xs" variant="default" onClick={() => edit({ inlets: locatedInlets(document, rows) })}>
          Set each inlet’s flow
        </Button>
      )}
      {role === 'inlet' && !isImplied && <Inlet inlet={`inlets[${row.entry}]`} />}
      {isDriven && role === 'pressure' && <SwingingPressure opening={`outlets[${row.entry}]`} />}
      {!isDriven && role in OUTLET_KINDS && <OutletFields outlet={`outlets[${row.entry}]`} kind={role as OutletKind} />}
      {role === 'inlet' && <WaveformPlot estimate={estimate} name={row.name} />}
      {estimate.isCurrent && estimate.summary && (
        <EstimateLine estimate={estimate.summary} name={row.name} showsCondition={role === 'automatic'} />
      )}
    </Card>
  );
}

export function FlowSection({ anatomy, estimate }: { anatomy: Anatomy; estimate: Estimated }): ReactElement {
  const { document } = useCase();
  const { rows, summary, misfit } = anatomy;
  const hasPlaces = [...(document.inlets ?? []), ...(document.outlets ?? [])].some(({ at, name }) => at ?? name);
  return (
    <Section title="Flow" note={summary && `${summary.openings.length} openings`}>
      <Problem title="The inlets and outlets do not fit this anatomy" message={misfit} />
      {rows.map((row, index) => (
        <OpeningCard key={index} row={row} rows={rows} estimate={estimate} />
      ))}
      <PressurePlot estimate={estimate} />
      {estimate.summary && (
        <Hint>Estimates treat the vessel as a network of tubes. The run solves the flow in 3D.</Hint>
      )}
      {!summary && (
        <Hint>
          {!hasPlaces && 'Blood enters at the largest opening. '}Find the anatomy to choose the inlet and set the
          outlets.
        </Hint>
      )}
      {hasPlaces && (
        <Button size="compact-xs" variant="subtle" onClick={() => edit(withoutPlaces(document))}>
          Forget which opening is which
        </Button>
      )}
    </Section>
  );
}
