import { Badge, Button, CloseButton, Group, Paper, Stack, Text } from '@mantine/core';
import type { ReactElement } from 'react';
import type { AneurysmCandidate, AneurysmSummary } from '../../app/model/summary-aneurysm.ts';
import { significant } from '../components/format.ts';
import { Problem } from '../components/Problem.tsx';
import { Hint, Section } from '../components/Section.tsx';
import { TextField } from '../setup/fields.tsx';
import { fromWorld, toWorld } from '../state/document.ts';
import { useCase } from '../state/open-case.ts';
import { activeRun, anatomyRun } from '../state/runs.ts';
import { solvesFlow, solvesWall } from '../state/study.ts';
import { useAction } from '../state/use-action.ts';
import { lesionsRepaired, repairsOf } from '../stenosis/repairs.ts';
import { RepairSwitch } from '../stenosis/RepairSwitch.tsx';
import { NeckSliders } from './NeckSliders.tsx';
import { useAnatomy } from './use-anatomy.ts';
import { editAnatomy, entryIn, withNeck, type Mark } from './use-aneurysms.ts';

export const candidateName = (place: number): string => `Candidate ${String.fromCharCode(65 + place)}`;

function describeShape({
  kind,
  maxDiameter_mm,
  volume_mm3,
  neckDiameter_mm,
}: AneurysmCandidate | AneurysmSummary): string {
  const neck = neckDiameter_mm === undefined ? '' : `, neck ${significant(neckDiameter_mm, 2)} mm`;
  return `${kind}, ${significant(maxDiameter_mm, 2)} mm across, ${significant(volume_mm3)} mm³${neck}`;
}

export function AneurysmSection(): ReactElement {
  const detail = useCase();
  const { document } = detail;
  const { summary } = useAnatomy();
  const action = useAction();
  const run = anatomyRun(detail);
  const marks = document.aneurysms ?? [];
  const isBusy = action.busy || !!activeRun(detail);
  const change = (aneurysms: Mark[]): void => action.perform(() => editAnatomy({ aneurysms }));
  // A repair belongs to the nearest mark.
  const lesions = marks.map((mark) => ({
    at: toWorld(document, mark.at),
    reach: Infinity,
  }));
  function unmark(entry: number): void {
    const targets = lesionsRepaired(document, 'aneurysm', lesions);
    const repairs = repairsOf(document).filter((_, repair) => targets[repair] !== entry);
    action.perform(() => editAnatomy({ aneurysms: marks.toSpliced(entry, 1), repairs }));
  }
  const candidates = summary?.aneurysmCandidates;
  const proposed = candidates?.filter(({ isMarked }) => !isMarked).length ?? 0;
  const note = [marks.length > 0 && `${marks.length} marked`, proposed > 0 && `${proposed} proposed`].filter(Boolean);

  return (
    <Section title="Aneurysms" note={note.join(', ') || 'None marked'}>
      {marks.map((mark, entry) => {
        const shown = entryIn(run, mark);
        const found = summary?.aneurysms?.[shown];
        return (
          <Paper key={entry} role="group" aria-label={`Aneurysm ${entry + 1}`} withBorder p="xs">
            <Stack gap={6}>
              <Group justify="space-between" gap="xs">
                <Text size="sm" fw={600} flex={1}>
                  Aneurysm {entry + 1}
                </Text>
                {mark.neck !== undefined && (
                  <Button
                    size="compact-xs"
                    variant="default"
                    disabled={isBusy}
                    onClick={() => change(marks.with(entry, { at: mark.at }))}
                  >
                    Automatic neck
                  </Button>
                )}
                <CloseButton
                  size="sm"
                  aria-label={`Unmark aneurysm ${entry + 1}`}
                  disabled={isBusy}
                  onClick={() => unmark(entry)}
                />
              </Group>
              <Hint>{found ? describeShape(found) : 'Not measured yet.'}</Hint>
              {found && (!solvesWall(document) || repairsOf(document).length > 0) && (
                <RepairSwitch kind="aneurysm" lesions={lesions} lesion={entry} />
              )}
              {found?.neck && (
                <NeckSliders
                  entry={shown}
                  neck={{ center: found.neck.center_mm, normal: found.neck.normal }}
                  height={found.height_mm!}
                  disabled={isBusy}
                  onApply={(plane) => change(marks.with(entry, withNeck(document, mark, plane)))}
                />
              )}
            </Stack>
          </Paper>
        );
      })}
      {candidates?.map(
        (candidate, place) =>
          !candidate.isMarked && (
            <Group key={place} role="group" aria-label={candidateName(place)} gap="xs" wrap="nowrap">
              <div style={{ flex: 1 }}>
                <Text size="sm" component="div">
                  {candidateName(place)}{' '}
                  <Badge size="xs" variant={candidate.confidence === 'confident' ? 'filled' : 'default'}>
                    {candidate.confidence}
                  </Badge>
                </Text>
                <Hint>{describeShape(candidate)}</Hint>
              </div>
              <Button
                size="compact-xs"
                variant="default"
                disabled={isBusy}
                onClick={() => change([...marks, { at: fromWorld(document, candidate.at_mm) }])}
              >
                Accept
              </Button>
            </Group>
          ),
      )}
      {!candidates && <Hint>“Find the anatomy” proposes bulges that may be aneurysms.</Hint>}
      {candidates?.length === 0 && (
        <Hint>No bulge was found. That does not rule out an aneurysm; you can mark one by a click.</Hint>
      )}
      {marks.length > 0 && solvesFlow(document) && (
        <details className="fold">
          <summary>Expert settings</summary>
          <TextField
            field="indices.lowShear"
            label="Low shear is"
            placeholder="parent-deviation"
            description="Or parent-tenth, or a level such as 0.4 Pa"
          />
        </details>
      )}
      <Problem title="Could not start" message={action.error} />
    </Section>
  );
}
