import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { fillLibrary } from '../../bench/synthetic-library.ts';
import { scratchFolder } from '../../native-workers/stages/tube-case.fixture.ts';
import { inventedStenosis } from '../report/stenosis-run.fixture.ts';
import { Library } from './library.ts';
import { giveSameResults } from './listing.ts';

const document = { format: 1, source: { surface: 'inputs/1/wall.vtp' } };

it('finds a narrowed vessel by its indices, which a run from before them lacks', async () => {
  const library = new Library(scratchFolder());
  onTestFinished(() => library.close());
  await fillLibrary(library, 2);
  const results = library.store.stage();
  mkdirSync(results, { recursive: true });
  writeFileSync(join(results, 'summary.json'), JSON.stringify(inventedStenosis().summary));
  const [{ id }] = library.cases.list();
  await library.runs.finish(library.runs.begin(id, document), results);

  const expected = {
    stenosisCount: 1,
    'stenosis.degree_percent': 60,
    'stenosis.pressureDrop_mmHg': expect.closeTo(22.5),
    'ffr.lowest': 0.75,
    'ffr.flowFactor': 3,
    'leakage.flow_mL_min': 6,
    'leakage.rate_percent': 2.5,
  };
  const columns = Object.keys(expected);
  const { rows } = library.search.cases({ columns, sort: { by: 'ffr.lowest' } });
  expect(rows.map(({ values }) => values)).toEqual([Object.values(expected), columns.map(() => null)]);
  expect(library.search.cases({ filters: [{ index: 'ffr.lowest', max: 0.8 }] }).rows).toMatchObject([{ id }]);
});

it.each([
  [{ repairs: [{ stenosis: [0, 0, 1] }] }, [true, false, false]],
  [{ walls: [{ slip: '100 Pa s/m' }] }, [true, true, false]],
  [{ hyperaemia: { flowFactor: 3 } }, [true, true, false]],
  [{ indices: { aorticPressure: '80 mmHg' } }, [true, true, false]],
  [{ repairs: [], walls: [] }, [true, true, true]],
])('knows which runs %j outdates', (change, areSame) => {
  const isSame = (until) => giveSameResults(document, { ...document, ...change }, until);
  expect(['centerlines', 'regions', null].map(isSame)).toEqual(areSame);
});
