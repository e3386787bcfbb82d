import { create } from 'zustand';
import type { ScanPreview } from '../../app/model/job.ts';
import type { EditKind } from '../../app/model/segmentation-edit.ts';
import type { Vec3 } from '../../app/model/vec3.ts';
import type { Volume } from '../../app/model/volume.ts';
import { api, json, scanWithin } from '../state/client.ts';
import type { Range } from './slice-pixels.ts';
import { nearestVoxel, slicePlane, PLANE_NAMES, voxelToWorld, worldToVoxel, type PlaneName } from './slice-plane.ts';
import { holdsAir, windowPresets } from './window-presets.ts';

export type Scan = Volume & ScanPreview;
export type PointTool = 'seed' | 'exclude' | 'aneurysm' | 'artery' | 'not-artery' | 'vein' | 'not-vein' | 'hilum';
export type Tool = PointTool | EditKind | 'ruler' | 'look';
export type Projection = 'slice' | 'slab' | 'whole';

/** How a scan is being looked at. None of it is part of the case. */
interface ScanView {
  caseId?: string;
  /** What is shown: the whole scan, which is thinned if it is large, or a part of it. */
  scan?: Scan;
  whole?: Scan;
  /** The span of the scan's values. */
  extent: Range;
  greys: Range;
  presets: Record<string, Range>;
  projection: Projection;
  /** In mm. */
  slabThickness: number;
  /** Its ends (mm, LPS), and the grid axis across the view in which it was drawn. */
  ruler?: { ends: Vec3[]; through: number };
  cursor: Vec3;
  large: PlaneName | '3D';
  /** What a click does. */
  tool: Tool;
  /** The kidney that clicks and settings are for, from 0. It is one past the last while another is being marked. */
  kidney: number;
  /** In mm. */
  brushRadius: number;
  /** The first point of an edit that needs two (mm, LPS). */
  begun?: Vec3;
  showsOutline: boolean;
}

export const useScanView = create<ScanView>(() => ({
  extent: [0, 1],
  greys: [0, 1],
  presets: {},
  projection: 'slice',
  slabThickness: 10,
  cursor: [0, 0, 0],
  large: 'Axial',
  tool: 'seed',
  kidney: 0,
  brushRadius: 1,
  showsOutline: true,
}));

const SAMPLES = 200_000;

function greyScale({ values, modality }: Scan): Pick<ScanView, 'extent' | 'greys' | 'presets'> {
  // Steps of the golden ratio never fall into step with the rows of an image.
  const sorted = Float32Array.from(
    { length: SAMPLES },
    (_, at) => values[Math.floor(((at * 0.6180339887) % 1) * values.length)],
  ).sort();
  const [least, greatest] = [sorted[0], Math.max(sorted[SAMPLES - 1], sorted[0] + 1e-6)];
  const bright = sorted[Math.floor(0.9995 * SAMPLES)];
  const automatic: Range = [sorted[0.01 * SAMPLES], bright > least ? bright : greatest];
  const presets = windowPresets(modality ? modality === 'CT' : holdsAir(sorted), automatic, [least, greatest]);
  const limits = Object.values(presets).flat();
  return { extent: [Math.min(...limits), Math.max(...limits)], greys: automatic, presets };
}

/** The plane that the scan was taken in, whose slices have the most voxels. */
function sharpestPlane(scan: Scan): PlaneName {
  const slices = PLANE_NAMES.map((name) => scan.size[slicePlane(scan, name).through]);
  return PLANE_NAMES[slices.indexOf(Math.min(...slices))];
}

/** A kidney is told from its neighbours in narrower greys than a vessel. Only CT has such presets. */
export function showGreysFor(isOfKidneys: boolean): void {
  useScanView.setState(({ presets, greys }) => ({
    greys: presets[isOfKidneys ? 'Soft tissue' : 'CT angiography'] ?? greys,
  }));
}

let wanted: string | undefined;

/** Only one scan is held at a time, as one can fill much of the memory. */
export async function loadScan(caseId: string, startAt: (scan: Scan) => Vec3, isOfKidneys: boolean): Promise<Scan> {
  wanted = caseId;
  const held = useScanView.getState();
  if (held.caseId === caseId && held.scan) return held.scan;
  useScanView.setState({ caseId: undefined, scan: undefined, whole: undefined, begun: undefined });
  const request = { param: { id: caseId } };
  const preview = await json(api.cases[':id'].scan.$get(request));
  const scan = {
    ...preview,
    values: new Float32Array(await (await api.cases[':id'].scan.voxels.$get(request)).arrayBuffer()),
  };
  if (wanted === caseId) {
    useScanView.setState({
      caseId,
      scan,
      whole: scan,
      brushRadius: Number((3 * Math.min(...scan.spacing)).toPrecision(2)),
      ...greyScale(scan),
      cursor: startAt(scan),
      large: sharpestPlane(scan),
      tool: 'seed',
      kidney: 0,
      projection: 'slice',
      ruler: undefined,
    });
    showGreysFor(isOfKidneys);
  }
  return scan;
}

/** Shows the part of the held scan within a box (mm, LPS) or, with none, the whole. The crosshair keeps its place. */
export async function showPart(caseId: string, box?: [Vec3, Vec3]): Promise<void> {
  const part = box && (await scanWithin(caseId, box));
  useScanView.setState((view) => {
    if (view.caseId !== caseId) return {};
    const scan = part ?? view.whole!;
    return { scan, cursor: nearestVoxel(scan, worldToVoxel(scan, voxelToWorld(view.scan!, view.cursor))) };
  });
}
