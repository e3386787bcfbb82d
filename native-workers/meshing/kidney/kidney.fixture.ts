import { expect } from 'vitest';
import { normalize, pointAt } from '../../../app/model/vec3.ts';
import { findCenterlines } from '../../geometry/centerlines.ts';
import { isosurface } from '../../geometry/isosurface.ts';
import { capsule, lumenOf, segmentationOf, silent, union } from '../../geometry/synthetic.fixture.ts';
import { triangleAreas } from '../../geometry/measure.ts';
import { faceKey } from '../tetrahedra.ts';
import { requireValid } from '../validate-mesh.ts';

export const SEMI_AXES = [14, 12, 11];

/** A tube along x that forks at x = −5, cut off by the planes x = −19 and x = 3. */
function forkedVessel(name, z, radius) {
  const fork = [-5, 0, z];
  const twig = (side) => capsule(fork, [11, 8 * side, z], 0.8 * radius);
  const shape = union(capsule([-25, 0, z], fork, radius), twig(1), twig(-1));
  const { lumen } = lumenOf(shape, [-19, -9, z - 4], [3, 9, z + 4]);
  const centerlines = findCenterlines(lumen, silent);
  for (const branch of centerlines.branches) branch.name = `${name} ${branch.name}`;
  return { lumen, centerlines, grown: centerlines.branches.map(() => true) };
}

/** An ellipsoid that a forked artery and a forked vein enter side by side. */
export function syntheticKidney() {
  const ball = isosurface(
    segmentationOf((point) => Math.hypot(...point) - 1, [-2, -2, -2], [2, 2, 2], { voxel: 0.1 }),
  ).surface;
  for (let i = 0; i < ball.points.length / 3; i++) {
    ball.points.set(
      normalize(pointAt(ball.points, i)).map((x, axis) => x * SEMI_AXES[axis]),
      3 * i,
    );
  }
  return {
    surface: ball,
    hilum: [-SEMI_AXES[0], 0, 0],
    artery: forkedVessel('artery', 3.5, 1.8),
    vein: forkedVessel('vein', -3.5, 2),
    checks: [],
    assumptions: [],
  };
}

export const patchesOf = ({ vessels }, kind) => vessels.patches.filter((patch) => patch.kind === kind);

export function areaOf({ vessels: { points, faces, facePatches, patches } }, ...chosen) {
  return triangleAreas({ points, triangles: faces }).reduce(
    (sum, area, face) => sum + (chosen.includes(patches[facePatches[face]]) ? area : 0),
    0,
  );
}

/** Asserts what `KidneyMesh` promises. */
export function expectConforming({ vessels, tissue, tissuePointOf, inVein, openings }) {
  requireValid(vessels);
  requireValid(tissue);
  const isApart = (inTissue, point) =>
    inTissue >= 0 && String(pointAt(tissue.points, inTissue)) !== String(pointAt(vessels.points, point));
  expect(tissuePointOf.some(isApart)).toBe(false);
  expect(vessels.tets.some((point, i) => inVein[point] !== inVein[vessels.tets[i & ~3]])).toBe(false);

  const against = [...tissue.againstVessel.keys()].filter((face) => tissue.againstVessel[face]);
  const unmatched = new Set(against.map((face) => faceKey(pointAt(tissue.faces, face))));
  const faulty = [...vessels.facePatches.keys()].filter((face) => {
    const { kind, opening } = vessels.patches[vessels.facePatches[face]];
    const corners = pointAt(vessels.faces, face);
    const isShared = unmatched.delete(faceKey(corners.map((point) => tissuePointOf[point])));
    if (opening === undefined) return kind === 'interface' && !isShared;
    return isShared || openings[opening].vessel !== (inVein[corners[0]] ? 'vein' : 'artery');
  });
  expect([faulty.length, unmatched.size]).toEqual([0, 0]);
}
