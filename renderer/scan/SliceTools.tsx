import { Button, Group, SegmentedControl, Stack, Switch, Text } from '@mantine/core';
import { useWindowEvent } from '@mantine/hooks';
import type { ReactElement } from 'react';
import { useCase } from '../state/open-case.ts';
import { LookTools } from './LookTools.tsx';
import { step, useCanStep } from './marks.ts';
import { NamedSlider } from './NamedSlider.tsx';
import { useScanView, type Scan, type Tool } from './scan-store.ts';
import { picksDepth, toolsOf } from './tools.ts';

function HistoryButton({ direction, label }: { direction: 'undo' | 'redo'; label: string }): ReactElement {
  return (
    <Button size="compact-xs" variant="default" disabled={!useCanStep(direction)} onClick={() => step(direction)}>
      {label}
    </Button>
  );
}

function onShortcut(event: KeyboardEvent): void {
  if (event.key === 'Escape') useScanView.setState({ begun: undefined, ruler: undefined });
  // A text field has its own undo.
  const isTyping = event.target instanceof HTMLInputElement && event.target.type === 'text';
  const key = event.key.toLowerCase();
  if (isTyping || !(event.ctrlKey || event.metaKey) || (key !== 'z' && key !== 'y')) return;
  event.preventDefault();
  step(key === 'y' || event.shiftKey ? 'redo' : 'undo');
}

export function SliceTools({ scan }: { scan: Scan }): ReactElement {
  const { tool, brushRadius, begun, showsOutline, projection } = useScanView();
  const tools = toolsOf(useCase().document);
  useWindowEvent('keydown', onShortcut);
  const voxel = Math.min(...scan.spacing);
  return (
    <Stack className="slices-tools" px="xs" py={6} gap={6}>
      <Group gap="xs" wrap="nowrap">
        <SegmentedControl
          aria-label="What a click does"
          flex="none"
          value={tool}
          data={Object.entries(tools).map(([value, { label }]) => ({ value, label }))}
          onChange={(value) => useScanView.setState({ tool: value as Tool, begun: undefined })}
        />
        <HistoryButton direction="undo" label="Undo" />
        <HistoryButton direction="redo" label="Redo" />
        <Switch
          ml="auto"
          label="Outline"
          checked={showsOutline}
          onChange={() => useScanView.setState({ showsOutline: !showsOutline })}
        />
      </Group>
      <Group gap="xs" wrap="nowrap">
        <Text size="xs" role="status" flex={1.6} truncate>
          {tools[tool]?.hint}{' '}
          {projection !== 'slice' && picksDepth(tool) && 'A click goes to the brightest voxel behind it. '}
          {begun && <b>The first point is set; Escape drops it.</b>}
        </Text>

        {(tool === 'paint' || tool === 'erase') && (
          <NamedSlider
            name="Brush radius"
            unit="mm"
            value={brushRadius}
            min={Math.ceil(5 * voxel) / 10}
            max={Math.ceil(25 * voxel)}
            step={0.1}
            onChange={(to) => useScanView.setState({ brushRadius: to })}
          />
        )}
      </Group>
      <LookTools />
    </Stack>
  );
}
