import type { LabelMapCopy } from '../../app/model/archive.ts';
import type { Volume } from '../../app/model/volume.ts';
import { listLabels, readLabels } from '../formats/labels.ts';
import { metaImageChunks } from '../formats/plain-writers.ts';
import { openScan } from '../formats/scan.ts';
import { writeDurably } from './durable-file.ts';

const OVERLAP =
  'Segments of the segmentation overlapped, which a label map cannot hold. There a vessel was kept rather than a kidney, so a new run may differ slightly.';

/** A label map is copied whole, and the segments of a DICOM segmentation are joined into one. Returns warnings. */
export async function writePlainLabelMap({ path, scan, labels, withOthers, to }: LabelMapCopy): Promise<string[]> {
  const { labels: listed, warnings } = await listLabels(path, scan);
  const opened = scan && (await openScan(scan.path, scan.choice));
  const read = async (label: number): Promise<Volume> => (await readLabels({ path, label }, opened)).volume;
  const first = await read(listed[0].label);
  // Only segments have names.
  if (listed[0].name === undefined) {
    writeDurably(to, metaImageChunks(first));
    return warnings;
  }
  const others = withOthers ? listed.map(({ label }) => label).filter((label) => !labels.includes(label)) : [];
  const values = new Uint16Array(first.values.length);
  let overlaps = false;
  for (const label of new Set([...others, ...labels])) {
    const { values: segment } = await read(label);
    for (let voxel = 0; voxel < values.length; voxel++) {
      if (segment[voxel] !== label) continue;
      overlaps ||= values[voxel] !== 0;
      values[voxel] = label;
    }
  }
  writeDurably(to, metaImageChunks({ ...first, values }));
  return overlaps ? [...warnings, OVERLAP] : warnings;
}
