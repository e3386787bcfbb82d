import { Button, Menu } from '@mantine/core';
import type { ReactElement } from 'react';
import type { ExampleName } from '../../app/model/examples.ts';

const EXAMPLES: Record<ExampleName, string> = {
  aneurysm: 'Try the synthetic example',
  stenosis: 'Try the synthetic stenosis',
  kidney: 'Try the synthetic kidney',
  plaque: 'Try the synthetic plaque',
  'aneurysm-wall': 'Try the synthetic aneurysm wall',
  'compliant-tube': 'Try the synthetic compliant tube',
  'aneurysm-2d': 'Try the synthetic plane aneurysm',
  'venous-valve': 'Try the synthetic venous valve',
  'aortic-aneurysm': 'Try the synthetic aortic aneurysm',
  'five-spot': 'Try the synthetic five-spot',
  'kidney-injection': 'Try the synthetic injection into a kidney',
};
const NAMES = Object.keys(EXAMPLES) as ExampleName[];
/** An empty library shows these as buttons, and the rest in a menu. */
const FIRST = 3;

interface Props {
  /** The one that is being made. */
  busy?: ExampleName;
  onChoose: (name: ExampleName) => void;
}

export function ExampleButtons({ busy, onChoose }: Props): ReactElement {
  return (
    <>
      {NAMES.slice(0, FIRST).map((name) => (
        <Button
          key={name}
          variant="default"
          disabled={busy !== undefined}
          loading={name === busy}
          onClick={() => onChoose(name)}
        >
          {EXAMPLES[name]}
        </Button>
      ))}
      <ExampleMenu {...{ busy, onChoose }} label="All the examples" />
    </>
  );
}

export function ExampleMenu({ busy, onChoose, label = 'Examples' }: Props & { label?: string }): ReactElement {
  return (
    <Menu position="bottom-end" shadow="md" withInitialFocusPlaceholder={false}>
      <Menu.Target>
        <Button variant="default" loading={busy !== undefined}>
          {label}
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
