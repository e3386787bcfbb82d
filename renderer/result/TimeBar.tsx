import { Text } from '@mantine/core';
import { useEffect, type ReactElement } from 'react';
import { phaseOf, type Cycle } from './cycle.ts';
import { FrameSlider, PlayerBar, usePlaying } from './Player.tsx';
import { changesInTime, changeView, useActivity, useView } from './view-store.ts';

export const timeText = ({ frameTimes, period }: Cycle, frame: number): string =>
  `${frameTimes[frame].toFixed(3)} s of ${period.toFixed(3)} s`;

/** The inflow over the cycle, against the share of the way from the first frame to the last. */
const pulseOf = ({ times, frameTimes, flows_mL_s: [inflow] }: Cycle): number[][] =>
  times.map((time, step) => [(time - frameTimes[0]) / (frameTimes.at(-1)! - frameTimes[0]), inflow[step]]);

/** Playing waits for `isReady`, and never skips a frame. */
export function TimeBar({ cycle, frame, isReady }: { cycle: Cycle; frame: number; isReady: boolean }): ReactElement {
  const isTimed = useView(changesInTime);
  const isPlaying = useActivity((activity) => activity.isPlaying) && isTimed;
  const count = cycle.frameTimes.length;
  useEffect(() => {
    if (!isTimed) useActivity.setState({ isPlaying: false });
  }, [isTimed]);
  usePlaying(isPlaying && isReady, frame, count, (next) => changeView({ phase: phaseOf(cycle, next) }));

  function togglePlaying(): void {
    if (!isTimed) changeView({ picture: 'streamlines' });
    useActivity.setState({ isPlaying: !isPlaying, wantsAllFrames: true });
  }

  function goTo(chosen: number): void {
    useActivity.setState({ isPlaying: false, wantsAllFrames: true });
    changeView({ phase: phaseOf(cycle, chosen) });
  }

  return (
    <PlayerBar action={isPlaying ? 'Pause' : isTimed ? 'Play' : 'Play the flow'} onAction={togglePlaying}>
      {isTimed ? (
        <FrameSlider
          label="Time in the heartbeat"
          frame={frame}
          last={count - 1}
          curve={pulseOf(cycle)}
          text={timeText(cycle, frame)}
          onChange={goTo}
        />
      ) : (
        <Text size="xs" c="gray.5">
          This index has one value for the whole heartbeat. Pressure, streamlines and cuts change through it.
        </Text>
      )}
    </PlayerBar>
  );
}
