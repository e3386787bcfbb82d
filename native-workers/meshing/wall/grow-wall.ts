import type { Check } from '../../../app/model/check.ts';
import { ComputationError } from '../../../app/model/errors.ts';
import type { ReportProgress } from '../../../app/model/progress.ts';
import type { WallMesh } from '../../../app/model/wall-mesh.ts';
import { describePlace } from '../../geometry/branch-measures.ts';
import { Trouble, TroubleHistory } from '../trouble.ts';
import type { WallAnatomy } from './anatomy.ts';
import { curvedLayers } from './curved-cells.ts';
import { nearEnds, wallEnds } from './ends.ts';
import { fibreDirections } from './fibres.ts';
import { capThicknesses, inLumenChecks, labelChecks, sizeCheck, thinningCheck, wallAssumptions } from './findings.ts';
import { meshInnerSurface, type InnerSurface } from './inner-surface.ts';
import { layOut, type Layout } from './layers.ts';
import { requireSolvable, type WallMeshSettings } from './resolution.ts';

const MOST_ATTEMPTS = 8;

export interface GrownWall {
  mesh: WallMesh;
  checks: Check[];
  assumptions: string[];
  /** By plaque: the least depth of wall between it and the blood (mm). */
  capThicknesses: number[];
}

function assemble(layout: Layout, { normals, bows }: InnerSurface, { lumen, centerlines }: WallAnatomy): WallMesh {
  const { triangles, posts, healthy } = layout;
  const curved = curvedLayers(layout, bows);
  const { points, cells, between, footEdges, layers } = curved;
  const faces = (nodeOf: (vertex: number) => number): Int32Array =>
    Int32Array.from(
      triangles.flatMap(({ corners }) => {
        const [a, b, c] = corners.map(({ index }) => nodeOf(index));
        return [a, b, c, between(a, b), between(b, c), between(c, a)];
      }),
    );
  const thicknesses = posts.vertices.map(({ index }) => posts.thickness(index));
  const [directions, isNearEnd] = [fibreDirections(layout, normals, centerlines), nearEnds(layout)];
  return {
    points,
    size: 10,
    cells,
    tissues: layers.tissues,
    directions: Float32Array.from(layers.bases.flatMap((base) => directions[base])),
    inner: faces((vertex) => vertex),
    outer: faces((vertex) => layers.tops[vertex]),
    ends: wallEnds(layout, curved, lumen.openings),
    footOf: Int32Array.from(footEdges, ([a, b]) => (a === b ? a : between(a, b))),
    thickness: Float32Array.from(footEdges, ([a, b]) => (thicknesses[a] + thicknesses[b]) / 2),
    sacOf: Uint8Array.from(footEdges, ([a, b]) => Math.min(healthy.sacOf[a], healthy.sacOf[b])),
    plaqueOf: layers.plaqueOf,
    capOf: layers.capOf,
    nearEnd: Uint8Array.from(layers.bases, (base) => Number(isNearEnd[base])),
  };
}

/**
 * Grows a wall of curved quadratic tetrahedra outward from a lumen; the same input gives the same mesh. Where the surface
 * is too creased for any wall, the next attempt remeshes it more gently there.
 */
export function growWall(
  anatomy: WallAnatomy,
  settings: WallMeshSettings,
  progress: ReportProgress = () => {},
): GrownWall {
  const history = new TroubleHistory();
  let reached = 0;
  const advance: ReportProgress = (fraction, detail) => progress((reached = Math.max(reached, fraction)), detail);
  for (;;) {
    try {
      const inner = meshInnerSurface(anatomy, settings, history, (done) => advance(0.6 * done, 'Meshing the surface'));
      advance(0.7, 'Growing the layers');
      const layout = layOut(inner.surface, inner.normals, anatomy, settings);
      const mesh = assemble(layout, inner, anatomy);
      requireSolvable(mesh.points.length, settings);
      return {
        mesh,
        checks: [
          sizeCheck(mesh, inner.stretch, settings),
          thinningCheck(layout, anatomy),
          ...labelChecks(mesh, anatomy, settings),
          ...inLumenChecks(layout, anatomy, settings),
        ],
        assumptions: wallAssumptions(layout, settings),
        capThicknesses: capThicknesses(layout, settings),
      };
    } catch (error) {
      if (!(error instanceof Trouble)) throw error;
      history.record(error.spots);
      if (history.attempts.length < MOST_ATTEMPTS) continue;
      throw new ComputationError(
        `No wall could be grown near ${describePlace(anatomy.centerlines, error.spots[0].position)}, because ${error.message}. ` +
          'Look at surface.vtp there. Cut that branch short with "trim", or mend the surface.',
      );
    }
  }
}
