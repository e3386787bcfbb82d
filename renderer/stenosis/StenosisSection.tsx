import { Button, CloseButton, Group, Text } from '@mantine/core';
import type { ReactElement } from 'react';
import type { StenosisSummary } from '../../app/model/summary-stenosis.ts';
import { significant } from '../components/format.ts';
import { Card, Hint, Section } from '../components/Section.tsx';
import { QuantityField } from '../setup/fields.tsx';
import { edit, useCase } from '../state/open-case.ts';
import { asLesion, lesionsRepaired, repairsOf } from './repairs.ts';
import { RepairSwitch } from './RepairSwitch.tsx';
import { addWall, stretchOf } from './walls.ts';

function describeStenosis({
  length_mm,
  minDiameter_mm,
  referenceDiameter_mm,
  areaDegree_percent,
}: StenosisSummary): string {
  const [least, reference] = [minDiameter_mm, referenceDiameter_mm].map((diameter) => significant(diameter));
  return `${significant(length_mm, 2)} mm long; ⌀ ${least} mm of ${reference} mm; ${Math.round(areaDegree_percent)} % by area`;
}

/** Absent for a vessel that has no stenosis. */
export function StenosisSection({ stenoses = [] }: { stenoses?: StenosisSummary[] }): ReactElement | null {
  const { document } = useCase();
  const lesions = stenoses.map(asLesion);
  const repairs = repairsOf(document);
  const targets = lesionsRepaired(document, 'stenosis', lesions);
  // A case file's repair that belongs to no card must still be removable.
  const isElsewhere = repairs.map(({ stenosis }, repair) =>
    stenosis ? targets[repair] < 0 : !document.aneurysms?.length,
  );
  if (stenoses.length === 0 && !isElsewhere.includes(true)) return null;
  return (
    <Section title="Stenoses" note={stenoses.length > 0 && `${stenoses.length} found`}>
      {stenoses.map((stenosis, lesion) => (
        <Card
          key={stenosis.name}
          title={stenosis.name}
          note={`${Math.round(stenosis.degree_percent)} % by diameter, on ${stenosis.branch}`}
        >
          <Hint>{describeStenosis(stenosis)}</Hint>
          <Group justify="space-between" gap="xs">
            <RepairSwitch kind="stenosis" {...{ lesions, lesion }} />
            <Button
              size="compact-xs"
              variant="default"
              onClick={() => addWall(document, stretchOf(document, stenosis.start_mm, stenosis.end_mm))}
            >
              Slip or leak here
            </Button>
          </Group>
          {targets.includes(lesion) && (
            <QuantityField
              field={`repairs[${targets.indexOf(lesion)}].diameter`}
              label="Repaired diameter"
              kind="length"
              placeholder={`The reference, ${significant(stenosis.referenceDiameter_mm)} mm`}
            />
          )}
        </Card>
      ))}
      {repairs.map(
        ({ stenosis, aneurysm }, repair) =>
          isElsewhere[repair] && (
            <Group key={repair} gap="xs" wrap="nowrap" justify="space-between">
              <Text size="sm">A repair at {(stenosis ?? aneurysm)?.map((x) => significant(x, 4)).join(', ')}</Text>
              <CloseButton
                size="sm"
                aria-label={`Remove repair ${repair + 1}`}
                onClick={() => edit({ repairs: repairs.toSpliced(repair, 1) })}
              />
            </Group>
          ),
      )}
    </Section>
  );
}
