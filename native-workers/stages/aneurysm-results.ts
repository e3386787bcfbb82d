import type { Surface } from '../../app/model/anatomy.ts';
import type { Aneurysm } from '../../app/model/aneurysm.ts';
import { LOW_SHEAR_RULES } from '../../app/model/case-aneurysms.ts';
import type { Case } from '../../app/model/case.ts';
import type { Check } from '../../app/model/check.ts';
import type { TetMesh } from '../../app/model/mesh.ts';
import type { FlowSolution } from '../../app/model/solution.ts';
import type { AneurysmSummary } from '../../app/model/summary-aneurysm.ts';
import { describePoint } from '../../app/model/vec3.ts';
import { encodeVtp } from '../formats/vtk-writer.ts';
import { gapTo } from '../geometry/aneurysm/aneurysms.ts';
import { measureAneurysm, neckRoundness } from '../geometry/aneurysm/morphology.ts';
import { PARENT_DIAMETERS } from '../geometry/aneurysm/parent-artery.ts';
import { extendSurface } from '../geometry/topology.ts';
import { TriangleTree } from '../geometry/triangle-tree.ts';
import { areasOn, inflowIndices, shearIndices } from '../indices/sac-flow.ts';
import type { WallIndices } from '../indices/wall-indices.ts';
import type { ResultFolder } from './result-folder.ts';
import type { Regions } from './stage.ts';

/** A neck less round than this has run along the vessel. */
const LEAST_ROUNDNESS = 0.65;
/** Fewer frames than this miss the peak of a pulse. */
const LEAST_FRAMES = 10;

/** The marked aneurysms' walls and parent arteries, and each neck as a line. */
function encodeAneurysms(aneurysms: Aneurysm[]): Uint8Array {
  let all: Surface = { points: new Float64Array(), triangles: new Int32Array() };
  const [numbers, parts, lines]: [number[], number[], Int32Array[]] = [[], [], []];
  aneurysms.forEach(({ wall, parent, neck }, entry) => {
    const outline = neck && { points: Float64Array.from(neck.outline.flat()), triangles: new Int32Array() };
    [wall, parent?.wall, outline].forEach((piece, part) => {
      if (!piece) return;
      const [first, count] = [numbers.length, piece.points.length / 3];
      all = extendSurface(
        all,
        piece.points,
        piece.triangles.map((point) => first + point),
      );
      for (let point = 0; point < count; point++) parts[numbers.push(entry + 1) - 1] = part + 1;
      if (piece === outline) lines.push(Int32Array.from({ length: count + 1 }, (_, point) => first + (point % count)));
    });
  });
  const pointData = { Aneurysm: { values: numbers, components: 1 }, Part: { values: parts, components: 1 } };
  return encodeVtp({ ...all, lines, pointData });
}

function shapeChecks({ aneurysms, candidates }: Regions, summaries: AneurysmSummary[]): Check[] {
  const checks: Check[] = [];
  aneurysms.forEach((aneurysm, entry) => {
    const warn = (name: string, finding: string): void =>
      void checks.push({ name, level: 'warning', message: `Aneurysm ${entry + 1} ${finding}` });
    if (!aneurysm.neck) {
      warn(
        'aneurysm-neck',
        'has no neck: the whole vessel swells, or a branch leaves the sac. It is measured as fusiform. If it is saccular, give its neck or trim that branch away.',
      );
    } else if (neckRoundness(summaries[entry]) < LEAST_ROUNDNESS) {
      warn(
        'aneurysm-neck',
        'has a long or ragged neck, which may take in some of the vessel. Look at it, and adjust it if so.',
      );
    }
    const { parent } = aneurysm;
    if (!parent) {
      warn(
        'aneurysm-parent',
        'begins at an inlet, so it has no parent artery, nor any index that needs one. Include more vessel before it.',
      );
    } else if (parent.length < 0.6 * PARENT_DIAMETERS * parent.diameter) {
      warn(
        'aneurysm-parent',
        `has only ${(parent.length / parent.diameter).toFixed(1)} diameters of vessel before it, so its flow depends on the inlet’s assumed profile. Include more vessel before it.`,
      );
    }
    const twin = aneurysms.slice(0, entry).findIndex((other) => gapTo(other, aneurysm.deepest.center) === 0);
    if (twin >= 0) warn('aneurysm-repeated', `is the same sac as aneurysm ${twin + 1}, or a part of it.`);
  });
  const stumps = candidates.filter(({ mayBeVessel, isMarked }) => mayBeVessel && !isMarked);
  if (stumps.length > 0) {
    const places = stumps.map(({ at_mm }) => describePoint(at_mm)).join(', ');
    const message = `No blood leaves through the finger-shaped pouches at ${places}. If one is a vessel, the flow in the others is too high: include more of it, or cut across it with segmentation.box. If it is an aneurysm, mark it.`;
    checks.push({ name: 'closed-stumps', level: 'warning', message });
  }
  const missed = candidates.filter(({ confidence, isMarked }) => confidence === 'confident' && !isMarked);
  if (missed.length > 0) {
    const places = missed.map(({ at_mm }) => describePoint(at_mm)).join(', ');
    const message = `The wall bulges like an aneurysm at ${places}. To measure it and mesh it more finely, mark it in aneurysms.`;
    checks.push({ name: 'aneurysm-candidates', level: 'ok', message });
  }
  return checks;
}

export function publishAneurysms(
  results: ResultFolder,
  regions: Regions,
  marks: Case['aneurysms'],
): { aneurysms: AneurysmSummary[]; checks: Check[] } {
  if (marks.length > 0) results.write('aneurysms.vtp', encodeAneurysms(regions.aneurysms));
  const aneurysms = regions.aneurysms.map((aneurysm, entry): AneurysmSummary => {
    const { kind, neck } = aneurysm;
    return {
      at_mm: marks[entry].at,
      deepest_mm: aneurysm.deepest.center,
      kind,
      neck: neck && { center_mm: neck.center, normal: neck.normal },
      ...measureAneurysm(aneurysm),
    };
  });
  return { aneurysms, checks: shapeChecks(regions, aneurysms) };
}

export interface SolvedFlow {
  mesh: TetMesh;
  solution: FlowSolution;
  indices: WallIndices;
}

export function withSacFlow(
  summaries: AneurysmSummary[],
  { aneurysms }: Regions,
  { mesh, solution, indices }: SolvedFlow,
  { lowShear }: Case['indices'],
): { aneurysms: AneurysmSummary[]; checks: Check[] } {
  if (aneurysms.length === 0) return { aneurysms: [], checks: [] };
  const wall = new TriangleTree(solution.wallShear.wall);
  const measured = aneurysms.map((aneurysm, entry) => ({
    ...summaries[entry],
    ...shearIndices(
      indices,
      areasOn(wall, aneurysm.wall),
      aneurysm.parent && areasOn(wall, aneurysm.parent.wall),
      lowShear,
    ),
    ...inflowIndices(mesh, solution.frames, aneurysm),
    lowShearRule: typeof lowShear === 'number' ? `below ${lowShear} Pa` : LOW_SHEAR_RULES[lowShear],
  }));
  const checks = measured.flatMap(({ lowShearLevel_Pa = 1 }, entry): Check[] => {
    const message = `Shear varies so much along the parent artery of aneurysm ${entry + 1} that its low-shear level is not above 0, so the low-shear area says nothing. Choose another rule in indices.lowShear.`;
    return lowShearLevel_Pa > 0 ? [] : [{ name: 'aneurysm-low-shear', level: 'warning', message }];
  });
  if (solution.period > 0 && solution.frames.length < LEAST_FRAMES) {
    const message = `Sac inflow and its concentration are means over only ${solution.frames.length} frames. Raise time.frames to ${LEAST_FRAMES} or more.`;
    checks.push({ name: 'aneurysm-frames', level: 'warning', message });
  }
  return { aneurysms: measured, checks };
}
