import { existsSync } from 'node:fs';
import { InputError } from '../../app/model/errors.ts';
import type { Figure } from '../../app/model/verification.ts';
import { boxMesh } from '../fem/box-mesh.ts';
import { readTextFile } from '../formats/text.ts';
import type { TwoPhaseHistory } from '../physics/two-phase/recorder.ts';
import { simulateTwoPhase } from '../physics/two-phase/simulate.ts';
import { testDataPath } from '../test-data.ts';
import { atLeast, reported, type VerificationContext } from './problem.ts';
import { auditFigures, DAY, flooded, isotropicMedium, MILLIDARCY, waterIntoOil } from './two-phase-media.ts';

const FILE = 'references/spe10-model1-permeability.inc';
/** 100 × 1 × 20 bricks of 25 × 25 × 2.5 ft. */
const [COLUMNS, LAYERS] = [100, 20];
const [LENGTH, WIDTH, HEIGHT] = [762, 7.62, 15.24];
/** The time in which one pore volume enters. */
const FILLING = 2000 * DAY;
const BREAKTHROUGH = 0.01;
const TOLERANCE = 1e-4;

/** Eclipse's table PERMX (mD): numbers up to a slash, along x and then from the top layer down. */
function readPermeabilities(path: string): number[] {
  const table = /PERMX([^/]*)\//.exec(readTextFile(path).replace(/--.*/g, ''))?.[1] ?? '';
  const values = table.trim().split(/\s+/).map(Number);
  if (values.length === COLUMNS * LAYERS && values.every((value) => value > 0 && value < Infinity)) return values;
  throw new InputError(`${path} has no table PERMX of ${COLUMNS * LAYERS} positive numbers. Fetch the file again.`);
}

const outletShare = ({ ports: [, outlet] }: TwoPhaseHistory): number =>
  outlet.injectedFlow.at(-1)! / outlet.flow.at(-1)!;

/** Water floods the rock of the tenth SPE comparative project's model 1, under gravity, until it reaches the far end. */
export async function floodSpe10(context: VerificationContext): Promise<Figure[]> {
  const path = testDataPath(FILE);
  if (!existsSync(path))
    return [
      reported(`SPE10 SKIPPED: save spe10model1/PERM_SPE10MODEL1.INC of github.com/OPM/opm-data as ${path}`, 0, 0),
    ];
  const values = readPermeabilities(path);
  const medium = isotropicMedium(
    boxMesh([1000 * LENGTH, 1000 * WIDTH, 1000 * HEIGHT], [COLUMNS, 1, LAYERS]),
    (cell) => MILLIDARCY * values[Math.floor(cell / 6)],
  );
  const ports = flooded('x', (medium.porosity[0] * LENGTH * WIDTH * HEIGHT) / FILLING);
  const solution = await simulateTwoPhase({
    ...context,
    // z is the depth.
    problem: { ...medium, degree: 1, fluids: { ...waterIntoOil(3), gravity: [0, 0, 9.81] }, ports },
    initialSaturation: 0,
    duration: FILLING,
    timeStep: FILLING / 100,
    frames: 1,
    reachedLevel: 0.1,
    isOver: (history) => outletShare(history) >= BREAKTHROUGH,
    solver: { nonlinearTolerance: TOLERANCE, fill: 1 },
  });
  return [
    atLeast('SPE10: share of water in the outflow at the end', outletShare(solution), BREAKTHROUGH),
    reported('SPE10: pore volumes injected by then', solution.times.at(-1)! / FILLING, 0),
    reported('SPE10: Newton iterations a step', solution.statistics.solvesPerStep, 0),
    ...auditFigures('SPE10', solution.audit, TOLERANCE),
  ];
}
