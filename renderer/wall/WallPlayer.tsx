import type { ReactElement } from 'react';
import type { WallMechanicsSummary } from '../../app/model/summary-wall.ts';
import { FramePlayer } from '../result/Player.tsx';
import { changeView } from '../result/view-store.ts';
import { momentText } from './shown-wall.ts';

interface Props {
  summary: WallMechanicsSummary;
  frame: number;
  isReady: boolean;
}

/** Steps through a wall's loads, or its heartbeat. */
export function WallPlayer({ summary, frame, isReady }: Props): ReactElement {
  const { frames = [], load } = summary;
  const last = frames.length - 1;
  return (
    <FramePlayer
      label={load?.isDynamic ? 'Time in the heartbeat' : 'Load step'}
      {...{ frame, last, isReady }}
      curve={frames.map(({ pressure_Pa }, at) => [at / last, pressure_Pa])}
      text={momentText(summary, frame)}
      onChange={(chosen) => changeView({ mechanicsPhase: chosen / last })}
    />
  );
}
