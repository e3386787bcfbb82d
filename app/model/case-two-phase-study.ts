import { readFlowSettings } from './case-flow.ts';
import { readPerfusion } from './case-perfusion.ts';
import { CaseReader, fieldError } from './case-reader.ts';
import type { WrittenCase } from './case-schema.ts';
import type { Source } from './case-source.ts';
import { readTwoPhase } from './case-two-phase.ts';
import type { Case } from './case-types.ts';
import { inUnit } from './units.ts';

const OWN_KEYS = ['format', 'name', 'study', 'source', 'twoPhase', 'solver'];
const KIDNEY_KEYS = ['kidneys', 'segmentation', 'mesh'];
export const TWO_PHASE_SOLVER_KEYS = [
  'coarseSpace',
  'subdomains',
  'overlap',
  'fill',
  'linearTolerance',
  'nonlinearTolerance',
];

const INSTEAD: Record<string, string> = {
  blood: 'twoPhase.resident',
  tissue: 'twoPhase.permeability',
  time: 'twoPhase.duration',
  inlets: 'twoPhase.injection, or twoPhase.boundaries',
  outlets: 'twoPhase.injection, or twoPhase.boundaries',
  mesh: 'twoPhase.refinements',
};

const isGiven = (value: unknown): boolean => value !== false && [value].flat()[0] !== undefined;

const strayKeys = (of: object = {}, allowed: string[], prefix = ''): string[] =>
  Object.entries(of).flatMap(([key, value]) => (isGiven(value) && !allowed.includes(key) ? prefix + key : []));

function refuseUnfitKeys(written: WrittenCase, { kind }: Source): void {
  if (kind === 'surface')
    throw fieldError('source', 'a two-phase study needs a volume. Give a mesh, or a scan of a kidney.');
  const { kidneys = [], solver } = written;
  const [stray] = [
    ...strayKeys(written, kind === 'scan' ? [...OWN_KEYS, ...KIDNEY_KEYS] : OWN_KEYS),
    ...strayKeys(written.mesh, ['quality', 'size'], 'mesh.'),
    ...strayKeys(solver, TWO_PHASE_SOLVER_KEYS, 'solver.'),
    ...(kidneys[0]?.clamp?.length ? ['kidneys[0].clamp'] : []),
    ...(kidneys[0]?.artery?.stenosis?.degree ? ['kidneys[0].artery.stenosis'] : []),
  ];
  if (stray) {
    const study = `a two-phase study${KIDNEY_KEYS.includes(stray) ? ' of a mesh' : ''}`;
    throw fieldError(
      stray,
      `this does not apply to ${study}. Remove it${INSTEAD[stray] ? `, and see ${INSTEAD[stray]}` : ''}.`,
    );
  }
  const { seeds = [], label } = written.segmentation ?? {};
  if (kind === 'scan' && kidneys.length + seeds.length === 0 && label === undefined)
    throw fieldError(
      'kidneys',
      'a two-phase study needs a point inside a kidney. Give "kidneys": [{"at": [x, y, z]}].',
    );
  if (kidneys.length > 1) throw fieldError('kidneys', 'an injection goes into one kidney. Give one entry.');
}

/** The whole of a two-phase case, which shares with the others only how a kidney is found. */
export function readTwoPhaseCase(written: WrittenCase, name: string, source: Source, reader: CaseReader): Case {
  refuseUnfitKeys(written, source);
  const isKidney = source.kind === 'scan';
  // The defaults of a flow and of its tissue are never used, so they are not recorded.
  const unrecorded = new CaseReader(written.source, reader.resolvePath);
  const { quality, size } = written.mesh ?? {};
  return {
    name,
    study: 'two-phase',
    source,
    perfusion: isKidney ? readPerfusion(written, source, unrecorded) : undefined,
    twoPhase: readTwoPhase(written.twoPhase, written.solver, source, reader),
    trim: [],
    aneurysms: [],
    repairs: [],
    indices: { lowShear: 'parent-deviation' },
    mesh: {
      quality: (isKidney ? reader : unrecorded).or('mesh.quality', quality, 'standard'),
      size: size && inUnit(size, 'mm'),
      extensions: 0,
    },
    ...readFlowSettings({ ...written, solver: undefined }, 'two-phase', unrecorded),
    defaults: reader.defaults,
    unusedKeys: [],
  };
}
