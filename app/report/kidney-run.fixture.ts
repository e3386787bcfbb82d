import { inventedRun } from './run.fixture.ts';

const NAMES = ['upper anterior', 'lower anterior', 'upper posterior', 'lower posterior'];
const trunk = { name: 'trunk', synthetic: false, length_mm: 31.5, meanRadius_mm: 2.6 };
const branch = (name) => ({ name, parent: 'trunk', synthetic: true, length_mm: 22.5, meanRadius_mm: 1.4 });

/** The summary of an invented, solved kidney with four equal territories. */
export const inventedKidneySummary = (keys = {}) => ({
  name: 'kidney-1',
  volume_mL: 151,
  center_mm: [-60, 10, 5],
  artery: {
    origin: 'extended',
    branches: [
      { ...trunk, flow_mL_min: 540, suppliedVolume_mL: 144, suppliedShare_percent: 100 },
      ...NAMES.map((name) => ({ ...branch(name), flow_mL_min: 135, suppliedVolume_mL: 36, suppliedShare_percent: 25 })),
    ],
  },
  vein: { origin: 'grown', branches: [{ ...trunk, name: 'vein', synthetic: true }] },
  tissueVolume_mL: 144,
  vesselVolume_mL: 7,
  unsuppliedVolume_mL: 0,
  mass_g: 151.2,
  inflow_mL_min: 540,
  outflow_mL_min: 539,
  perfusion_mL_min_100g: 357,
  meanTissuePressure_Pa: 6666.1,
  renalFfr: 0.873,
  proximalPressure_Pa: 12443,
  distalPressure_Pa: 10863,
  resistiveIndex: 0.612,
  venousResistiveIndex: 0.431,
  permeability_m3_s_kg: 4e-8,
  permeabilityTensor_m3_s_kg: [4e-8, 4e-8, 4e-8, 0, 0, 0],
  regions: [{ where: 'within 8 mm of the capsule', permeability_m3_s_kg: 8e-8 }],
  storativity_per_Pa: 1e-7,
  slipCoefficient_Pa_s_m: 296,
  fitted: 'permeability',
  interface: 'tips',
  vesselFlow: 'navier-stokes',
  territories: NAMES.map((name, at) => ({
    id: at + 1,
    name,
    volume_mL: 36,
    share_percent: 25,
    flow_mL_min: 135,
    perfusion_mL_min_100g: 357,
    pressureRatio: 0.85,
    resistiveIndex: 0.6,
  })),
  clamp: { branches: [NAMES[0]], territories: [1], lostVolume_mL: 36, lostShare_percent: 25 },
  ...keys,
});

/** An invented perfusion run. Without `pictures`, every picture is one pixel. */
export function inventedPerfusion(kidneys, keys = {}, pictures?) {
  const { summary, figures } = inventedRun('Invented', { aneurysms: 0, study: 'perfusion', kidneys, ...keys });
  const panels = [{ ...figures.wall.views[0], shows: 'cut', image: figures.wall.pictures[0].images[0] }];
  const keyed = { panels, key: ['0', '1'].map((text) => ({ text, colour: 'rgb(1,2,3)' })) };
  const scaled = { panels, range: [30, 70], isClipped: false, isClippedBelow: true };
  const { palette } = figures.wall;
  pictures ??= { vessels: keyed, territories: keyed, clamp: keyed, perfusion: scaled, pressure: scaled, palette };
  return {
    summary: { ...summary, aneurysms: undefined },
    figures: { ...figures, kidneys: kidneys.map(() => pictures) },
  };
}
