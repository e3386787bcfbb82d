import { Table } from '@mantine/core';
import type { ReactElement } from 'react';
import { MORPHOLOGY_INDICES, SAC_FLOW_INDICES, type AneurysmSummary } from '../../app/model/summary-aneurysm.ts';
import { significant } from '../components/format.ts';
import { Hint, Section } from '../components/Section.tsx';
import { RangeOf } from '../error-bars/ranges.tsx';

function IndexTable({
  aneurysms,
  indices,
}: {
  aneurysms: AneurysmSummary[];
  indices: typeof MORPHOLOGY_INDICES | typeof SAC_FLOW_INDICES;
}): ReactElement {
  return (
    <Table fz="xs" verticalSpacing={2} horizontalSpacing={4} tabularNums>
      <Table.Thead>
        <Table.Tr>
          <Table.Th>Index</Table.Th>
          {aneurysms.map(({ kind }, entry) => (
            <Table.Th key={entry} ta="right">
              {entry + 1}: {kind}
            </Table.Th>
          ))}
        </Table.Tr>
      </Table.Thead>
      <Table.Tbody>
        {Object.entries(indices).map(([key, { title, unit, definition }]) => (
          <Table.Tr key={key} title={definition}>
            <Table.Td>{unit ? `${title} (${unit})` : title}</Table.Td>
            {aneurysms.map((aneurysm, entry) => (
              <Table.Td key={entry} ta="right">
                {significant(aneurysm[key as keyof typeof MORPHOLOGY_INDICES] ?? NaN)}
                <RangeOf index={`aneurysms[${entry}].${key}`} />
              </Table.Td>
            ))}
          </Table.Tr>
        ))}
      </Table.Tbody>
    </Table>
  );
}

export function AneurysmResults({
  aneurysms,
  hasFlow,
}: {
  aneurysms: AneurysmSummary[];
  hasFlow: boolean;
}): ReactElement {
  return (
    <>
      {hasFlow && (
        <Section title="Aneurysm flow" note="The report defines each index">
          <IndexTable aneurysms={aneurysms} indices={SAC_FLOW_INDICES} />
          <Hint>Low shear is TAWSS {aneurysms[0].lowShearRule}.</Hint>
        </Section>
      )}
      <Section title="Aneurysm shape">
        <IndexTable aneurysms={aneurysms} indices={MORPHOLOGY_INDICES} />
      </Section>
    </>
  );
}
