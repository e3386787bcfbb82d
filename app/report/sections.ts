import type { Check } from '../model/check.ts';
import { describeCondition } from '../model/describe-condition.ts';
import { WALL_INDICES, wallIndexNames } from '../model/indices.ts';
import type { CycleHistories, WallFigures } from '../model/report-figures.ts';
import { describeFlowState } from '../model/stenosis-indices.ts';
import { describeMeshQuality } from '../model/summary-anatomy.ts';
import type { OpeningSummary, Summary } from '../model/summary.ts';
import { inUnit } from '../model/units.ts';
import { heading, note, subheading, table, withUnit, type Block, type Tile } from './content.ts';
import { formatCount, formatDuration, formatNumber } from './numbers.ts';
import { linePlots } from './plot.ts';
import { stenosisTiles, turnsOnFfr } from './stenoses.ts';
import { wallFigures } from './wall-figure.ts';

const PASCALS_PER_MMHG = 1 / inUnit(1, 'mmHg');
const SEVERITY = ['failed', 'warning', 'ok'];

const mmHg = (pascals: number | undefined): string =>
  pascals === undefined
    ? '–'
    : (pascals / PASCALS_PER_MMHG)
        .toFixed(2)
        .replace(/^-(?=0\.00)/, '')
        .replace('-', '−');

export function checksSection(title: string, checks: Check[]): Block[] {
  const rows = checks
    .toSorted((a, b) => SEVERITY.indexOf(a.level) - SEVERITY.indexOf(b.level))
    .map(({ name, level, message }) => [{ level }, name, message]);
  return rows.length > 0 ? [heading(title), ...table(['Level', 'Check', 'Finding'], rows, 'text')] : [];
}

/** Those that have a value. */
export function tilesOf(tiles: Tile[]): Block {
  const known = tiles.filter(([, value]) => value !== undefined);
  return { kind: 'tiles', tiles: known.map(([label, value, unit]) => ({ label, value: formatNumber(value), unit })) };
}

export function headline(summary: Summary): Block[] {
  const { openings, wall, lumen, aneurysms = [], period_s, ffr, leakage } = summary;
  const inflow = openings.reduce((sum, { role, meanFlow_mL_s = 0 }) => sum + (role === 'inlet' ? meanFlow_mL_s : 0), 0);
  const tiles: Tile[] = [
    ...aneurysms.map(({ normalisedWss }, entry): Tile => [`Aneurysm ${entry + 1} shear`, normalisedWss, '× parent']),
    ['Mean TAWSS', wall?.tawss_Pa.mean, 'Pa'],
    ['Mean inflow', inflow, 'mL/s'],
    ['Leakage', leakage?.flow_mL_min, 'mL/min'],
    ['Leakage rate', leakage?.rate_percent, '%'],
    ['Heart rate', period_s ? 60 / period_s : undefined, '/min'],
    ['Lumen volume', lumen.volume_mL, 'mL'],
  ];
  if (!turnsOnFfr(summary)) return [tilesOf(tiles)];
  return [tilesOf(stenosisTiles(summary)), ...(ffr ? [note(describeFlowState(ffr))] : []), tilesOf(tiles)];
}

export function wallSection({ wall, period_s }: Summary, figures: WallFigures): Block[] {
  const rows = wallIndexNames.map((name) => {
    const { unit, summaryKey } = WALL_INDICES[name];
    const { mean, min, percentile5, median, percentile95, max } = wall![summaryKey];
    return [withUnit(name, unit), ...[mean, min, percentile5, median, percentile95, max].map(formatNumber)];
  });
  return [
    heading('Wall shear'),
    ...wallFigures(figures, !period_s),
    ...table(['Index', 'Mean', 'Least', '5th percentile', 'Median', '95th percentile', 'Greatest'], rows),
    note(
      `Weighted by area over ${formatNumber(wall!.area_mm2)} mm² of wall, flow extensions left out. The least and ` +
        'greatest values are single points and depend on the mesh.' +
        (period_s ? '' : ' The flow is steady, so OSI and ECAP are 0.'),
    ),
  ];
}

export function flowSection({ openings, kidneys }: Summary, { times, flows, pressures }: CycleHistories): Block[] {
  const convert = (series: number[][], unit: string): number[][] => {
    const factor = inUnit(1, unit);
    return series.map((values) => values.map((value) => value * factor));
  };
  const rows = openings.map((opening) => [
    opening.name,
    opening.role,
    ...[opening.radius_mm, opening.meanFlow_mL_s, opening.maxFlow_mL_s].map(formatNumber),
    ...[opening.meanPressure_Pa, opening.minPressure_Pa, opening.maxPressure_Pa].map(mmHg),
  ]);
  const pressureHeads = ['Mean', 'Least', 'Peak'].map((which) => `${which} pressure (mmHg)`);
  const waveforms = (): Block => ({
    kind: 'figure',
    title: 'Waveforms',
    caption: 'At each opening, over the last cycle.',
    drawing: linePlots(
      'Time (s)',
      openings.map(({ name }, style) => ({ name, style, x: times })),
      [
        { title: 'Flow (mL/s)', series: convert(flows, 'mL/s') },
        { title: 'Pressure (mmHg)', series: convert(pressures, 'mmHg') },
      ],
    ),
  });
  return [
    heading('Flow and pressure'),
    ...(times.length > 1 ? [waveforms()] : []),
    ...table(['Opening', 'Role', 'Radius (mm)', 'Mean flow (mL/s)', 'Peak flow (mL/s)', ...pressureHeads], rows),
    note(
      'Flow is positive into an inlet and out of an outlet. The level of the pressure follows from the outlet ' +
        `conditions${kidneys ? ' and the tissue’s permeability' : ''}; it is the patient’s only if those were measured${kidneys ? ', or fitted to a measurement' : ''}.`,
    ),
  ];
}

const conditionOf = ({ condition }: OpeningSummary): string =>
  condition ? describeCondition(condition) : 'Prescribed inflow';

export function conditionsSection({ openings, reducedModel, kidneys, fsi }: Summary): Block[] {
  if (kidneys || (fsi && !reducedModel)) {
    const conditions = openings.map((opening) => [opening.name, conditionOf(opening)]);
    return [subheading('Boundary conditions'), ...table(['Opening', 'Boundary condition'], conditions, 'text')];
  }
  const rows = openings.map((opening, place) => {
    const estimate = reducedModel?.openings[place];
    return [opening.name, formatNumber(estimate?.meanFlow_mL_s), mmHg(estimate?.meanPressure_Pa), conditionOf(opening)];
  });
  const head = ['Opening', 'Estimated mean flow (mL/s)', 'Estimated mean pressure (mmHg)', 'Boundary condition'];
  return [
    subheading('Boundary conditions, and the reduced model’s estimate'),
    ...table(head, rows, 'text'),
    note(
      'The reduced model treats the vessels as a network of tubes along the centerlines. It is a rough guide; the ' +
        'three-dimensional results above replace it.',
    ),
  ];
}

const solverFacts = ({
  steps,
  solvesPerStep,
  linearIterationsPerSolve,
}: NonNullable<Summary['solver']>): string[][] => [
  ['Steps', formatCount(steps)],
  ['Linear solves a step', formatNumber(solvesPerStep)],
  ['Iterations a solve', formatNumber(linearIterationsPerSolve)],
];

function flowFacts({ blood, mesh, solver }: Summary): string[][] {
  if (!blood) return [];
  const viscosity = `${formatNumber(inUnit(blood.viscosity_Pa_s, 'cP'))} cP`;
  return [
    ['Blood density', `${formatNumber(blood.density_kg_m3)} kg/m³`],
    ['Viscosity', blood.model === 'newtonian' ? viscosity : `Carreau-Yasuda, ${viscosity} at high shear`],
    ['Mesh', `${formatCount(mesh!.tets)} tetrahedra, ${formatCount(mesh!.nodes)} nodes`],
    ['Mesh quality', describeMeshQuality(mesh!)],
    ...solverFacts(solver!),
  ];
}

function wallFacts({ wallMechanics }: Summary): string[][] {
  if (!wallMechanics) return [];
  const { mesh, thickness_mm, solver } = wallMechanics;
  const [min, mean, max] = [thickness_mm.min, thickness_mm.mean, thickness_mm.max].map(formatNumber);
  return [
    ['Wall thickness', min === max ? `${mean} mm` : `${min} to ${max} mm, with a mean of ${mean} mm`],
    ['Wall mesh', `${formatCount(mesh.cells)} quadratic tetrahedra, ${formatCount(mesh.nodes)} nodes`],
    [
      'Wall solve',
      `${formatCount(solver!.unknowns)} unknowns, ${formatCount(solver!.newtonIterations)} Newton iterations`,
    ],
  ];
}

function couplingFacts({ fsi }: Summary): string[][] {
  if (!fsi) return [];
  const { coupling, iterationsPerStep, fictitiousMass, multigrid } = fsi;
  const iterations = `${formatNumber(iterationsPerStep)} ${coupling === 'partitioned' ? 'sub-iterations' : 'Newton iterations'} a step`;
  return [
    ['Coupling', `${coupling}, with ${iterations}`],
    ...(fictitiousMass === undefined ? [] : [['Fictitious mass', `${formatNumber(fictitiousMass)} times the wall’s`]]),
    ...(multigrid ? [['Multigrid', `${multigrid.levels} levels, ${multigrid.smoother} smoother`]] : []),
  ];
}

export function methodSection(summary: Summary): Block[] {
  const { assumptions, defaults, solver, time_s, reused } = summary;
  const isReused = reused.some((stage) => stage.endsWith('solution'));
  const facts = [
    ...flowFacts(summary),
    ...wallFacts(summary),
    ...couplingFacts(summary),
    ...(summary.twoPhase ? solverFacts(solver!) : []),
    ['Threads', formatCount(solver!.threads)],
    ['Time', formatDuration(time_s.total) + (isReused ? ', reusing an earlier solution' : '')],
  ];
  const isOfSolver = ([key]: [string, unknown]): boolean => key.startsWith('solver.');
  const solverDefaults = Object.entries(defaults)
    .filter(isOfSolver)
    .map((entry) => entry.join(' = '));
  const otherDefaults = Object.entries(defaults)
    .filter((entry) => !isOfSolver(entry))
    .map(([key, value]) => [key, String(value)]);
  return [
    heading('Assumptions and settings'),
    { kind: 'list', items: assumptions },
    ...table(['Computation', 'Value'], facts, 'text'),
    ...table(['Left out of the case', 'Default used'], otherDefaults, 'text'),
    ...(solverDefaults.length > 0 ? [note(`Also by default: ${solverDefaults.join(', ')}.`)] : []),
  ];
}

export function definitionsSection(): Block[] {
  const rows = Object.entries(WALL_INDICES).map(([name, { title, formula, meaning }]) => [
    name,
    formula,
    `${title}. ${meaning}`,
  ]);
  return [
    heading('Definitions'),
    ...table(['Index', 'Formula', 'Meaning'], rows, 'text'),
    note('τ is the wall shear vector, and ⟨·⟩ the mean over the last cycle.'),
  ];
}
