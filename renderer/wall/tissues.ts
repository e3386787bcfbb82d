import { TISSUE_COLOURS } from '../../app/model/wall-indices.ts';
import { WALL_TISSUES, type WallTissue } from '../../app/model/wall-mesh.ts';
import type { KeyEntry } from '../kidney/renal-scene.ts';

export const TISSUE_KEY = Object.fromEntries(
  WALL_TISSUES.map((name) => [name, { text: name[0].toUpperCase() + name.slice(1), colour: TISSUE_COLOURS[name] }]),
) as Record<WallTissue, KeyEntry>;

export const plaqueName = (entry: number): string => `Plaque ${entry + 1}`;
