import { expect, it } from 'vitest';
import { Scrubber, withKnownFaces } from './scrub.ts';

const document = { format: 1, source: { scan: 'inputs/1/scan' }, segmentation: { labels: 'inputs/2/Öst (1).nii' } };
const scrubber = new Scrubber({ patientName: 'Öst^Åke', patientCode: 'MRN90817' }, [document]);

it('withholds what a message quotes, of this patient or another, and keeps the rest', () => {
  expect(scrubber.sentence('Öst (1).nii lies off the scan of MRN90817.')).toBe(
    '(name withheld) lies off the scan of (name withheld).',
  );
  for (const warning of [
    'Passed over: CT, 5 × 5 × 5 voxels, Other^Person.',
    'One file was left out. Other Person: it is cut short.',
  ]) {
    expect(scrubber.scanWarning(warning)).toMatch(/^A warning about the scan was withheld/);
  }
  expect(scrubber.scanWarning('2 slices are missing.')).toBe('2 slices are missing.');
  expect(['inlet_öst', 'MRN90817_wall', 'outlet_1'].map((face) => scrubber.namesThePatient(face))).toEqual([
    true,
    true,
    false,
  ]);
});

it("keeps a wall region's name only if a face has it", () => {
  const named = (...names) => ({ ...document, walls: names.map((name) => ({ region: { name }, slipRatio: 0.1 })) });
  expect(withKnownFaces(named('graft', 'wall', '12', 'Åke’s graft', '19570412'), ['graft'])).toEqual(
    named('graft', 'wall', '12', '(name withheld)', '(name withheld)'),
  );
});
