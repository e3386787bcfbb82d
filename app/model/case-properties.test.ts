import * as fc from 'fast-check';
import { expect, it } from 'vitest';
import { parseCase } from './case.ts';
import { InputError } from './errors.ts';

const SETTINGS = { seed: 8 };

/** Between them, these use every key that holds a point. `at` writes a point, and `along` a direction. */
function casesOf(at, along, placement) {
  const flow = {
    format: 1,
    trim: [{ at: at(0), normal: along(1) }],
    aneurysms: [{ at: at(1), neck: { at: at(2), normal: along(0), shift: '1 mm' } }],
    indices: { lowShear: '0.4 Pa' },
    repairs: [{ stenosis: at(2), diameter: '3 mm' }, { aneurysm: at(1) }],
    walls: [
      { region: { paint: [{ at: at(0), radius: '2 mm' }] }, slip: '100 Pa s/m' },
      { region: { from: at(1), to: at(2) }, penetration: '1e6 Pa s/m' },
    ],
    mesh: { quality: 'fine', size: '1 mm' },
    blood: { model: 'carreau-yasuda', powerIndex: 0.4 },
    inlets: [{ at: at(0), flow: '4 mL/s', waveform: 'flow.csv', profile: 'plug' }],
    outlets: [{ at: at(1), rcr: ['1 PRU', '1 mL/mmHg', '9 PRU'] }],
    bloodPressure: '120/80 mmHg',
    time: { cycles: 2 },
    solver: { coarseSpace: '1d' },
  };
  const source = { scan: 'scan.mha', frame: placement.frame };
  const marks = { seeds: [at(0)], exclude: [at(1)], box: [at(0), at(2)] };
  const edits = [{ trace: [at(0), at(1)] }, { cut: at(2), radius: '2 mm', normal: along(0) }];
  const tissue = {
    permeability: ['1e-5 cm3 s/g', '2e-5 cm3 s/g', '3e-5 cm3 s/g'],
    regions: [{ at: at(1), radius: '5 mm', permeability: '1e-5 cm3 s/g' }],
  };
  const kidneys = [{ at: at(0), seeds: [at(2)], hilum: at(1), artery: marks, vein: marks }];
  const wall = {
    thickness: '0.5 mm',
    sacThicknessRatio: 0.5,
    material: 'mooney-rivlin',
    youngModulus: '1 MPa',
    adventitia: { material: 'fibre-reinforced', fibreAngle: 50 },
    plaques: [
      { tissue: 'lipid', region: { paint: [{ at: at(0), radius: '2 mm' }] }, cap: '0.1 mm' },
      { tissue: 'calcification', labels: 'plaque.mha', label: 2 },
    ],
    pressure: '120/80 mmHg',
    prestress: '80 mmHg',
    waveform: 'pulse.csv',
    viscoelastic: { order: 0.3, strainTime: '0.1 s' },
  };
  return [
    { ...flow, source: { surface: 'wall.stl', ...placement }, wall },
    { ...flow, source: { surface: 'wall.stl', ...placement } },
    { format: 1, source: { mesh: 'kidney.msh', ...placement }, tissue },
    ...(placement.units === 'mm'
      ? [
          { ...flow, source, segmentation: { ...marks, edits } },
          { format: 1, source, segmentation: marks, kidneys, tissue },
        ]
      : []),
  ];
}

const coordinates = fc.uniqueArray(fc.integer({ min: 1, max: 999 }), { minLength: 9, maxLength: 9 });
const pointsFrom =
  (numbers, [x, y, z]) =>
  (n) => [x * (numbers[3 * n] - 500.5), y * (numbers[3 * n + 1] - 500.5), z * numbers[3 * n + 2]];

it('gives the same case in any frame and units', () => {
  const rounded = (theCase) =>
    JSON.stringify({ ...parseCase(theCase), source: undefined }, (_, value) =>
      typeof value === 'number' ? Number(value.toPrecision(10)) : value,
    );
  const scale = fc.constantFrom(['mm', 1], ['cm', 0.1], ['m', 0.001]);
  const property = fc.property(coordinates, fc.constantFrom('LPS', 'RAS'), scale, (numbers, frame, [units, size]) => {
    const signs = frame === 'RAS' ? [-1, -1, 1] : [1, 1, 1];
    const plain = pointsFrom(numbers, [1, 1, 1]);
    const expected = casesOf(plain, plain, { frame: 'LPS', units: 'mm' });
    const written = casesOf(
      pointsFrom(
        numbers,
        signs.map((sign) => sign * size),
      ),
      pointsFrom(numbers, signs),
      { frame, units },
    );
    written.forEach((theCase, at) => expect(rounded(theCase)).toBe(rounded(expected[at])));
  });
  fc.assert(property, { ...SETTINGS, numRuns: 10 });
});

const pathsIn = (value) =>
  typeof value === 'object'
    ? [[], ...Object.entries(value).flatMap(([key, part]) => pathsIn(part).map((rest) => [key, ...rest]))]
    : [[]];

function replaced(value, [key, ...rest], by) {
  if (key === undefined) return by;
  return Object.assign(Array.isArray(value) ? [...value] : { ...value }, { [key]: replaced(value[key], rest, by) });
}

it('gives a case or a refusal for any JSON value, in any place', () => {
  const point = pointsFrom([1, 2, 3, 4, 5, 6, 7, 8, 9], [1, 1, 1]);
  const places = casesOf(point, point, { frame: 'RAS', units: 'mm' }).flatMap((theCase) =>
    pathsIn(theCase).map((path) => [theCase, path]),
  );
  const deep = Array.from({ length: 20_000 }).reduce((inner) => [inner], []);
  const awkward = [
    undefined,
    [],
    [[]],
    {},
    { toString: 1 },
    Object.create(null),
    '',
    '0 mm',
    '1e308 m',
    0,
    -1,
    1e308,
  ].map((value) => () => value);
  const anyValue = fc.oneof(
    fc.jsonValue({ maxDepth: 3 }).map((value) => () => value),
    fc.constantFrom(...awkward, () => deep),
  );
  const property = fc.property(fc.nat(places.length - 1), anyValue, (place, value) => {
    try {
      expect(parseCase(replaced(...places[place], value())).source.path).toBeTypeOf('string');
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
  });
  fc.assert(property, { ...SETTINGS, numRuns: 500, unbiased: true });
});
