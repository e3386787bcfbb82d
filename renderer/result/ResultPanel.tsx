import { Accordion, Alert, Anchor, Box, Group, List, Text } from '@mantine/core';
import type { ReactElement } from 'react';
import type { RunRecord } from '../../app/api/types.ts';
import { WALL_INDICES, type WallIndexName } from '../../app/model/indices.ts';
import { FIELDS } from '../../app/model/review.ts';
import { describeMeshQuality } from '../../app/model/summary-anatomy.ts';
import type { Summary } from '../../app/model/summary.ts';
import { CheckList } from '../components/CheckList.tsx';
import { dateAndTime, inMmHg, significant } from '../components/format.ts';
import { Hint, Section, sectionValue } from '../components/Section.tsx';
import { ERROR_BARS_TITLE, ErrorBarResults } from '../error-bars/ErrorBarResults.tsx';
import { RangeOf, withRange } from '../error-bars/ranges.tsx';
import { FSI_SECTIONS, FsiResults } from '../fsi/FsiResults.tsx';
import { KidneyResults } from '../kidney/KidneyResults.tsx';
import { resultUrl } from '../state/client.ts';
import { haveSameSettings, withoutClamps } from '../state/document.ts';
import { useCase } from '../state/open-case.ts';
import { STENOSIS_SECTIONS, StenosisResults } from '../stenosis/StenosisResults.tsx';
import { TWO_PHASE_SECTIONS, TwoPhaseResults } from '../two-phase/TwoPhaseResults.tsx';
import { WALL_SECTIONS, WallResults } from '../wall/WallResults.tsx';
import { AneurysmResults } from './AneurysmResults.tsx';
import { withQuestion } from './check-questions.ts';
import { NumberTable } from './NumberTable.tsx';
import { hasFlow } from './shown-run.ts';
import { useView } from './view-store.ts';

const STATISTICS = {
  mean: 'Mean',
  percentile5: '5th centile',
  median: 'Median',
  percentile95: '95th centile',
} as const;

function IndexSection({ summary: { wall } }: { summary: Summary }): ReactElement {
  const field = useView(({ wallField }) => wallField);
  const { title, unit, meaning } = FIELDS[field];
  const summaryKey = field in WALL_INDICES ? WALL_INDICES[field as WallIndexName].summaryKey : undefined;
  const statistics = summaryKey && wall?.[summaryKey];
  return (
    <Section title="Wall" note={title}>
      <Hint>{meaning}</Hint>
      {!statistics && <Hint>Its statistics are under Explore, in Regions.</Hint>}
      <Group grow gap={0}>
        {statistics &&
          Object.entries(STATISTICS).map(([key, label]) => (
            <div key={key}>
              <Hint>{label}</Hint>
              <Text size="sm" fw={600}>
                {significant(statistics[key as keyof typeof STATISTICS])} {unit}
              </Text>
              <RangeOf index={`wall.${summaryKey}.${key}`} />
            </div>
          ))}
      </Group>
    </Section>
  );
}

function OpeningsSection({ summary }: { summary: Summary }): ReactElement {
  // Fixed decimals, since the differences matter and they ride on a large common level.
  const pressure = (pascals = NaN): string => (Number(inMmHg(pascals).toFixed(2)) + 0).toFixed(2);
  return (
    <Section title="Openings" note={summary.period_s ? 'Means over the last heartbeat' : 'Steady flow'}>
      <NumberTable
        label="Openings"
        columns={['Opening', '⌀ (mm)', 'Flow (mL/s)', 'Pressure (mmHg)']}
        rows={summary.openings.map(({ name, role, radius_mm, meanFlow_mL_s, meanPressure_Pa }, place) => [
          name.includes(role) ? name : `${name} (${role})`,
          significant(2 * radius_mm),
          withRange(significant(meanFlow_mL_s ?? NaN), `openings[${place}].meanFlow_mL_s`),
          pressure(meanPressure_Pa),
        ])}
      />
    </Section>
  );
}

function Caution({ colour, children }: { colour: string; children: string }): ReactElement {
  return (
    <Alert color={colour} radius={0} px="md" py="xs">
      {children}
    </Alert>
  );
}

/** What a reader must know before any number of a run. */
export function Cautions({ run, isLatest }: { run: RunRecord; isLatest: boolean }): ReactElement {
  const { document } = useCase();
  const isCurrent = haveSameSettings(withoutClamps(run.document), withoutClamps(document));
  const hasNewClamps = isCurrent && !haveSameSettings(run.document, document);
  const { worstCheck } = run.indices!;
  return (
    <>
      {!isLatest && <Caution colour="orange">This is an earlier run of the case.</Caution>}
      {isLatest && !isCurrent && (
        <Caution colour="orange">The set-up has changed since this result. Run again to bring it up to date.</Caution>
      )}
      {isLatest && hasNewClamps && (
        <Caution colour="orange">
          The report has the clamps of the last run. Run again to update it; nothing is solved again.
        </Caution>
      )}
      {worstCheck === 'failed' && <Caution colour="red">A check failed. Do not rely on these numbers.</Caution>}
      {worstCheck === 'warning' && <Caution colour="yellow">Read the warnings before using these numbers.</Caution>}
    </>
  );
}

export function ResultPanel({ run, summary }: { run: RunRecord; summary: Summary }): ReactElement {
  const { checks, assumptions, defaults, files, mesh, aneurysms = [], kidneys, wallMechanics, twoPhase } = summary;
  const isOfFlow = hasFlow({ summary });
  const cells = (twoPhase?.displacement?.cells ?? wallMechanics?.mesh.cells ?? mesh?.tets)?.toLocaleString();
  // The questions are of blood in a vessel.
  const worded = twoPhase ? checks : checks.map(withQuestion);
  const doubts = worded.filter(({ level }) => level !== 'ok');
  const passed = worded.filter(({ level }) => level === 'ok');
  return (
    <Accordion
      multiple
      defaultValue={[
        ...(kidneys ? ['Perfusion', 'Clamp', 'Territories'] : [sectionValue('Aneurysm flow'), 'Wall']),
        ...STENOSIS_SECTIONS,
        ...WALL_SECTIONS,
        ...FSI_SECTIONS,
        ...TWO_PHASE_SECTIONS,
        sectionValue(ERROR_BARS_TITLE),
        'Openings',
        'Assumptions',
        'Checks',
      ]}
      transitionDuration={0}
    >
      <Section title="Checks" note={`${passed.length} of ${checks.length} passed`}>
        {doubts.length > 0 && <CheckList checks={doubts} />}
        <details className="fold">
          <summary>Those that passed</summary>
          <Box mt="xs">
            <CheckList checks={passed} />
          </Box>
        </details>
      </Section>
      {twoPhase && <TwoPhaseResults summary={twoPhase} />}
      {kidneys && !twoPhase && <KidneyResults run={run} kidneys={kidneys} />}
      {summary.fsi && <FsiResults summary={summary} />}
      {wallMechanics && <WallResults wall={wallMechanics} />}
      {isOfFlow && <StenosisResults summary={summary} />}
      {aneurysms.length > 0 && <AneurysmResults aneurysms={aneurysms} hasFlow={isOfFlow} />}
      {isOfFlow && <IndexSection summary={summary} />}
      {!twoPhase && <ErrorBarResults errorBars={summary.errorBars} />}
      {isOfFlow && <OpeningsSection summary={summary} />}
      <Section title="Assumptions" note="Where the case was silent">
        <List size="xs" spacing={4}>
          {assumptions.map((assumption) => (
            <List.Item key={assumption}>{assumption}</List.Item>
          ))}
        </List>
        <Hint>
          Defaults:{' '}
          {Object.entries(defaults)
            .map((entry) => entry.join(' '))
            .join('; ')}
          .
        </Hint>
      </Section>
      <Section title="Files" note={`${dateAndTime(run.finishedAt!)} · ${cells} cells`}>
        {mesh && <Hint>{describeMeshQuality(mesh, twoPhase !== undefined)}.</Hint>}
        <Group gap="xs">
          {files.map((name) => (
            <Anchor key={name} size="xs" href={resultUrl(run.id, name)} download={name.split('/').at(-1)}>
              {name}
            </Anchor>
          ))}
        </Group>
      </Section>
    </Accordion>
  );
}
