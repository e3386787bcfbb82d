import type { z } from 'zod';
import { list, point, quantity, section, text } from './case-fields.ts';
import { share } from './case-medium.ts';
import { exactlyOne, fieldError, type CaseReader } from './case-reader.ts';
import type { PortCondition } from './fluids.ts';
import { inUnit } from './units.ts';
import { distance, type Vec3 } from './vec3.ts';

const condition = {
  flow: quantity('flow', 'any').optional(),
  pressure: quantity('pressure', 'any').optional(),
  injectedShare: share.optional(),
};

export const portFields = {
  boundaries: list(section({ name: text, ...condition })).optional(),
  wells: list(
    section({ name: text.optional(), from: point, to: point, radius: quantity('length'), ...condition }),
  ).optional(),
  injection: section({
    branch: text.optional(),
    at: point.optional(),
    flow: quantity('flow').optional(),
    renalFlow: quantity('flow').optional(),
    venousPressure: quantity('pressure', 'any').optional(),
  }).optional(),
};

/** Into one branch of a kidney's artery: the one named, or the nearest to a point. */
export interface Injection {
  branch?: string;
  at?: Vec3;
  /** Of the agent, in place of the branch's blood. It is the branch's usual flow where absent. */
  flow?: number;
  /** Of blood into the whole kidney before the injection. It follows the kidney's size where absent. */
  renalFlow?: number;
  venousPressure: number;
}

/** A mesh has boundaries and wells, and a kidney an injection. Lengths are mm. */
export interface PortSettings {
  boundaries: { name: string; condition: PortCondition }[];
  wells: { name: string; from: Vec3; to: Vec3; radius: number; condition: PortCondition }[];
  injection?: Injection;
}

type Written = z.output<z.ZodObject<typeof portFields>>;

function readCondition(
  written: z.output<z.ZodObject<typeof condition>>,
  field: string,
  reader: CaseReader,
): PortCondition {
  const { flow, pressure } = written;
  exactlyOne(field, written, ['flow', 'pressure']);
  const injectedShare = reader.or(`${field}.injectedShare`, written.injectedShare, Number((flow ?? 0) > 0));
  return flow === undefined ? { pressure: pressure!, injectedShare } : { flow, injectedShare };
}

function readInjection(written: Written['injection'] = {}, reader: CaseReader): Injection {
  const { branch, at, venousPressure } = written;
  if (branch !== undefined && at) exactlyOne('twoPhase.injection', written, ['branch', 'at']);
  return {
    ...written,
    at: at && reader.place(at),
    venousPressure: reader.quantityOr('twoPhase.injection.venousPressure', venousPressure, '10 mmHg', 'pressure'),
  };
}

export function readPorts(written: Written, isKidney: boolean, reader: CaseReader): PortSettings {
  const { boundaries = [], wells = [], injection } = written;
  if (isKidney) {
    const stray = boundaries.length > 0 ? 'boundaries' : wells.length > 0 && 'wells';
    if (stray) throw fieldError(`twoPhase.${stray}`, 'a kidney is fed and drained by its vessels. Remove this key.');
    return { boundaries: [], wells: [], injection: readInjection(injection, reader) };
  }
  if (injection)
    throw fieldError('twoPhase.injection', 'a mesh has no branches. Give "boundaries" or "wells", or give a scan.');
  const ports = {
    boundaries: boundaries.map((entry, index) => ({
      name: entry.name,
      condition: readCondition(entry, `twoPhase.boundaries[${index}]`, reader),
    })),
    wells: wells.map((entry, index) => {
      const field = `twoPhase.wells[${index}]`;
      if (distance(entry.from, entry.to) === 0)
        throw fieldError(`${field}.to`, 'the well has no length. Give two different points.');
      return {
        name: entry.name ?? `well-${index + 1}`,
        from: reader.place(entry.from),
        to: reader.place(entry.to),
        radius: inUnit(entry.radius, 'mm'),
        condition: readCondition(entry, field, reader),
      };
    }),
  };
  const names = [...ports.boundaries, ...ports.wells].map(({ name }) => name);
  const repeated = names.find((name, index) => names.indexOf(name) < index);
  if (repeated !== undefined)
    throw fieldError('twoPhase', `"${repeated}" names two of the boundaries and wells. Give each name once.`);
  return ports;
}
