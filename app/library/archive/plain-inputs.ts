import { join } from 'node:path';
import type { LabelMapCopy, PlainCopy } from '../../model/archive.ts';
import { cellArraysOf } from '../../model/case-medium.ts';
import { InputError } from '../../model/errors.ts';
import { isFsiStudy, isOfKidneys } from '../../model/written-study.ts';
import { chosenScan, mapPaths, sourcePath, type CaseDocument } from '../document.ts';
import { giveSameResults } from '../listing.ts';

type Planned = PlainCopy | ({ kind: 'labelMap' } & LabelMapCopy);
type Original = Planned extends infer Copy ? (Copy extends Planned ? Omit<Copy, 'to'> : never) : never;

const ENDINGS = {
  scan: 'mha',
  labels: 'mha',
  labelMap: 'mha',
  surface: 'vtp',
  mesh: 'msh',
  waveform: 'csv',
  pulse: 'csv',
};

/** A run's wall, and the document that gave it. */
export interface FoundSurface {
  document: CaseDocument;
  path: string;
}

/** Points documents at plain copies of their inputs, and lists the copies that this needs. */
export class PlainInputs {
  readonly copies: PlainCopy[] = [];
  readonly labelMaps: LabelMapCopy[] = [];
  private readonly names = new Map<string, string>();
  private readonly locate: (written: string) => string;
  private readonly stage: string;

  constructor(locate: (written: string) => string, stage: string) {
    this.locate = locate;
    this.stage = stage;
  }

  /** Given `surfaces`, a scan is replaced by the one that was found in it with this document's settings. */
  rewrite(original: CaseDocument, surfaces?: FoundSurface[]): CaseDocument {
    const { locate } = this;
    const { segmentation, wall, ...rest } = original;
    // Without its source, labels and wall, the only paths left in a document are those of the inlets' waveforms.
    const document = mapPaths({ ...rest, source: {} }, (path) => this.add({ kind: 'waveform', path: locate(path) }));
    if (wall) document.wall = this.rewriteWall(original, locate);
    const { scan, surface, units, frame } = original.source;
    const arrays = Object.values(cellArraysOf(original.twoPhase));
    if (!scan) {
      const path = locate(sourcePath(original));
      const copy: Original = surface
        ? { kind: 'surface', path }
        : { kind: 'mesh', path, isCoupled: isFsiStudy(original), ...(arrays.length > 0 && { arrays }) };
      return { ...document, source: { [copy.kind]: this.add(copy), units, frame } };
    }
    if (surfaces) {
      const source = {
        surface: this.add({ kind: 'surface', path: surfaceOf(original, surfaces), frame }),
        units: 'mm',
        frame,
      } as const;
      return { ...document, source, trim: undefined };
    }
    const chosen = chosenScan(original, locate);
    const source = { scan: this.add({ kind: 'scan', ...chosen }), units, frame };
    const labels =
      segmentation?.labels && this.add({ ...labelsOf(original), path: locate(segmentation.labels), scan: chosen });
    return { ...document, source, segmentation: segmentation && { ...segmentation, labels } };
  }

  private rewriteWall(original: CaseDocument, locate: (path: string) => string): CaseDocument['wall'] {
    const { plaques, ...rest } = original.wall!;
    const { wall } = mapPaths({ format: original.format, source: {}, wall: rest }, (path) =>
      this.add({ kind: 'pulse', path: locate(path) }),
    );
    const scan = original.source.scan ? chosenScan(original, locate) : undefined;
    const copyOf = (path: string, label?: number): string =>
      this.add({ kind: 'labelMap', path: locate(path), scan, labels: label ? [label] : [], withOthers: !label });
    return {
      ...wall,
      plaques: plaques?.map((plaque) => ({ ...plaque, labels: plaque.labels && copyOf(plaque.labels, plaque.label) })),
    };
  }

  private add(original: Original): string {
    const key = JSON.stringify(original);
    if (!this.names.has(key)) {
      const name = `inputs/${this.names.size + 1}/${original.kind}.${'arrays' in original ? 'vtu' : ENDINGS[original.kind]}`;
      this.names.set(key, name);
      const copy = { ...original, to: join(this.stage, name) };
      if (copy.kind === 'labelMap') this.labelMaps.push(copy);
      else this.copies.push(copy);
    }
    return this.names.get(key)!;
  }
}

/** The labels that a case reads. A kidney that names none takes whichever is at its point. */
function labelsOf(
  document: CaseDocument,
): { kind: 'labels'; label: number } | { kind: 'labelMap'; labels: number[]; withOthers: boolean } {
  const { segmentation, kidneys = [] } = document;
  if (!isOfKidneys(document)) return { kind: 'labels', label: Number(segmentation?.label ?? 1) };
  const parts = [segmentation, ...kidneys, ...kidneys.flatMap(({ vein, artery }) => [vein, artery])];
  const labels = parts.map((part) => part?.label).filter((label) => typeof label === 'number');
  return { kind: 'labelMap', labels, withOthers: labels.length === 0 || kidneys.some(({ label }) => !label) };
}

function surfaceOf(document: CaseDocument, surfaces: FoundSurface[]): string {
  if (isOfKidneys(document))
    throw new InputError(
      `The scan cannot be left out of a ${document.study ?? 'perfusion'} study, which cannot be run from a surface. Keep the scan, or share the report alone.`,
    );
  if (document.wall?.plaques?.some(({ window }) => window))
    throw new InputError(
      'The scan cannot be left out, because a plaque is found from its values. Keep the scan, or share the report alone.',
    );
  const unmarked = (marked: CaseDocument): CaseDocument => ({ ...marked, aneurysms: undefined });
  const found = surfaces.find((surface) => giveSameResults(unmarked(surface.document), unmarked(document), 'surface'));
  if (found) return found.path;
  throw new InputError(
    'The scan cannot be left out, because no run has found the vessel as the case now describes it. Find the anatomy first, or keep the scan.',
  );
}
