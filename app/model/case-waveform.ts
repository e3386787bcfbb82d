import type { CaseReader } from './case-reader.ts';
import { waveformPresetNames } from './waveform-presets.ts';

export type WaveformChoice = { kind: 'steady' } | { kind: 'preset'; name: string } | { kind: 'file'; path: string };

export function readWaveformChoice(given: string, reader: CaseReader): WaveformChoice {
  if (given === 'steady') return { kind: 'steady' };
  if ((waveformPresetNames as readonly string[]).includes(given)) return { kind: 'preset', name: given };
  return { kind: 'file', path: reader.resolvePath(given) };
}
