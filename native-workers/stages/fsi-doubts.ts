import type { Case } from '../../app/model/case.ts';
import type { Check } from '../../app/model/check.ts';
import { parseQuantity } from '../../app/model/units.ts';
import { groupNamesOf } from '../formats/grouped-mesh.ts';
import { rangeOf } from '../indices/wall-stress.ts';
import { quoted } from '../meshing/adopt-mesh.ts';
import { regionNamed } from '../meshing/fsi/group-names.ts';
import type { Findings } from './study.ts';
import { describePressure } from './wall-load.ts';

/** Below this mean, `wall-pressure` has warned already. */
const ARTERIAL = parseQuantity('25 mmHg', 'pressure');
/** Pulse pressure over mean pressure. At 120/80 mmHg it is 0.43. */
const [LEAST_PULSE, MOST_PULSE] = [0.2, 1];
/** Of the pulse pressure. */
const MOST_MISSED = 0.1;
const LOOSEST_TOLERANCE = 0.05;

const warning = (name: string, message: string): Check[] => [{ name, level: 'warning', message }];

function pulseChecks({ fsi }: Case, pressures: number[]): Check[] {
  const [pulse, mean] = [rangeOf(pressures), pressures.reduce((sum, own) => sum + own) / pressures.length];
  if (mean < ARTERIAL || (pulse >= LEAST_PULSE * mean && pulse <= MOST_PULSE * mean)) return [];
  const wayOut =
    fsi!.coupling === 'monolithic'
      ? 'Set each outlet’s amplitude, or use partitioned coupling with bloodPressure.'
      : 'Give rcr outlets, or leave the outlets out and give bloodPressure.';
  return warning(
    'wall-pulse',
    `The pressure on the wall swings by ${describePressure(pulse)}, which is unlike an artery’s (about 40 mmHg). The wall’s motion and the changes in volume follow it. ${wayOut}`,
  );
}

function frameChecks(pressures: number[], ofFrames: number[]): Check[] {
  const missed = Math.max(...pressures) - Math.max(...ofFrames);
  if (missed <= MOST_MISSED * rangeOf(pressures)) return [];
  return warning(
    'wall-frames',
    `Stress and the greatest displacement are taken at the frames, which miss the peak pressure by ${describePressure(missed)}. Raise time.frames.`,
  );
}

/** A mesh whose solid has a name that tells nothing is read as one lumen. */
function volumeChecks({ source, fsi }: Case): Check[] {
  const volumes = source.kind === 'mesh' && !fsi!.holdsSolid ? groupNamesOf(source.path)[3] : [];
  if (volumes.length < 2 || volumes.every((name) => regionNamed(name) !== undefined)) return [];
  return warning(
    'mesh-regions',
    `The mesh’s volumes ${quoted(volumes)} are all taken as blood, and a wall is grown around them. If one is the solid, put "wall" in its name, and "lumen" in the blood’s.`,
  );
}

function toleranceChecks({ fsi }: Case): Check[] {
  if (!fsi!.tolerance || fsi!.tolerance <= LOOSEST_TOLERANCE) return [];
  return warning(
    'fsi-tolerance',
    `An fsi.tolerance of ${fsi!.tolerance} lets blood and wall end a step far from balance. Remove it, or give ${LOOSEST_TOLERANCE} or less.`,
  );
}

/** What is doubtful in an fsi study beyond its flow and its wall, as far as the run has come. */
export function couplingDoubts(theCase: Case, { period_s, wallMechanics }: Findings): Check[] {
  const { loop, frames } = wallMechanics ?? {};
  const ofCase = [...volumeChecks(theCase), ...toleranceChecks(theCase)];
  if (!loop || !frames) return ofCase;
  const ofFrames = frames.map(({ pressure_Pa }) => pressure_Pa);
  const isStill = !period_s && theCase.wall!.prestress === true && !!wallMechanics!.load!.prestress_Pa;
  const still =
    'The flow is steady and the wall is prestressed to bear it, so the wall hardly moves, however soft it is, and its shear is the rigid wall’s. Give an inlet a waveform, or set wall.prestress to false if the lumen is unloaded.';
  return [
    ...ofCase,
    ...(isStill ? warning('wall-still', still) : []),
    ...(period_s ? [...pulseChecks(theCase, loop.pressure_Pa), ...frameChecks(loop.pressure_Pa, ofFrames)] : []),
  ];
}
