import type { ReactElement } from 'react';
import type { TwoPhaseSummary } from '../../app/model/summary-two-phase.ts';
import { FramePlayer } from '../result/Player.tsx';
import { changeView } from '../result/view-store.ts';
import { momentText } from './shown-medium.ts';

interface Props {
  summary: TwoPhaseSummary;
  frame: number;
  isReady: boolean;
}

/** Steps through the run, above the curve of the volume reached. */
export function MediumPlayer({ summary, frame, isReady }: Props): ReactElement {
  const { frameTimes_s, duration_s, history } = summary.displacement!;
  return (
    <FramePlayer
      {...{ frame, isReady }}
      label="Time since the injection began"
      last={frameTimes_s.length - 1}
      curve={history.time_s.map((time, step) => [time / duration_s, history.reachedVolume_mL[step]])}
      text={momentText(summary, frame)}
      onChange={(chosen) => changeView({ mediumTime_s: frameTimes_s[chosen] })}
    />
  );
}
