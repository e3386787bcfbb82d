import { describe, expect, it } from 'vitest';
import { inputPaths, parseCase } from './case.ts';
import { InputError } from './errors.ts';

const surfaceCase = (keys = {}) => ({ format: 1, source: { surface: 'a.stl', units: 'mm' }, ...keys });
const at = [0, 0, 0];

describe('parseCase', () => {
  it('fills in defaults and lists only those', () => {
    const parsed = parseCase(surfaceCase({ time: { cycles: 3 } }));
    expect(parsed.blood).toEqual({ model: 'newtonian', density: 1060, viscosity: 0.0035 });
    expect(parsed.time).toEqual({ cycles: 3, stepsPerCycle: 200, frames: 20 });
    expect(parsed.mesh).toEqual({ quality: 'standard', extensions: 3 });
    expect(parsed.defaults).toMatchObject({ 'blood.viscosity': '0.0035 Pa s', 'time.stepsPerCycle': 200 });
    expect(parsed.defaults).not.toHaveProperty(['time.cycles']);
  });

  it('brings points from the units and frame of the source to mm, LPS', () => {
    const parsed = parseCase({
      format: 1,
      source: { surface: 'a.vtp', units: 'cm', frame: 'RAS' },
      inlets: [{ at: [1, 2, 3] }],
      outlets: [{ at: [0, -1, 2], pressure: '0 Pa' }],
      aneurysms: [{ at: [-1, 0, 0.5] }],
      mesh: { size: '0.05 cm' },
    });
    expect(parsed.inlets[0].at).toEqual([-10, -20, 30]);
    expect(parsed.outlets[0].at).toEqual([0, 10, 20]);
    expect(parsed.aneurysms[0].at).toEqual([10, 0, 5]);
    expect(parsed.mesh.size).toBeCloseTo(0.5, 12);
  });

  it('keeps the corners of a RAS box in order, and resolves every path', () => {
    const box = [
      [200, 100, 5],
      [245, 180, 42],
    ];
    const segmentation = { labels: 'l.nii', label: 52, box };
    const written = { format: 1, source: { scan: 's', frame: 'RAS' }, segmentation, inlets: [{ waveform: 'w.csv' }] };
    const parsed = parseCase(written, (path) => `/case/${path}`);
    expect(parsed.segmentation.box).toEqual([
      [-245, -180, 5],
      [-200, -100, 42],
    ]);
    expect(inputPaths(parsed)).toEqual(['/case/s', '/case/l.nii', '/case/w.csv']);
  });

  it('reads the three spellings of an rcr alike', () => {
    const [proximal, capacitance, distal] = ['1 Pa s/m3', '2 m3/Pa', '3 Pa s/m3'];
    const spellings = [
      { proximal, capacitance, distal },
      { proximal, compliance: capacitance, distal },
      [proximal, capacitance, distal],
    ];
    for (const rcr of spellings) {
      const { outlets } = parseCase(surfaceCase({ outlets: [{ name: 'a', rcr }] }));
      expect(outlets).toEqual([{ name: 'a', kind: 'rcr', proximal: 1, capacitance: 2, distal: 3, distalPressure: 0 }]);
    }
  });

  it('reads a cuff pressure, waveforms and shear-thinning blood', () => {
    const inlets = ['steady', 'renal', 'renal.txt', undefined].map((waveform) => ({ at, waveform }));
    const parsed = parseCase(surfaceCase({ bloodPressure: '16/10 kPa', inlets, blood: { model: 'carreau-yasuda' } }));
    expect(parsed.bloodPressure).toEqual({ systolic: 16000, diastolic: 10000 });
    expect(parsed.inlets.map(({ waveform }) => waveform?.kind)).toEqual(['steady', 'preset', 'file', undefined]);
    expect(parsed.blood).toMatchObject({ zeroShearViscosity: 0.056, viscosity: 0.00345, relaxationTime: 3.313 });
  });

  it('notes mesh settings that a ready mesh cannot take', () => {
    expect(parseCase({ format: 1, source: { mesh: 'a.msh' }, mesh: { layers: 2 } }).unusedKeys).toEqual([
      'mesh.layers',
    ]);
  });

  it.each([
    [{ format: 2, newKey: 1 }, /^format: .*newer Hemodesk/],
    [{ format: undefined }, /^format: this is required/],
    [{ source: undefined }, /^source: this is required/],
    [{ source: { scan: 'a', mesh: 'b' } }, /^source: scan and mesh exclude each other/],
    [{ source: { scan: 'a' } }, /^segmentation.seeds: /],
    [{ source: { scan: 'a', units: 'cm' } }, /^source.units: /],
    [{ source: { scan: 'a' }, segmentation: { seeds: [1, 2, 3] } }, /^segmentation.seeds\[0\]: .*three numbers/],
    [{ source: { scan: 'a' }, segmentation: { seeds: [at], window: [9, 1] } }, /^segmentation.window: /],
    [{ segmentation: { seeds: [at] } }, /^segmentation: only a scan/],
    [{ inlet: [] }, /"inlet" is an unknown key. Did you mean "inlets"\?/],
    [{ blood: { viscocity: '3 cP' } }, /^blood: "viscocity" .* Did you mean "viscosity"\?/],
    [{ blood: { viscosity: 0.0035 } }, /^blood.viscosity: 0.0035 has no unit/],
    [{ blood: { density: '-1060 kg/m3' } }, /^blood.density: .*not physical/],
    [{ blood: { powerIndex: 0.4 } }, /^blood.powerIndex: .*carreau-yasuda/],
    [{ blood: { model: 'carreau-yasuda', viscosity: '3 cP' } }, /^blood.viscosity: /],
    [{ mesh: { quality: 'Fine' } }, /^mesh.quality: .*Did you mean "fine"\?/],
    [{ study: 'flow', wall: {} }, /^wall: this belongs to a wall study/],
    [{ solver: { engine: 'petsc', subdomains: 4 } }, /^solver.subdomains: the engine "petsc" has one subdomain a rank/],
    [{ inlets: [{ at, flow: '90 mmHg' }] }, /^inlets\[0\].flow: "90 mmHg" is a pressure, not a flow/],
    [{ inlets: [{ at }, {}] }, /^inlets\[1\]: a key is missing/],
    [{ inlets: [{ waveform: 'steady', period: '1 s' }] }, /^inlets\[0\].period: /],
    [{ outlets: [{ at }] }, /^outlets\[0\]: .*"pressure", "resistance", "rcr", "flowFraction"/],
    [{ outlets: [{ at, pressure: '0 Pa', distalPressure: '0 Pa' }] }, /^outlets\[0\].distalPressure: /],
    [{ outlets: [{ at, rcr: { proximal: '1 WU' } }] }, /^outlets\[0\].rcr.distal: this is required/],
    [{ outlets: [0.7, 0.6].map((flowFraction) => ({ at, flowFraction })) }, /add up to 1.300/],
    [{ bloodPressure: '80/120 mmHg' }, /systolic must be above diastolic/],
    [{ bloodPressure: '120/80' }, /^bloodPressure.systolic: .*no unit/],
    [{ bloodPressure: '120/80 mmHg', totalResistance: '1 WU' }, /^totalResistance: /],
    [{ time: { cycles: 1.5 } }, /^time.cycles: .*whole number/],
    [{ time: { stepsPerCycle: 10, frames: 20 } }, /^time.frames: /],
  ])('refuses %j', (keys, cause) => {
    expect(() => parseCase(surfaceCase(keys))).toThrow(InputError);
    expect(() => parseCase(surfaceCase(keys))).toThrow(cause);
  });
});
