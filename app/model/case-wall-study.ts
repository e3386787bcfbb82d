import { fieldError, type CaseReader } from './case-reader.ts';
import { cuffReading } from './case-fields.ts';
import type { WrittenCase } from './case-schema.ts';
import type { Case } from './case-types.ts';
import type { WallSettings } from './case-wall.ts';

const USUAL_PRESSURE = '120/80 mmHg';
/** The keys of `solver` that the wall's solve reads. */
export const WALL_SOLVER_KEY = /^solver\.(subdomains|overlap|coarseSpace|nonlinearTolerance|max\w+Iterations|engine)$/;
const FLOW_KEY =
  /^(blood\b|(inlets|outlets)\[\d+\]\.(?!at$|name$)|totalResistance|walls|hyperaemia|indices|repairs|mesh\.(layers|extensions))/;

export const solvesFlow = ({ wall }: Pick<Case, 'wall'>): boolean => !wall || wall.pressure === 'flow';

/** Whether a key, such as "inlets[0].flow", has no effect on a wall whose pressure is given. */
const isIdle = (key: string, { dynamics }: WallSettings): boolean =>
  FLOW_KEY.test(key) || (/^time\b/.test(key) && !dynamics) || (key.startsWith('solver.') && !WALL_SOLVER_KEY.test(key));

export function writtenKeys(written: WrittenCase): string[] {
  const { inlets = [], outlets = [], mesh, solver } = written;
  const within = (field: string, section: object = {}): string[] =>
    Object.entries(section).flatMap(([key, value]) =>
      value === undefined || (Array.isArray(value) && value.length === 0) ? [] : field + key,
    );
  return [
    ...within('', written),
    ...inlets.flatMap((inlet, entry) => within(`inlets[${entry}].`, inlet)),
    ...outlets.flatMap((outlet, entry) => within(`outlets[${entry}].`, outlet)),
    ...within('mesh.', mesh),
    ...within('solver.', solver),
  ];
}

/** A flow whose pressures are only relative would leave the wall all but unloaded, so it gets a level. */
export function withPressureLevel(theCase: Case, reader: CaseReader): Case {
  const { outlets, bloodPressure, totalResistance } = theCase;
  if (bloodPressure || totalResistance || outlets.some(({ kind }) => kind !== 'flowFraction')) return theCase;
  return { ...theCase, bloodPressure: cuffReading.parse(reader.or('bloodPressure', undefined, USUAL_PRESSURE)) };
}

/** Settles what the flow's keys mean in a wall study. Where no flow is solved, they only name the openings. */
export function asWallStudy(theCase: Case, written: WrittenCase, reader: CaseReader): Case {
  const [wall, { inlets }] = [theCase.wall!, theCase];
  const isSteady = inlets.length > 0 && inlets.every(({ waveform }) => waveform?.kind === 'steady');
  if (solvesFlow(theCase) && wall.dynamics && isSteady)
    throw fieldError('wall.dynamic', 'a steady flow has no pulse. Give an inlet a waveform, or make the wall static.');
  if (solvesFlow(theCase)) return withPressureLevel(theCase, reader);
  const isOverruled = (key: string): boolean => key === 'bloodPressure' && written.wall?.pressure !== undefined;
  return {
    ...theCase,
    bloodPressure: undefined,
    totalResistance: undefined,
    repairs: [],
    defaults: Object.fromEntries(Object.entries(theCase.defaults).filter(([key]) => !isIdle(key, wall))),
    unusedKeys: [],
    idleKeys: writtenKeys(written).filter((key) => isIdle(key, wall) || isOverruled(key)),
  };
}
