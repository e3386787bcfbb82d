import { readAneurysms } from './case-aneurysms.ts';
import { readErrorBars } from './case-error-bars.ts';
import { readFlowSettings } from './case-flow.ts';
import { readFsi } from './case-fsi.ts';
import { asFsiStudy, refuseUncoupled } from './case-fsi-study.ts';
import { readPerfusion } from './case-perfusion.ts';
import { CaseReader, fieldError } from './case-reader.ts';
import { CASE_FORMAT, caseSchema, type WrittenCase } from './case-schema.ts';
import { readSegmentation } from './case-segmentation.ts';
import { readSource } from './case-source.ts';
import { readRepairs } from './case-stenoses.ts';
import { readTrims } from './case-trim.ts';
import { readTwoPhaseCase } from './case-two-phase-study.ts';
import type { Case, FlowSettings } from './case-types.ts';
import { readWall } from './case-wall.ts';
import { asWallStudy } from './case-wall-study.ts';
import { InputError } from './errors.ts';
import type { MeshSettings } from './mesh.ts';
import { inUnit } from './units.ts';

export type { SegmentationSettings } from './case-segmentation.ts';
export type { Source } from './case-source.ts';
export type * from './case-types.ts';

const fieldName = (path: PropertyKey[]): string =>
  path.map((key, depth) => (typeof key === 'number' ? `[${key}]` : `${depth ? '.' : ''}${String(key)}`)).join('');

function checkKeys(json: unknown): WrittenCase {
  const format = (json as { format?: unknown } | null)?.format;
  if (Number.isInteger(format) && Number(format) > CASE_FORMAT) {
    const cause = `this case is in format ${format}, and this version of Hemodesk reads format ${CASE_FORMAT}`;
    throw fieldError('format', `${cause}. Use a newer Hemodesk.`);
  }
  const { data, error } = caseSchema.safeParse(json);
  if (data) return data;
  const lines = error.issues.map(({ path, message }) => (path.length ? `${fieldName(path)}: ${message}` : message));
  throw new InputError(lines.join('\n'));
}

function readIndices({ indices, aneurysms }: WrittenCase, reader: CaseReader): Case['indices'] {
  const lowShear = indices?.lowShear ?? 'parent-deviation';
  return {
    aorticPressure: indices?.aorticPressure,
    lowShear: aneurysms?.length ? reader.or('indices.lowShear', indices?.lowShear, lowShear) : lowShear,
  };
}

function readMeshSettings(written: WrittenCase['mesh'] = {}, reader: CaseReader): MeshSettings {
  return {
    quality: reader.or('mesh.quality', written.quality, 'standard'),
    size: written.size && inUnit(written.size, 'mm'),
    layers: written.layers,
    extensions: reader.or('mesh.extensions', written.extensions, 3),
  };
}

function readStudy(
  { study: given, kidneys, tissue, wall, fsi, twoPhase }: WrittenCase,
  reader: CaseReader,
): Case['study'] {
  if (given === 'two-phase' || (twoPhase && !given)) return reader.or('study', given, 'two-phase');
  if (twoPhase)
    throw fieldError('twoPhase', 'this belongs to a two-phase study. Set "study": "two-phase", or remove it.');
  const ofPerfusion = kidneys?.length ? 'kidneys' : tissue && 'tissue';
  const study = reader.or('study', given, ofPerfusion ? 'perfusion' : fsi ? 'fsi' : wall ? 'wall' : 'flow');
  if (ofPerfusion && study !== 'perfusion')
    throw fieldError(ofPerfusion, 'this belongs to a perfusion study. Set "study": "perfusion", or remove it.');
  if (fsi && study !== 'fsi')
    throw fieldError('fsi', 'this belongs to an fsi study. Set "study": "fsi", or remove it.');
  if (wall && study !== 'wall' && study !== 'fsi')
    throw fieldError(
      'wall',
      'this belongs to a wall study. Set "study": "wall" or "fsi", or remove it. Slip and leaks are set in "walls".',
    );
  return study;
}

/**
 * Checks a case file's JSON, and throws an InputError with a line a field. `resolvePath` is applied to each path in it.
 * `holdsSolid` opens the mesh of an fsi study, to tell whether it has a solid beside the blood.
 */
export function parseCase(
  json: unknown,
  resolvePath = (path: string): string => path,
  holdsSolid?: (mesh: string) => boolean,
): Case {
  const written = checkKeys(json);
  const reader = new CaseReader(written.source, resolvePath);
  const source = readSource(written.source, reader);
  if (source.kind !== 'scan' && written.segmentation) {
    throw fieldError('segmentation', `only a scan is segmented, and the source is a ${source.kind}. Remove this key.`);
  }
  const study = readStudy(written, reader);
  const name = written.name ?? source.path.split(/[\\/]/).findLast(Boolean) ?? source.path;
  if (study === 'two-phase') return readTwoPhaseCase(written, name, source, reader);
  const isMeshed = source.kind === 'mesh';
  if (isMeshed && written.trim?.length) {
    throw fieldError('trim', 'a mesh is used as it is, so it cannot be trimmed. Remove this key, or give a surface.');
  }
  const fsi = study === 'fsi' ? readFsi(written, reader, isMeshed && holdsSolid?.(source.path)) : undefined;
  refuseUncoupled(written, fsi);
  const hasWall = study === 'wall' || study === 'fsi';
  // A wall is grown on any lumen, to the quality or size that is asked for.
  const takesSizes = !isMeshed || (hasWall && !fsi?.holdsSolid);
  const isUnused = (key: string): boolean => isMeshed && !(takesSizes && ['quality', 'size'].includes(key));
  const theCase: Case = {
    name,
    study,
    source,
    segmentation:
      source.kind === 'scan' && study !== 'perfusion' ? readSegmentation(written.segmentation, reader) : undefined,
    perfusion: study === 'perfusion' ? readPerfusion(written, source, reader) : undefined,
    wall: hasWall ? readWall(written, source, reader, fsi) : undefined,
    fsi,
    trim: readTrims(written.trim, reader),
    aneurysms: readAneurysms(written.aneurysms, reader),
    repairs: readRepairs(written.repairs, reader),
    indices: readIndices(written, reader),
    mesh: takesSizes
      ? readMeshSettings({ ...written.mesh, ...(isMeshed && { extensions: 0 }) }, reader)
      : { quality: 'standard', extensions: 0 },
    ...readFlowSettings(written, study, reader),
    errorBars: readErrorBars(written.errorBars),
    defaults: reader.defaults,
    unusedKeys: Object.keys(written.mesh ?? {})
      .filter(isUnused)
      .map((key) => `mesh.${key}`),
  };
  return hasWall ? (fsi ? asFsiStudy : asWallStudy)(theCase, written, reader) : theCase;
}

export function flowSettings(theCase: Case): FlowSettings {
  const { blood, inlets, outlets, bloodPressure, totalResistance, walls, hyperaemia, time, solver } = theCase;
  return { blood, inlets, outlets, bloodPressure, totalResistance, walls, hyperaemia, time, solver };
}

export const waveformFiles = ({ inlets }: FlowSettings): string[] =>
  inlets.flatMap(({ waveform }) => (waveform?.kind === 'file' ? [waveform.path] : []));

export function pulseFiles({ wall }: Pick<Case, 'wall'>): string[] {
  const waveform = wall?.dynamics?.waveform;
  return waveform?.kind === 'file' ? [waveform.path] : [];
}

/** Every file or folder that the case names. */
export function inputPaths(theCase: Case): string[] {
  const labels = theCase.segmentation?.labels?.path ?? theCase.perfusion?.segmentation.labels;
  const ofPlaques = theCase.wall?.shape.plaques.flatMap((plaque) => ('labels' in plaque ? plaque.labels : [])) ?? [];
  return [
    theCase.source.path,
    ...(labels ? [labels] : []),
    ...ofPlaques,
    ...waveformFiles(theCase),
    ...pulseFiles(theCase),
  ];
}
