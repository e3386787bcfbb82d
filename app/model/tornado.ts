import { CAUSE_TITLES, CAUSES, isWhole, widthOf, type IndexRange, type Span } from './summary-error-bars.ts';

export interface TornadoBar extends Span {
  title: string;
  colour: string;
  isComplete: boolean;
  /** Its ends, from 0 to 1 across the chart. */
  from: number;
  to: number;
}

/** Told apart with the common kinds of colour blindness. */
const COLOURS = { wall: '#0072b2', inflow: '#d55e00', mesh: '#009e73', all: '#7b8794' };

/** The whole range and then its causes, widest first, on one scale. `at` is the place of the run's own value. */
export function tornadoOf(range: IndexRange): { at: number; bars: TornadoBar[] } {
  const place = (value: number): number => (widthOf(range) > 0 ? (value - range.low) / widthOf(range) : 0.5);
  const bar = (title: string, colour: string, { low, high }: Span, isComplete: boolean): TornadoBar => ({
    ...{ title, colour, low, high, isComplete },
    from: place(low),
    to: place(high),
  });
  const ofCauses = CAUSES.flatMap((cause) => {
    const effect = range.effects[cause];
    return effect ? bar(CAUSE_TITLES[cause], COLOURS[cause], effect, isWhole(effect)) : [];
  }).sort((a, b) => widthOf(b) - widthOf(a));
  return { at: place(range.value), bars: [bar('Together', COLOURS.all, range, range.isComplete), ...ofCauses] };
}
