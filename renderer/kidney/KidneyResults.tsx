import { SimpleGrid, Text } from '@mantine/core';
import type { ReactElement } from 'react';
import type { RunRecord } from '../../app/api/types.ts';
import { territoryColour } from '../../app/model/kidney-colours.ts';
import { FFR_FLOW_STATE, KIDNEY_HEADLINE, KIDNEY_INDICES, type KidneyIndex } from '../../app/model/kidney-indices.ts';
import type { KidneySummary } from '../../app/model/summary-kidney.ts';
import { inUnit } from '../../app/model/units.ts';
import { significant } from '../components/format.ts';
import { Hint, Section } from '../components/Section.tsx';
import { RangeOf } from '../error-bars/ranges.tsx';
import { NumberTable } from '../result/NumberTable.tsx';
import { ClampSection } from './ClampSection.tsx';
import { Swatch } from './parts.tsx';

/** The run's own clamp is left to the clamp's section, which follows the present choice. */
const isShown = (index: KidneyIndex): boolean => index !== KIDNEY_INDICES.clampedVolume_mL;
const OTHER_INDICES = Object.values<KidneyIndex>(KIDNEY_INDICES).filter(
  (index) => isShown(index) && !KIDNEY_HEADLINE.includes(index),
);

const ratio = (value = NaN): string => (Number.isFinite(value) ? value.toFixed(3) : '–');

export function Figure({
  title,
  text,
  unit,
  definition,
  index,
}: Pick<KidneyIndex, 'title' | 'unit'> & { definition?: string; text: string; index?: string }): ReactElement {
  return (
    <div role="group" aria-label={title} title={definition}>
      <Hint>{title}</Hint>
      <Text size="md" fw={600} lh={1.2}>
        {text}{' '}
        <Text span size="xs" display="inline-block">
          {unit}
        </Text>
      </Text>
      <RangeOf index={index} />
    </div>
  );
}

const keyOf = (wanted: KidneyIndex['read']): string | undefined =>
  Object.entries(KIDNEY_INDICES).find(([, { read }]) => read === wanted)?.[0];

function Headline({ kidney, entry }: { kidney: KidneySummary; entry: number }): ReactElement {
  const { fitted, permeability_m3_s_kg = NaN } = kidney;
  const isFitted = (what: typeof fitted): boolean => fitted === what || fitted === 'both';
  return (
    <SimpleGrid cols={3} spacing={6} verticalSpacing={6}>
      {KIDNEY_HEADLINE.filter(isShown).map(({ read, title, unit, definition }) => (
        <Figure
          key={title}
          {...{ unit, definition }}
          index={`kidneys[${entry}].${keyOf(read)}`}
          title={isFitted('flow') && read === KIDNEY_INDICES.inflow_mL_min.read ? `${title}, fitted` : title}
          text={unit ? significant(read(kidney) ?? NaN) : ratio(read(kidney))}
        />
      ))}
      <Figure
        title={isFitted('permeability') ? 'Permeability, fitted' : 'Permeability, given'}
        text={inUnit(permeability_m3_s_kg, 'cm3 s/g').toExponential(2)}
        unit="cm³ s/g"
        definition="Of a tensor, a third of its trace; outside any region."
      />
    </SimpleGrid>
  );
}

function Territories({
  kidney: { territories = [], unsuppliedVolume_mL = 0 },
}: {
  kidney: KidneySummary;
}): ReactElement {
  return (
    <>
      <NumberTable
        label="Territories"
        columns={['Fed by', 'mL', '%', 'mL/min', 'mL/min per 100 g', 'Pressure ratio']}
        rows={territories.map((part) => [
          <Swatch text={`${part.id}: ${part.name}`} colour={territoryColour(part.id)} />,
          ...[part.volume_mL, part.share_percent, part.flow_mL_min, part.perfusion_mL_min_100g].map((value) =>
            significant(value),
          ),
          ratio(part.pressureRatio),
        ])}
      />
      {unsuppliedVolume_mL > 0 && (
        <Hint>No blood reaches {significant(unsuppliedVolume_mL)} mL, which is drawn grey.</Hint>
      )}
    </>
  );
}

export function KidneyResults({ run, kidneys }: { run: RunRecord; kidneys: KidneySummary[] }): ReactElement {
  const each = (Part: (props: { kidney: KidneySummary; entry: number }) => ReactElement): ReactElement[] =>
    kidneys.map((kidney, place) => (
      <div key={place}>
        {kidneys.length > 1 && (
          <Text size="xs" fw={700}>
            Kidney {place + 1}
          </Text>
        )}
        <Part kidney={kidney} entry={place} />
      </div>
    ));
  const equations = new Set(kidneys.map(({ vesselFlow }) => (vesselFlow === 'stokes' ? 'Stokes' : 'Navier-Stokes')));
  return (
    <>
      <Section title="Perfusion" note={`${[...equations].join(' and ')} flow in the vessels`}>
        {each(Headline)}
        {kidneys.some(({ fitted }) => fitted === 'both') && (
          <Hint>
            The permeability is fitted as if the artery were open. The inflow is what then passes its narrowing at the
            same blood pressure.
          </Hint>
        )}
        <Hint>{FFR_FLOW_STATE}</Hint>
        {kidneys.some(({ resistiveIndex }) => resistiveIndex !== undefined) && (
          <Hint>Resistive index: {KIDNEY_INDICES.resistiveIndex.definition}</Hint>
        )}
        <details className="fold">
          <summary>Pressures and outflow</summary>
          <NumberTable
            label="Pressures and outflow"
            columns={['Figure', ...kidneys.map((_, place) => `Kidney ${place + 1}`)]}
            rows={OTHER_INDICES.map(({ title, unit, read }) => [
              unit ? `${title} (${unit})` : title,
              ...kidneys.map((kidney) => significant(read(kidney) ?? NaN)),
            ])}
          />
        </details>
      </Section>
      <ClampSection run={run} kidneys={kidneys} />
      <Section title="Territories" note="Each is fed by one arterial branch">
        {each(Territories)}
      </Section>
    </>
  );
}
