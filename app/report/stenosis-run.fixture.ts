import { inventedRun } from './run.fixture.ts';

const MMHG = 133.322387;

function way(degree, lowest) {
  const distance_mm = Array.from({ length: 41 }, (_, at) => at);
  return {
    outlet: 'outlet-1',
    distance_mm,
    ffr: distance_mm.map((x) => 1 - ((1 - lowest) * (1 + Math.tanh((x - 14) / 2))) / 2),
    diameter_mm: distance_mm.map((x) => 4 * (1 - degree * Math.exp(-(((x - 15) / 3) ** 2)))),
    stenoses: degree ? [{ name: 'stenosis-1', from_mm: 9, to_mm: 21 }] : [],
  };
}

const state = (degree, drop, ffr) => ({
  lumenVolume_mL: 0.5 - degree / 10,
  pressureDrop_Pa: drop * MMHG,
  lowestFfr: ffr,
  outlets: [{ name: 'outlet-1', meanFlow_mL_s: 4, meanPressure_Pa: 90 * ffr * MMHG, ffr }],
  sites: [{ pressureDrop_Pa: drop * MMHG, meanTawss_Pa: drop, maxTawss_Pa: 4 * drop }],
  pullbacks: [way(degree, ffr)],
});

/** The summary and figures of an invented run in hyperaemia, with a stenosis, its repair and two wall conditions. */
export function inventedStenosis(keys = {}) {
  const at_mm = [0, 0, 15];
  const { summary, figures } = inventedRun('Narrowed', {
    aneurysms: 0,
    stenoses: [
      {
        name: 'stenosis-1',
        branch: 'branch-1',
        at_mm,
        start_mm: [0, 0, 9],
        end_mm: [0, 0, 21],
        length_mm: 12,
        minDiameter_mm: 1.6,
        referenceDiameter_mm: 4,
        degree_percent: 60,
        areaDegree_percent: 84,
        pressureDrop_Pa: 22.5 * MMHG,
        ffr: 0.75,
      },
    ],
    ffr: {
      state: 'hyperaemia',
      flowFactor: 3,
      aorticPressure_Pa: 90 * MMHG,
      aorticPressureSource: 'assumed',
      lowest: 0.75,
      pullbacks: [way(0.6, 0.75)],
    },
    walls: [
      { id: 1, area_mm2: 150, slip_Pa_s_m: 100, meanSlipSpeed_m_s: 0.025, leakage_mL_min: 0 },
      { id: 2, area_mm2: 40, penetration_Pa_s_m: 4e6, meanSlipSpeed_m_s: 0, leakage_mL_min: 6 },
    ],
    leakage: { rate_percent: 2.5, flow_mL_min: 6 },
    repair: {
      repairs: [{ kind: 'stenosis', at_mm, diameterBefore_mm: 1.6, diameterAfter_mm: 4, length_mm: 12 }],
      before: state(0.6, 22.5, 0.75),
      after: state(0, 1.5, 0.98),
    },
    ...keys,
  });
  const panels = figures.wall.views.map((view) => ({ ...view, image: figures.wall.pictures[0].images[0] }));
  const scaled = { panels, range: [0.6, 1], isClipped: false, isClippedBelow: true };
  const key = ['0', '1', '2'].map((text) => ({ text, colour: 'rgb(9,9,9)' }));
  const pictures = { ffr: scaled, wallRegions: { panels, key }, repair: { ffr: scaled, tawss: [scaled] } };
  return { summary, figures: { ...figures, ...pictures } };
}
