import { z } from 'zod';
import { aneurysmSchema, indicesSchema } from './case-aneurysms.ts';
import { errorBarsSchema } from './case-error-bars.ts';
import { choice, cuffReading, list, number, point, quantity, section, text, wholeNumber } from './case-fields.ts';
import { fsiSchema } from './case-fsi-schema.ts';
import { kidneySchema } from './case-kidneys.ts';
import { segmentationSchema } from './case-segmentation.ts';
import { sourceSchema } from './case-source.ts';
import { hyperaemiaSchema, repairSchema } from './case-stenoses.ts';
import { tissueSchema } from './case-tissue.ts';
import { trimSchema } from './case-trim.ts';
import { twoPhaseSchema } from './case-two-phase.ts';
import { wallMechanicsSchema } from './case-wall-schema.ts';
import { wallSchema } from './case-walls.ts';
import { LIMITS, pastLimit } from './limits.ts';

const mesh = section({
  quality: choice(['preview', 'standard', 'fine']).optional(),
  size: quantity('length').optional(),
  layers: wholeNumber(0, 10).optional(),
  extensions: number('of radii from 0 to 100', (radii) => radii >= 0 && radii <= 100).optional(),
});

const blood = section({
  density: quantity('density').optional(),
  viscosity: quantity('viscosity').optional(),
  model: choice(['newtonian', 'carreau-yasuda']).optional(),
  zeroShearViscosity: quantity('viscosity').optional(),
  infiniteShearViscosity: quantity('viscosity').optional(),
  relaxationTime: quantity('time').optional(),
  powerIndex: number('above 0 and at most 1', (index) => index > 0 && index <= 1).optional(),
  transitionIndex: number('above 0', (index) => index > 0).optional(),
});

const locator = { at: point.optional(), name: text.optional() };

const pressures = {
  pressure: quantity('pressure', 'any').optional(),
  amplitude: quantity('pressure', 'any').optional(),
};

const inlet = section({
  ...locator,
  flow: quantity('flow').optional(),
  waveform: text.optional(),
  period: quantity('time').optional(),
  profile: choice(['womersley', 'parabolic', 'plug']).optional(),
  ...pressures,
});

const rcr = z.preprocess(
  (given) =>
    Array.isArray(given) && given.length === 3
      ? { proximal: given[0], capacitance: given[1], distal: given[2] }
      : given,
  section({
    proximal: quantity('resistance', 'not negative'),
    capacitance: quantity('capacitance').optional(),
    compliance: quantity('capacitance').optional(),
    distal: quantity('resistance'),
    distalPressure: quantity('pressure', 'any').optional(),
  }),
);

const outlet = section({
  ...locator,
  ...pressures,
  resistance: quantity('resistance', 'not negative').optional(),
  distalPressure: quantity('pressure', 'any').optional(),
  rcr: rcr.optional(),
  flowFraction: number('above 0 and at most 1', (share) => share > 0 && share <= 1).optional(),
});

const time = section({
  cycles: wholeNumber(1, 1000).optional(),
  stepsPerCycle: wholeNumber(4, 1_000_000).optional(),
  frames: wholeNumber(1, LIMITS.frames.most).optional(),
}).superRefine(({ cycles = 1, stepsPerCycle = 1 }, context) => {
  // Either key alone stays within the limit at the other's default.
  const excess = pastLimit('steps', cycles * stepsPerCycle);
  if (excess)
    context.addIssue({
      code: 'custom',
      path: ['stepsPerCycle'],
      message: `with ${cycles} cycles this makes ${excess}`,
    });
});

const tolerance = number('between 0 and 1', (value) => value > 0 && value < 1);

const solver = section({
  coarseSpace: choice(['auto', 'none', '0d', '1d', '1d-0d', '3d', 'mixed', 'nested']).optional(),
  subdomains: wholeNumber(1, 4096).optional(),
  overlap: wholeNumber(0, 8).optional(),
  fill: wholeNumber(0, 4).optional(),
  method: choice(['auto', 'newton', 'one-solve']).optional(),
  steadyMethod: choice(['auto', 'newton', 'pseudo-time', 'aspin', 'two-level-aspin']).optional(),
  stabilisation: choice(['residual', 'projection']).optional(),
  linearTolerance: tolerance.optional(),
  nonlinearTolerance: tolerance.optional(),
  maxLinearIterations: wholeNumber(1, 100_000).optional(),
  maxNewtonIterations: wholeNumber(1, 1000).optional(),
  precision: choice(['auto', 'single', 'double']).optional(),
  initialGuess: choice(['auto', 'rest']).optional(),
  engine: choice(['embedded', 'petsc']).optional(),
});

export const CASE_FORMAT = 1;

/** Each key on its own. Rules that span keys, defaults and frames are applied by `parseCase`. */
export const caseSchema = section({
  format: number(`for the version of the case format: "format": ${CASE_FORMAT}`, (format) => format === CASE_FORMAT),
  name: text.optional(),
  source: sourceSchema,
  study: choice(['flow', 'perfusion', 'wall', 'fsi', 'two-phase']).optional(),
  segmentation: segmentationSchema.optional(),
  trim: list(trimSchema).optional(),
  aneurysms: list(aneurysmSchema).optional(),
  kidneys: list(kidneySchema).optional(),
  tissue: tissueSchema.optional(),
  indices: indicesSchema.optional(),
  repairs: list(repairSchema).optional(),
  walls: list(wallSchema).optional(),
  wall: wallMechanicsSchema.optional(),
  fsi: fsiSchema.optional(),
  twoPhase: twoPhaseSchema.optional(),
  hyperaemia: hyperaemiaSchema.optional(),
  mesh: mesh.optional(),
  blood: blood.optional(),
  inlets: list(inlet).optional(),
  outlets: list(outlet).optional(),
  bloodPressure: cuffReading.optional(),
  totalResistance: quantity('resistance').optional(),
  time: time.optional(),
  solver: solver.optional(),
  errorBars: errorBarsSchema.optional(),
});

/** A case file with its quantities read as SI, and otherwise as written. */
export type WrittenCase = z.output<typeof caseSchema>;
