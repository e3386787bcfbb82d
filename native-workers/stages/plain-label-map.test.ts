import { expect, it } from 'vitest';
import { writeSeries } from '../../bench/synthetic-series.ts';
import { encodeDicom } from '../formats/dicom/dcmjs.ts';
import { readScan } from '../formats/scan.ts';
import { scratchFiles } from '../formats/scratch.fixture.ts';
import { writePlainLabelMap } from './plain-label-map.ts';

const file = scratchFiles();

it('joins the segments of a DICOM segmentation, with the later on top', async () => {
  const pixels = () => new Uint16Array(64);
  const scan = { path: writeSeries(file('scan'), { size: [8, 8], spacing: [1, 1], heights: [0, 1, 2], pixels }) };
  const frames = [1, 2, 3].map((ReferencedSegmentNumber) => ({
    PlanePositionSequence: [{ ImagePositionPatient: [0, 0, 1] }],
    SegmentIdentificationSequence: [{ ReferencedSegmentNumber }],
  }));
  const shared = {
    PlaneOrientationSequence: [{ ImageOrientationPatient: [1, 0, 0, 0, 1, 0] }],
    PixelMeasuresSequence: [{ PixelSpacing: [1, 1] }],
  };
  const attributes = {
    ...{ SOPClassUID: '1.2.840.10008.5.1.4.1.1.66.4', SOPInstanceUID: '2.25.8', Modality: 'SEG' },
    ...{ SegmentationType: 'FRACTIONAL', NumberOfFrames: 3, Rows: 2, Columns: 2, BitsAllocated: 8 },
    SegmentSequence: [1, 2, 3].map((SegmentNumber) => ({ SegmentNumber, SegmentLabel: 'Part' })),
    SharedFunctionalGroupsSequence: [shared],
    PerFrameFunctionalGroupsSequence: frames,
  };
  const marks = Uint8Array.from('1100' + '0110' + '0001', (mark) => 255 * mark);
  const [path, to] = [file('parts.dcm', encodeDicom(attributes, [marks])), file('map.mha')];
  const joined = async (labels, withOthers) => {
    const warnings = await writePlainLabelMap({ path, scan, labels, withOthers, to });
    return [(await readScan(to)).volume.values.slice(4, 8).join(''), /overlapped/.test(warnings.join())];
  };
  expect(await joined([2, 1], false)).toEqual(['1120', true]);
  expect(await joined([2], true)).toEqual(['1223', true]);
  expect(await joined([1, 3], false)).toEqual(['1103', false]);
});
