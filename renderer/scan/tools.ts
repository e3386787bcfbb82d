// What a click or a drag on a slice does.
import type { CaseDocument } from '../../app/api/types.ts';
import type { WrittenEdit } from '../../app/model/case-edits.ts';
import { add, cross, distance, dot, normalize, scale, subtract, type Vec3 } from '../../app/model/vec3.ts';
import { fromWorld, toWorld } from '../state/document.ts';
import { edit } from '../state/open-case.ts';
import { isOfKidneys } from '../state/study.ts';
import { addMark } from './marks.ts';
import { kidneyFor, listFor } from './point-lists.ts';
import { useScanView, type Scan, type Tool } from './scan-store.ts';
import { nearestVoxel, voxelToWorld, worldToVoxel } from './slice-plane.ts';

type Tools = Partial<Record<Tool, { label: string; hint: string }>>;

const FLOW_TOOLS: Tools = {
  seed: { label: 'Seed', hint: 'Click inside the vessel.' },
  exclude: {
    label: 'Exclude',
    hint: 'Click in the middle of a vein, a chamber or a false lumen that should be left out.',
  },
  trace: { label: 'Trace', hint: 'Click one end of a vessel, then the other.' },
  paint: { label: 'Paint', hint: 'Drag to add lumen. The brush is a ball, so it reaches other slices too.' },
  erase: { label: 'Erase', hint: 'Drag to remove lumen. The brush is a ball, so it reaches other slices too.' },
  cut: {
    label: 'Cut',
    hint: 'Drag a line right across the vessel, or click its two ends. The side with no seed is dropped.',
  },
  fill: { label: 'Fill', hint: 'Click inside the lumen on one slice, then on another slice of the same view.' },
  aneurysm: { label: 'Mark an aneurysm', hint: 'Click inside the sac.' },
  ruler: { label: 'Ruler', hint: 'Drag between two points, or click one and then the other. Escape clears it.' },
  look: { label: 'Only look', hint: 'Click to bring all three views to a point. Drag to pan.' },
};

const KIDNEY_TOOLS: Tools = {
  seed: { label: 'Kidney', hint: 'Click in the kidney’s tissue, and again wherever its outline falls short.' },
  exclude: { label: 'Not kidney', hint: 'Click in the liver, the spleen or a cyst that the outline should leave out.' },
  artery: {
    label: 'Artery',
    hint: 'Optional: click inside the renal artery. Without a seed a synthetic one is grown.',
  },
  'not-artery': { label: 'Not artery', hint: 'Click in the aorta or a vein that the artery should leave out.' },
  vein: { label: 'Vein', hint: 'Optional: click inside the renal vein. Without a seed a synthetic one is grown.' },
  'not-vein': { label: 'Not vein', hint: 'Click in the vena cava or an artery that the vein should leave out.' },
  hilum: { label: 'Hilum', hint: 'Optional: click where the vessels enter the kidney, if the place found is wrong.' },
  ruler: FLOW_TOOLS.ruler,
  look: FLOW_TOOLS.look,
};

export const toolsOf = (document: CaseDocument): Tools => (isOfKidneys(document) ? KIDNEY_TOOLS : FLOW_TOOLS);

/** The tools for which a drag draws. With the others it pans. */
export const draws = (tool: Tool): boolean => ['paint', 'erase', 'cut', 'ruler'].includes(tool);

/** The tools that would be drawn at an unknown depth on a projection. */
export const needsOneSlice = (tool: Tool): boolean => ['paint', 'erase', 'cut', 'fill'].includes(tool);

/** The tools whose click on a projection goes to the voxel shown. A ruler's ends would land at unrelated depths. */
export const picksDepth = (tool: Tool): boolean => !needsOneSlice(tool) && tool !== 'ruler';

const millimetres = (length: number): string => `${Number(length.toPrecision(3))} mm`;

/** Drops the points of a stroke that lie too close together to change it. */
function thinned(points: Vec3[], gap: number): Vec3[] {
  const kept = [points[0]];
  for (const point of points) if (distance(point, kept.at(-1)!) > gap) kept.push(point);
  return kept.at(-1) === points.at(-1) ? kept : [...kept, points.at(-1)!];
}

/** The edit that points (mm, LPS) make with a tool, on a slice with this normal; undefined if they make none yet. */
export function editFrom(document: CaseDocument, scan: Scan, points: Vec3[], normal: Vec3): WrittenEdit | undefined {
  const { tool, brushRadius } = useScanView.getState();
  const written = (point: Vec3): Vec3 => fromWorld(document, point);
  if (tool === 'paint' || tool === 'erase')
    return { [tool]: thinned(points, brushRadius / 3).map(written), radius: millimetres(brushRadius) };
  const [first, last] = [points[0], points.at(-1)!];
  const along = subtract(last, first);
  const least = Math.min(...scan.spacing) / 2;
  if (distance(first, last) < least) return undefined;
  if (tool === 'trace') return { trace: [first, last].map(written) };
  const isOneSlice = Math.abs(dot(along, normal)) < least;
  if (tool === 'fill' && !isOneSlice) return { fill: [first, last].map(written), normal: written(normal) };
  if (tool !== 'cut' || !isOneSlice) return undefined;
  const radius = millimetres(distance(first, last) / 2);
  return { cut: written(scale(add(first, last), 0.5)), normal: written(normalize(cross(along, normal))), radius };
}

/** Applies the chosen tool to a click (one voxel, which may be fractional) or a drag, on a slice across grid axis `through`. */
export function applyTool(document: CaseDocument, scan: Scan, voxels: Vec3[], through: number): void {
  const { tool, begun, kidney: chosen } = useScanView.getState();
  const voxel = nearestVoxel(scan, voxels.at(-1)!);
  const kidney = tool === 'seed' ? kidneyFor(document, voxelToWorld(scan, voxel), chosen) : chosen;
  useScanView.setState({ cursor: voxel, kidney });
  if (tool === 'look') return;
  const list = listFor(document, tool, kidney);
  if (list) {
    const isHere = (point: Vec3): boolean =>
      nearestVoxel(scan, worldToVoxel(scan, toWorld(document, point))).join() === voxel.join();
    const at = fromWorld(document, voxelToWorld(scan, voxel));
    if (tool === 'hilum') edit({ [list.field]: at });
    else if (!list.points.some(isHere)) addMark(list.field, tool === 'aneurysm' ? { at } : at);
    return;
  }
  const drawn = voxels.map((index) => voxelToWorld(scan, index));
  const points = begun && drawn.length === 1 ? [begun, ...drawn] : drawn;
  if (tool === 'ruler') {
    const ruler = points.length > 1 ? { ends: [points[0], points.at(-1)!], through } : undefined;
    return useScanView.setState({ ruler, begun: ruler ? undefined : points[0] });
  }
  const written = editFrom(document, scan, points, scan.axes[through]);
  useScanView.setState({ begun: written ? undefined : drawn.at(-1) });
  if (written) addMark('segmentation.edits', written);
}
