import type { ReactElement } from 'react';
import type { WallMechanicsSummary } from '../../app/model/summary-wall.ts';
import { FrameSlider, PlayerBar, usePlaying } from '../result/Player.tsx';
import { changeView, useActivity } from '../result/view-store.ts';
import { momentText } from './shown-wall.ts';

interface Props {
  summary: WallMechanicsSummary;
  frame: number;
  isReady: boolean;
}

/** Steps through a wall's loads, or its heartbeat. */
export function WallPlayer({ summary, frame, isReady }: Props): ReactElement {
  const { frames = [], load } = summary;
  const isPlaying = useActivity((activity) => activity.isPlaying);
  const last = frames.length - 1;
  const show = (chosen: number): void => changeView({ mechanicsPhase: chosen / last });
  usePlaying(isPlaying && isReady, frame, frames.length, show);
  return (
    <PlayerBar action={isPlaying ? 'Pause' : 'Play'} onAction={() => useActivity.setState({ isPlaying: !isPlaying })}>
      <FrameSlider
        label={load?.isDynamic ? 'Time in the heartbeat' : 'Load step'}
        {...{ frame, last }}
        curve={frames.map(({ pressure_Pa }, at) => [at / last, pressure_Pa])}
        text={momentText(summary, frame)}
        onChange={(chosen) => {
          useActivity.setState({ isPlaying: false });
          show(chosen);
        }}
      />
    </PlayerBar>
  );
}
