import { beforeAll, describe, expect, it } from 'vitest';
import { pointAt } from '../../../app/model/vec3.ts';
import { readMesh } from '../../formats/mesh.ts';
import { AS_STORED } from '../../formats/placement.ts';
import { scratchFiles } from '../../formats/scratch.fixture.ts';
import { encodeVtu } from '../../formats/vtk-writer.ts';
import { lumenVolume } from '../../geometry/measure.ts';
import { levelsOf, silent } from '../../geometry/synthetic.fixture.ts';
import { stenosis } from '../shapes.fixture.ts';
import { cellCenter, cellVolume, totalVolume } from '../tetrahedra.ts';
import { adoptKidneyMesh } from './adopt-kidney-mesh.ts';
import { planKidney } from './kidney-plan.ts';
import { areaOf, expectConforming, patchesOf, SEMI_AXES, syntheticKidney } from './kidney.fixture.ts';
import { meshKidney } from './mesh-kidney.ts';

const COARSE = { quality: 'preview', size: 2, extensions: 2, interface: 'tips' };
const file = scratchFiles();
const depthOf = (point) => 1 - Math.hypot(...point.map((x, axis) => x / SEMI_AXES[axis]));

describe('meshKidney', () => {
  let anatomy, meshed, estimate;
  beforeAll(() => {
    anatomy = syntheticKidney();
    meshed = meshKidney(anatomy, COARSE, silent, (cells) => (estimate = cells));
  }, 120_000);

  it('fills an ellipsoid with sound cells that match across the walls', () => {
    const { mesh, quality, checks } = meshed;
    expectConforming(mesh);
    expect(quality.minDihedral).toBeGreaterThan(10);
    expect(new Set(Object.values(levelsOf(checks)))).toEqual(new Set(['ok']));
    expect(Math.abs(Math.log(estimate / (mesh.vessels.tets.length / 4)))).toBeLessThan(0.4);

    const { points, tets } = mesh.vessels;
    let volume = totalVolume(mesh.tissue.points, mesh.tissue.tets);
    for (let cell = 0; cell < tets.length / 4; cell++) {
      if (depthOf(cellCenter(points, tets, cell)) > 0) volume += cellVolume(points, tets, cell);
    }
    expect(volume / SEMI_AXES.reduce((a, b) => a * b, (4 / 3) * Math.PI)).toBeCloseTo(1, 2);
    const onCapsule = mesh.tissue.faces.filter((_, i) => !mesh.tissue.againstVessel[Math.floor(i / 3)]);
    expect(onCapsule.filter((point) => Math.abs(depthOf(pointAt(mesh.tissue.points, point))) > 0.1)).toHaveLength(0);
  });

  it('extends the two roots alone, and makes each tip an interface on its branch', () => {
    const { mesh } = meshed;
    const vessels = [anatomy.artery, anatomy.vein];
    expect(mesh.openings.map(({ vessel }) => vessel)).toEqual(['artery', 'vein']);
    const whole = vessels.reduce(
      (sum, { lumen }) => sum + lumenVolume(lumen) + 2 * Math.PI * lumen.openings[0].radius ** 3,
      0,
    );
    expect(totalVolume(mesh.vessels.points, mesh.vessels.tets) / whole).toBeCloseTo(1, 2);
    expect(patchesOf(mesh, 'interface')).toHaveLength(4);
    for (const { lumen, centerlines } of vessels) {
      for (const patch of patchesOf(mesh, 'interface').filter(
        ({ name, branch }) => centerlines.branches[branch].name === name,
      )) {
        const tip = lumen.openings[centerlines.nodes[centerlines.branches[patch.branch].to].opening];
        expect(areaOf(mesh, patch) / (Math.PI * tip.radius ** 2)).toBeCloseTo(1, 1);
      }
    }
    expect(mesh.centerlines.vein.nodes.flatMap(({ opening }) => opening ?? [])).toEqual([1]);
  });

  it('opens the whole wall inside the kidney, branch by branch, and says that it has no layers', () => {
    const { mesh, checks } = meshKidney(anatomy, { ...COARSE, interface: 'wall', extensions: 0, layers: 2 }, silent);
    expectConforming(mesh);
    const { points, faces, facePatches, patches } = mesh.vessels;
    const isMisplaced = (point, i) => {
      const depth = depthOf(pointAt(points, point));
      return patches[facePatches[Math.floor(i / 3)]].kind === 'interface' ? depth < -0.1 : depth > 0.1;
    };
    expect(faces.some(isMisplaced)).toBe(false);
    const names = [anatomy.artery, anatomy.vein].flatMap(({ centerlines }) =>
      centerlines.branches.map(({ name }) => name),
    );
    expect(patchesOf(mesh, 'interface').map(({ name }) => name)).toEqual(names);
    expect(levelsOf(checks)['mesh-layers']).toBe('warning');
  }, 120_000);

  it("gives the artery's trunk and a narrowed branch more cells across than the rest", () => {
    const [narrowed] = stenosis(0.4).centerlines.branches;
    const trunk = {
      ...narrowed,
      points: narrowed.points.map((x, i) => (i % 3 === 2 ? x - 8 : x)),
      radii: narrowed.radii.map(() => 1),
    };
    const centerlines = { nodes: [{}, {}, {}], branches: [trunk, { ...narrowed, from: 1, to: 2 }] };
    const [artery, vein] = planKidney({ ...anatomy, artery: { ...anatomy.artery, centerlines } }, COARSE).vessels;
    const wall = [
      [1, 0, -4],
      [0.4, 0, 4],
      [1, 0, 7],
    ];
    expect(wall.map(artery.cellsAcrossAt)).toEqual([10, 10, 6]);
    expect(wall.map(vein.cellsAcrossAt)).toEqual([6, 6, 6]);
  });

  const withCapsule = (move) => {
    const points = anatomy.surface.points.map((value, i) => move(value, i % 3));
    return () => meshKidney({ ...anatomy, surface: { ...anatomy.surface, points } }, COARSE, silent);
  };

  it('refuses a tip outside the kidney and a root inside it, with the place', () => {
    expect(withCapsule((x) => x / 3)).toThrow(/tip at \(.* of the artery lies outside/);
    expect(withCapsule((x) => x * 2)).toThrow(/root at \(.* of the artery lies inside/);
  });

  it('meshes vessels that graze the capsule, and warns of a tip that breaks through it', () => {
    const { mesh, checks } = withCapsule((x, axis) => (axis === 2 ? 0.42 * x : x))();
    expectConforming(mesh);
    expect(checks.filter(({ level }) => level !== 'ok').map(({ name }) => name)).toEqual(['mesh-bare-tip']);
  }, 120_000);

  it('is taken back from a .vtu file with a Region array, with its tips and branches', async () => {
    const { vessels, tissue, inVein, tissuePointOf } = meshed.mesh;
    const points = [...tissue.points];
    const joined = tissuePointOf.map((shared, i) =>
      shared >= 0 ? shared : points.push(...pointAt(vessels.points, i)) / 3 - 1,
    );
    const tets = Int32Array.from([...vessels.tets.map((point) => joined[point]), ...tissue.tets]);
    const values = new Uint8Array(tets.length / 4).map((_, cell) =>
      4 * cell < vessels.tets.length ? 1 + inVein[vessels.tets[4 * cell]] : 3,
    );
    const bytes = encodeVtu({
      points: Float64Array.from(points),
      tets,
      cellData: { Region: { values, components: 1 } },
    });
    const { mesh } = adoptKidneyMesh(await readMesh(file('mesh.vtu', bytes), AS_STORED));
    expectConforming(mesh);
    const tipAreas = (one) =>
      patchesOf(one, 'interface')
        .map((patch) => areaOf(one, patch).toFixed(2))
        .sort();
    expect(tipAreas(mesh)).toEqual(tipAreas(meshed.mesh));
    expect(mesh.openings.map(({ vessel }) => vessel)).toEqual(['vein', 'artery']);
    expect(mesh.centerlines.artery.branches).toHaveLength(3);
    expect(mesh.centerlines.artery.nodes.flatMap(({ opening }) => opening ?? [])).toEqual([1]);
  }, 120_000);
});
