import { Button, Menu } from '@mantine/core';
import type { ReactElement } from 'react';
import type { ExampleName } from '../../app/model/examples.ts';

const EXAMPLES: Partial<Record<ExampleName, string>> = {
  aneurysm: 'Try the synthetic example',
  stenosis: 'Try the synthetic stenosis',
  kidney: 'Try the synthetic kidney',
  plaque: 'Try the synthetic plaque',
  'aneurysm-wall': 'Try the synthetic aneurysm wall',
};
const NAMES = Object.keys(EXAMPLES) as ExampleName[];

interface Props {
  /** The one that is being made. */
  busy?: ExampleName;
  onChoose: (name: ExampleName) => void;
}

export const ExampleButtons = ({ busy, onChoose }: Props): ReactElement[] =>
  NAMES.map((name) => (
    <Button
      key={name}
      variant="default"
      disabled={busy !== undefined}
      loading={name === busy}
      onClick={() => onChoose(name)}
    >
      {EXAMPLES[name]}
    </Button>
  ));

export function ExampleMenu({ busy, onChoose }: Props): ReactElement {
  return (
    <Menu position="bottom-end" shadow="md" withInitialFocusPlaceholder={false}>
      <Menu.Target>
        <Button variant="default" loading={busy !== undefined}>
          Examples
        </Button>
      </Menu.Target>
      <Menu.Dropdown>
        {NAMES.map((name) => (
          <Menu.Item key={name} onClick={() => onChoose(name)}>
            {EXAMPLES[name]}
          </Menu.Item>
        ))}
      </Menu.Dropdown>
    </Menu>
  );
}
