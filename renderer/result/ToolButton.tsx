import { Button } from '@mantine/core';
import type { ReactElement } from 'react';
import { changeView, useActivity, type Tool } from './view-store.ts';

/** Gives the next click on the picture to a tool. Tools work on the vessels, so a kidney or a wall gives way to those. */
export function ToolButton({ tool, children }: { tool: Tool; children: string }): ReactElement {
  const isChosen = useActivity((activity) => activity.tool === tool);
  function choose(): void {
    useActivity.setState({ tool: isChosen ? undefined : tool });
    changeView({ part: 'vessels', mechanicsPart: 'flow' });
  }
  return (
    <Button size="xs" variant={isChosen ? 'filled' : 'default'} aria-pressed={isChosen} onClick={choose}>
      {children}
    </Button>
  );
}
