import { figureHolds, type VerificationResult } from '../../app/model/verification.ts';
import { aneurysmSchwarz } from './aneurysm-schwarz.ts';
import { buckleyLeverett } from './buckley-leverett.ts';
import { cavity } from './cavity.ts';
import { errorBars } from './error-bars.ts';
import { fdaNozzle } from './fda-nozzle.ts';
import { fiveSpot } from './five-spot.ts';
import { fractional } from './fractional.ts';
import { hysteresis } from './hysteresis.ts';
import { fieldSplit } from './field-split.ts';
import { kidneySchwarz } from './kidney-schwarz.ts';
import { plaqueNepin } from './plaque-nepin.ts';
import { poiseuille } from './poiseuille.ts';
import { MissingDataError, type Verification, type VerificationContext } from './problem.ts';
import { pressureWave } from './pressure-wave.ts';
import { slipBend } from './slip-bend.ts';
import { slipPipe } from './slip-pipe.ts';
import { stokesDarcy } from './stokes-darcy.ts';
import { thickCylinder } from './thick-cylinder.ts';
import { turekHron } from './turek-hron.ts';
import { twoPhaseSchwarz } from './two-phase-schwarz.ts';
import { windkessel } from './windkessel.ts';
import { womersley } from './womersley.ts';
import { schaeferTurek } from './schaefer-turek.ts';

const problems: Record<string, Verification> = {
  poiseuille,
  womersley,
  windkessel,
  'aneurysm-schwarz': aneurysmSchwarz,
  'schaefer-turek': schaeferTurek,
  'fda-nozzle': fdaNozzle,
  cavity,
  'stokes-darcy': stokesDarcy,
  'kidney-schwarz': kidneySchwarz,
  'slip-pipe': slipPipe,
  'slip-bend': slipBend,
  hysteresis,
  'pressure-wave': pressureWave,
  'thick-cylinder': thickCylinder,
  'turek-hron': turekHron,
  'field-split': fieldSplit,
  'plaque-nepin': plaqueNepin,
  fractional,
  'buckley-leverett': buckleyLeverett,
  'five-spot': fiveSpot,
  'two-phase-schwarz': twoPhaseSchwarz,
  'error-bars': errorBars,
};

export const verificationNames: string[] = Object.keys(problems);

export async function verify(name: string, context: VerificationContext): Promise<VerificationResult> {
  try {
    const figures = await problems[name](context);
    return { name, passed: figures.every(figureHolds), figures };
  } catch (error) {
    if (error instanceof MissingDataError) return { name, passed: false, figures: [], skipped: error.message };
    throw error;
  }
}
