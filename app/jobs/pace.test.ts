import { expect, it } from 'vitest';
import { Pace } from './pace.ts';

it('forgets a slow start, and starts afresh with each stage', () => {
  const pace = new Pace();
  const estimates = Array.from({ length: 41 }, (_, second) =>
    pace.secondsLeft({ stage: 'solution', fraction: Math.max(0, second - 10) / 100 }, second),
  );
  expect(estimates[5]).toBeUndefined();
  expect(estimates[40]).toBeCloseTo(70, 6);
  expect(pace.secondsLeft({ stage: 'report', fraction: 0.5 }, 41)).toBeUndefined();
});

it('foretells nothing during a steady search, and does once time steps follow it', () => {
  const pace = new Pace();
  const at = (second, fraction, sample?) =>
    pace.secondsLeft({ stage: 'solution', fraction, samples: sample ? [sample] : [] }, second);
  for (let second = 0; second < 10; second++) {
    expect(at(second, 0.01 + second / 5000, second % 2 ? undefined : { step: second })).toBeUndefined();
  }
  const stepping = Array.from({ length: 11 }, (_, step) => at(10 + step, 0.1 + step / 100, { step, time_s: step }));
  expect(stepping[10]).toBeCloseTo(80, 6);
});
