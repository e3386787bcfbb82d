import type { CaseDocument } from '../../app/api/types.ts';
import { caseSchema } from '../../app/model/case-schema.ts';
import { inUnit } from '../../app/model/units.ts';
import { isPerfusion, kidneysOf } from './study.ts';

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
    study: 'perfusion',
    kidneys: kidneys.length > 0 ? kidneys : undefined,
    segmentation: Object.keys(segmentation).length > 0 ? segmentation : undefined,
  };
}

/** A case file may spell an RCR outlet, a cuff pressure and a kidney in several ways; the form knows one of each. */
export function inFormSpelling(document: CaseDocument): CaseDocument {
  const respelled: CaseDocument = { ...document, outlets: document.outlets?.map(respellOutlet) };
  const cuff =
    typeof document.bloodPressure === 'string' && caseSchema.shape.bloodPressure.safeParse(document.bloodPressure).data;
  if (cuff) {
    const inMmHg = (pascals: number): string => `${Number(inUnit(pascals, 'mmHg').toPrecision(12))} mmHg`;
    respelled.bloodPressure = { systolic: inMmHg(cuff.systolic), diastolic: inMmHg(cuff.diastolic) };
  }
  if (!isPerfusion(document)) return respelled;
  return { ...respelled, ...(document.source.scan ? respellKidneys(document) : { study: 'perfusion' }) };
}
