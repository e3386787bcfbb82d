import { Button, Group, Slider, Text } from '@mantine/core';
import { useEffect, type ReactElement, type ReactNode } from 'react';
import { useActivity } from './view-store.ts';

/** All the frames play in about this time, slowly enough to follow. */
const CYCLE_MS = 2500;

/** While it plays, asks for the frame after the one on show. None is skipped. */
export function usePlaying(isPlaying: boolean, frame: number, count: number, show: (frame: number) => void): void {
  useEffect(() => {
    if (!isPlaying) return;
    // Animation frames come no faster than pictures are finished, so none pile up on a slow computer.
    const due = performance.now() + CYCLE_MS / count;
    let request = requestAnimationFrame(function advance(now): void {
      if (now < due) request = requestAnimationFrame(advance);
      else show((frame + 1) % count);
    });
    return () => cancelAnimationFrame(request);
  }, [isPlaying, frame, count]);
}

interface SliderProps {
  label: string;
  frame: number;
  last: number;
  /** Drawn behind the slider: values, each after its share of the way from the first frame to the last. */
  curve: number[][];
  text: string;
  onChange: (frame: number) => void;
}

export function FrameSlider({ label, frame, last, curve, text, onChange }: SliderProps): ReactElement {
  const values = curve.map(([, value]) => value);
  const [low, high] = [Math.min(...values), Math.max(...values)];
  return (
    <>
      <div className="review-time">
        <svg viewBox="0 -0.1 1 1.2" preserveAspectRatio="none" aria-hidden>
          <polyline
            points={curve.map(([share, value]) => `${share},${(high - value) / (high - low || 1)}`).join(' ')}
          />
        </svg>
        <Slider thumbLabel={label} size="sm" max={last} value={frame} label={null} onChange={onChange} />
      </div>
      <Text size="xs" w={160} role="timer">
        {text}
      </Text>
    </>
  );
}

export function PlayerBar({
  action,
  onAction,
  children,
}: {
  action: string;
  onAction: () => void;
  children: ReactNode;
}): ReactElement {
  return (
    <Group className="review-bar" wrap="nowrap" h={52}>
      <Button size="xs" variant="default" miw={70} onClick={onAction}>
        {action}
      </Button>
      {children}
    </Group>
  );
}

/** Plays and scrubs through frames. Playing waits for `isReady`. */
export function FramePlayer({ isReady, onChange, ...slider }: SliderProps & { isReady: boolean }): ReactElement {
  const isPlaying = useActivity((activity) => activity.isPlaying);
  usePlaying(isPlaying && isReady, slider.frame, slider.last + 1, onChange);
  return (
    <PlayerBar action={isPlaying ? 'Pause' : 'Play'} onAction={() => useActivity.setState({ isPlaying: !isPlaying })}>
      <FrameSlider
        {...slider}
        onChange={(chosen) => {
          useActivity.setState({ isPlaying: false });
          onChange(chosen);
        }}
      />
    </PlayerBar>
  );
}
