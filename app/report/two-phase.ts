import type { ScaledPicture, TwoPhaseFigures, WallPanel } from '../model/report-figures.ts';
import type { DisplacementSummary, TwoPhaseSummary } from '../model/summary-two-phase.ts';
import type { Summary } from '../model/summary.ts';
import { INJECTION_NOTICE, shownUnits, twoPhaseHeadline, type ShownUnit } from '../model/two-phase-indices.ts';
import { inUnit } from '../model/units.ts';
import { describePoint } from '../model/vec3.ts';
import { heading, note, table, withUnit, type Block, type Drawing } from './content.ts';
import { html } from './html.ts';
import { caveat } from './kidney-figures.ts';
import { formatCount, formatNumber } from './numbers.ts';
import { panelRow } from './panels.ts';
import { linePlots } from './plot.ts';
import { tilesOf } from './sections.ts';

type Units = ReturnType<typeof shownUnits>;

/** A smaller share of a port's volume is the solver's noise. */
const TRACE = 1e-6;

const shown = (value: number | undefined, { factor }: ShownUnit): string => formatNumber(value && factor * value);
const spelled = (value: number, as: ShownUnit): string => `${shown(value, as)} ${as.unit}`;
const inPercent = (shares: number[]): number[] => shares.map((share) => 100 * share);

/** What was done, and what "reached" means. */
export function describeDisplacement(summary: TwoPhaseSummary): string {
  const { injection, duration_s, stopTime_s, reachedSaturation, breakthrough_s } = summary.displacement!;
  const { s } = shownUnits(summary);
  return [
    injection &&
      `The agent enters ${injection.branch} at ${formatNumber(injection.flow_mL_min)} mL/min, in place of its ${formatNumber(injection.usualFlow_mL_min)} mL/min of blood.`,
    `The run lasts ${spelled(duration_s, s)}${stopTime_s ? `, and the injection stops at ${spelled(stopTime_s, s)}` : ''}.`,
    `A place is reached once the injected fluid has filled ${formatNumber(100 * reachedSaturation)} % of its pores.`,
    breakthrough_s === undefined && 'It never makes up 1 % of what leaves anywhere, which would count as breakthrough.',
  ]
    .filter(Boolean)
    .join(' ');
}

function cutSection(run: DisplacementSummary, figures: TwoPhaseFigures, { s, Pa }: Units, restsOn: string): Block[] {
  const row = (title: string[], { panels, ...scale }: ScaledPicture<WallPanel>, times: number[] = []): Drawing => {
    const captioned = panels.map((panel, i) => ({ ...panel, caption: i in times ? spelled(times[i], s) : '' }));
    return panelRow(`${title[0]} in a cut`, captioned, { ...scale, title, palette: figures.palette });
  };
  const saturation = row(['Saturation'], figures.saturation, figures.times);
  const arrival = row(['Arrival', `(${s.unit})`], figures.arrival);
  const pressure = row(['Pressure', `(${Pa.unit})`], figures.pressure, [figures.pressureTime]);
  const width = Math.max(saturation.width, 2 * arrival.width);
  const where = `in a cut through ${describePoint(run.cut.at)}, seen from roughly ${figures.arrival.panels[0].side} (LPS axes)`;
  return [
    heading('Where it goes'),
    {
      kind: 'figure',
      title: 'Saturation',
      caption: `The injected fluid’s share of each cell’s pores, ${where}.${restsOn}`,
      drawing: { ...saturation, width },
    },
    {
      kind: 'figure',
      title: 'Arrival time and pressure',
      caption: `In the same cut. Grey was never reached.${restsOn}`,
      drawing: {
        label: `${arrival.label}. ${pressure.label}`,
        width,
        height: arrival.height,
        shapes: html`${arrival.shapes}<g transform="translate(${width / 2})">${pressure.shapes}</g>`,
      },
    },
  ];
}

function curveSection({ history, ports }: DisplacementSummary, { s, mL }: Units): Block[] {
  const [axis, x] = [withUnit('Time', s.unit), history.time_s.map((time) => s.factor * time)];
  const reached = ports.filter(({ injectedShare, breakthrough_s }) => injectedShare && breakthrough_s !== undefined);
  const curves = [
    { name: 'All that leaves', shares: history.outflowShare },
    ...(ports.length > 2 ? reached : []).map(({ name, injectedShare }) => ({ name, shares: injectedShare! })),
  ];
  const volumes = [
    { title: 'Volume reached', values: history.reachedVolume_mL },
    { title: 'Injected fluid held', values: history.heldVolume_mL },
  ];
  const lines = curves.map(({ name }, style) => ({ name, style, x }));
  const breakthrough = { title: 'Share of the outflow (%)', series: curves.map(({ shares }) => inPercent(shares)) };
  const held = volumes.map(({ title, values }) => ({
    title: withUnit(title, mL.unit),
    series: [values.map((value) => mL.factor * value)],
    reaches: [0],
  }));
  const shareCurves = linePlots(axis, lines, [{ ...breakthrough, reaches: [0, 1] }]);
  const volumeCurves = linePlots(axis, [{ name: 'The whole medium', style: 0, x }], held);
  return [
    heading('Over time'),
    {
      kind: 'figure',
      title: 'Volumes',
      caption: 'The volume reached counts solid and pores alike.',
      drawing: volumeCurves,
    },
    {
      kind: 'figure',
      title: 'Breakthrough curves',
      caption: 'The injected fluid’s share of what leaves. Breakthrough is when it passes 1 % at any way out.',
      drawing: { ...shareCurves, width: volumeCurves.width },
    },
    ...table(
      [
        'Way in or out',
        withUnit('All fluid out', mL.unit),
        withUnit('Injected fluid out', mL.unit),
        withUnit('Breakthrough', s.unit),
      ],
      ports.map((port) => [
        port.name,
        shown(port.volume_mL, mL),
        shown(Math.abs(port.injectedVolume_mL) < TRACE * Math.abs(port.volume_mL) ? 0 : port.injectedVolume_mL, mL),
        shown(port.breakthrough_s, s),
      ]),
    ),
    note('What enters is negative.'),
  ];
}

function propertySection({ displacement, ...medium }: TwoPhaseSummary, { mL, Pa }: Units): Block[] {
  const { injected, resident, wetting, injection, peakPressure_Pa, degree, cells, unknowns, shortenedSteps } =
    displacement!;
  const span = (ends: number[]): string => [...new Set(ends.map(formatNumber))].join(' to ');
  const fluids = Object.entries({ injected, resident }).map(([name, fluid]) => [
    `The ${name} fluid${name === wetting ? ', which wets' : ''}`,
    ...[inUnit(fluid.viscosity_Pa_s, 'cP'), fluid.density_kg_m3, fluid.residualSaturation].map(formatNumber),
  ]);
  const facts = [
    ['Volume, and that of its pores', `${spelled(medium.volume_mL, mL)}, ${spelled(medium.poreVolume_mL, mL)}`],
    ...(injection ? [['The branch’s territory', spelled(injection.territoryVolume_mL, mL)]] : []),
    ['Porosity', span(medium.porosity)],
    [
      'Permeability',
      `${span(medium.permeability_m2)} m² (${span(medium.permeability_m2.map((k) => inUnit(k, 'mD')))} mD)`,
    ],
    ['Highest pressure', spelled(peakPressure_Pa, Pa)],
    ['Mesh', `${formatCount(cells)} tetrahedra of degree ${degree}, ${formatCount(unknowns)} unknowns`],
    ['Steps that were shortened', formatCount(shortenedSteps)],
  ];
  return [
    heading('Fluids and medium'),
    ...table(['Fluid', 'Viscosity (cP)', 'Density (kg/m³)', 'Residual saturation'], fluids),
    ...table(['Medium', 'Value'], facts, 'text'),
  ];
}

export function twoPhaseSections({ twoPhase, kidneys }: Summary, figures: TwoPhaseFigures): Block[] {
  const [run, units] = [twoPhase!.displacement!, shownUnits(twoPhase!)];
  return [
    tilesOf(twoPhaseHeadline(twoPhase!).map(({ title, read, unit }) => [title, read(run), unit])),
    note(describeDisplacement(twoPhase!)),
    ...(run.injection ? [{ kind: 'notice', text: INJECTION_NOTICE } as const] : []),
    ...cutSection(run, figures, units, kidneys ? caveat(kidneys[0]) : ''),
    ...curveSection(run, units),
    ...propertySection(twoPhase!, units),
  ];
}
