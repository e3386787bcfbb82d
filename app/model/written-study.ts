interface Written {
  study?: unknown;
  kidneys?: unknown[];
  tissue?: unknown;
  wall?: unknown;
  fsi?: unknown;
  twoPhase?: unknown;
}

export const isTwoPhase = ({ study, twoPhase }: Written): boolean =>
  study === undefined ? Boolean(twoPhase) : study === 'two-phase';

/** As `parseCase` decides it, but also of a document that is unfinished. */
export const isPerfusion = ({ study, kidneys, tissue, twoPhase }: Written): boolean =>
  study === undefined ? Boolean(kidneys?.length || tissue) && !twoPhase : study === 'perfusion';

/** Whether its anatomy is a kidney's: a perfusion study, or an injection into a scanned kidney. */
export const isOfKidneys = (written: Written & { source: { scan?: unknown } }): boolean =>
  isPerfusion(written) || (isTwoPhase(written) && written.source.scan !== undefined);

export const isFsiStudy = (written: Written): boolean =>
  written.study === undefined ? Boolean(written.fsi) && !isPerfusion(written) : written.study === 'fsi';

export const isWallStudy = (written: Written): boolean =>
  written.study === undefined
    ? Boolean(written.wall) && !written.fsi && !isPerfusion(written)
    : written.study === 'wall';

/** Whether the study solves a wall, alone or with the flow. */
export const hasSolidWall = (written: Written): boolean => isWallStudy(written) || isFsiStudy(written);
