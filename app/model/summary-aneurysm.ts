import type { AneurysmKind } from './aneurysm.ts';
import type { Vec3 } from './vec3.ts';

/** What needs a neck is absent for a fusiform aneurysm. */
export interface Morphology {
  volume_mm3: number;
  area_mm2: number;
  maxDiameter_mm: number;
  parentDiameter_mm?: number;
  domeVolume_mm3?: number;
  domeArea_mm2?: number;
  neckArea_mm2?: number;
  neckPerimeter_mm?: number;
  neckDiameter_mm?: number;
  height_mm?: number;
  maxHeight_mm?: number;
  width_mm?: number;
  aspectRatio?: number;
  sizeRatio?: number;
  bottleneckFactor?: number;
  nonSphericity?: number;
  undulation?: number;
}

/** What needs a neck, or a parent artery, is absent without one. */
export interface SacFlow {
  normalisedWss?: number;
  tawss_Pa?: number;
  parentTawss_Pa?: number;
  osi?: number;
  lowShearArea?: number;
  lowShearLevel_Pa?: number;
  shearConcentration?: number;
  inflow_mL_s?: number;
  parentFlow_mL_s?: number;
  inflowConcentration?: number;
}

export interface AneurysmSummary extends Morphology, SacFlow {
  at_mm: Vec3;
  /** The centre of the largest ball inside it. */
  deepest_mm?: Vec3;
  kind: AneurysmKind;
  neck?: { center_mm: Vec3; normal: Vec3 };
  /** The rule behind `lowShearArea`, in words. */
  lowShearRule?: string;
}

export interface AneurysmCandidate extends Pick<
  Morphology,
  'volume_mm3' | 'maxDiameter_mm' | 'neckDiameter_mm' | 'aspectRatio'
> {
  /** Deep inside it: the point to give in `aneurysms`. */
  at_mm: Vec3;
  kind: AneurysmKind;
  confidence: 'confident' | 'possible';
  /** Whether one of the case's `aneurysms` holds it. */
  isMarked: boolean;
  /** Shaped like a finger, as the stump of a vessel that was not opened is. */
  mayBeVessel: boolean;
}

interface IndexText {
  title: string;
  unit: string;
  definition: string;
}

export const MORPHOLOGY_INDICES: Record<keyof Morphology, IndexText> = {
  volume_mm3: {
    title: 'Volume',
    unit: 'mm³',
    definition: 'Of the sac: its dome, and its base down to the vessel’s tube.',
  },
  area_mm2: { title: 'Wall area', unit: 'mm²', definition: 'Of the dome and the base.' },
  maxDiameter_mm: {
    title: 'Greatest diameter',
    unit: 'mm',
    definition: 'The greatest distance across the dome. If fusiform, the diameter of the largest ball that fits in it.',
  },
  parentDiameter_mm: {
    title: 'Parent diameter',
    unit: 'mm',
    definition: 'Mean inscribed diameter of the parent artery, which is the three diameters of vessel before the neck.',
  },
  domeVolume_mm3: { title: 'Dome volume', unit: 'mm³', definition: 'Of the part of the sac above its flat neck.' },
  domeArea_mm2: { title: 'Dome area', unit: 'mm²', definition: 'Of that part’s wall.' },
  neckArea_mm2: { title: 'Neck area', unit: 'mm²', definition: 'Of the flat section that closes off the dome.' },
  neckPerimeter_mm: { title: 'Neck perimeter', unit: 'mm', definition: 'Of that section.' },
  neckDiameter_mm: { title: 'Neck diameter', unit: 'mm', definition: '4 × neck area / neck perimeter.' },
  height_mm: { title: 'Height', unit: 'mm', definition: 'Of the dome above the neck, normal to it.' },
  maxHeight_mm: {
    title: 'Greatest height',
    unit: 'mm',
    definition: 'From the centre of the neck to the farthest wall.',
  },
  width_mm: {
    title: 'Width',
    unit: 'mm',
    definition: '4 × area / perimeter of the widest section parallel to the neck.',
  },
  aspectRatio: { title: 'Aspect ratio', unit: '', definition: 'Height / neck diameter.' },
  sizeRatio: {
    title: 'Size ratio',
    unit: '',
    definition: 'Greatest height / parent diameter. If fusiform, greatest diameter / parent diameter.',
  },
  bottleneckFactor: { title: 'Bottleneck factor', unit: '', definition: 'Width / neck diameter.' },
  nonSphericity: {
    title: 'Non-sphericity',
    unit: '',
    definition: '1 − (18π)^⅓ (dome volume)^⅔ / dome area; 0 for a hemisphere.',
  },
  undulation: { title: 'Undulation', unit: '', definition: '1 − dome volume / volume of its convex hull.' },
};

/** Normalised shear is first, since it depends least on the inflow and the segmentation. */
export const SAC_FLOW_INDICES: Record<keyof SacFlow, IndexText> = {
  normalisedWss: {
    title: 'Normalised WSS',
    unit: '',
    definition: 'Mean TAWSS of the sac / that of the parent artery.',
  },
  tawss_Pa: { title: 'Sac TAWSS', unit: 'Pa', definition: 'Mean over the sac, by area.' },
  parentTawss_Pa: { title: 'Parent TAWSS', unit: 'Pa', definition: 'Mean over the parent artery, by area.' },
  osi: { title: 'Sac OSI', unit: '', definition: 'Mean over the sac, by area.' },
  lowShearArea: {
    title: 'Low-shear area',
    unit: '',
    definition: 'The share of the sac whose TAWSS is below the low-shear level.',
  },
  lowShearLevel_Pa: { title: 'Low-shear level', unit: 'Pa', definition: 'By the rule in indices.lowShear.' },
  shearConcentration: {
    title: 'Shear concentration',
    unit: '',
    definition:
      'Share of the sac’s shear force on its high-shear area / that area’s share. High is TAWSS above the parent’s mean plus one standard deviation; 0 if there is none.',
  },
  inflow_mL_s: { title: 'Sac inflow', unit: 'mL/s', definition: 'What enters through the neck, on average.' },
  parentFlow_mL_s: { title: 'Parent flow', unit: 'mL/s', definition: 'Through the parent artery, on average.' },
  inflowConcentration: {
    title: 'Inflow concentration',
    unit: '',
    definition:
      '(Sac inflow / parent flow) / (inflow area / neck area), each averaged over the frames of the last cycle.',
  },
};
