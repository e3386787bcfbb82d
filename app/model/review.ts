import { z } from 'zod';
import { WALL_INDICES, type WallIndexName } from './indices.ts';
import { VESSEL_KINDS } from './kidney.ts';
import { MEDIUM_FIELD_NAMES, MEDIUM_FIELDS, mediumViewKeys } from './review-two-phase.ts';
import { MECHANICS_FIELD_NAMES, MECHANICS_FIELDS, mechanicsViewKeys } from './review-wall.ts';
import { inUnit } from './units.ts';

interface Field {
  label: string;
  title: string;
  unit: string;
  meaning: string;
  /** Turns the SI value into `unit`. */
  factor: number;
}

const wallIndex = (name: WallIndexName): Field => ({ ...WALL_INDICES[name], label: name, factor: 1 });

/** What a picture can be coloured by. */
export const FIELDS = {
  TAWSS: wallIndex('TAWSS'),
  OSI: wallIndex('OSI'),
  RRT: wallIndex('RRT'),
  ECAP: wallIndex('ECAP'),
  PeakShear: {
    label: 'Peak shear',
    title: 'Wall shear stress at peak inflow',
    unit: 'Pa',
    meaning: 'How hard the blood rubs on the wall at the moment of greatest inflow.',
    factor: 1,
  },
  TAWSSChange: {
    label: 'TAWSS change',
    title: 'TAWSS of the moving wall less that of the rigid wall',
    unit: 'Pa',
    meaning: 'Above 0, a rigid wall gives too little shear.',
    factor: 1,
  },
  Pressure: {
    label: 'Pressure',
    title: 'Pressure',
    unit: 'mmHg',
    meaning: 'Its level follows from the outlets’ settings; its differences follow from the flow.',
    factor: inUnit(1, 'mmHg'),
  },
  MeanPressure: {
    label: 'Mean pressure',
    title: 'Mean pressure on the wall',
    unit: 'mmHg',
    meaning: 'The pressure on the wall, on average over a heartbeat.',
    factor: inUnit(1, 'mmHg'),
  },
  FFR: {
    label: 'FFR',
    title: 'Fractional flow reserve',
    unit: '',
    meaning: 'The mean pressure over that at the inlet. It dips in a jet, and partly recovers beyond it.',
    factor: 1,
  },
  SlipSpeed: {
    label: 'Slip',
    title: 'Mean speed of the blood along the wall',
    unit: 'm/s',
    meaning: 'How fast the blood slides over the wall, where the case lets it.',
    factor: 1,
  },
  LeakSpeed: {
    label: 'Leak',
    title: 'Mean speed of the blood through the wall',
    unit: 'mm/s',
    meaning: 'How fast the blood passes out through the wall, where the case lets it.',
    factor: 1000,
  },
  Speed: { label: 'Speed', title: 'Speed of the blood', unit: 'm/s', meaning: 'How fast the blood moves.', factor: 1 },
  Perfusion: {
    label: 'Perfusion',
    title: 'Perfusion of the tissue',
    unit: 'mL/min/100\u00a0g',
    meaning: 'The flow along the path through a point, from artery to vein, over that path’s mass.',
    factor: 1,
  },
  TissuePressure: {
    label: 'Tissue pressure',
    title: 'Mean pressure in the tissue',
    unit: 'mmHg',
    meaning: 'It falls from the artery’s ends to the vein’s.',
    factor: inUnit(1, 'mmHg'),
  },
  DarcySpeed: {
    label: 'Darcy velocity',
    title: 'Mean Darcy velocity',
    unit: 'mm/s',
    meaning: 'The flow through a unit area of tissue.',
    factor: 1000,
  },
  ...MECHANICS_FIELDS,
  ...MEDIUM_FIELDS,
} satisfies Record<string, Field>;

export type FieldName = keyof typeof FIELDS;
/** The arrays of wall.vtp that not every run has, by the field that each holds. */
export const OPTIONAL_WALL_ARRAYS = {
  MeanPressure: 'Pressure',
  FFR: 'FFR',
  SlipSpeed: 'SlipSpeed',
  LeakSpeed: 'LeakSpeed',
};
export const WALL_FIELDS = [
  'TAWSS',
  'OSI',
  'RRT',
  'ECAP',
  'PeakShear',
  'Pressure',
  'MeanPressure',
  'FFR',
  'SlipSpeed',
  'LeakSpeed',
] as const;
export type WallField = (typeof WALL_FIELDS)[number];
export const FLOW_FIELDS = ['Speed', 'Pressure'] as const;
export const TISSUE_FIELDS = ['Perfusion', 'TissuePressure', 'DarcySpeed'] as const;
export type TissueField = (typeof TISSUE_FIELDS)[number];
export const COLOUR_MAPS = ['Viridis', 'Inferno', 'Plasma', 'Cool to warm', 'Grey'] as const;
export type ColourMapName = (typeof COLOUR_MAPS)[number];
export const MOST_PROBES = 6;

/** The name of a point array that holds one frame of a field. */
export const arrayAt = (field: FieldName | 'Velocity', frame: number): string => `${field}-${frame}`;

const point = z.tuple([z.number(), z.number(), z.number()]);
const direction = point.refine((vector) => Math.hypot(...vector) > 0, 'A direction cannot be zero.');
const plane = z.strictObject({ at: point, normal: direction });
const ball = z.strictObject({ center: point, radius_mm: z.number().positive() });
const probes = z.array(point).max(MOST_PROBES);
const index = z.int().nonnegative();
const camera = z.strictObject({ position: point, focalPoint: point, up: direction });

export type Plane = z.output<typeof plane>;
export type Ball = z.output<typeof ball>;
export type Camera = z.output<typeof camera>;

/** Each is answered with a .vtp file. Points are mm, LPS. */
export const pictureQuery = z.discriminatedUnion('kind', [
  z.strictObject({ kind: z.literal('wallPressure') }),
  z.strictObject({ kind: z.literal('cut'), plane }),
  z.strictObject({ kind: z.literal('meshCut'), plane }),
  z.strictObject({ kind: z.literal('tissueCut'), plane }),
  z.strictObject({ kind: z.literal('mediumCut'), plane }),
  z.strictObject({ kind: z.literal('mediumSkin') }),
  z.strictObject({ kind: z.literal('reached') }),
  // Of every frame, unless one is named.
  z.strictObject({ kind: z.literal('streamlines'), frame: index.optional() }),
]);

/** Each is answered as `Measurements` says. A branch is given by its id. */
export const measureQuery = z.discriminatedUnion('kind', [
  z.strictObject({ kind: z.literal('probes'), points: probes }),
  z.strictObject({ kind: z.literal('centerlinePressure'), branch: index }),
  z.strictObject({ kind: z.literal('regions'), ball: ball.optional(), withPressure: z.boolean().optional() }),
  // Halfway along the branch, unless a point is given.
  z.strictObject({ kind: z.literal('planeAcross'), near: point.optional(), branch: index.optional() }),
  z.strictObject({ kind: z.literal('wallStretches'), stretches: z.array(z.strictObject({ from: point, to: point })) }),
]);

export type PictureQuery = z.output<typeof pictureQuery>;
export type MeasureQuery = z.output<typeof measureQuery>;

/** Weighted by area, in SI units. */
export type RegionStatistics = Record<'mean' | 'percentile5' | 'median' | 'percentile95' | 'max', number>;

export interface Region {
  name: string;
  area_mm2: number;
  /** Empty if the region holds no wall. Pressure is the mean over the frames. */
  fields: Partial<Record<WallField, RegionStatistics>>;
}

export interface Measurements {
  /** A value a frame; null for a point outside the lumen. */
  probes: ({ speed_m_s: number[]; pressure_Pa: number[] } | null)[];
  /** From an inlet to the far end of the branch. `pressure_Pa` has a row a frame. */
  centerlinePressure: { branches: string[]; distance_mm: number[]; pressure_Pa: number[][] };
  regions: Region[];
  planeAcross: Plane;
  /** For each stretch of vessel, the points of surface.vtp that a wall condition on it would hold at. */
  wallStretches: number[][];
}

/** What a worker can be asked about a finished run, whose result files are in the folder `results`. */
export interface ReviewJobs {
  drawResult: { request: { results: string; query: PictureQuery; file: string }; result: null };
  measureResult: { request: { results: string; query: MeasureQuery }; result: Measurements[keyof Measurements] };
}

/** How a case's result was last looked at. */
export const viewSchema = z.object({
  format: z.literal(1).default(1),
  /** An earlier run, which is shown for as long as `latest` is the case's latest. */
  run: z.strictObject({ id: z.string().max(64), latest: z.string().max(64) }).optional(),
  comparedRun: z.string().max(64).optional(),
  picture: z.enum(['wall', 'streamlines', 'cut']).default('wall'),
  wallField: z.enum(WALL_FIELDS).default('TAWSS'),
  flowField: z.enum(FLOW_FIELDS).default('Speed'),
  colourMap: z.enum(COLOUR_MAPS).default('Viridis'),
  /** In the fields' shown units. */
  ranges: z
    .partialRecord(
      z.enum([
        ...WALL_FIELDS,
        'TAWSSChange',
        'Speed',
        ...TISSUE_FIELDS,
        ...MECHANICS_FIELD_NAMES,
        ...MEDIUM_FIELD_NAMES,
      ]),
      z.tuple([z.number(), z.number()]).refine(([low, high]) => low < high, 'A range must rise.'),
    )
    .default({}),
  /** The share of the cycle that has passed; peak inflow where absent. */
  phase: z.number().min(0).max(1).optional(),
  camera: camera.optional(),
  plane: plane.optional(),
  arrows: z.boolean().default(true),
  probes: probes.default([]),
  ball: ball.optional(),
  branch: index.optional(),
  /** Of the pull-back. */
  outlet: z.string().max(256).optional(),
  showsRepair: z.boolean().default(true),
  ...mechanicsViewKeys,
  ...mediumViewKeys,
  /** The rest are of a perfusion study, in which `picture` is that of the part `vessels`. */
  part: z.enum(['kidney', 'tissue', 'vessels']).default('kidney'),
  tissueColours: z.enum(['Territory', ...TISSUE_FIELDS, 'Clamp']).default('Territory'),
  tissuePlane: plane.optional(),
  seeThrough: z.boolean().default(true),
  hiddenVessels: z.array(z.enum(VESSEL_KINDS)).max(2).default([]),
});

export type View = z.output<typeof viewSchema>;
