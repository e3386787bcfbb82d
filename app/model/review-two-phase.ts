// What the pictures of a two-phase run add to the fields and to the saved view.
import { z } from 'zod';

/** Their units here are those of a saved range. A picture shows the run's own, from `shownUnits`. */
export const MEDIUM_FIELDS = {
  Saturation: {
    label: 'Saturation',
    title: 'Saturation of the injected fluid',
    unit: '',
    meaning: 'The injected fluid’s share of the pores.',
    factor: 1,
  },
  PorePressure: {
    label: 'Pressure',
    title: 'Pressure in the pores',
    unit: 'Pa',
    meaning: 'The mean in each cell.',
    factor: 1,
  },
  ArrivalTime: {
    label: 'Arrival time',
    title: 'Arrival time of the injected fluid',
    unit: 's',
    meaning: 'When each place was first reached.',
    factor: 1,
  },
};

export type MediumField = keyof typeof MEDIUM_FIELDS;
export const MEDIUM_FIELD_NAMES = Object.keys(MEDIUM_FIELDS) as MediumField[];

/** The cut's plane and the hidden vessels are those of a perfusion study. */
export const mediumViewKeys = {
  /** Where absent, a kidney shows what was reached and a mesh its cut. */
  mediumPart: z.enum(['reached', 'cut', 'skin']).optional(),
  mediumColours: z.enum(MEDIUM_FIELD_NAMES).default('Saturation'),
  /** The end of the run where absent. */
  mediumTime_s: z.number().nonnegative().optional(),
};
