export interface TwoPhaseSolverSettings {
  /** One a thread if absent. */
  subdomains?: number;
  /** In layers of cells. */
  overlap: number;
  /** The k of ILU(k). */
  fill: number;
  /** Continuous linear pressures on the solved mesh, or both fields of degree 1 on the mesh before its last refinement. */
  coarseSpace: 'continuous' | 'nested' | 'none';
  nonlinearTolerance: number;
  /** If absent, it follows the progress of Newton's method. */
  linearTolerance?: number;
  coarseTolerance: number;
}

const DEFAULTS: TwoPhaseSolverSettings = {
  overlap: 1,
  fill: 0,
  coarseSpace: 'continuous',
  nonlinearTolerance: 1e-4,
  coarseTolerance: 0.1,
};

export const withDefaults = (given: Partial<TwoPhaseSolverSettings> = {}): TwoPhaseSolverSettings => ({
  ...DEFAULTS,
  ...Object.fromEntries(Object.entries(given).filter(([, value]) => value !== undefined)),
});
