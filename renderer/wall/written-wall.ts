// The case's `wall`, as the window reads it, and the changes that must go together to keep it valid.
import type { CaseDocument } from '../../app/api/types.ts';
import { materialFields, materialPresets, type MaterialLaw } from '../../app/model/case-materials.ts';
import type { WallTissue } from '../../app/model/wall-mesh.ts';
import { cleared, defaultOf, valueOf, type Field } from '../state/document.ts';
import type { WrittenRegion } from '../stenosis/walls.ts';

export const LAYERS = ['media', 'adventitia'] as const;
export const PLAQUE_TISSUES = ['lipid', 'calcification'] as const;

export interface WrittenPlaque {
  tissue: (typeof PLAQUE_TISSUES)[number];
  region?: WrittenRegion;
  labels?: string;
  label?: number;
  window?: unknown[];
}

export const plaquesOf = (document: CaseDocument): WrittenPlaque[] =>
  (valueOf(document, 'wall.plaques') as WrittenPlaque[] | undefined) ?? [];

export const plaqueTissuesOf = (plaques: WrittenPlaque[]): WallTissue[] =>
  PLAQUE_TISSUES.filter((name) => plaques.some(({ tissue }) => tissue === name));

/** A tissue's material goes with its last plaque. */
export function withPlaques(plaques: WrittenPlaque[]): Record<Field, unknown> {
  const absent = PLAQUE_TISSUES.filter((tissue) => !plaqueTissuesOf(plaques).includes(tissue));
  return { 'wall.plaques': plaques, ...cleared(absent.map((tissue) => `wall.${tissue}`)) };
}

export const isLayer = (tissue?: WallTissue): boolean => LAYERS.some((layer) => layer === tissue);

/** Where a tissue's material is written. With no tissue, it is the one that the layers share. */
export const materialField = (tissue?: WallTissue): Field => (tissue ? `wall.${tissue}` : 'wall');

/** The law that holds where none is written. */
function usualLaw(document: CaseDocument, tissue?: WallTissue): MaterialLaw {
  return (isLayer(tissue) ? lawOf(document) : defaultOf(document, `${materialField(tissue)}.material`)) as MaterialLaw;
}

export const lawOf = (document: CaseDocument, tissue?: WallTissue): MaterialLaw =>
  (valueOf(document, `${materialField(tissue)}.material`) as MaterialLaw | undefined) ?? usualLaw(document, tissue);

const shortened = (value: unknown): unknown => (typeof value === 'number' ? Number(value.toPrecision(4)) : value);

/** By constant, what holds if it is left empty. Shared constants whose presets differ give the media's first. */
export function presetsOf(document: CaseDocument, tissue?: WallTissue): Record<string, string> {
  const law = lawOf(document, tissue);
  const inherits = isLayer(tissue) && law === lawOf(document);
  const each = (tissue ? [tissue] : LAYERS).map((of): Record<string, unknown> => materialPresets(law, of));
  const preset = (key: string): string => [...new Set(each.map((presets) => shortened(presets[key])))].join('; ');
  return Object.fromEntries(
    Object.keys(each[0]).map((key) => [
      key,
      String((inherits ? valueOf(document, `wall.${key}`) : undefined) ?? preset(key)),
    ]),
  );
}

/** The constants to remove when a material takes another law, or its usual one. Layers that follow it are included. */
export function strayConstants(
  document: CaseDocument,
  tissue?: WallTissue,
  chosen?: MaterialLaw,
): Record<Field, undefined> {
  const law = chosen ?? usualLaw(document, tissue);
  const taken = ['material', ...Object.keys(materialPresets(law, 'media'))];
  const followers = tissue ? [] : LAYERS.filter((layer) => valueOf(document, `wall.${layer}.material`) === undefined);
  const isTooStiff = (field: Field): boolean =>
    law === 'saint-venant-kirchhoff' && field.endsWith('.poissonRatio') && valueOf(document, field) === 0.5;
  return cleared(
    [tissue, ...followers].map(materialField).flatMap((owner) =>
      Object.keys(materialFields)
        .filter((key) => !taken.includes(key) || isTooStiff(`${owner}.${key}`))
        .map((key) => `${owner}.${key}`),
    ),
  );
}

export type PressureKind = 'cuff' | 'steady' | 'flow';

export function pressureKindOf(document: CaseDocument): PressureKind {
  const pressure = valueOf(document, 'wall.pressure');
  return pressure === 'flow' ? 'flow' : typeof pressure === 'string' ? 'steady' : 'cuff';
}

const PULSE = ['wall.waveform', 'wall.period'];

/** Removes all that makes the wall move in time. */
export const STATIC_WALL = cleared(['wall.dynamic', 'wall.scheme', 'wall.viscoelastic', ...PULSE]);

export const WITH_PRESSURE: Record<PressureKind, Record<Field, unknown>> = {
  cuff: { 'wall.pressure': undefined },
  steady: { 'wall.pressure': '100 mmHg', ...STATIC_WALL },
  flow: { 'wall.pressure': 'flow', ...cleared(PULSE) },
};
