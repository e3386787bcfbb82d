/** The steps of a run, in order, with the words that show their progress. */
export const STAGE_TITLES = {
  scan: 'Reading the source',
  segmentation: 'Segmenting the scan',
  surface: 'Building the surface',
  centerlines: 'Finding centerlines',
  regions: 'Marking regions',
  mesh: 'Meshing',
  solution: 'Solving the flow',
  'wall-mesh': 'Growing the wall',
  'wall-solution': 'Solving the wall',
  'fsi-solution': 'Solving flow and wall together',
  indices: 'Computing indices',
  report: 'Writing the results',
  'error-bars': 'Finding error bars',
} as const;

export type StageName = keyof typeof STAGE_TITLES;

/** The stages after which a run may stop. */
export const STOP_STAGES = ['surface', 'centerlines', 'regions', 'mesh'] as const;

export type StopStage = (typeof STOP_STAGES)[number];
