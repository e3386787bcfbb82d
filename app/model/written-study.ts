interface Written {
  study?: unknown;
  kidneys?: unknown[];
  tissue?: unknown;
  wall?: unknown;
}

/** As `parseCase` decides it, but also of a document that is unfinished. */
export const isPerfusion = ({ study, kidneys, tissue }: Written): boolean =>
  study === undefined ? Boolean(kidneys?.length || tissue) : study === 'perfusion';

export const isWallStudy = (written: Written): boolean =>
  written.study === undefined ? Boolean(written.wall) && !isPerfusion(written) : written.study === 'wall';
