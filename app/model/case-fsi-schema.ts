import { choice, number, point, quantity, section, wholeNumber } from './case-fields.ts';

export const COUPLINGS = ['partitioned', 'monolithic'] as const;

export const fsiSchema = section({
  coupling: choice([...COUPLINGS]).optional(),
  tolerance: number('between 0 and 1', (value) => value > 0 && value < 1).optional(),
  maxIterations: wholeNumber(1, 10_000).optional(),
  fictitiousMass: number('from 0 to 10000, over the wall’s own mass', (mass) => mass >= 0 && mass <= 1e4).optional(),
  meshStiffening: choice(['size', 'distance']).optional(),
  stiffestAt: point.optional(),
  smoother: choice(['field-split', 'schwarz', 'direct']).optional(),
  refinements: wholeNumber(0, 4).optional(),
  depth: quantity('length').optional(),
  period: quantity('time').optional(),
  ramp: quantity('time').optional(),
  contactGap: quantity('length').optional(),
});
