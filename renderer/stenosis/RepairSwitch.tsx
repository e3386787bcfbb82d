import { Switch } from '@mantine/core';
import type { ReactElement } from 'react';
import type { Repair } from '../../app/model/case-stenoses.ts';
import { editAnatomy } from '../anatomy/use-aneurysms.ts';
import { useStage } from '../anatomy/stage-store.ts';
import { Problem } from '../components/Problem.tsx';
import { Hint } from '../components/Section.tsx';
import { fromWorld } from '../state/document.ts';
import { edit, useCase } from '../state/open-case.ts';
import { activeRun } from '../state/runs.ts';
import { useAction } from '../state/use-action.ts';
import { lesionsRepaired, repairsOf, type Lesion } from './repairs.ts';

interface Props {
  kind: Repair['kind'];
  /** All of that kind, and the place among them of the one that this repairs. */
  lesions: Lesion[];
  lesion: number;
}

/** Adds or removes a virtual repair. A new one is built at once, to be looked at. */
export function RepairSwitch({ kind, lesions, lesion }: Props): ReactElement {
  const detail = useCase();
  const { document } = detail;
  const action = useAction();
  const targets = lesionsRepaired(document, kind, lesions);
  const isRepaired = targets.includes(lesion);
  const others = repairsOf(document).filter((_, repair) => targets[repair] !== lesion);
  function toggle(): void {
    if (isRepaired) return edit({ repairs: others });
    useStage.setState({ shown: 'Repaired', tool: undefined });
    action.perform(() => editAnatomy({ repairs: [...others, { [kind]: fromWorld(document, lesions[lesion].at) }] }));
  }
  if (document.source.mesh && !isRepaired) return <Hint>A mesh cannot be repaired.</Hint>;
  return (
    <>
      <Switch
        label="Virtual repair"
        checked={isRepaired}
        disabled={action.busy || !!activeRun(detail)}
        onChange={toggle}
      />
      <Problem title="Could not start" message={action.error} />
    </>
  );
}
