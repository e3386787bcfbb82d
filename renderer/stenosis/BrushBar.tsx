import { Button } from '@mantine/core';
import type { ReactElement } from 'react';
import { useStage, type WallTool } from '../anatomy/stage-store.ts';
import { NamedSlider } from '../scan/NamedSlider.tsx';
import { useCase } from '../state/open-case.ts';
import { regionAt, setPaint, type RegionList } from './walls.ts';

interface Props {
  list: RegionList;
  tool: WallTool & { kind: 'paint' };
  /** In mm: the brush's radius, and the widest vessel's. */
  radius: number;
  vesselRadius: number;
  onRadius: (radius: number) => void;
}

const SIZES = 40;

/** The brush's size, and the ways to take paint off. */
export function BrushBar({ list, tool, radius, vesselRadius, onRadius }: Props): ReactElement {
  const { document } = useCase();
  const { entry = -1, undo } = tool;
  const paint = (entry < 0 ? undefined : regionAt(document, list, entry)?.paint) ?? [];
  const step = Number(((2 * vesselRadius) / SIZES).toPrecision(1));
  // Paint from before this tool was taken up comes off a ball at a time.
  function keep(balls: number): void {
    setPaint(list, entry, paint.slice(0, balls));
    useStage.setState({ tool: { ...tool, undo: undo.filter((count) => count < balls) } });
  }
  return (
    <>
      <NamedSlider
        name="Brush radius"
        unit="mm"
        min={step}
        max={SIZES * step}
        step={step}
        value={radius}
        onChange={onRadius}
      />
      <Button
        size="xs"
        variant="default"
        disabled={paint.length === 0}
        onClick={() => keep(undo.at(-1) ?? paint.length - 1)}
      >
        Undo
      </Button>
      <Button size="xs" variant="default" disabled={paint.length === 0} onClick={() => keep(0)}>
        Clear
      </Button>
    </>
  );
}
