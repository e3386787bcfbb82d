import type { FsiSettings } from './case-fsi.ts';
import { readMaterial, type Material } from './case-materials.ts';
import { fieldError, type CaseReader } from './case-reader.ts';
import type { WrittenCase } from './case-schema.ts';
import type { Source } from './case-source.ts';
import { idleWallKeys } from './case-wall-idle.ts';
import type { Cuff, WrittenWall } from './case-wall-schema.ts';
import { readWallShape, type WallShape } from './case-wall-shape.ts';
import { readWaveformChoice, type WaveformChoice } from './case-waveform.ts';
import { parseQuantity } from './units.ts';
import { WALL_TISSUES, type WallTissue } from './wall-mesh.ts';

/** σ + τ_σ^α D^α σ = σ₀ + τ_ε^α D^α σ₀, where α is `order`, τ_ε `strainTime` and τ_σ `stressTime` (Yu et al., 2016). */
export interface Viscoelasticity {
  order: number;
  strainTime: number;
  stressTime: number;
  method: 'fast' | 'grunwald-letnikov';
}

/** `bdf2` and `bdf3` are the three-step formulas of second and third order. */
export type TimeScheme = 'bdf2' | 'bdf3' | 'newmark';

export interface WallSettings {
  shape: WallShape;
  /** Of the tissues that the wall can have. */
  materials: Partial<Record<WallTissue, Material>>;
  density: number;
  pressure: number | Cuff | 'flow';
  load: 'follower' | 'fixed';
  /** The pressure that the wall bears in the lumen's own shape. `true` is the lowest of the load. */
  prestress: number | boolean;
  /** `axial` lets an end widen, and holds it otherwise. */
  ends: 'axial' | 'clamped';
  /** Of the tissue around the wall (Pa/m). */
  support: number;
  /** Present if the wall is followed over the cycle. `waveform` shapes a pressure that swings between two values. */
  dynamics?: { scheme: TimeScheme; viscoelastic?: Viscoelasticity; waveform?: WaveformChoice; period?: number };
  /** `two-level-nepin` starts a static solve from that of a coarser mesh. */
  nonlinearSolver: 'nepin' | 'two-level-nepin' | 'newton';
  /** Says which keys had no effect, and why. */
  idle?: string[];
}

function readViscoelasticity(written: NonNullable<WrittenWall['viscoelastic']>, reader: CaseReader): Viscoelasticity {
  const field = 'wall.viscoelastic';
  const strainTime = reader.quantityOr(`${field}.strainTime`, written.strainTime, '0.05 s', 'time');
  const stressTime = reader.quantityOr(`${field}.stressTime`, written.stressTime, '0.025 s', 'time');
  if (strainTime < stressTime)
    throw fieldError(
      `${field}.strainTime`,
      'below stressTime, the wall would create energy. Give at least stressTime.',
    );
  const order = reader.or(`${field}.order`, written.order, 1);
  return { order, strainTime, stressTime, method: reader.or(`${field}.method`, written.method, 'fast') };
}

function readDynamics(
  written: WrittenWall,
  load: WallSettings['pressure'],
  reader: CaseReader,
): WallSettings['dynamics'] {
  const { dynamic, viscoelastic, waveform, period, scheme } = written;
  const timed = Object.entries({ viscoelastic, waveform, period, scheme }).find(
    ([, value]) => value !== undefined,
  )?.[0];
  if (!dynamic && !timed) return undefined;
  if (dynamic === false) throw fieldError(`wall.${timed}`, 'this needs "dynamic": true. Set that, or remove it.');
  if (typeof load === 'number')
    throw fieldError(
      'wall.pressure',
      'a wall that moves in time needs a pulse. Give two values, as "120/80 mmHg", or "flow".',
    );
  if (load === 'flow' && (waveform ?? period) !== undefined)
    throw fieldError(`wall.${waveform ? 'waveform' : 'period'}`, 'the flow gives the pulse. Set this on the inlet.');
  if (waveform === 'steady')
    throw fieldError('wall.waveform', 'a steady pressure has no pulse. Choose another waveform.');
  return {
    scheme: reader.or('wall.scheme', scheme, 'bdf2'),
    viscoelastic: viscoelastic && readViscoelasticity(viscoelastic, reader),
    waveform: waveform === undefined ? undefined : readWaveformChoice(waveform, reader),
    period,
  };
}

function readPressure({ wall, bloodPressure }: WrittenCase, reader: CaseReader): WallSettings['pressure'] {
  const given = wall?.pressure ?? bloodPressure;
  if (typeof given === 'object' && given.systolic <= given.diastolic)
    throw fieldError(
      wall?.pressure ? 'wall.pressure' : 'bloodPressure',
      'systolic must be above diastolic, as in "120/80 mmHg".',
    );
  if (given !== undefined) return given;
  reader.or('wall.pressure', undefined, '120/80 mmHg');
  return { systolic: parseQuantity('120 mmHg', 'pressure'), diastolic: parseQuantity('80 mmHg', 'pressure') };
}

/** With `fsi`, the wall is loaded by the flow, moves in time and is clamped. */
export function readWall(theCase: WrittenCase, source: Source, reader: CaseReader, fsi?: FsiSettings): WallSettings {
  const written: WrittenWall = { ...theCase.wall, ...(fsi && { dynamic: true, nonlinearSolver: 'newton' }) };
  const hasSacs = !!theCase.aneurysms?.length;
  const shape = readWallShape(written, source, hasSacs, reader);
  const isPresent = (tissue: WallTissue): boolean =>
    !!fsi?.holdsSolid ||
    tissue === 'media' ||
    tissue === 'adventitia' ||
    shape.plaques.some((plaque) => plaque.tissue === tissue);
  const absent = WALL_TISSUES.find((tissue) => written[tissue] && !isPresent(tissue));
  if (absent) throw fieldError(`wall.${absent}`, `the wall has no ${absent}. Add one, or remove this key.`);
  const usualLaw = fsi?.coupling === 'monolithic' ? 'mooney-rivlin' : 'saint-venant-kirchhoff';
  const materials = Object.fromEntries(
    WALL_TISSUES.filter(isPresent).map((tissue) => [
      tissue,
      readMaterial(tissue, written[tissue], written, usualLaw, reader),
    ]),
  );
  // A linear wall gains no stiffness from its tension, so a load that turns with it would buckle it falsely.
  const isLinear =
    fsi?.coupling !== 'monolithic' && materials.media.law === 'linear' && materials.adventitia.law === 'linear';
  const load = fsi ? 'flow' : readPressure(theCase, reader);
  if (written.prestress === undefined) reader.or('wall.prestress', undefined, String(typeof load !== 'number'));
  const wall: WallSettings = {
    shape,
    materials,
    density: reader.quantityOr('wall.density', written.density, '1120 kg/m3', 'density'),
    pressure: load,
    load: reader.or('wall.load', written.load, isLinear ? 'fixed' : 'follower'),
    prestress: written.prestress ?? typeof load !== 'number',
    ends: reader.or('wall.ends', written.ends, fsi ? 'clamped' : 'axial'),
    support: reader.quantityOr('wall.support', written.support, '0 Pa/m', 'support stiffness'),
    dynamics: readDynamics(written, load, reader),
    nonlinearSolver: reader.or('wall.nonlinearSolver', written.nonlinearSolver, 'nepin'),
  };
  const idle = idleWallKeys(written, wall, written.material ?? usualLaw, hasSacs);
  return idle.length > 0 ? { ...wall, idle } : wall;
}
