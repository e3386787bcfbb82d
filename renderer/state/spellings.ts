import type { CaseDocument } from '../../app/api/types.ts';
import { caseSchema } from '../../app/model/case-schema.ts';
import { parseCase } from '../../app/model/case.ts';
import { inUnit } from '../../app/model/units.ts';
import { isOfKidneys, kidneysOf, studyOf } from './study.ts';

type Outlet = NonNullable<CaseDocument['outlets']>[number];

function respellOutlet(outlet: Outlet): Outlet {
  if (!outlet.rcr) return outlet;
  const written = outlet.rcr as Record<string, unknown> | unknown[];
  const { compliance, distalPressure, ...rcr } = Array.isArray(written)
    ? ({ proximal: written[0], capacitance: written[1], distal: written[2] } as Record<string, unknown>)
    : written;
  return { distalPressure, ...outlet, rcr: { capacitance: compliance, ...rcr } };
}

/** Each kidney gets an entry, with all its points in `seeds` and its own `label`. */
function respellKidneys(document: CaseDocument): Partial<CaseDocument> {
  const listed = kidneysOf(document);
  const { seeds, label, ...rest } = document.segmentation ?? {};
  const entries = listed.length > 0 ? listed : seeds || label ? [{ seeds }] : [];
  const kidneys = entries.map(({ at, ...kidney }) => ({
    ...(entries.length === 1 && label !== undefined && { label: label as number }),
    ...kidney,
    ...(at && { seeds: [at, ...(kidney.seeds ?? [])] }),
  }));
  const segmentation = { ...rest, ...(listed.length > 0 && seeds && { seeds }) };
  return {
    kidneys: kidneys.length > 0 ? kidneys : undefined,
    segmentation: Object.keys(segmentation).length > 0 ? segmentation : undefined,
  };
}

function respellCuff(written: unknown): unknown {
  const cuff = typeof written === 'string' && caseSchema.shape.bloodPressure.safeParse(written).data;
  const inMmHg = (pascals: number): string => `${Number(inUnit(pascals, 'mmHg').toPrecision(12))} mmHg`;
  return cuff ? { systolic: inMmHg(cuff.systolic), diastolic: inMmHg(cuff.diastolic) } : written;
}

/** What its other keys imply is written out, so that it outlasts them. */
function respellWall(wall: Record<string, unknown>): Record<string, unknown> {
  const isTimed = ['viscoelastic', 'waveform', 'period', 'scheme'].some((key) => wall[key] !== undefined);
  return { ...(isTimed && { dynamic: true }), ...wall, pressure: respellCuff(wall.pressure) };
}

/** The coupling that a mesh's keys imply is written out, so that it outlasts them. */
function respellCoupling(document: CaseDocument): CaseDocument['fsi'] {
  const { source, fsi } = document;
  if (!source.mesh || fsi?.coupling) return fsi;
  try {
    return parseCase(document).fsi!.holdsSolid ? { ...fsi, coupling: 'monolithic' } : fsi;
  } catch {
    return fsi;
  }
}

/** A case file may spell an RCR outlet, a cuff pressure, a wall and a kidney in several ways; the form knows one of each. */
export function inFormSpelling(document: CaseDocument): CaseDocument {
  const respelled: CaseDocument = { ...document, outlets: document.outlets?.map(respellOutlet) };
  if (document.bloodPressure) respelled.bloodPressure = respellCuff(document.bloodPressure);
  if (studyOf(document) === 'fsi') return { ...respelled, study: 'fsi', fsi: respellCoupling(document) };
  if (studyOf(document) === 'wall' && document.wall)
    return { ...respelled, study: 'wall', wall: respellWall(document.wall) };
  if (!isOfKidneys(document) && studyOf(document) !== 'two-phase') return respelled;
  return { ...respelled, study: studyOf(document), ...(document.source.scan && respellKidneys(document)) };
}
