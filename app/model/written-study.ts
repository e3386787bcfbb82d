interface Written {
  study?: unknown;
  kidneys?: unknown[];
  tissue?: unknown;
  wall?: unknown;
  fsi?: unknown;
}

/** As `parseCase` decides it, but also of a document that is unfinished. */
export const isPerfusion = ({ study, kidneys, tissue }: Written): boolean =>
  study === undefined ? Boolean(kidneys?.length || tissue) : study === 'perfusion';

export const isFsiStudy = (written: Written): boolean =>
  written.study === undefined ? Boolean(written.fsi) && !isPerfusion(written) : written.study === 'fsi';

export const isWallStudy = (written: Written): boolean =>
  written.study === undefined
    ? Boolean(written.wall) && !written.fsi && !isPerfusion(written)
    : written.study === 'wall';

/** Whether the study solves a wall, alone or with the flow. */
export const hasSolidWall = (written: Written): boolean => isWallStudy(written) || isFsiStudy(written);
