import { describe, expect, it } from 'vitest';
import { boxMesh } from '../fem/box-mesh.ts';
import { compactSurface } from '../geometry/topology.ts';
import { meshTissueAlone } from '../meshing/kidney/mesh-tissue-alone.ts';
import { totalVolume } from '../meshing/tetrahedra.ts';
import { requireValid } from '../meshing/validate-mesh.ts';
import { isInTerritory, planInjection } from './two-phase-injection.ts';
import { portsOfTips } from './two-phase-ports.ts';

const branch = (name, from, to, radius, end) => ({
  name,
  from,
  to,
  points: Float64Array.from(end),
  radii: Float64Array.of(radius),
});
const trees = {
  artery: {
    branches: [
      branch('artery', 0, 1, 3, [0, 10, 10]),
      branch('artery 1', 1, 2, 2, [5, 10, 10]),
      branch('artery 1.1', 2, 3, 1, [10, 10, 10]),
      branch('artery 1.2', 2, 4, 1, [11, 10, 10]),
      branch('artery 2', 1, 5, 1, [50, 10, 10]),
    ],
  },
  vein: { branches: [branch('vein', 0, 1, 1, [30, 10, 21])] },
};
const plan = (keys) => planInjection({ renalFlow: 9, venousPressure: 7, ...keys }, { trees }, 1);

describe('an injection into a branch', () => {
  it('splits the blood by Murray’s law, and puts the agent in the branch’s place', () => {
    const injection = plan({ branch: 'artery 1', flow: 2 });
    expect(injection.usualFlow).toBeCloseTo(8);
    expect(injection.tips.map(({ condition }) => condition)).toEqual([
      { flow: 1, injectedShare: 1 },
      { flow: 1, injectedShare: 1 },
      { flow: expect.closeTo(1), injectedShare: 0 },
      { pressure: 7, injectedShare: 0 },
    ]);
    expect([30, 31].map((x) => isInTerritory([x, 10, 10], injection))).toEqual([true, false]);
  });

  it('finds the branch by a point, and refuses one that names none', () => {
    expect(plan({ at: [48, 10, 10] }).branch).toBe('artery 2');
    expect(() => plan({ at: [48, 90, 10] })).toThrow(/^twoPhase.injection.at: .* 79 mm from the artery/);
    expect(() => plan({ branch: 'artery 3' })).toThrow(/^twoPhase.injection.branch: /);
  });

  it('gives each tip cells of its own, though it is beside another or just outside a coarse mesh', () => {
    const mesh = boxMesh([60, 20, 20], [3, 1, 1]);
    const ports = portsOfTips(plan({ branch: 'artery' }).tips, mesh, new Float64Array(18).fill(1));
    const cells = ports.flatMap(({ port }) => [...port.cells]);
    expect(ports.every(({ port }) => port.cells.length > 0 && port.indices.every((index) => index > 0))).toBe(true);
    expect(new Set(cells).size).toBe(cells.length);
  });

  it('meshes a closed surface with about the cells that its size implies', () => {
    const { points, faces } = boxMesh([60, 40, 40], [12, 8, 8]);
    const { mesh } = meshTissueAlone(compactSurface({ points, triangles: faces }).surface, { size: 10 });
    requireValid(mesh);
    expect(totalVolume(mesh.points, mesh.tets) / 96_000).toBeCloseTo(1, 1);
    expect(mesh.tets.length / 4 / 815).toBeCloseTo(1, 0);
  });
});
