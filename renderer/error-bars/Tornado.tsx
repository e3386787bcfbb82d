import type { ReactElement } from 'react';
import type { IndexRange } from '../../app/model/summary-error-bars.ts';
import { tornadoOf } from '../../app/model/tornado.ts';
import { significant } from '../components/format.ts';

const WIDTH = 360;
const AREA = { left: 128, width: 184, top: 18 };
const [ROW, BAR] = [20, 13];

export function Tornado({ range }: { range: IndexRange }): ReactElement {
  const { at, bars } = tornadoOf(range);
  const x = (place: number): number => AREA.left + AREA.width * place;
  const height = AREA.top + ROW * bars.length;
  const spoken = bars.map(({ title, low, high }) => `${title} ${significant(low)} to ${significant(high)}`).join('; ');
  return (
    <svg viewBox={`0 0 ${WIDTH} ${height}`} role="img" aria-label={`${range.title}: ${spoken}`} fontSize={11}>
      <g fill="currentColor" dominantBaseline="central">
        <text x={x(at)} y={8} textAnchor="middle" fontWeight={600}>
          {significant(range.value)} {range.unit}
        </text>
        {bars.map(({ title, colour, low, high, from, to, isComplete }, row) => (
          <g key={title} transform={`translate(0 ${AREA.top + ROW * (row + 0.5)})`}>
            <text>{isComplete ? title : `${title}*`}</text>
            <rect x={x(from)} y={-BAR / 2} width={x(to) - x(from)} height={BAR} fill={colour} />
            <text x={x(from) - 4} textAnchor="end">
              {significant(low)}
            </text>
            <text x={x(to) + 4}>{significant(high)}</text>
          </g>
        ))}
      </g>
      <path d={`M${x(at)} ${AREA.top}V${height}`} stroke="currentColor" />
    </svg>
  );
}
