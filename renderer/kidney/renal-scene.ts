// A kidney and its vessels as things to draw.
import type vtkPolyData from '@kitware/vtk.js/Common/DataModel/PolyData';
import type { VesselKind } from '../../app/model/kidney.ts';
import type { Summary } from '../../app/model/summary.ts';
import { add, scale, type Vec3 } from '../../app/model/vec3.ts';
import type { Colouring, Layer } from '../viewers/layer.ts';
import { addValues, grouped, valuesOf } from '../viewers/poly-data.ts';
import { readSurface } from '../viewers/read-surface.ts';
import type { SceneLabel } from '../viewers/SurfaceView.tsx';

/** A line of a legend. Channels run from 0 to 255. */
export interface KeyEntry {
  text: string;
  colour: number[];
}

type VesselLook = KeyEntry & { kind: VesselKind };

/** By 2 × `Vein` + `Synthetic`. What was not seen in the scan has a hue of its own. */
const VESSEL_LOOKS: VesselLook[] = [
  { kind: 'artery', text: 'Artery', colour: [225, 35, 40] },
  { kind: 'artery', text: 'Synthetic artery', colour: [255, 175, 60] },
  { kind: 'vein', text: 'Vein', colour: [45, 90, 240] },
  { kind: 'vein', text: 'Synthetic vein', colour: [120, 225, 250] },
];
const TISSUE: KeyEntry = { text: 'Tissue', colour: [205, 190, 185] };

/** By the mesh's `Region`, from 1. */
export const REGION_KEY = [VESSEL_LOOKS[0], VESSEL_LOOKS[2], TISSUE];

export const asShares = ({ colour }: KeyEntry): Vec3 => scale(colour as Vec3, 1 / 255);

export interface RenalScene {
  kidney: vtkPolyData;
  vessels: (VesselLook & { data: vtkPolyData })[];
}

export async function readRenalScene(runId: string): Promise<RenalScene> {
  const [kidney, walls] = await Promise.all(['kidney.vtp', 'surface.vtp'].map((name) => readSurface(runId, name)));
  const [vein, synthetic] = ['Vein', 'Synthetic'].map((array) => valuesOf(walls, array));
  const parts = grouped(walls, (corners) => 2 * vein[corners[0]] + Number(corners.some((point) => synthetic[point])));
  const vessels = VESSEL_LOOKS.flatMap((look, part) => (parts.has(part) ? [{ ...look, data: parts.get(part)! }] : []));
  return { kidney, vessels };
}

export const vesselLayers = (vessels: RenalScene['vessels'], isEmbedded: boolean): Layer[] =>
  vessels.map((vessel) => ({ data: vessel.data, colour: asShares(vessel), isEmbedded }));

/** Gives each point the colour for its value of `array`. The colours are kept with the data, under `name`. */
export function paint(
  data: vtkPolyData,
  array: string,
  name: string,
  colourOf: (value: number) => number[],
): Colouring {
  if (valuesOf(data, name).length === 0) {
    const values = valuesOf(data, array);
    const palette = new Map([...new Set(values)].map((value) => [value, colourOf(value)]));
    const colours = new Uint8Array(3 * values.length);
    values.forEach((value, point) => colours.set(palette.get(value)!, 3 * point));
    addValues(data, name, colours, 3);
  }
  return { array: name };
}

export const plainTissue = (kidney: vtkPolyData): Colouring => paint(kidney, 'Kidney', 'Plain', () => TISSUE.colour);

/** In mm. A kidney's name keeps clear of its vessels' names. */
const TO_UPPER_POLE: Vec3 = [0, 0, 45];

export const renalLabels = ({ openings, kidneys = [] }: Summary): SceneLabel[] => [
  ...openings.map(({ name, role, center_mm }) => ({ text: name, position: center_mm, emphasis: role === 'inlet' })),
  ...(kidneys.length > 1 ? kidneys : []).map(({ center_mm }, kidney) => ({
    text: `Kidney ${kidney + 1}`,
    position: add(center_mm, TO_UPPER_POLE),
    emphasis: false,
  })),
];
