import { readKidneys, type MarkedKidney } from './case-kidneys.ts';
import { fieldError, type CaseReader } from './case-reader.ts';
import type { WrittenCase } from './case-schema.ts';
import { readBox } from './case-segmentation.ts';
import type { Source } from './case-source.ts';
import { readTissue, type TissueSettings } from './case-tissue.ts';
import type { Vec3 } from './vec3.ts';

/** The case's `segmentation`, which in a perfusion study is that of the kidneys' tissue. */
export interface KidneySegmentation {
  /** Further points inside kidneys; each belongs to the kidney whose first point is nearest. */
  seeds: Vec3[];
  /** Points in what is not kidney. */
  exclude: Vec3[];
  window?: [number, number];
  /** The lowest corner and the highest. */
  box?: [Vec3, Vec3];
  /** The path of a label image. A kidney without a `label` takes the one at its first point. */
  labels?: string;
}

export interface PerfusionSettings {
  /** One, with no seeds, if the source is a mesh. */
  kidneys: MarkedKidney[];
  segmentation: KidneySegmentation;
  tissue: TissueSettings;
}

const KIDNEY_KEYS = ['seeds', 'exclude', 'window', 'box', 'labels', 'label'];

function refuseUnfitKeys(written: WrittenCase, source: Source): void {
  if (source.kind === 'surface')
    throw fieldError('source', 'a perfusion study needs the kidney as well as its vessels. Give a scan or a mesh.');
  const { segmentation = {} } = written;
  const { window, labels, label } = segmentation;
  const forVessels = Object.entries(segmentation).filter(([key]) => !KIDNEY_KEYS.includes(key));
  const unfit = {
    trim: written.trim?.length,
    aneurysms: written.aneurysms?.length,
    repairs: written.repairs?.length,
    walls: written.walls?.length,
    hyperaemia: written.hyperaemia,
    'indices.aorticPressure': written.indices?.aorticPressure,
    totalResistance: written.totalResistance,
    ...Object.fromEntries(forVessels.map(([key, value]) => [`segmentation.${key}`, [value].flat()[0]])),
    ...Object.fromEntries((written.outlets ?? []).map((end, i) => [`outlets[${i}].flowFraction`, end.flowFraction])),
  };
  const key = Object.entries(unfit).find(([, value]) => value)?.[0];
  if (key) throw fieldError(key, `this does not apply to a ${written.study ?? 'perfusion'} study. Remove it.`);
  if (label !== undefined && labels === undefined)
    throw fieldError('segmentation.label', 'this needs "labels", the path of a label image. Add that, or remove it.');
  if (labels !== undefined && window)
    throw fieldError('segmentation.window', 'a label image already says which voxels are kidney. Remove this key.');
}

export function readPerfusion(written: WrittenCase, source: Source, reader: CaseReader): PerfusionSettings {
  refuseUnfitKeys(written, source);
  const { seeds = [], exclude = [], window, box, labels, label } = written.segmentation ?? {};
  // With no kidney listed, the seeds are all those of one.
  const kidneys = written.kidneys?.length || seeds.length === 0 ? written.kidneys : [{ at: seeds[0] }];
  const given = {
    flow: (written.inlets ?? []).some(({ flow }) => flow !== undefined),
    pressure: written.bloodPressure !== undefined,
  };
  const place = (at: Vec3): Vec3 => reader.place(at);
  return {
    kidneys: readKidneys(kidneys, source.kind === 'scan', labels === undefined ? undefined : { label }, reader),
    segmentation: {
      seeds: seeds.map(place),
      exclude: exclude.map(place),
      window,
      box: readBox(box, reader),
      labels: labels && reader.resolvePath(labels),
    },
    tissue: readTissue(written.tissue, given, reader),
  };
}
