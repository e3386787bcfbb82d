import 'uplot/dist/uPlot.min.css';
import { Box, Group, Text, useComputedColorScheme } from '@mantine/core';
import { useElementSize } from '@mantine/hooks';
import { useEffect, useMemo, useRef, useState, type MouseEvent, type ReactElement } from 'react';
import uPlot from 'uplot';
import { doubtsOf, type CaseRow } from '../../app/model/library-query.ts';
import { counted } from '../../app/model/library-upkeep.ts';
import { SERIES_COLOURS } from '../components/Chart.tsx';
import { significant } from '../components/format.ts';
import { Hint } from '../components/Section.tsx';
import { goTo } from '../state/route.ts';
import { linkOf, titleOf } from './CaseTable.tsx';

const [SOUND, DOUBTFUL] = SERIES_COLOURS;
/** How near the pointer must be to a point (pixels). */
const REACH = 12;

/** At least a fifth of the largest value wide, so that noise does not look like a trend. */
function paddedRange(_plot: uPlot, least: number, greatest: number): [number, number] {
  const span = Math.max(1.1 * (greatest - least), Math.max(-least, greatest) / 5) || 1;
  return [(least + greatest - span) / 2, (least + greatest + span) / 2];
}

/** `rows` have a value for each label, and rise along the first. */
export function Scatter({ labels, rows }: { labels: string[]; rows: CaseRow[] }): ReactElement {
  const { ref: frame, width, height } = useElementSize<HTMLDivElement>();
  const ref = useRef<HTMLDivElement>(null);
  const plot = useRef<uPlot>(undefined);
  const [pointed, setPointed] = useState<CaseRow>();
  const scheme = useComputedColorScheme('light');
  const points = useMemo(() => rows.filter(({ values }) => !values.includes(null)), [rows]);

  useEffect(() => {
    if (width === 0 || points.length === 0) return;
    const colour = (name: string) => (): string =>
      getComputedStyle(ref.current!).getPropertyValue(`--mantine-color-${name}`);
    const font = '11px system-ui, sans-serif';
    const size = points.length > 300 ? 4 : 8;
    const heights = (isDoubtful: boolean): (number | null)[] =>
      points.map((row) => (doubtsOf(row).length > 0 === isDoubtful ? row.values[1] : null));
    const marks = (stroke: string, fill: string): uPlot.Series => ({
      stroke,
      paths: () => null,
      points: { show: true, size, width: 1.5, stroke, fill },
    });
    const options: uPlot.Options = {
      width,
      height,
      scales: { x: { time: false, range: paddedRange }, y: { range: paddedRange } },
      axes: labels.map((label, axis) => ({
        label,
        font,
        labelFont: font,
        labelSize: 16,
        size: axis ? 52 : 28,
        stroke: colour('text'),
        grid: { stroke: colour('default-border'), width: 0.5 },
        ticks: { show: false },
        values: (_, ticks) => ticks.map((tick) => significant(tick, 5)),
      })),
      series: [{}, marks(SOUND, SOUND), marks(DOUBTFUL, 'transparent')],
      legend: { show: false },
      cursor: { show: false },
    };
    const drawn = new uPlot(
      options,
      [points.map(({ values }) => values[0]!), heights(false), heights(true)],
      ref.current!,
    );
    plot.current = drawn;
    return () => drawn.destroy();
  }, [width, height, points, scheme]);

  function point({ clientX, clientY }: MouseEvent): void {
    const drawn = plot.current;
    if (!drawn) return;
    const { left, top } = drawn.over.getBoundingClientRect();
    const distances = points.map(({ values: [x, y] }) =>
      Math.hypot(left + drawn.valToPos(x!, 'x') - clientX, top + drawn.valToPos(y!, 'y') - clientY),
    );
    setPointed(points[distances.indexOf(distances.reduce((least, distance) => Math.min(least, distance), REACH))]);
  }

  const missing = rows.length - points.length;
  const count = `${counted(points.length, 'point')}${missing > 0 ? `; ${missing.toLocaleString()} left out for lack of a value` : ''}.`;
  return (
    <>
      <Box ref={frame} flex={1} mih={0} pos="relative">
        <Box
          ref={ref}
          pos="absolute"
          inset={0}
          role="img"
          aria-label={`${labels[1]} against ${labels[0]}`}
          style={{ cursor: pointed && 'pointer' }}
          onMouseMove={point}
          onMouseLeave={() => setPointed(undefined)}
          onClick={() => pointed && goTo(linkOf(pointed))}
        />
        {points.length === 0 && (
          <Text size="sm" ta="center" pt="xl">
            No listed case has a number for both.
          </Text>
        )}
      </Box>
      <Group gap="md">
        {[
          [SOUND, '●', 'Checks passed'],
          [DOUBTFUL, '○', 'A check warned or failed, or changed since'],
        ].map(([color, mark, meaning]) => (
          <Text key={mark} size="xs">
            <span aria-hidden style={{ color }}>
              {mark}
            </span>{' '}
            {meaning}
          </Text>
        ))}
      </Group>
      <Box h={34} style={{ overflow: 'hidden' }}>
        <Hint>
          {pointed
            ? [
                `${titleOf(pointed)}: ${pointed.values.map((value) => significant(value!)).join(', ')}`,
                ...doubtsOf(pointed),
              ].join(' · ')
            : count}
        </Hint>
      </Box>
    </>
  );
}
