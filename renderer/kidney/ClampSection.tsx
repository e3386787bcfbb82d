import { Button, Group, NativeSelect, Stack, Text } from '@mantine/core';
import type { ReactElement } from 'react';
import type { RunRecord } from '../../app/api/types.ts';
import type { KidneySummary } from '../../app/model/summary-kidney.ts';
import { significant } from '../components/format.ts';
import { Hint, Section } from '../components/Section.tsx';
import { useCase } from '../state/open-case.ts';
import { haveSameAnatomy } from '../state/document.ts';
import { clampName, clampSites, isSameClamp, lossesTo, type Loss } from './clamp.ts';
import { KeptClamps } from './KeptClamps.tsx';
import { keepClamps, tryClamp, useClamps } from './use-clamps.ts';

const describeLoss = ({ volume_mL, share_percent, flow_mL_min }: Loss, whose: string): string =>
  `${significant(volume_mL)} mL lose their supply: ${significant(share_percent)} % of ${whose} tissue, which took ${significant(flow_mL_min)} mL/min.`;

export function ClampSection({ run, kidneys }: { run: RunRecord; kidneys: KidneySummary[] }): ReactElement {
  const isOfCase = haveSameAnatomy(run.document, useCase().document);
  const { kept, tried, all } = useClamps(run);
  const sites = clampSites(kidneys);
  const options = sites.map((site, place) => {
    const share = lossesTo([site], kidneys)[site.kidney].share_percent;
    return {
      value: String(place),
      label: `${'\u2003'.repeat(site.depth)}${clampName(site, kidneys.length)} (${significant(share, 2)} %)`,
    };
  });

  return (
    <Section title="Clamp" note="The tissue that a branch feeds">
      <Group gap="xs" align="end" wrap="nowrap">
        <NativeSelect
          flex={1}
          label="Clamp a branch"
          data={[{ value: '-1', label: 'None' }, ...options]}
          value={String(sites.findIndex((site) => isSameClamp(site, tried)))}
          onChange={({ target }) => tryClamp(sites[Number(target.value)])}
        />
        <Button
          size="xs"
          variant="default"
          disabled={!isOfCase || all === kept}
          onClick={() => keepClamps(tried!.kidney, all)}
        >
          Keep in the case
        </Button>
      </Group>
      <KeptClamps clamps={kept} kidneyCount={kidneys.length} isFixed={!isOfCase} />
      <Stack role="status" aria-label="Tissue lost" gap={0}>
        {lossesTo(all, kidneys).map(
          (loss, kidney) =>
            all.some((clamp) => clamp.kidney === kidney) && (
              <Text key={kidney} size="sm" fw={600}>
                {describeLoss(loss, kidneys.length > 1 ? `kidney ${kidney + 1}’s` : 'the')}
              </Text>
            ),
        )}
      </Stack>
      <Hint>
        No blood is taken to reach a territory from its neighbours. Keep a clamp to add another, or to have it in the
        report.
      </Hint>
    </Section>
  );
}
