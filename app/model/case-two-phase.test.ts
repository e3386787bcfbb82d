import { describe, expect, it } from 'vitest';
import { parseCase } from './case.ts';
import { isOfKidneys, isPerfusion } from './written-study.ts';

const ofMesh = (twoPhase, keys = {}) => ({ format: 1, source: { mesh: 'core.vtu' }, twoPhase, ...keys });
const ofScan = (twoPhase, keys = {}) =>
  ofMesh(twoPhase, { source: { scan: 'ct.nii' }, kidneys: [{ at: [1, 2, 3] }], ...keys });
const WELL = { from: [0, 0, 0], to: [0, 0, 1], radius: '1 mm', flow: '1 mL/s' };

describe('a two-phase case', () => {
  it('is an oil that displaces blood by default, and records no default of a flow', () => {
    const { study, twoPhase, defaults, perfusion } = parseCase(ofScan({ injection: { branch: 'artery 1' } }));
    expect(study).toBe('two-phase');
    expect(twoPhase.fluids).toMatchObject({ injected: { viscosity: 0.025 }, wetting: 'resident', gravity: [0, 0, 0] });
    expect(twoPhase.refinements).toBe(1);
    expect(perfusion.kidneys[0].seeds).toEqual([[1, 2, 3]]);
    expect(Object.keys(defaults).filter((key) => /^(blood|time|tissue|solver)\./.test(key))).toEqual([]);
    expect([isOfKidneys(ofScan({})), isPerfusion(ofScan({})), isOfKidneys(ofMesh({}))]).toEqual([true, false, false]);
  });

  it.each([
    ['100 mD', 9.869233e-14],
    ['2 darcy', 1.9738466e-12],
    ['1e-10 m²', 1e-10],
    ['4e-5 cm3 s/g', 1.4e-10],
  ])('reads the permeability %s', (permeability, expected) => {
    expect(parseCase(ofMesh({ permeability })).twoPhase.medium.permeability[0] / expected).toBeCloseTo(1, 9);
  });

  it('does not count as reached what is there at the start', () => {
    const { twoPhase } = parseCase(ofMesh({ initialSaturation: 0.2, resident: { residualSaturation: 0.3 } }));
    expect(twoPhase.reachedSaturation).toBe(0.25);
  });

  it('places wells and gravity by the source’s units and frame, and injects only where a flow enters', () => {
    const wells = [
      { ...WELL, from: [1, 2, 3] },
      { ...WELL, flow: '-86.4 m3/d' },
    ];
    const source = { mesh: 'core.vtu', units: 'cm', frame: 'RAS' };
    const { twoPhase } = parseCase(ofMesh({ wells, gravity: [2, 0, 0] }, { source }));
    expect(twoPhase.wells[0]).toMatchObject({ name: 'well-1', from: [-10, -20, 30], condition: { injectedShare: 1 } });
    expect(twoPhase.wells[1].condition).toEqual({ flow: expect.closeTo(-1e-3, 12), injectedShare: 0 });
    expect(twoPhase.fluids.gravity).toEqual([-9.80665, 0, 0]);
  });

  it.each([
    [ofMesh({ porosity: 20 }), /^twoPhase.porosity: 20 cannot be used/],
    [ofMesh({ permeability: '-5 mD' }), /^twoPhase.permeability: "-5 mD" is not physical/],
    [ofMesh({ permeability: { array: 'K' } }), /^twoPhase.permeability.unit: this is required/],
    [ofMesh({ permeability: { array: 'K', unit: 'mm' } }), /^twoPhase.permeability.unit: /],
    [ofMesh({ injected: { viscosity: '0 cP' } }), /^twoPhase.injected.viscosity: "0 cP" is not physical/],
    [ofMesh({ injected: { residualSaturation: 0.5 }, resident: { residualSaturation: 0.5 } }), /add up to 1/],
    [ofMesh({ resident: { residualSaturation: 0.5 }, reachedSaturation: 0.6 }), /^twoPhase.reachedSaturation: /],
    [ofMesh({ capillaryPressure: '-1 Pa' }), /^twoPhase.capillaryPressure: /],
    [ofMesh({ regions: [{ name: 'a' }] }), /^twoPhase.regions\[0\]: this changes nothing/],
    [ofMesh({ wells: [{ ...WELL, pressure: '1 bar' }] }), /^twoPhase.wells\[0\]: flow and pressure exclude/],
    [ofMesh({ wells: [{ ...WELL, to: WELL.from }] }), /^twoPhase.wells\[0\].to: /],
    [ofMesh({ wells: [WELL], boundaries: [{ name: 'well-1', pressure: '0 Pa' }] }), /"well-1" names two/],
    [ofMesh({ stopTime: '1 s', injectedVolume: '1 mL' }), /exclude each other/],
    [ofMesh({ duration: '1 s', step: '1 min' }), /^twoPhase.step: /],
    [ofMesh({ injection: { branch: 'artery' } }), /^twoPhase.injection: a mesh has no branches/],
    [ofMesh({}, { blood: { viscosity: '4 cP' } }), /^blood: .* see twoPhase.resident/],
    [ofMesh({}, { errorBars: true }), /^errorBars: this does not apply/],
    [ofMesh({}, { solver: { method: 'newton' } }), /^solver.method: this does not apply/],
    [ofMesh({}, { solver: { coarseSpace: 'nested' } }), /^solver.coarseSpace: /],
    [ofMesh({}, { source: { surface: 'a.stl' } }), /^source: a two-phase study needs a volume/],
    [ofMesh({}, { study: 'flow' }), /^twoPhase: this belongs to a two-phase study/],
    [ofMesh(undefined, { solver: { coarseSpace: 'nested' } }), /is for a two-phase study/],
    [ofScan({ wells: [WELL] }), /^twoPhase.wells: /],
    [ofScan({ porosity: { array: 'phi' } }), /^twoPhase.porosity: only a mesh/],
    [ofScan({}, { kidneys: [] }), /^kidneys: a two-phase study needs a point/],
    [ofScan({}, { kidneys: [{ at: [0, 0, 0], clamp: ['artery'] }] }), /^kidneys\[0\].clamp: /],
  ])('refuses case %#', (written, message) => {
    expect(() => parseCase(written)).toThrow(message);
  });
});
