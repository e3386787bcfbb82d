import * as fc from 'fast-check';
import { expect, it } from 'vitest';
import { enclosedVolume } from '../geometry/measure.ts';
import { twinHalfEdges } from '../geometry/topology.ts';
import { meshLumen } from './mesh-lumen.ts';
import { tube } from './shapes.fixture.ts';
import { cellVolume, totalVolume } from './tetrahedra.ts';

const between = (min, max) => fc.integer({ min: 100 * min, max: 100 * max }).map((count) => count / 100);

it('meshes any tapered, oval and winding tube to positive cells that fill it', () => {
  const shapes = fc.record({
    radius: between(0.5, 15),
    taper: between(0.7, 1),
    oval: between(0.75, 1),
    sway: between(0, 0.2),
    layers: fc.integer({ min: 0, max: 3 }),
  });
  const meshes = ({ radius, taper, oval, sway, layers }) => {
    const length = 3 * radius;
    function warp([x, y, z]) {
      const share = 1 + ((taper - 1) * z) / length;
      return [share * x + sway * radius * Math.cos((Math.PI * z) / length), share * oval * y, z];
    }
    const { lumen, centerlines } = tube({ radius, length, warp, inscribed: radius * taper * oval });
    const { mesh } = meshLumen(lumen, centerlines, { quality: 'preview', extensions: 0, layers }, () => {});
    const { points, tets } = mesh;
    const boundary = { points, triangles: mesh.faces };
    expect(tets.every((_, at) => at % 4 > 0 || cellVolume(points, tets, at / 4) > 0)).toBe(true);
    expect(twinHalfEdges(boundary)).not.toContain(-1);
    expect(enclosedVolume(boundary) / totalVolume(points, tets)).toBeCloseTo(1, 8);
    // A frustum on an ellipse. Sliding its sections sideways leaves its volume as it is.
    const exact = (Math.PI * radius ** 2 * oval * length * (1 + taper + taper ** 2)) / 3;
    expect(Math.abs(totalVolume(points, tets) / exact - 1)).toBeLessThan(0.02);
  };
  fc.assert(fc.property(fc.noBias(shapes), meshes), { seed: 8, numRuns: 3, endOnFailure: true });
});
