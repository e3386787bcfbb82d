// What the pictures of a deformed wall add to the fields and to the saved view.
import { z } from 'zod';

/** By the names of their point arrays. */
export const MECHANICS_FIELDS = {
  PeakVonMises: {
    label: 'Wall stress',
    title: 'Greatest von Mises stress through the wall',
    unit: 'kPa',
    meaning: 'The greatest von Mises stress between the inner and the outer surface.',
    factor: 1e-3,
  },
  VonMises: {
    label: 'Von Mises',
    title: 'Von Mises stress',
    unit: 'kPa',
    meaning: 'How strongly the tissue is distorted, whatever the direction.',
    factor: 1e-3,
  },
  MaxPrincipalStress: {
    label: 'Principal',
    title: 'Greatest principal stress',
    unit: 'kPa',
    meaning: 'The greatest tension in any direction.',
    factor: 1e-3,
  },
  Displacement: {
    label: 'Displacement',
    title: 'Displacement of the wall',
    unit: 'mm',
    meaning: 'How far the wall has moved from the lumen’s own shape.',
    factor: 1000,
  },
  Thickness: {
    label: 'Thickness',
    title: 'Thickness of the wall',
    unit: 'mm',
    meaning: 'As the wall was grown, plaque included.',
    factor: 1000,
  },
};

export type MechanicsField = keyof typeof MECHANICS_FIELDS;
export const MECHANICS_FIELD_NAMES = Object.keys(MECHANICS_FIELDS) as MechanicsField[];

export const PLANE_FIELDS = ['Speed', 'Pressure', 'VonMises', 'MaxPrincipalStress', 'Displacement'] as const;
/** What a moving wall is compared with a rigid one by. */
export const SHEAR_FIELDS = ['TAWSS', 'OSI', 'TAWSSChange'] as const;

export const mechanicsViewKeys = {
  mechanicsPart: z.enum(['surface', 'section', 'flow', 'shear']).default('surface'),
  /** Of the blood and the solid of a plane mesh. */
  planeColours: z.enum(PLANE_FIELDS).default('Speed'),
  shearField: z.enum(SHEAR_FIELDS).default('TAWSS'),
  mechanicsColours: z.enum([...MECHANICS_FIELD_NAMES, 'Tissue']).default('PeakVonMises'),
  /** From 0 at the wall's first frame to 1 at its last; the peak where absent. */
  mechanicsPhase: z.number().min(0).max(1).optional(),
  /** A place among the cuts of wall-section.vtp. */
  section: z.int().nonnegative().default(0),
  /** The factor by which displacements are drawn. */
  exaggeration: z.number().min(0).max(1000).default(1),
};
