import { useEffect, useState } from 'react';
import type { CaseDocument, Origin, SourceKind } from '../../app/api/types.ts';
import type { ScanListing } from '../../app/model/scan-listing.ts';
import type { LengthUnit } from '../../app/model/units.ts';
import { api, json, release } from '../state/client.ts';
import { caseLink, goTo } from '../state/route.ts';
import type { Study } from '../state/study.ts';
import { useAction } from '../state/use-action.ts';
import { needsChoice, type WrittenChoice } from './SeriesChooser.tsx';

export const needsUnits = (kind: SourceKind): boolean => kind === 'surface' || kind === 'mesh';

/** Files that wait for an answer: which of their scans is meant, or else whether, and in what units, to open them. */
export interface Question {
  origin: Origin;
  kind: SourceKind;
  listing?: ScanListing;
}

export interface Opening {
  busy: boolean;
  error?: string;
  question?: Question;
  /** With no kind it is guessed. */
  open: (
    origin: Promise<Origin>,
    how?: { kind?: SourceKind; units?: LengthUnit; study?: Study; asksFirst?: boolean },
  ) => void;
  chooseScan: (choice: WrittenChoice) => void;
  goBack: () => void;
}

async function add(
  origin: Origin,
  kind: SourceKind,
  source: WrittenChoice & { units?: LengthUnit } = {},
  study?: Study,
): Promise<void> {
  const { id, document } = await json(api.cases.$post({ json: { kind, origin, ...source } }));
  if (kind === 'mesh' && study && study !== 'flow')
    await api.cases[':id'].$put({ param: { id }, json: { ...(document as CaseDocument), study } });
  // A model has no slices to look at, so its anatomy is found at once.
  if (needsUnits(kind)) await api.cases[':id'].runs.$post({ param: { id }, json: { until: 'regions' } });
  const { runs } = await json(api.cases[':id'].$get({ param: { id } }));
  goTo(caseLink(id, runs.some(({ state, until }) => state === 'done' && until === null) ? 'result' : 'scan'));
}

/** Takes chosen files as far as a case on the screen, asking only what cannot be known. */
export function useOpening(): Opening {
  const { busy, error, perform } = useAction();
  const [question, setQuestion] = useState<Question>();
  const held = question?.origin;
  useEffect(() => held && ((): void => release(held)), [held]);

  const open: Opening['open'] = (chosen, { kind: told, units, study, asksFirst } = {}) =>
    perform(async () => {
      const origin = await chosen;
      let asked: Question | undefined;
      try {
        const kind = told ?? (await json(api.kind.$post({ json: origin }))).kind;
        const listing = kind === 'scan' && !asksFirst ? await json(api.scans.$post({ json: origin })) : undefined;
        if (asksFirst || (needsUnits(kind) && !units) || (listing && needsChoice(listing)))
          asked = { origin, kind, listing };
        else await add(origin, kind, needsUnits(kind) ? { units } : {}, study);
      } finally {
        if (asked) setQuestion(asked);
        else if (origin !== held) release(origin);
      }
    });

  return {
    busy,
    error,
    question,
    open,
    chooseScan: (choice) => perform(() => add(held!, 'scan', choice)),
    goBack: () => perform(async () => setQuestion(undefined)),
  };
}
