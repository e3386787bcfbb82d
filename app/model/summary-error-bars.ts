export const CAUSE_TITLES = { wall: 'Wall position', inflow: 'Inflow', mesh: 'Mesh' };

export type Cause = keyof typeof CAUSE_TITLES;

export const CAUSES = Object.keys(CAUSE_TITLES) as Cause[];

export interface Span {
  low: number;
  high: number;
}

/** What one cause alone does to an index. The span always holds the run's own value. */
export interface Effect extends Span {
  /** With the wall moved in and out, the inflow lowered and raised, or the meshes from the finest. Null if not found. */
  values: (number | null)[];
  /** The rest are of the mesh. Only a `converging` index has an observed order and an extrapolated value. */
  convergence?: 'unchanged' | 'converging' | 'oscillating' | 'not converging' | 'too few meshes';
  order?: number;
  extrapolated?: number;
}

/** Its numbers are in `unit`, in which its `key` ends too. */
export interface IndexRange extends Span {
  key: string;
  title: string;
  unit: string;
  /** One of the few that are said first. */
  isLeading: boolean;
  value: number;
  /** False if one of its values was not found, so that the range is only a least one. */
  isComplete: boolean;
  /** The cause with the widest span; absent if none changes the index. */
  dominant?: Cause;
  effects: Partial<Record<Cause, Effect>>;
}

/** One of the further runs. A check gives the reason for a failure. */
export interface VariantSummary {
  name: string;
  cause: Cause;
  state: 'solved' | 'reused' | 'failed';
  /** The names of the checks that warn of it, and not of the case as it is. */
  warnings: string[];
  cells?: number;
  /** The wall's mean move outward, from the change in the lumen's volume. */
  moved_mm?: number;
}

export interface CauseSummary {
  isVaried: boolean;
  /** How it was varied, or why it was not. */
  note: string;
  offset_mm?: number;
  change_percent?: number;
  ratio?: number;
}

export interface ErrorBarsSummary {
  meaning: string;
  causes: Record<Cause, CauseSummary>;
  variants: VariantSummary[];
  indices: IndexRange[];
}

export const ERROR_BARS_MEANING =
  'These ranges are a sensitivity, not a confidence interval: they show how far each index moves when the inputs ' +
  'below are changed, one at a time. No probability goes with them, and they leave out every other error, such as ' +
  'that of the waveform, the outlets’ model or the time step.';

export const COMBINATION_RULE =
  'The whole range adds the causes as a root sum of squares, below the value and above it apart.';

export const isWhole = ({ values }: Effect): boolean => !values.includes(null);

export const widthOf = ({ low, high }: Span): number => high - low;

export type Format = (value: number) => string;

export const describeSpan = ({ low, high }: Span, isComplete: boolean, format: Format): string =>
  `${format(low)} to ${format(high)}${isComplete ? '' : ' or wider'}`;

export const describeDominant = ({ dominant, isComplete }: IndexRange): string =>
  (dominant ? CAUSE_TITLES[dominant] : 'None') + (isComplete ? '' : ', of those found');

/** The spread of the values that were found, as a share of the largest. */
export function spreadOf({ values }: Effect): number {
  const found = values.filter((value) => value !== null);
  return (Math.max(...found) - Math.min(...found)) / (Math.max(...found.map(Math.abs)) || 1);
}

/** How an index behaves on the three meshes. The pattern of differences too small to be shown says nothing. */
export function describeConvergence(mesh: Effect): string {
  if (!isWhole(mesh)) return 'too few meshes';
  if (spreadOf(mesh) < 1e-3) return 'within 0.1 %';
  return mesh.order === undefined ? mesh.convergence! : `order ${mesh.order.toFixed(1)}`;
}

export const describeCauses = ({ causes }: ErrorBarsSummary): string[] =>
  CAUSES.map((cause) => `${CAUSE_TITLES[cause]}. ${causes[cause].note}`);
