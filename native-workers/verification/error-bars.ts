import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { METRES_PER_MM } from '../../app/model/scale.ts';
import type { IndexRange } from '../../app/model/summary-error-bars.ts';
import { inUnit } from '../../app/model/units.ts';
import type { Figure } from '../../app/model/verification.ts';
import { encodeVtp } from '../formats/vtk-writer.ts';
import { straightTube } from '../geometry/shapes.ts';
import { BLOOD } from './pipe.ts';
import { atLeast, atMost, reported, within, type VerificationContext } from './problem.ts';

const [RADIUS_MM, LENGTH_MM, OFFSET_MM] = [2, 24, 0.2];
/** A carotid's mean flow: Re = 386. */
const FLOW = 4e-6;
const INFLOW_CHANGE = 0.25;
const TOLERANCE = 0.1;

const PIPE_CASE = {
  format: 1,
  source: { surface: 'pipe.vtp' },
  mesh: { extensions: 0 },
  blood: { density: `${BLOOD.density} kg/m3`, viscosity: `${BLOOD.viscosity} Pa s` },
  inlets: [{ at: [0, 0, 0], flow: `${FLOW} m3/s`, waveform: 'steady', profile: 'parabolic' }],
  errorBars: { wall: `${OFFSET_MM} mm` },
};

/** The ranges of a case file, as `hemodesk run` finds them. */
async function rangesInPipe({ threads, progress }: VerificationContext): Promise<IndexRange[]> {
  const { runCase } = await import('../stages/run-case.ts');
  const folder = mkdtempSync(join(tmpdir(), 'hemodesk-'));
  try {
    const [caseFile, outDir] = [join(folder, 'case.json'), join(folder, 'out')];
    const pipe = straightTube({ start: [0, 0, 0], end: [0, 0, LENGTH_MM], radius: RADIUS_MM });
    writeFileSync(join(folder, 'pipe.vtp'), encodeVtp(pipe));
    writeFileSync(caseFile, JSON.stringify(PIPE_CASE));
    const progressOf = (stage: string): typeof progress => (stage === 'error-bars' ? progress : () => undefined);
    return (await runCase({ caseFile, outDir }, { threads, progressOf })).summary.errorBars!.indices;
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** An index that goes as Q / Rⁿ. It is the changes that are compared, which is stricter than comparing the ends. */
function figuresOf(name: string, { value, unit, effects }: IndexRange, exact: number, power: number): Figure[] {
  const { wall, inflow, mesh } = effects as Required<typeof effects>;
  const change = (label: string, end: number, factor: number): Figure =>
    within(`${name}, change with ${label} (%)`, 100 * (end / value - 1), 100 * (factor - 1), TOLERANCE);
  return [
    change('the wall moved in', wall.high, (1 - OFFSET_MM / RADIUS_MM) ** -power),
    change('the wall moved out', wall.low, (1 + OFFSET_MM / RADIUS_MM) ** -power),
    change('the inflow lowered', inflow.low, 1 - INFLOW_CHANGE),
    change('the inflow raised', inflow.high, 1 + INFLOW_CHANGE),
    atMost(`${name}, low end of the mesh range (${unit})`, mesh.low, exact),
    atLeast(`${name}, high end of the mesh range (${unit})`, mesh.high, exact),
    reported(`${name}, on the case's mesh (${unit})`, value, exact),
    ...(mesh.order ? [reported(`${name}, observed order`, mesh.order, 2)] : []),
  ];
}

/** Steady flow in a pipe: τ = 4μQ/(πR³) and Δp = 8μQL/(πR⁴). */
export async function errorBars(context: VerificationContext): Promise<Figure[]> {
  const ranges = await rangesInPipe(context);
  const rangeOf = (wanted: string): IndexRange => ranges.find(({ key }) => key === wanted)!;
  const shear = (4 * BLOOD.viscosity * FLOW) / (Math.PI * (RADIUS_MM * METRES_PER_MM) ** 3);
  const drop = inUnit((2 * shear * LENGTH_MM) / RADIUS_MM, 'mmHg');
  return [
    ...figuresOf('wall shear', rangeOf('wall.tawss_Pa.mean'), shear, 3),
    ...figuresOf('pressure drop', rangeOf('pressureDrop_mmHg'), drop, 4),
  ];
}
